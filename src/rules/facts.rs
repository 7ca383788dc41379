//! A rule's `where`: what syntax cannot say about a metavariable, or about the file.

use std::cell::RefCell;

use regex::Regex;
use rustc_hash::FxHashMap;
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json};

use super::found::{Found, last_name};
use super::pattern::Pattern;
use super::sorts::{Position, Sort, SuiteTrait};
use super::triggers::{Triggers, fits};
use crate::analysis::modules::any_loaded;
use crate::analysis::titles::number_of;
use crate::analysis::{Assertion, loads_package, member_of_global, stored, with_definition};
use crate::engine::Context;
use crate::frameworks::Runner;
use crate::project::graph;
use crate::source::Node;

/// A pattern and facts, which a found place must both meet.
#[derive(Default)]
pub struct Guard {
    pub pattern: Option<Pattern>,
    /// By metavariable, as they are written.
    pub facts: Vec<(String, Facts)>,
}

impl Guard {
    pub fn new(pattern: Option<Pattern>, facts: Map<String, Value>) -> Result<Self, String> {
        let read = |(name, facts): (String, Value)| {
            Ok((
                name.trim_start_matches('$').into(),
                Facts::deserialize(facts).map_err(|it| format!("in `where`: {it}"))?,
            ))
        };
        Ok(Self { pattern, facts: facts.into_iter().map(read).collect::<Result<_, String>>()? })
    }

    /// The place, with what the pattern captures there.
    pub fn pass<'a>(&self, cx: &Context<'a>, mut found: Found<'a>) -> Option<Found<'a>> {
        // What is said of the anchor may spare a parse.
        let anchor = found.anchor_name();
        for is_early in [true, false] {
            if let Some(pattern) = self.pattern.as_ref().filter(|_| !is_early) {
                pattern.match_around(cx, &mut found)?;
            }
            for (name, facts) in self.facts.iter().filter(|(name, _)| (name == anchor) == is_early) {
                let node = found.node(cx, name).filter(|node| facts.hold(cx, *node))?;
                found.variables.0.extend(name.contains('.').then(|| (name.as_str().into(), node.into())));
            }
        }
        Some(found)
    }

    /// Compiles its patterns, those in its facts too.
    pub fn variables(&self) -> Result<Vec<&str>, String> {
        let mut open: Vec<&Facts> = self.facts.iter().map(|(_, facts)| facts).collect();
        while let Some(facts) = open.pop() {
            for fact in &facts.0 {
                match fact {
                    Fact::Value(it) | Fact::DefinedAs(it) | Fact::Anywhere(it) | Fact::Not(it) => open.push(it),
                    Fact::Any(all) => open.extend(all),
                    Fact::Has(search) => _ = search.guard.variables()?,
                    _ => {}
                }
            }
        }
        self.pattern.as_ref().map_or(Ok(Vec::new()), Pattern::variables)
    }
}

/// All must hold. They are asked in the order in which they are written.
#[derive(Deserialize)]
#[serde(try_from = "Map<String, Value>")]
pub struct Facts(Vec<Fact>);

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Fact {
    Api(AnyOf<String>),
    Global(bool),
    ImportedFrom(String),
    MemberOf(Runner),
    Name(AnyOf<String>),
    Regex(Expression),
    Equals(String),
    Below(f64),
    Is(AnyOf<Sort>),
    Position(AnyOf<Position>),
    Modifiers(Vec<String>),
    Package(AnyOf<String>),
    Value(Facts),
    DefinedAs(Facts),
    Anywhere(Facts),
    Not(Facts),
    Any(Vec<Facts>),
    Environment(Expression),
    Option(String),
    Suite(SuiteTrait),
    Loads(AnyOf<String>),
    CodeUses(CodeUses),
    Snapshots(Expression),
    CalledFor(bool),
    Has(Box<Search>),
}

impl TryFrom<Map<String, Value>> for Facts {
    type Error = serde_json::Error;

    fn try_from(facts: Map<String, Value>) -> Result<Self, Self::Error> {
        let facts = facts.into_iter().map(|(key, value)| Fact::deserialize(json!({ key: value })));
        facts.collect::<Result<_, _>>().map(Self)
    }
}

impl Facts {
    fn hold<'a>(&self, cx: &Context<'a>, node: Node<'a>) -> bool {
        self.0.iter().all(|fact| fact.holds(cx, node.inner()))
    }
}

