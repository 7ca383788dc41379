//! Whether a mock is called with `new`.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::identity::Identity;
use crate::analysis::definitions::with_definition;
use crate::analysis::modules::{loaded, mock_root};
use crate::answer::Answer;
use crate::engine::Context;
use crate::observed::Fact;
use crate::project::graph::{ModuleId, Usage, Use};
use crate::source::{Flag, Kind, Node};
use crate::text::capitalised;

/// A name that ends so, in any case, is that of a class although it starts small: `useClass`, `socketCtor`.
const CLASS_ENDINGS: [&str; 4] = ["class", "klass", "ctor", "constructor"];
/// V8 cuts a long function short.
const WORDS_QUOTED: usize = 8;

/// `gives_instance` says what the mock returns. Where the code that gets the mock cannot be read, that is the sign.
pub fn is_constructed(cx: &Context, mock: Node, gives_instance: Answer) -> Answer {
    let (identity, graph) = (Identity::of(cx, mock), cx.file.graph);
    let spies_on_accessor = identity.spies.iter().any(|&spy| cx.source.node(spy).argument(2).is_some());
    if spies_on_accessor {
        return Answer::No;
    }
    if identity.names.iter().any(|name| constructs(cx, name)) || was_constructed(cx, mock) {
        return Answer::Yes;
    }
    let has_class_name = identity.names.iter().any(|name| is_class_name(name));
    let is_default = identity.exports.iter().any(|(_, path)| path.last().is_none_or(|name| name == "default"));
    let usages = identity.exports.iter().flat_map(|(module, path)| {
        uses(cx, *module).iter().filter(|it| it.path == *path).map(|it| it.usage).collect::<Vec<_>>()
    });
    let usages: BTreeSet<Usage> = usages.collect();
    if usages.contains(&Usage::Constructed) {
        return Answer::Yes;
    }
    if gives_instance == Answer::No || usages.contains(&Usage::Called) {
        return Answer::No;
    }
    let constructs_arguments =
        |&module: &ModuleId| graph.path(module).is_some() && graph.facts(module).constructs_unknown;
    let may_be_constructed_far_off = || {
        let is_passed_on = |&module: &ModuleId| graph.path(module).is_none() || constructs_unknown(cx);
        let constructs_option = |&module: &ModuleId| {
            let facts = graph.facts(module);
            !facts.constructed.is_disjoint(&identity.names) || constructs_arguments(&module)
        };
        identity.is_unknown
            || identity.escapes
            || identity.passed_to.iter().any(is_passed_on)
            || identity.offered_to.iter().any(constructs_option)
    };
    let is_possible = has_class_name
        || is_default
        || identity.passed_to.iter().any(constructs_arguments)
        || gives_instance == Answer::Yes && may_be_constructed_far_off();
    if is_possible { Answer::Unknown } else { Answer::No }
}

/// The error quotes an implementation as it was compiled, so most of its words must do. It quotes no return value.
fn was_constructed(cx: &Context, mock: Node) -> bool {
    let Some(given) = mock.argument(0) else { return false };
    let is_value = mock.method_call().is_some_and(|(_, name)| name.contains("Value"));
    let is_quoted_in = |code: &str| {
        let words = given.resolved().text().split(|it: char| !it.is_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !["", "jest", "vi"].contains(word)).take(WORDS_QUOTED).collect();
        2 * words.iter().filter(|word| code.contains(**word)).count() >= words.len()
    };
    cx.seen(Fact::Constructed).any(|symptom| match symptom.value("code") {
        "" => is_value && is_instance(cx, given).is_possible(),
        code => !is_value && is_quoted_in(code),
    })
}

/// Whether a value is like an instance, as an object with methods is. `new` would throw a primitive away.
pub fn is_instance(cx: &Context, value: Node) -> Answer {
    use Kind::*;
    let is_method = |property: Node| {
        let value = property.value().map(Node::resolved);
        property.is(SpreadElement) || value.is_some_and(|it| it.is_function() || cx.api(it.chain_root()).is_some())
    };
    let value = value.resolved();
    match value.kind() {
        JSXElement | JSXFragment | NullLiteral | StringLiteral | TemplateLiteral | NumericLiteral | BooleanLiteral => {
            Answer::No
        }
        ObjectExpression if value.children().any(is_method) => Answer::Yes,
        NewExpression | CallExpression if value.chain_root().is_global("Promise") => Answer::No,
        NewExpression => Answer::Yes,
        _ if value.name().or(value.member().map(|(_, name)| name)) == Some("children") => Answer::No,
        _ => Answer::Unknown,
    }
}

