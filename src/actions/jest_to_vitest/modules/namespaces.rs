//! Under Jest a module's namespace is a plain `exports` object. Under Vitest it is what the standard says.

use super::automock::define_property;

use crate::actions::Table;
use crate::actions::jest_to_vitest::commonjs::loaders::needs_compiling;
use crate::actions::jest_to_vitest::vi;
use crate::analysis::modules::captures::captures;
use crate::analysis::modules::importers::loaded;
use crate::analysis::suite_calls::{Block, runner_callback};
use crate::engine::{Context, Fix, code};
use crate::paths::is_typescript;
use crate::project::graph::ModuleId;
use crate::project::suite::Compiler;
use crate::source::{Binding, Kind, Node};

pub const ACTIONS: Table = &[("assign-to-namespace", assign_to_namespace), ("spy-inside-module", spy_inside_module)];

/// The module whose namespace a name holds, by `import * as` or by an awaited `import()`.
fn namespace_of(cx: &Context, name: Binding) -> Option<ModuleId> {
    let by_import = name.imported().filter(|it| it.name.is_none()).map(|it| it.specifier);
    let awaited = || name.values().find_map(|it| it.of(Kind::AwaitExpression)?.value()?.inner().as_load()?.specifier());
    by_import.or_else(awaited).map(|specifier| cx.resolve(&specifier))
}

fn assign_to_namespace(cx: &Context, _: Node) -> Option<Fix> {
    let is_reset = || {
        ["jest.resetAllMocks", "jest.restoreAllMocks"].iter().any(|api| cx.uses_api(api))
            || ["resetMocks", "restoreMocks"].iter().any(|option| cx.file.suite.is_on(option))
            || !cx.file.suite.setup_files.is_empty()
    };
    Fix::each(cx.source.nodes_of(Kind::AssignmentExpression).filter_map(|assignment| {
        let (object, key) = assignment.first_child()?.inner().member()?;
        let module = namespace_of(cx, object.resolved().binding().or(object.binding())?)?;
        if !needs_compiling(cx.file.graph, module) || loaded(cx).is_mocked(module) || assignment.operator()? != "=" {
            return None;
        }
        // A reset would undo a spy, and it never undid an assignment.
        if is_reset() || cx.source.is_typescript() || !cx.file.graph.facts(module).exports.contains(key) {
            return define_property(cx, assignment, object, key);
        }
        let (style, mut fix) = (cx.style(), Fix::new());
        let vi = vi(cx, &mut fix);
        let spy = code![vi, ".spyOn(", object, ", ", style.string(key), ", ", style.string("get"), ")"];
        fix.replace(assignment, code![spy, ".mockReturnValue(", assignment.value()?, ")"]).done()
    }))
}

fn spy_inside_module(cx: &Context, _: Node) -> Option<Fix> {
    let spies =
        cx.api_calls("jest.spyOn").filter_map(|call| Some((call, call.argument(0)?, call.argument(1)?.string()?)));
    let assignments = cx.source.nodes_of(Kind::AssignmentExpression).filter_map(|assignment| {
        let (object, key) = assignment.first_child()?.inner().member()?;
        Some((assignment, object, key.into()))
    });
    let is_ts_jest = cx.file.suite.ts_compiler == Compiler::TsJest;
    let stubs = is_ts_jest.then(|| spies.chain(assignments)).into_iter().flatten();
    Fix::each(stubs.filter_map(|(stub, object, key)| report_lost_reach(cx, stub, object.inner().binding()?, &key)))
}

/// ts-jest has a module read its own exported variables from `exports`, so a stand-in there reached its own code.
fn report_lost_reach(cx: &Context, stub: Node, namespace: Binding, key: &str) -> Option<Fix> {
    let (graph, module) = (cx.file.graph, namespace_of(cx, namespace)?);
    let is_used_inside =
        graph.path(module).is_some_and(is_typescript) && graph.facts(module).self_used_exports.contains(key);
    let loaded = is_used_inside.then(|| loaded(cx)).filter(|loaded| !loaded.is_mocked(module))?;

    let reads_key = |code: Node| captures(code).iter().any(|it| it.binding.name() == key && !it.is_eager);
    let callers: Vec<String> = cx.in_module(module, |other| {
        let names = other.source.bindings().filter(|it| it.is_top_level() && it.name() != key);
        names.filter(|it| it.initial_value().is_some_and(reads_key)).map(|it| it.name().into()).collect()
    })?;
    let others = loaded.importers(graph, module).filter(|(file, _)| *file != cx.file.module);
    let used_by_others: Vec<&str> = others.flat_map(|(_, load)| &load.uses).filter_map(|it| it.export()).collect();
    let is_a_test = |it: &Node| it.is_function() && runner_callback(cx, *it).is_some_and(|it| it.kind != Block::Hook);
    let scope = stub.ancestors().find(is_a_test).unwrap_or(cx.source.root());
    let is_called_here = |name: &&str| {
        scope.descendants().any(|node| match (node.member(), node.binding().and_then(Binding::imported)) {
            (Some((object, member)), _) => {
                member == *name && object.binding().and_then(|it| namespace_of(cx, it)) == Some(module)
            }
            (_, Some(imported)) => {
                node.is(Kind::IdentifierReference)
                    && imported.name.as_deref() == Some(name)
                    && cx.resolve(&imported.specifier) == module
            }
            _ => false,
        })
    };
    let direct = callers.iter().map(String::as_str).find(is_called_here);
    let caller = direct.or_else(|| callers.iter().map(String::as_str).find(|name| used_by_others.contains(name)))?;
    let message =
        format!("`{caller}` uses `{key}` inside their module, where ts-jest let this stand-in reach and Vitest cannot");
    let help = format!("Move `{key}` to a module of its own, or mock what it depends on.");
    // A stand-in that other modules see too may be meant for them alone.
    match direct.is_some() || !used_by_others.contains(&key) {
        true => Fix::new().manual(stub, message, help).done(),
        false => Fix::new().note(stub, message, help).done(),
    }
}