impl Fact {
    fn holds<'a>(&self, cx: &Context<'a>, node: Node<'a>) -> bool {
        match self {
            Self::Api(paths) => cx.api(node).is_some_and(|path| paths.any(|wanted| fits(wanted, path))),
            Self::Global(wanted) => *wanted == member_of_global(node).is_some(),
            Self::ImportedFrom(module) => {
                node.binding().and_then(|it| it.imported()).is_some_and(|it| it.specifier == *module)
            }
            Self::MemberOf(runner) => runner.framework().has_member(last_name(cx, node)),
            Self::Name(names) => names.any(|name| name == last_name(cx, node)),
            Self::Regex(expression) => expression.0.is_match(node.text()),
            Self::Equals(text) => node.string().is_some_and(|it| it == *text),
            Self::Below(limit) => number_of(cx, node).and_then(|it| it.parse().ok()).is_some_and(|it: f64| it < *limit),
            Self::Is(sorts) => sorts.any(|sort| sort.holds(cx, node)),
            Self::Position(positions) => positions.any(|position| position.holds(cx, node)),
            Self::Modifiers(wanted) => Assertion::around(cx, node).is_some_and(|it| {
                let given = it.promise.map(|(_, name)| name).into_iter().chain(it.is_negated.then_some("not"));
                given.clone().count() == wanted.len()
                    && given.into_iter().all(|name| wanted.iter().any(|it| it == name))
            }),
            Self::Package(wanted) => node.string().is_some_and(|it| wanted.any(|name| cx.file.libraries.is(&it, name))),
            Self::Value(facts) => facts.hold(cx, node.resolved()),
            Self::DefinedAs(facts) => with_definition(cx, node, |home, it| Some(facts.hold(home, it))) == Some(true),
            Self::Anywhere(facts) => match (cx.api(node), node.global_name()) {
                (Some(path), _) => self.once(cx, path, || cx.api_nodes(path).any(|it| facts.hold(cx, it))),
                (_, Some(name)) => self.once(cx, name, || cx.globals(name).any(|it| facts.hold(cx, it))),
                _ => node.binding().is_some_and(|name| name.references().any(|it| facts.hold(cx, it))),
            },
            Self::Not(facts) => !facts.hold(cx, node),
            Self::Any(all) => all.iter().any(|facts| facts.hold(cx, node)),
            Self::Environment(expression) => expression.0.is_match(cx.environment()),
            Self::Option(name) => cx.file.suite.is_on(name),
            Self::Suite(wanted) => wanted.holds(cx),
            Self::Loads(packages) => self.once(cx, "", || packages.any(|name| loads_package(cx, name))),
            Self::CodeUses(uses) => self.once(cx, "", || any_loaded(cx, |facts| uses.are_in(facts))),
            Self::Snapshots(expression) => self.once(cx, "", || expression.0.is_match(&stored(cx).0)),
            Self::CalledFor(wanted) => *wanted == cx.is_called_for.get(),
            Self::Has(search) => self.once(cx, "", || {
                search.on.find(cx).into_iter().any(|it| search.guard.pass(cx, Found::at(it)).is_some())
            }),
        }
    }

    /// For a fact that scans the file, so that time stays linear.
    fn once(&self, cx: &Context, subject: &str, ask: impl FnOnce() -> bool) -> bool {
        #[derive(Default)]
        struct Answers(RefCell<FxHashMap<(*const Fact, String), bool>>);
        let (answers, key) = (cx.memo(Answers::default), (std::ptr::from_ref(self), subject.into()));
        let known = answers.0.borrow().get(&key).copied();
        let answer = known.unwrap_or_else(ask);
        answers.0.borrow_mut().insert(key, answer);
        answer
    }
}

/// What some file of the project that the test loads has in it. One of them is enough.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
struct CodeUses {
    api: Vec<String>,
    global: Vec<String>,
    automock: bool,
    shadow_dom: bool,
}

impl CodeUses {
    fn are_in(&self, facts: &graph::Facts) -> bool {
        self.api.iter().any(|path| facts.api.contains(path))
            || self.global.iter().any(|name| facts.globals.contains(name))
            || self.shadow_dom
                && (facts.notable_names.contains("attachShadow") || facts.constructed.contains("LitElement"))
            || self.automock && facts.api_loads.iter().any(|it| !it.api.ends_with("Actual") && !it.has_factory)
    }
}

/// Some other place in the file.
#[derive(Deserialize)]
#[serde(try_from = "SearchKeys")]
struct Search {
    on: Triggers,
    guard: Guard,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SearchKeys {
    on: Triggers,
    rule: Option<Value>,
    #[serde(default, rename = "where")]
    facts: Map<String, Value>,
}

impl TryFrom<SearchKeys> for Search {
    type Error = String;

    fn try_from(keys: SearchKeys) -> Result<Self, String> {
        let pattern = keys.rule.map(|rule| Pattern::new(json!({ "rule": rule }), true)).transpose()?;
        Ok(Self { on: keys.on, guard: Guard::new(pattern, keys.facts)? })
    }
}

/// One value, or a list of which any will do.
struct AnyOf<T>(Vec<T>);

impl<T> AnyOf<T> {
    fn any(&self, holds: impl FnMut(&T) -> bool) -> bool {
        self.0.iter().any(holds)
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for AnyOf<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(from)?;
        Vec::deserialize(if value.is_array() { value } else { json!([value]) }).map(Self).map_err(D::Error::custom)
    }
}

struct Expression(Regex);

impl<'de> Deserialize<'de> for Expression {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Regex::new(&String::deserialize(from)?).map(Self).map_err(D::Error::custom)
    }
}
