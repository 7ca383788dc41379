//! An exported helper that loads a module turns async, so its callers in other files must await it. Both sides
//! work that out from the helper as it was read, and so agree.

use crate::actions::jest_to_vitest::commonjs::loaders::needs_compiling;
use crate::actions::waiting::Waiting;
use crate::engine::{Context, Fix};
use crate::plan::Severity;
use crate::project::graph::ModuleId;
use crate::source::{Binding, Flag, Kind, LoadKind, Node};

/// The exported functions of the file in hand that turn async.
pub fn own_awaited_exports(cx: &Context) -> Vec<String> {
    struct Own(Vec<String>);
    cx.file_memo(|| Own(awaited_exports(cx, cx.file.module))).0.clone()
}

fn awaited_exports(cx: &Context, helper: ModuleId) -> Vec<String> {
    let (graph, facts) = (cx.file.graph, cx.file.graph.facts(helper));
    let is_helper = graph.path(helper).is_some() && !facts.api.is_empty() && !facts.probes_api;
    let is_candidate = is_helper && facts.has_esm && !facts.exports.is_empty();
    let late = || graph.edges(helper).filter(|(load, _)| load.kind == LoadKind::Require && !load.is_eager);
    let loads_late = || late().any(|(_, module)| needs_compiling(graph, module));
    let read = || cx.in_module(helper, waiting_functions);
    let waiting = (is_candidate && loads_late()).then(read).flatten().unwrap_or_default();
    waiting.into_iter().filter(|name| facts.exports.contains(name)).collect()
}

/// The functions of a helper that load a module which needs compiling, or call one that does.
fn waiting_functions(cx: &Context) -> Vec<String> {
    let (graph, source, helper) = (cx.file.graph, cx.source, cx.file.module);
    let is_late_load = |node: Node| {
        let load = node.as_load().filter(|load| load.kind == LoadKind::Require);
        load.and_then(|load| load.specifier()).is_some_and(|it| needs_compiling(graph, graph.resolve(helper, &it)))
    };
    let functions = source.bindings().filter(|it| {
        it.is_top_level() && it.declarator().is_none_or(|it| it.child_of(Kind::TSTypeAnnotation).is_none())
    });
    let mut rest: Vec<(Binding, Node)> =
        functions.filter_map(|name| Some((name, name.constant_value()?.as_function()?))).collect();
    rest.retain(|(_, function)| !function.has(Flag::Async));
    let mut waiting: Vec<Binding> = Vec::new();
    loop {
        let waits = |function: Node| {
            let is_isolated = |it: Node| {
                it.passed_to().and_then(|(call, _)| call.method_call()).is_some_and(|it| it.1 == "isolateModules")
            };
            let mut nodes = function.descendants_through(|it| !it.defers() || is_isolated(it));
            nodes.any(|it| {
                is_late_load(it) || it.callee().and_then(Node::binding).is_some_and(|it| waiting.contains(&it))
            })
        };
        let Some(place) = rest.iter().position(|(_, function)| waits(*function)) else { break };
        waiting.push(rest.swap_remove(place).0);
    }
    waiting.iter().map(|it| it.name().to_string()).collect()
}

pub fn await_helper(cx: &Context, root: Node) -> Option<Fix> {
    let mut fixes = Vec::new();
    for import in root.children().filter(|it| it.is(Kind::ImportDeclaration)) {
        let Some(specifier) = import.as_load().filter(|it| it.kind == LoadKind::Import).and_then(|it| it.specifier())
        else {
            continue;
        };
        let exports = awaited_exports(cx, cx.resolve(&specifier));
        let is_awaited = |name: &str| exports.iter().any(|it| it == name);
        for name in import.declared_bindings().into_iter().take_while(|_| !exports.is_empty()) {
            let export = name.imported().and_then(|it| it.name);
            let mentions = name.value_references().filter_map(|reference| match &export {
                Some(export) => is_awaited(export).then_some(reference),
                None => reference.accessed().filter(|(_, key)| is_awaited(key)).map(|(member, _)| member),
            });
            for mention in mentions {
                let mut fix = Fix::new();
                match Waiting::for_mention(cx, mention, own_awaited_exports(cx)) {
                    Some(waiting) => waiting.apply(&mut fix),
                    None => _ = fix.report(mention, Severity::Manual),
                }
                fixes.push(fix);
            }
        }
    }
    Fix::each(fixes)
}
