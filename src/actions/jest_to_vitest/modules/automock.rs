//! Jest's automatic mocks: of every import, and of classes with accessors.

use std::collections::BTreeSet;

use super::additions::add_mocks;
use super::namespaces::define_property;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{ModuleCall, UNMOCKING, loaded, specifier_of};
use crate::engine::{Context, Fix, Role, code};
use crate::paths;
use crate::project::graph::{ModuleId, Target};
use crate::source::{Kind, LoadKind, Node};

pub fn mock_every_import(cx: &Context, _: Node) -> Option<Fix> {
    let calls = |paths: [&str; 2]| paths.into_iter().flat_map(|path| cx.api_calls(path)).collect::<Vec<_>>();
    let (on, off) =
        (calls(["jest.enableAutomock", "jest.autoMockOn"]), calls(["jest.disableAutomock", "jest.autoMockOff"]));
    let (is_ever_on, mut fix) = (!on.is_empty() || cx.file.suite.is_on("automock"), Fix::new());
    let help = "Call `vi.doMock` or `vi.doUnmock` for each module.";
    for call in on.iter().chain(&off) {
        match call.as_statement().filter(|_| call.enclosing_function().is_none() || !is_ever_on) {
            Some(statement) => fix.remove_statement(statement),
            None => fix.manual(*call, "Vitest cannot switch automatic mocks on and off", help).keep(*call),
        };
    }
    if cx.file.role != Role::Test || !off.is_empty() || !is_ever_on {
        return fix.done();
    }
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let real: Vec<ModuleCall> = ModuleCall::all(cx, &[&UNMOCKING[..], &["jest.requireActual"]].concat());
    let is_real = |module: ModuleId| {
        let path = match graph.target(module) {
            Target::File(path) | Target::Package { entry: Some(path), .. } => paths::text(path),
            Target::Package { specifier, .. } => format!("/node_modules/{specifier}/"),
            _ => return true,
        };
        real.iter().any(|it| it.module == module && it.api != "jest.requireActual")
            || cx.file.suite.unmocked.iter().any(|it| it.is_match(&path))
    };
    let is_deeply_real = |module: ModuleId| real.iter().any(|it| it.module == module && it.api == "jest.deepUnmock");
    let roots = real.iter().map(|it| it.module).chain([cx.file.module]).collect::<Vec<_>>();
    let running = graph.reach(roots.clone(), |it| (roots.contains(&it) || is_real(it)) && !is_deeply_real(it));
    let is_wanted = |&&module: &&ModuleId| {
        let mut importers = loaded.importers(graph, module);
        let is_loaded = importers.any(|(_, load)| load.kind != LoadKind::Type && load.specifier != "@jest/globals");
        is_loaded && module != cx.file.module && !is_real(module) && !loaded.is_mocked(module)
    };
    let specifiers: BTreeSet<String> =
        running.modules.iter().filter(is_wanted).map(|&it| specifier_of(cx, it)).collect();
    if !specifiers.is_empty() {
        let (vi, style) = (vi(cx, &mut fix), cx.style());
        let mocks = specifiers.iter().map(|it| code![&vi, ".mock(", style.string(it), ")", style.semicolon]);
        add_mocks(cx, &mut fix, mocks);
    }
    fix.done()
}

pub fn assign_to_accessor(cx: &Context, member: Node) -> Option<Fix> {
    let graph = cx.file.graph;
    let mock = ModuleCall::of(cx, member.call()?)
        .filter(|it| !it.has_factory() && graph.manual_mock(&it.specifier, it.module).is_none())?;
    let define = |target: Node| {
        let assignment = target.assignment().filter(|it| it.operator() == Some("=") && it.as_statement().is_some())?;
        let (object, name) =
            target.member().filter(|(object, _)| !object.is(Kind::ThisExpression) && object.global_name().is_none())?;
        let mut fix = Fix::new();
        define_property(cx, &mut fix, assignment, code![object], name)?;
        fix.done()
    };
    Fix::each(graph.facts(mock.module).getters.iter().flat_map(|name| cx.members(name)).filter_map(define))
}
