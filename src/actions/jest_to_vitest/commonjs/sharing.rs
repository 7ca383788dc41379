//! Has Node's `require()` and Vite's `import` see the same mocks and the same modules.

use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::loaders::{Loaders, is_commonjs_file, needs_compiling};
use super::{SUPPORT_FUNCTIONS, support_function, support_path};
use crate::actions::Table;
use crate::actions::jest_to_vitest::modules::add_mocks;
use crate::actions::jest_to_vitest::vi;
use crate::analysis::modules::importers::specifier_of;
use crate::analysis::modules::mock_calls::{MOCKING, ModuleCall};
use crate::engine::{Code, Context, Fix, Role, code};
use crate::needs::{Need, support};
use crate::project::graph::{ModuleId, Target};
use crate::source::{Flag, Kind, LoadKind, Node, quoted};

pub const ACTIONS: Table = &[
    ("extend-mocks-to-require", extend_mocks_to_require),
    ("inline-packages", inline_packages),
    ("share-instance", share_instance),
    ("hand-over-compiled", hand_over_compiled),
];

fn extend_mocks_to_require(cx: &Context, _: Node) -> Option<Fix> {
    let (graph, loaders) = (cx.file.graph, Loaders::of(cx));
    let mut fix = Fix::new();
    let is_native = loaders.is_native_file(cx);
    if is_native {
        fix.import_by_require();
    }
    // What a helper does matters to the tests that load it, and they ask for themselves.
    let is_test = cx.file.role == Role::Test;
    let in_any_file = |api: &str| loaders.loaded.files(graph).any(|file| graph.facts(file).api.contains(api));
    let resets = || {
        cx.file.suite.is_on("resetModules")
            || in_any_file("jest.resetModules")
            || in_any_file("jest.resetModuleRegistry")
    };
    let stubs_reading = || cx.source.text.contains("readFileSync") && cx.uses_api("jest.spyOn");
    let is_needed = is_native && !cx.facts().api.is_empty()
        || (is_test || !loaders.loaded.mocked.is_empty())
            && loaders.loaded.mocked.iter().any(|it| loaders.is_required(cx, it.module))
        || is_test && loaders.has_commonjs_source && (resets() || stubs_reading())
        || is_test && has_mapped_require(cx, &loaders);
    if is_needed {
        fix.need(support::commonjs());
    }
    fix.done()
}

/// Whether a `require()` that stays finds its module only through the config.
fn has_mapped_require(cx: &Context, loaders: &Loaders) -> bool {
    let (graph, suite) = (cx.file.graph, cx.file.suite);
    let is_mapped = |specifier: &str, module: ModuleId| {
        let is_bare_name_of_file =
            !specifier.starts_with(['.', '#']) && !suite.module_folders.is_empty() && graph.path(module).is_some();
        is_bare_name_of_file || suite.alias_of(specifier).is_some()
    };
    let mut loads =
        loaders.staying(cx).flat_map(|(importer, module)| graph.edges(importer).filter(move |(_, it)| *it == module));
    (!suite.aliases.is_empty() || !suite.module_folders.is_empty())
        && loads.any(|(load, module)| load.kind == LoadKind::Require && is_mapped(&load.specifier, module))
}

fn inline_packages(cx: &Context, _: Node) -> Option<Fix> {
    let loaders = Loaders::of(cx);
    let ways = loaders.loaded.mocked.iter().flat_map(|it| loaders.packages_loading(cx, it.module).collect::<Vec<_>>());
    let mut fix = Fix::new();
    for package in ways.flatten().flatten() {
        fix.need(inline(cx, package));
    }
    fix.done()
}

/// Has Vite load a package in Node's stead.
pub fn inline(cx: &Context, package: &str) -> Need {
    let value = quoted(&cx.file.graph.gaps().inline_entry(package), '\'');
    Need::ListItem { key: "test.server.deps.inline".into(), value }
}

/// The mock that gives an import what `require()` has.
pub fn real_module_mock(cx: &Context, fix: &mut Fix, specifier: &str) -> Code {
    let (vi, require_actual) = (vi(cx, fix), support_function(cx, fix, "requireActual"));
    let path = cx.style().string(specifier);
    code![format!("{vi}.mock({path}, () => {require_actual}({path})){}", cx.style().semicolon)]
}

fn share_instance(cx: &Context, _: Node) -> Option<Fix> {
    let (graph, loaders) = (cx.file.graph, Loaders::of(cx));
    let imports = loaders
        .loaded
        .edges(graph)
        .take_while(|_| loaders.has_commonjs_source || loaders.has_computed_require)
        .filter(|(_, load, _)| load.kind != LoadKind::Require);
    // What the test imports itself, it may compare with what a computed path gives.
    let may_be_required = |module: ModuleId| {
        loaders.is_required(cx, module)
            || loaders.has_computed_require
                && graph.facts(module).has_commonjs_exports
                && graph.facts(module).api.is_empty()
                && graph.edges(cx.file.module).any(|(_, it)| it == module)
    };
    let is_loaded_twice = |module: &ModuleId| {
        let is_left_to_node = |file: &Path| graph.gaps().built_folders.iter().any(|folder| file.starts_with(folder));
        is_commonjs_file(graph, *module)
            && !graph.path(*module).is_some_and(is_left_to_node)
            && !loaders.loaded.is_mocked(*module)
            && may_be_required(*module)
    };
    let twice: BTreeSet<String> =
        imports.map(|(.., module)| module).filter(is_loaded_twice).map(|it| specifier_of(cx, it)).collect();
    let mut fix = Fix::new();
    let mocks: Vec<Code> = twice.iter().map(|specifier| real_module_mock(cx, &mut fix, specifier)).collect();
    add_mocks(cx, &mut fix, mocks);
    fix.done()
}

fn hand_over_compiled(cx: &Context, _: Node) -> Option<Fix> {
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
            let stand_in = loaders
                .loaded
                .mocked
                .iter()
                .find(|it| it.module == module)
                .and_then(|it| graph.manual_mock(&it.specifier, module));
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
    let paths: Vec<String> = modules.iter().map(|&module| style.string(&specifier_of(cx, module))).collect();
    paths.first()?;
    fix.need(support::commonjs());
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

/// Factories run while modules are handed over, which is before the file's imports are there.
fn hoisted_support(cx: &Context, vi: &str) -> Option<String> {
    let uses: Vec<Node> = cx.source.globals().filter(|it| SUPPORT_FUNCTIONS.contains(&it.text())).collect();
    uses.iter().find(|it| ModuleCall::around(cx, **it).is_some())?;
    let names = Vec::from_iter(uses.iter().map(|it| it.text()).collect::<BTreeSet<_>>());
    let style = cx.style();
    let (names, path) = (style.braces(&names.join(", ")), style.string(&support_path(cx)));
    Some(format!("const {names} = await {vi}.hoisted(() => import({path})){}\n", style.semicolon))
}
