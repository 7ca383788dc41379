//! Gives Node's `require()` the modules and mocks that only Vite can load.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::loaders::{Loaders, needs_compiling};
use super::support_file::{SUPPORT_FUNCTIONS, support_path};
use crate::actions::jest_to_vitest::modules::additions::add_mocks;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{MOCKING, ModuleCall, specifier_of};
use crate::engine::{Context, Fix, code};
use crate::needs::{Need, support};
use crate::paths::dotted;
use crate::project::graph::{ModuleId, Target, is_in_mocks_folder};
use crate::source::{Flag, Kind, Node, quoted};

pub fn hand_over_compiled(cx: &Context, _: Node) -> Option<Fix> {
    let (graph, loaders) = (cx.file.graph, Loaders::of(cx));
    let mocks = ModuleCall::all(cx, &MOCKING);
    let must_wait = |mock: &ModuleCall| {
        mock.factory().is_some_and(|it| it.has(Flag::Async) || it.own_nodes().any(|it| it.is(Kind::ImportExpression)))
    };
    let is_compiled_package = |module: ModuleId| matches!(graph.target(module), Target::Package { specifier, .. } if graph.gaps().handed_over.contains(specifier));
    let is_out_of_reach = |&module: &ModuleId| match mocks.iter().find(|mock| mock.module == module) {
        Some(mock) if mock.has_factory() => must_wait(mock) && mock.is_top_level(),
        _ if loaders.loaded.mocked.iter().any(|it| it.module == module && it.has_factory) => false,
        _ => {
            let mock = loaders.loaded.mocked.iter().find(|it| it.module == module);
            let stand_in = mock.and_then(|it| graph.manual_mock(&it.specifier, module));
            needs_compiling(graph, stand_in.unwrap_or(module)) && !matches!(graph.target(module), Target::Missing(_))
                || stand_in.is_none() && is_compiled_package(module)
        }
    };
    let by_packages = loaders.loaded.mocked.iter().map(|it| it.module);
    let by_packages = by_packages.filter(|&it| loaders.packages_loading(cx, it).any(|through| through.is_none()));
    let inner = loaders.inner_loads(graph).take_while(|_| !graph.gaps().handed_over.is_empty());
    let compiled =
        inner.filter(|it| it.imported_through.is_none() && is_compiled_package(it.module)).map(|it| it.module);
    let by_project = loaders.staying(cx).map(|(_, module)| module);
    let required: Vec<ModuleId> = by_project.chain(compiled).chain(by_packages).collect();
    let mut seen = FxHashSet::default();
    // The farthest first, since loading one may require the next.
    let modules: Vec<ModuleId> =
        required.into_iter().rev().filter(|it| seen.insert(*it) && is_out_of_reach(it)).collect();
    let (style, mut fix) = (cx.style(), Fix::new());
    modules.first()?;
    fix.need(support::commonjs());
    let (for_all, own): (Vec<ModuleId>, _) = modules.into_iter().partition(|&it| suits_every_test(cx, &loaders, it));
    for path in for_all.iter().filter_map(|&it| graph.path(it)) {
        let path = quoted(&dotted(&cx.file.suite.home, path), '\'');
        let handing = format!("await import({path}).then((loaded) => vi.doMock({path}, () => loaded));");
        let code = format!("// Node's require() cannot compile this, so it is handed what an import gets.\n{handing}");
        fix.need(Need::setup_code(&[support::IMPORT_VI], &code));
    }
    let paths: Vec<String> = own.iter().map(|&module| style.string(&specifier_of(cx, module))).collect();
    if paths.is_empty() {
        return fix.done();
    }
    let (vi, indent, end) = (vi(cx, &mut fix), &style.indent, style.semicolon);
    let lines = [
        "// Node's require() cannot compile these, so it is handed what an import gets.".into(),
        format!("await {vi}.hoisted(async () => {{"),
        format!("{indent}for (const path of [{}]) {{", paths.join(", ")),
        format!("{indent}{indent}const loaded = await import(path){end}"),
        format!("{indent}{indent}{vi}.doMock(path, () => loaded){end}"),
        format!("{indent}}}"),
        format!("}}){end}"),
    ];
    let lines: Vec<String> = hoisted_support(cx, &vi).into_iter().chain(lines).collect();
    add_mocks(cx, &mut fix, [code![lines.join("\n")]]);
    fix.done()
}

/// Whether a manual mock requires it, and it is the same whenever it loads: then one hand-over serves all tests.
fn suits_every_test(cx: &Context, loaders: &Loaders, module: ModuleId) -> bool {
    let graph = cx.file.graph;
    let is_inert = |&it: &ModuleId| {
        let facts = graph.facts(it);
        graph.path(it).is_some() && !facts.runs_code && facts.env.is_empty() && !graph.gaps().mocked.contains(&it)
    };
    loaders.staying(cx).any(|(importer, it)| it == module && graph.path(importer).is_some_and(is_in_mocks_folder))
        && graph.reach([module], |_| true).modules.iter().all(is_inert)
}

/// Factories run while modules are handed over, which is before the file's imports are there.
fn hoisted_support(cx: &Context, vi: &str) -> Option<String> {
    let uses: Vec<Node> = cx.source.globals().filter(|it| SUPPORT_FUNCTIONS.contains(&it.text())).collect();
    uses.iter().find(|it| ModuleCall::around(cx, **it).is_some())?;
    let names = Vec::from_iter(uses.iter().map(|it| it.text()).collect::<BTreeSet<_>>());
    let style = cx.style();
    let (names, path) = (style.braces(&names.join(", ")), style.string(&support_path(cx)));
    Some(format!("const {names} = await {vi}.hoisted(() => import({path})){}\n", style.semicolon))
}
