//! Mocks that are called with `new`. Vitest constructs the implementation itself, which an arrow cannot be.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::identity::Identity;
use crate::actions::Table;
use crate::analysis::modules::importers::loaded;
use crate::engine::{Code, Context, Fix, code};
use crate::project::graph::{ModuleId, Usage, Use};
use crate::source::{Flag, Kind, Node, NodeId};

pub const ACTIONS: Table =
    &[("constructible-implementation", constructible_implementation), ("constructible-result", constructible_result)];

fn constructible_implementation(cx: &Context, member: Node) -> Option<Fix> {
    let call = member.call()?;
    let written = call.argument(0)?;
    let arrow = written.resolved().of(Kind::ArrowFunctionExpression)?;
    if !is_constructed(cx, call, arrow.returned_values().last().copied()) {
        return None;
    }
    let is_safe = arrow.own_this().next().is_none() && !arrow.has(Flag::Async);
    if is_safe {
        return Fix::new().arrow_to_function(arrow).done();
    }
    let parameters = if cx.source.is_typescript() { "...args: any[]" } else { "...args" };
    let callee = if written.is_function() { code!["(", written.dedented(), ")"] } else { code![written] };
    // `this` in the arrow must stay that of the code around it.
    if arrow.own_this().next().is_some() && written.inner() == arrow {
        let wrapper =
            code!["((make) => ", function(call, parameters, code!["make(...args)"]), ")(", written.dedented(), ")"];
        return Fix::new().replace(written, wrapper.indented(written.indent())).done();
    }
    Fix::new()
        .replace(written, function(call, parameters, code![callee, "(...args)"]).indented(written.indent()))
        .done()
}

fn constructible_result(cx: &Context, member: Node) -> Option<Fix> {
    let (call, name) = (member.call()?, member.member()?.1);
    let value = call.argument(0)?;
    if !is_constructed(cx, call, Some(value)) {
        return None;
    }
    let result = match name.trim_end_matches("Once") {
        "mockResolvedValue" => code!["Promise.resolve(", value.dedented(), ")"],
        "mockRejectedValue" => code!["Promise.reject(", value.dedented(), ")"],
        _ => value.bare(),
    };
    let mut fix = Fix::new();
    fix.rename(member, if name.ends_with("Once") { "mockImplementationOnce" } else { "mockImplementation" });
    // Jest gives one value, made now, to every call.
    let is_stable = value.inner().binding().is_some_and(|it| !it.is_reassigned())
        || value.own_nodes().all(|it| it.callee().is_none() && it.binding().is_none_or(|it| !it.is_reassigned()))
            && value.own_this().next().is_none()
            && !value.own_nodes().any(|it| it.is(Kind::AwaitExpression));
    if is_stable {
        return fix.replace(value, function(call, "", result).indented(value.indent())).done();
    }
    let instance = cx.new_name("instance", &place_in_scope(cx, call).to_string());
    let declaration = code!["const ", &instance, " = ", result, cx.style().semicolon];
    let indent = cx.source.indent_at(member.end());
    fix.replace(value, function(call, "", code![&instance]).indented(indent));
    match call.enclosing_function().filter(|it| it.body().is_some_and(|body| !body.is_block())) {
        Some(arrow) => fix.prepend_statements(arrow, declaration),
        None => fix.insert_before(call.statement()?, declaration),
    };
    fix.done()
}

/// Counts the variables that one block or arrow gets, so that their names start afresh in each.
fn place_in_scope(cx: &Context, call: Node) -> usize {
    #[derive(Default)]
    struct Counts(RefCell<FxHashMap<Option<NodeId>, usize>>);
    let scope = call.ancestors().find(|it| it.is_block() || it.is_function()).map(|it| it.id);
    let counts = cx.memo(Counts::default);
    *counts.0.borrow_mut().entry(scope).and_modify(|count| *count += 1).or_default()
}

fn function(place: Node, parameters: &str, result: Code) -> Code {
    code!["function (", parameters, ") ", place.block_returning(result)]
}

/// Whether `new` can reach this mock. Where that cannot be told, a capital name and a result like an instance decide.
fn is_constructed(cx: &Context, mock: Node, result: Option<Node>) -> bool {
    let identity = Identity::of(cx, mock);
    let graph = cx.file.graph;
    if identity.names.iter().any(|name| constructs(cx, name)) {
        return true;
    }
    let is_capital = identity.names.iter().any(|name| name.starts_with(char::is_uppercase));
    let is_default = identity.exports.iter().any(|(_, path)| path.last().is_none_or(|name| name == "default"));
    let usages = identity.exports.iter().filter(|_| is_capital || is_default).flat_map(|(module, path)| {
        uses(cx, *module).iter().filter(|it| it.path == *path).map(|it| it.usage).collect::<Vec<_>>()
    });
    let usages: BTreeSet<Usage> = usages.collect();
    let could_be_instance = result.is_none_or(|it| !is_plain_value(it.resolved()));
    let is_made_elsewhere = result.is_some()
        && identity.passed_to.iter().any(|&it| graph.facts(it).constructs_unknown && graph.path(it).is_some());
    usages.contains(&Usage::Constructed)
        || could_be_instance
            && (is_capital && !usages.contains(&Usage::Called)
                || is_made_elsewhere && result.is_some_and(|it| it.inner().is(Kind::ObjectExpression)))
}

/// What `new` would throw away, or what a component renders.
fn is_plain_value(value: Node) -> bool {
    use Kind::*;
    matches!(
        value.kind(),
        JSXElement | JSXFragment | NullLiteral | StringLiteral | TemplateLiteral | NumericLiteral | BooleanLiteral
    ) || value.name() == Some("children")
        || value.member().is_some_and(|(_, name)| name == "children")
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

fn uses(cx: &Context, module: ModuleId) -> Rc<BTreeSet<Use>> {
    #[derive(Default)]
    struct Known(RefCell<FxHashMap<ModuleId, Rc<BTreeSet<Use>>>>);
    let (known, loaded) = (cx.file_memo(Known::default), loaded(cx));
    known.0.borrow_mut().entry(module).or_insert_with(|| Rc::new(loaded.uses(cx.file.graph, module, |_| true))).clone()
}
