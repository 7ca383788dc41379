//! Jest's registry of mocks over the run of one test file.
//!
//! For each module it keeps three things apart: whether to mock it, the last factory that it was given, and the mock
//! once made. A mock call sets the first two, and only a reset drops the third. Vitest's calls replace all three.

use super::importers::{Mocked, any_loaded, loaded};
use super::load_time::loading_at_once;
use super::mock_calls::{MOCKING, ModuleCall};
use crate::analysis::compiler::may_import_lazily;
use crate::engine::Context;
use crate::project::graph::{Facts, ModuleId};
use crate::source::{Load, LoadKind, Node};

const RESETTING: [&str; 4] =
    ["jest.resetModules", "jest.resetModuleRegistry", "jest.isolateModules", "jest.isolateModulesAsync"];

/// What a load of a module gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StandIn {
    Real,
    Automock,
    /// A file in `__mocks__`.
    Manual,
    /// The result of a factory in this file.
    Factory(ModuleId),
    /// It depends on the test.
    Varies,
}

pub fn stand_in(cx: &Context, module: ModuleId) -> StandIn {
    let loaded = loaded(cx);
    let mocks = || loaded.mocks_of(module);
    let Some(first) = mocks().next() else { return StandIn::Real };
    match mocks().filter(|it| it.has_factory).last() {
        _ if loaded.is_unmocked(module) || mocks().any(|it| !it.is_top_level) => StandIn::Varies,
        Some(mock) => StandIn::Factory(mock.file),
        None if cx.file.graph.manual_mock(&first.specifier, module).is_some() => StandIn::Manual,
        None => StandIn::Automock,
    }
}

/// Whether any test of the suite may ask for an automock of this module.
pub fn is_automocked_somewhere(cx: &Context, module: ModuleId) -> bool {
    let graph = cx.file.graph;
    let files = graph.reach_of_suite().modules.iter().filter(|it| graph.path(**it).is_some());
    let mut calls = files.flat_map(|&file| graph.api_edges(file)).filter(|(_, it)| *it == module);
    let automocks = |api: &str| MOCKING.contains(&api) || api.ends_with("MockFromModule") || api == "jest.requireMock";
    cx.file.suite.is_on("automock") || calls.any(|(call, _)| !call.has_factory && automocks(&call.api))
}

/// Hands `read` the last call among a file's own statements that gives a module a factory.
pub fn with_factory_call<T>(
    cx: &Context,
    file: ModuleId,
    module: ModuleId,
    read: impl for<'b> FnOnce(&Context<'b>, &ModuleCall<'b>) -> Option<T>,
) -> Option<T> {
    let find = |home: &Context| {
        let calls = ModuleCall::all(home, &MOCKING);
        read(home, calls.iter().rfind(|it| it.module == module && it.is_top_level() && it.has_factory())?)
    };
    if file == cx.file.module { find(cx) } else { cx.in_module(file, find)? }
}

/// The file whose factory is in force when this call runs.
pub fn earlier_factory(cx: &Context, mock: &ModuleCall) -> Option<ModuleId> {
    let is_earlier = |it: &&Mocked| match it.file == cx.file.module {
        true => with_factory_call(cx, it.file, it.module, |_, own| Some(own.call.id < mock.call.id)) == Some(true),
        false => it.is_set_up,
    };
    let loaded = loaded(cx);
    let factories = loaded.mocks_of(mock.module).filter(|it| it.has_factory && it.is_top_level);
    factories.filter(|it| mock.call.enclosing_function().is_some() || is_earlier(it)).last().map(|it| it.file)
}

/// Whether the mock has for certain been made, and is still there, when this call runs. It then has no effect.
pub fn is_made_before(cx: &Context, mock: &ModuleCall) -> bool {
    let loaded = loaded(cx);
    let mut earlier = loaded.mocks_of(mock.module).filter(|it| it.is_hoisted);
    let is_made = match mock.call.enclosing_function() {
        Some(_) => {
            let runs_first = |load: Load| load.kind == LoadKind::Import || load.node.id < mock.call.id;
            earlier.any(|it| it.is_set_up || it.file == cx.file.module)
                && first_load_at_once(cx, mock.module).is_some_and(runs_first)
        }
        None => earlier.any(|it| it.is_set_up && loading_at_once(cx, mock.module).contains(&it.file)),
    };
    is_made && !loaded.is_unmocked(mock.module) && !is_ever_reset(cx) && !may_import_lazily(cx)
}

fn is_ever_reset(cx: &Context) -> bool {
    struct IsReset(bool);
    let resets = |facts: &Facts| RESETTING.iter().any(|api| facts.api.contains(*api));
    cx.file_memo(|| IsReset(cx.file.suite.is_on("resetModules") || any_loaded(cx, resets))).0
}

/// The first of the file's loads, outside any function, that is sure to load this module.
pub fn first_load_at_once<'a>(cx: &Context<'a>, module: ModuleId) -> Option<Load<'a>> {
    let loading = loading_at_once(cx, module);
    let at_once = |load: &Load| {
        matches!(load.kind, LoadKind::Import | LoadKind::Require) && load.node.enclosing_function().is_none()
    };
    cx.source.loads().filter(at_once).find(|load| load.specifier().is_some_and(|it| loading.contains(&cx.resolve(&it))))
}

/// The modules that the file loads in a function, or below `after`, factories aside.
pub fn loaded_late(cx: &Context, after: Node) -> Vec<ModuleId> {
    let is_late = |node: Node| {
        (node.enclosing_function().is_some() || node.id > after.id) && ModuleCall::around(cx, node).is_none()
    };
    let loads = cx.source.loads().filter(|it| matches!(it.kind, LoadKind::Dynamic | LoadKind::Require));
    let loads = loads.filter(|it| is_late(it.node)).filter_map(|it| Some(cx.resolve(&it.specifier()?)));
    let calls = ModuleCall::all(cx, &["jest.requireMock", "jest.requireActual", "vi.importActual"]);
    loads.chain(calls.iter().filter(|it| is_late(it.call)).map(|it| it.module)).collect()
}
