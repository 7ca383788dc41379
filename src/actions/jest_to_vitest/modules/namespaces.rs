//! Under Jest a module's namespace is a plain `exports` object. Under Vitest it is what the standard says.

use super::automock::define_property;
use super::source_of;
use crate::actions::Table;
use crate::actions::captures::captures;
use crate::actions::importers::loaded;
use crate::actions::jest_to_vitest::commonjs::loaders::needs_compiling;
use crate::engine::{Context, Fix, code};
use crate::project::graph::ModuleId;
use crate::project::suite::Compiler;
use crate::source::{Binding, Kind, Node};

pub const ACTIONS: Table = &[("assign-to-namespace", assign_to_namespace), ("spy-inside-module", spy_inside_module)];

/// The module whose namespace a name holds, by `import * as` or by an awaited `import()`.
fn namespace_of(cx: &Context, name: Binding) -> Option<ModuleId> {
    let by_import =
        name.imported().filter(|it| it.name.is_none() && it.load.is(Kind::ImportDeclaration)).map(|it| it.specifier);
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
        let vi = crate::actions::jest_to_vitest::vi(cx, &mut fix);
        let spy = code![vi, ".spyOn(", object, ", ", style.string(key), ", ", style.string("get"), ")"];
        fix.replace(assignment, code![spy, ".mockReturnValue(", assignment.value()?, ")"]).done()
    }))
}

fn spy_inside_module(cx: &Context, member: Node) -> Option<Fix> {
    let call = member.call()?;
    let namespace = call.argument(0)?.inner().binding()?;
    let (module, key) = (namespace_of(cx, namespace)?, call.argument(1)?.string()?);
    let path = cx.file.graph.path(module)?;
    if cx.file.suite.compiler_of(path) != Compiler::TsJest
        || !cx.file.graph.facts(module).self_used_exports.contains(&*key)
        || loaded(cx).is_mocked(module)
    {
        return None;
    }
    // It matters only if this test runs an export that goes on to call the spied one.
    let scope = call.ancestors().find(|it| {
        it.is_function()
            && crate::actions::suite_calls::runner_callback(cx, *it)
                .is_some_and(|it| it.kind != crate::actions::suite_calls::Block::Hook)
    });
    let scope = scope.unwrap_or(cx.source.root());
    let called = scope.descendants().filter_map(Node::callee).filter_map(|callee| match callee.member() {
        Some((object, name)) => (object.binding() == Some(namespace)).then(|| name.to_string()),
        None => callee.binding()?.imported().filter(|it| cx.resolve(&it.specifier) == module)?.name.map(String::from),
    });
    let called: Vec<String> = called.filter(|name| *name != key).collect();
    let source = source_of(cx, module)?;
    let mut exports = source.bindings().filter(|it| it.is_top_level() && called.iter().any(|name| name == it.name()));
    let caller = exports.find(|export| {
        export.initial_value().is_some_and(|code| captures(code).iter().any(|it| it.binding.name() == key))
    })?;
    let message = format!(
        "`{}` calls `{key}` inside their module, where ts-jest let this spy see it and Vitest cannot",
        caller.name()
    );
    let help = format!("Move `{key}` to a module of its own, or mock what it depends on.");
    Fix::new().manual(call, message, help).done()
}
