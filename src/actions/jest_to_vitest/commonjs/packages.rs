//! Resets and mocks of packages and builtins, which Node loads and keeps.

use std::collections::BTreeSet;

use super::loaders::Loaders;
use super::sharing::{inline, real_module_mock};
use crate::actions::jest_to_vitest::modules::additions::add_mocks;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{MOCKING, ModuleCall};
use crate::engine::{Code, Context, Fix, code, manual};
use crate::needs::support;
use crate::project::graph::{ModuleId, Target, Use};
use crate::source::{LoadKind, Node};

const RESETTING: [&str; 4] =
    ["jest.resetModules", "jest.resetModuleRegistry", "jest.isolateModules", "jest.isolateModulesAsync"];

pub fn reload_packages(cx: &Context, _: Node) -> Option<Fix> {
    let graph = cx.file.graph;
    let resets = |file: &ModuleId| RESETTING.iter().any(|api| graph.facts(*file).api.contains(*api));
    (cx.file.suite.is_on("resetModules") || graph.with_setup(cx.file.module).iter().any(resets)).then_some(())?;
    let loaders = Loaders::of(cx);
    let late = || graph.edges(cx.file.module).filter(|(load, _)| !load.is_eager && load.kind != LoadKind::Type);
    let behind = loaders.loaded.behind(graph, late().map(|(_, module)| module));
    let loads = late().map(|(load, module)| (cx.file.module, load, module)).chain(behind.edges(graph));
    let (mut fix, mut reloaded) = (Fix::new(), BTreeSet::new());
    for (importer, load, module) in loads.filter(|(.., module)| !loaders.loaded.is_mocked(*module)) {
        let (Some(entry), Some(name)) = (graph.imported_entry(module), graph.target(module).package_name()) else {
            continue;
        };
        let state = graph.state_of(&entry);
        let is_stale = state.has_variables
            || state.holds_environment && cx.source.text.contains("process.env")
            || state.has_registry && graph.facts(importer).runs_code;
        // The other packages that load it would keep the old copy.
        if !is_stale || loaders.packages_loading(cx, module).next().is_some() {
            continue;
        }
        if load.kind == LoadKind::Require && !loaders.becomes_import(cx, importer, module) {
            fix.need(support::commonjs());
        } else if graph.facts(graph.file(&entry)).has_esm {
            fix.need(inline(cx, name));
        } else {
            reloaded.insert(load.specifier.as_str());
        }
    }
    let mocks: Vec<Code> = reloaded.iter().map(|specifier| real_module_mock(cx, &mut fix, specifier)).collect();
    add_mocks(cx, &mut fix, mocks);
    fix.done()
}

pub fn automock_whole_exports(cx: &Context, _: Node) -> Option<Fix> {
    let (graph, style) = (cx.file.graph, cx.style());
    let hides_names = |module: ModuleId| {
        let (Some(entry), loaders) = (graph.imported_entry(module), Loaders::of(cx)) else { return false };
        let uses = loaders.loaded.uses(graph, module, |_| true);
        let is_hidden = |name: &str| name != "default" && !graph.shows_export(&entry, name);
        // The support file makes the mock of a module that is required.
        graph.is_plain_commonjs(&entry)
            && uses.iter().filter_map(Use::export).any(is_hidden)
            && !loaders.is_required(cx, module)
    };
    let mocks = ModuleCall::all(cx, &MOCKING).into_iter().filter(|it| it.call.argument(1).is_none());
    let mocks = mocks.filter(|it| graph.manual_mock(&it.specifier, it.module).is_none() && hides_names(it.module));
    Fix::each(mocks.filter_map(|mock| {
        let mut fix = Fix::new();
        let (vi, end, outer) = (vi(cx, &mut fix), style.semicolon, mock.call.statement()?.indent());
        let types =
            if cx.source.is_typescript() { format!("<{}>", style.braces("default: object")) } else { "".into() };
        let made = format!("const mocked = {vi}.mockObject((await importOriginal{types}()).default){end}");
        let returned = format!("return {}{end}", style.braces("...mocked, default: mocked"));
        let body = code!["\n", made, "\n", returned].indented(&style.indent);
        let factory = code![", async (importOriginal) => {", body, "\n}"].indented(outer);
        fix.insert(mock.call.argument(0)?.end(), factory).done()
    }))
}

/// A `require()` is kept apart by the support file. An import cannot be.
pub fn check_builtin_prefix(cx: &Context, member: Node) -> Option<Fix> {
    let mock = ModuleCall::of(cx, member.call()?).filter(|_| cx.file.suite.version < 30)?;
    let (graph, loaders) = (cx.file.graph, Loaders::of(cx));
    matches!(graph.target(mock.module), Target::Builtin(_)).then_some(())?;
    let is_mocked = |spelling: &str| {
        loaders.loaded.mocked.iter().any(|it| it.specifier == spelling)
            || ModuleCall::all(cx, &MOCKING).iter().any(|it| it.specifier == spelling)
    };
    let mut importers = loaders.loaded.importers(graph, mock.module);
    let (importer, load) = importers
        .find(|(_, load)| load.kind != LoadKind::Require && !load.uses.is_empty() && !is_mocked(&load.specifier))?;
    let (file, other) = (crate::paths::name(graph.path(importer)?), &load.specifier);
    let message = format!("This Jest gives `{file}` the real `{other}`, and Vitest would give it this mock");
    let help = "Have the mock keep what that file uses: spread `await importOriginal()` into it.";
    manual(mock.call, message, help)
}