/// What is handed to a mock as its implementation.
#[derive(Clone, Copy)]
pub struct Implementation {
    /// Whether `new` works on it.
    pub is_constructible: Answer,
    pub gives_instance: Answer,
    /// For an arrow, whether it has parameters.
    pub arrow_takes_arguments: Option<bool>,
}

impl Implementation {
    pub const UNKNOWN: Self =
        Self { is_constructible: Answer::Unknown, gives_instance: Answer::Unknown, arrow_takes_arguments: None };

    pub fn of<'a>(cx: &Context<'a>, written: Node<'a>) -> Self {
        let last_name = written.inner().name().or(written.inner().member().map(|(_, name)| name));
        // A class throws if it is called as a wrapper would call it.
        let is_class = last_name.is_some_and(|name| name.starts_with(char::is_uppercase));
        let unknown = if is_class { Self { is_constructible: Answer::Yes, ..Self::UNKNOWN } } else { Self::UNKNOWN };
        with_definition(cx, written, Self::read).unwrap_or(unknown)
    }

    fn read<'a>(cx: &Context<'a>, value: Node<'a>) -> Option<Self> {
        let is_mock = |it: Node<'a>| mock_root(cx, it).is_some();
        let holds_mock = is_mock(value) || value.binding().is_some_and(|it| it.values().any(is_mock));
        if holds_mock || value.is(Kind::Class) || value.is_global("undefined") || value.is(Kind::NullLiteral) {
            return Some(Self { is_constructible: Answer::Yes, ..Self::UNKNOWN });
        }
        let function = value.as_function()?;
        let is_plain = !function.is_method() && !function.has(Flag::Async) && !function.has(Flag::Generator);
        let results = function.returned_values().into_iter().map(|it| is_instance(cx, it));
        let arrow = function.of(Kind::ArrowFunctionExpression);
        Some(Self {
            is_constructible: (arrow.is_none() && is_plain).into(),
            gives_instance: if function.has(Flag::Async) {
                Answer::No
            } else {
                results.max().unwrap_or(Answer::Unknown)
            },
            arrow_takes_arguments: arrow.map(|it| it.parameters().next().is_some()),
        })
    }
}

fn is_class_name(name: &str) -> bool {
    let ends_in_word = |ending: &&str| name == *ending || name.ends_with(&capitalised(ending));
    name.starts_with(char::is_uppercase) || CLASS_ENDINGS.iter().any(ends_in_word)
}

/// Whether any file that runs has `new name` or `new x.name`.
fn constructs(cx: &Context, name: &str) -> bool {
    struct Lowercase(BTreeSet<String>);
    #[derive(Default)]
    struct Answers(RefCell<FxHashMap<String, bool>>);
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let all = || loaded.files(graph).map(|file| &graph.facts(file).constructed);
    if !name.starts_with(char::is_uppercase) {
        let is_lowercase =
            |name: &&String| !name.starts_with(char::is_uppercase) && *name != "default" && *name != "constructor";
        return cx.file_memo(|| Lowercase(all().flatten().filter(is_lowercase).cloned().collect())).0.contains(name);
    }
    let answers = cx.file_memo(Answers::default);
    *answers.0.borrow_mut().entry(name.into()).or_insert_with(|| all().any(|names| names.contains(name)))
}

/// Whether any file that runs calls `new` on a value that it is handed.
fn constructs_unknown(cx: &Context) -> bool {
    struct Found(bool);
    let graph = cx.file.graph;
    cx.file_memo(|| Found(loaded(cx).files(graph).any(|file| graph.facts(file).constructs_unknown))).0
}

fn uses(cx: &Context, module: ModuleId) -> Rc<BTreeSet<Use>> {
    #[derive(Default)]
    struct Known(RefCell<FxHashMap<ModuleId, Rc<BTreeSet<Use>>>>);
    let (known, loaded) = (cx.file_memo(Known::default), loaded(cx));
    known.0.borrow_mut().entry(module).or_insert_with(|| Rc::new(loaded.uses(cx.file.graph, module, |_| true))).clone()
}
