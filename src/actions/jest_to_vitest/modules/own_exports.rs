//! ts-jest has a module read its own exported variables from `exports`, so a test's stand-in there reached its code.

use crate::analysis::modules::{Change, StandIn, Way, changes, is_automocked_somewhere, runs_at_load, stand_in};
use crate::embedded::snippet;
use crate::engine::{Context, Fix, manual};
use crate::needs::Need;
use crate::paths::{is_typescript, slashed};
use crate::project::Compiler;
use crate::source::{Flag, Node, quoted};

/// The module imports the name from itself, and Vite then reads it from the namespace at each use.
const PLUGIN: &str = snippet!("replaceable-export.js");

pub fn spy_inside_module(cx: &Context, _: Node) -> Option<Fix> {
    let suite = cx.file.suite;
    let changes = (suite.ts_compiler == Compiler::TsJest && !suite.native_esm).then(|| changes(cx))?;
    Fix::each(changes.iter().filter_map(|change| reach_inside(cx, change)))
}

fn reach_inside(cx: &Context, change: &Change) -> Option<Fix> {
    let (graph, module) = (cx.file.graph, change.module);
    let file = graph.path(module).filter(|it| is_typescript(it) && change.way != Way::Unknown)?;
    let key = change.key.as_deref().filter(|key| graph.facts(module).self_used_exports.contains(*key))?;
    if !matches!(stand_in(cx, module), StandIn::Real | StandIn::Varies) {
        return None;
    }
    let can_be_reached = cx.in_module(module, |home| {
        let name = home.source.bindings().find(|it| it.is_top_level() && it.name() == key)?;
        name.value_references().find(|it| it.enclosing_function().is_some())?;
        let declaration = name.identifier.parent()?.parent()?;
        // While it loads for an automock, a module that imports itself finds no exports.
        let is_missed = name.value_references().any(runs_at_load) && is_automocked_somewhere(cx, module);
        Some(declaration.has(Flag::Const) && declaration.children().count() == 1 && !is_missed)
    })??;
    if !can_be_reached {
        let message = format!("Its module reads `{key}` too, where ts-jest let this stand-in reach and Vitest cannot");
        let help = format!("Move `{key}` to a module of its own, or mock what it depends on.");
        return manual(cx.source.node(change.site), message, help);
    }
    let path = slashed(&cx.file.suite.home, file);
    let plugin = format!("replaceableExport({}, {})", quoted(path.trim_start_matches("../"), '\''), quoted(key, '\''));
    Fix::new().need(Need::ConfigCode { code: PLUGIN.into() }).need(Need::plugin(plugin)).done()
}
