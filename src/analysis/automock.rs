//! Where Vitest's automock of a module differs from Jest's.

use std::collections::BTreeSet;

use super::definitions::{with_definition, with_export};
use super::modules::loaded;
use crate::engine::Context;
use crate::project::graph::{ModuleId, Target};
use crate::source::{Binding, Flag, Kind, Node, encoding};

/// Vitest takes a function under one of these keys for the read-only property of that name, and leaves it out.
const SKIPPED_KEYS: [&str; 5] = ["name", "length", "arguments", "caller", "callee"];
/// The functions of Node's that bring their own twin for `util.promisify`.
const PROMISIFIED: [(&str, &str); 7] = [
    ("child_process", "exec"),
    ("child_process", "execFile"),
    ("crypto", "generateKeyPair"),
    ("fs", "exists"),
    ("http2", "connect"),
    ("timers", "setImmediate"),
    ("timers", "setTimeout"),
];
/// A package's entry is parsed up to this size, in bytes.
const LARGEST_ENTRY: usize = 100_000;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// The path to a function that only Jest mocks.
    Skipped(Vec<String>),
    /// An exported class, and a getter that a decorator puts on it, which only Vitest keeps.
    StaticGetter { class: String, key: String },
    /// An export whose twin for `promisify` only Vitest keeps.
    Promisified(&'static str),
}

pub fn automock_gaps(cx: &Context, module: ModuleId) -> BTreeSet<Gap> {
    let graph = cx.file.graph;
    match graph.target(module) {
        Target::Builtin(name) => promisified(cx, module, name.trim_start_matches("node:")),
        Target::File(_) => {
            let of_export = |name: &String| with_export(cx, module, name, |cx, value| Some(gaps_of(cx, name, value)));
            graph.facts(module).exports.iter().filter_map(of_export).flatten().collect()
        }
        _ => BTreeSet::new(),
    }
}

fn promisified(cx: &Context, module: ModuleId, builtin: &str) -> BTreeSet<Gap> {
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let is_used = |module: ModuleId, name: &str| {
        loaded.uses(graph, module, |_| true).iter().any(|it| it.path.last().is_some_and(|last| last == name))
    };
    let promisifies = || ["util", "node:util"].map(|it| cx.resolve(it)).iter().any(|&util| is_used(util, "promisify"));
    let functions =
        PROMISIFIED.iter().filter(|(owner, name)| *owner == builtin && is_used(module, name) && promisifies());
    functions.map(|(_, name)| Gap::Promisified(name)).collect()
}

fn gaps_of<'a>(cx: &Context<'a>, export: &str, value: Node<'a>) -> Vec<Gap> {
    let skipped = |path: &[&str]| Gap::Skipped([&[export], path].concat().into_iter().map(String::from).collect());
    let mut gaps = Vec::from_iter((value.is_function() && SKIPPED_KEYS.contains(&export)).then(|| skipped(&[])));
    let class = value.of(Kind::NewExpression).and_then(Node::callee).map_or(value, Node::resolved);
    let is_method =
        |it: &Node| it.is(Kind::MethodDefinition) && !it.has(Flag::Accessor) && !it.text().starts_with("static");
    let methods = class.child_of(Kind::ClassBody).into_iter().flat_map(Node::children).filter(is_method);
    for name in methods.filter_map(|it| it.child_of(Kind::IdentifierName)).map(Node::text) {
        if SKIPPED_KEYS.contains(&name) {
            gaps.push(if class == value { skipped(&["prototype", name]) } else { skipped(&[name]) });
        }
    }
    for key in SKIPPED_KEYS.into_iter().filter(|_| value.is(Kind::ObjectExpression)) {
        let member = value.property(key).filter(|it| !it.has(Flag::Accessor)).and_then(Node::value);
        gaps.extend(member.filter(|it| it.resolved().is_function()).map(|_| skipped(&[key])));
    }
    if value.is(Kind::Class) {
        gaps.extend(added_getters(cx, value).into_iter().map(|key| Gap::StaticGetter { class: export.into(), key }));
    }
    gaps
}

/// Those from its decorators, and from the functions that the file calls with it as it loads.
fn added_getters<'a>(cx: &Context<'a>, class: Node<'a>) -> Vec<String> {
    let decorators = class.children().filter(|it| it.is(Kind::Decorator)).filter_map(Node::first_child);
    let references = class.declared_as().into_iter().flat_map(Binding::value_references);
    let receivers = references.filter_map(Node::passed_to).map(|(call, _)| call);
    let calls: Vec<Node> = receivers.filter(|it| it.enclosing_function().is_none()).collect();
    let own = calls.iter().copied().filter_map(getter_defined_by);
    own.chain(decorators.chain(calls.iter().copied()).flat_map(|it| getters_of_decorator(cx, it.chain_root())))
        .collect()
}

fn getters_of_decorator<'a>(cx: &Context<'a>, decorator: Node<'a>) -> Vec<String> {
    let graph = cx.file.graph;
    let imported = decorator.binding().and_then(Binding::imported);
    let found = match imported.as_ref().map(|it| (graph.target(cx.resolve(&it.specifier)), it)) {
        // Its injector takes a class that has this key for one that it has compiled.
        Some((_, imported)) if imported.specifier == "@angular/core" => Some(vec!["ɵfac".into()]),
        Some((Target::Package { entry: Some(entry), .. }, imported)) => {
            let text = encoding::text_of(entry);
            let name =
                imported.name.as_deref().filter(|_| text.len() <= LARGEST_ENTRY && text.contains("defineProperty"));
            name.and_then(|name| with_export(cx, graph.file(entry), name, |_, function| getters_defined_in(function)))
        }
        _ => with_definition(cx, decorator, |_, function| getters_defined_in(function)),
    };
    found.unwrap_or_default()
}

/// Those that a function puts on one of its parameters.
fn getters_defined_in(function: Node) -> Option<Vec<String>> {
    let is_on_parameter =
        |call: &Node| call.argument(0).and_then(|it| it.inner().binding()).is_some_and(Binding::is_parameter);
    Some(function.as_function()?.descendants().filter(is_on_parameter).filter_map(getter_defined_by).collect())
}

fn getter_defined_by(call: Node) -> Option<String> {
    call.method_call().filter(|(_, name)| *name == "defineProperty")?;
    call.argument(2)?.resolved().property("get")?;
    call.argument(1)?.resolved().string().map(String::from)
}
