//! What it changes when a statement and an import run in another order than the file has them.

use super::captures::captures;
use super::importers::loaded;
use super::mock_calls::ModuleCall;
use crate::engine::Context;
use crate::project::graph::{ModuleId, Target};
use crate::source::{Kind, LoadKind, Node};

/// The API calls that a module can notice as it loads. Vitest hoists `mock` itself.
const NOTICEABLE: [&str; 6] =
    ["jest.doMock", "jest.dontMock", "jest.doUnmock", "jest.spyOn", "jest.useFakeTimers", "jest.setSystemTime"];

/// Whether a statement must stay below an import, which may prepare what it needs or notice what it does.
pub fn needs_what_is_above(cx: &Context, statement: Node) -> bool {
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let named: Vec<ModuleId> = statement.own_nodes().filter_map(|it| Some(ModuleCall::of(cx, it)?.module)).collect();
    let assigned: Vec<&str> = assigned_globals(statement).collect();
    let is_concerned = |file: &ModuleId| {
        let facts = graph.facts(*file);
        graph.path(*file).is_some()
            && (graph.api_edges(*file).any(|(_, it)| named.contains(&it))
                || facts.runs_code && assigned.iter().any(|it| facts.env.contains(*it)))
    };
    let above = cx.source.root().children().take_while(|it| it.start() < statement.start());
    above.filter(|it| may_notice(cx, *it)).any(|import| {
        let Some(module) = import.as_load().and_then(|it| it.specifier()).map(|it| cx.resolve(&it)) else {
            return false;
        };
        let is_preparation = import.declared_bindings().is_empty() && !statement.is(Kind::VariableDeclaration);
        is_preparation
            || (!named.is_empty() || !assigned.is_empty()) && {
                let behind = loaded.behind(graph, [module]);
                named.iter().any(|it| behind.contains(*it)) || behind.modules.iter().any(is_concerned)
            }
    })
}

/// Vitest hoists in the order of the file, so code that is hoisted would load a module without the mocks below it.
pub fn loads_before_mock(cx: &Context, code: Node) -> bool {
    let loads = code.own_nodes().filter_map(Node::as_load).filter_map(|it| it.specifier());
    let actuals = code.own_nodes().filter_map(|it| ModuleCall::of(cx, it)).filter(|it| it.api.contains(".require"));
    let roots: Vec<ModuleId> = loads.map(|it| cx.resolve(&it)).chain(actuals.map(|it| it.module)).collect();
    !roots.is_empty() && {
        let behind = loaded(cx).behind(cx.file.graph, roots);
        let is_needed = |mock: &ModuleCall| {
            mock.is_top_level()
                && mock.call.id > code.id
                && behind.importers(cx.file.graph, mock.module).next().is_some()
        };
        ModuleCall::all(cx, &["jest.mock"]).iter().any(is_needed)
    }
}

/// Whether it is an import of something that runs code.
pub fn may_notice(cx: &Context, statement: Node) -> bool {
    let load =
        statement.of(Kind::ImportDeclaration).and_then(Node::as_load).filter(|load| load.kind == LoadKind::Import);
    load.and_then(|load| load.specifier()).is_some_and(|specifier| {
        specifier != "@jest/globals" && !matches!(cx.file.graph.target(cx.resolve(&specifier)), Target::Builtin(_))
    })
}

/// Whether a module that loads after this statement could tell that it has run.
pub fn is_effect(cx: &Context, statement: Node) -> bool {
    use Kind::*;
    match statement.kind() {
        ExpressionStatement if statement.value().is_some_and(|it| it.inner().is(CallExpression)) => {
            let mut callees = std::iter::successors(statement.value().map(Node::inner), |it| {
                it.callee().or(it.member().map(|it| it.0))
            });
            callees.find_map(|it| cx.called_api(it)).is_none_or(|api| NOTICEABLE.contains(&api))
        }
        ExpressionStatement | IfStatement | SwitchStatement | TryStatement | BlockStatement => true,
        ForStatement | ForInStatement | ForOfStatement | WhileStatement | DoWhileStatement => true,
        VariableDeclaration => {
            let called = captures(statement).into_iter().filter(|it| it.is_eager && it.reference.call().is_some());
            let bodies = called.filter_map(|it| it.binding.initial_value()?.as_function()?.body());
            let is_noticeable = |it: Node| cx.called_api(it).is_some_and(|api| NOTICEABLE.contains(&api));
            bodies
                .chain([statement])
                .any(|code| code.own_nodes().any(is_noticeable) || assigned_globals(code).next().is_some())
        }
        _ => false,
    }
}

/// The last names of the members of globals that code assigns to as it runs: `TZ` for `process.env.TZ = …`.
fn assigned_globals<'a>(code: Node<'a>) -> impl Iterator<Item = &'a str> {
    let members = code.own_nodes().filter(|it| it.assignment().is_some()).filter_map(Node::member);
    members.filter(|(object, _)| object.member_root().global_name().is_some()).map(|(_, name)| name)
}

/// Whether a declaration keeps the old value of a global that one of these later statements replaces.
pub fn saves_what_is_replaced(declaration: Node, effects: &[Node]) -> bool {
    let later = effects.iter().filter(|it| it.id > declaration.id);
    let names: Vec<&str> = later.flat_map(|it| assigned_globals(*it)).collect();
    let is_global = |it: &Node| it.member_root().global_name().is_some() && it.accessed().is_none();
    let is_saved = |it: Node| {
        let name = it.member().map(|it| it.1).or(it.name()).unwrap_or_default();
        names.contains(&name) || name == "env" && !names.is_empty()
    };
    declaration.is(Kind::VariableDeclaration) && declaration.own_nodes().filter(is_global).any(is_saved)
}
