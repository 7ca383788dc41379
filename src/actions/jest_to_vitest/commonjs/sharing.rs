//! Has Node's `require()` and Vite's `import` see the same mocks and the same modules.

use std::collections::BTreeSet;
use std::path::Path;

use super::loaders::{Loaders, is_commonjs_file};
use super::support_file::support_function;
use crate::actions::jest_to_vitest::modules::additions::add_mocks;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::specifier_of;
use crate::engine::{Code, Context, Fix, Role, code};
use crate::needs::{Need, support};
use crate::project::graph::ModuleId;
use crate::source::{LoadKind, Node, quoted};

pub fn extend_mocks_to_require(cx: &Context, _: Node) -> Option<Fix> {
    let (graph, loaders) = (cx.file.graph, Loaders::of(cx));
    let mut fix = Fix::new();
    let is_native = loaders.is_native_file(cx);
    if is_native {
        fix.import_by_require();
    }
    // What a helper does matters to the tests that load it, and they ask for themselves.
    let is_test = cx.file.role == Role::Test;
    let in_any_file = |api: &str| loaders.loaded.files(graph).any(|file| graph.facts(file).api.contains(api));
    let resetting = ["jest.resetModules", "jest.resetModuleRegistry"];
    let resets = || cx.file.suite.is_on("resetModules") || resetting.into_iter().any(in_any_file);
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
        let is_redirected = graph.path(module).is_some() && graph.gaps().redirects.contains_key(specifier);
        is_bare_name_of_file || is_redirected || suite.alias_of(specifier).is_some()
    };
    let mut loads =
        loaders.staying(cx).flat_map(|(importer, module)| graph.edges(importer).filter(move |(_, it)| *it == module));
    (!suite.aliases.is_empty() || !suite.module_folders.is_empty() || !graph.gaps().redirects.is_empty())
        && loads.any(|(load, module)| load.kind == LoadKind::Require && is_mapped(&load.specifier, module))
}

pub fn inline_packages(cx: &Context, _: Node) -> Option<Fix> {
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

pub fn share_instance(cx: &Context, _: Node) -> Option<Fix> {
    let (graph, loaders) = (cx.file.graph, Loaders::of(cx));
    let may_require = loaders.has_commonjs_source || loaders.has_computed_require || graph.gaps().maps_requires;
    let loads = loaders.loaded.edges(graph).take_while(|_| may_require);
    let imports = loads.filter(|(_, load, _)| load.kind != LoadKind::Require);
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
