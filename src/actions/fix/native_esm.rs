//! Under native ES modules, Jest hoists nothing and `jest.mock` reaches only `require()`.

use crate::actions::imports::{Loader, TopImport, top_imports};
use crate::analysis::is_native_esm;
use crate::analysis::modules::{ModuleCall, loaded, loading_at_once};
use crate::engine::{Context, Fix, Table, manual};
use crate::source::{LoadKind, Node};

pub const ACTIONS: Table = &[("mock-es-module", mock_es_module)];

fn mock_es_module<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    is_native_esm(cx).then_some(())?;
    let (graph, imports) = (cx.file.graph, top_imports(cx));
    let mocks = ModuleCall::all(cx, &["jest.mock", "jest.unstable_mockModule"]);
    let (mut fix, mut early, mut last) = (Fix::new(), Vec::<&TopImport>::new(), None);
    for mock in mocks.iter().filter(|it| it.is_top_level()) {
        let loading = loading_at_once(cx, mock.module);
        let missed: Vec<&TopImport> =
            imports.iter().filter(|it| it.is_declaration() && loading.contains(&it.module)).collect();
        if mock.api == "jest.mock" {
            let is_imported = loaded(cx).importers(graph, mock.module).any(|(_, load)| load.kind != LoadKind::Require);
            let has_twin = mocks.iter().any(|it| it.module == mock.module && it.api != mock.api);
            // A CommonJS module is loaded by `require()` even for an import, so a later import does get the mock.
            if !is_imported || has_twin || missed.is_empty() && !graph.facts(mock.module).has_esm {
                continue;
            }
            if !mock.has_factory() {
                let help =
                    "Use `jest.unstable_mockModule` with a factory, and `await import()` the code under test below it.";
                let message = "`jest.mock` does not reach native ES modules, and Jest cannot automock one here";
                fix.manual(mock.call, message, help);
                continue;
            }
            fix.rename(mock.call.callee()?, "unstable_mockModule");
            mock.call.argument(2).into_iter().for_each(|options| _ = fix.remove_item(options));
        }
        // An import of the mocked module itself that its factory reads is there to get the real one.
        let is_for_factory =
            |import: &TopImport| import.names.iter().flat_map(|it| it.references()).any(|it| mock.call.contains(it));
        let is_deliberate = |import: &TopImport| {
            cx.source.loads().any(|it| {
                it.kind == LoadKind::Dynamic && it.specifier().is_some_and(|it| loading.contains(&cx.resolve(&it)))
            }) && mock.api != "jest.mock"
                || is_for_factory(import)
        };
        let missed: Vec<&TopImport> = missed.into_iter().filter(|it| !is_deliberate(it)).collect();
        last = if missed.is_empty() && last.is_none() { None } else { mock.call.as_statement() };
        early.extend(missed);
    }
    early.sort_by_key(|it| it.statement.id);
    early.dedup_by_key(|it| it.statement.id);
    if let Some(last) = last {
        let names = || early.iter().flat_map(|it| &it.names).flat_map(|it| it.value_references());
        if let Some(used) = names().find(|it| it.enclosing_function().is_none() && it.start() < last.start()) {
            let message = "This import loads the real module before its mock is made";
            let help = "Move the mocks above this line, and `await import()` the module below them.";
            return manual(used, message, help);
        }
        let lines: Vec<String> = early.iter().map(|import| import.lower(cx, &mut fix, Loader::Await)).collect();
        fix.insert_after(last, format!("\n{}", lines.join("\n")));
    }
    fix.done()
}
