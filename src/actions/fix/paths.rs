//! A mock whose relative path names no file.

use std::path::Path;

use crate::analysis::modules::{ModuleCall, loaded, specifier_of};
use crate::engine::{Context, Fix, Table};
use crate::frameworks::Behaviour;
use crate::paths;
use crate::project::graph::{ModuleId, Target};
use crate::source::Node;

pub const ACTIONS: Table = &[("correct-mock-path", correct_mock_path)];

fn correct_mock_path<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let mock = ModuleCall::of(cx, callee.call()?)
        .filter(|it| it.specifier.starts_with('.') && it.call.argument(2).is_none())?;
    let graph = cx.file.graph;
    let Target::Missing(missing) = graph.target(mock.module) else { return None };
    let loaded = loaded(cx);
    let is_resolved_otherwise = ["resolver", "haste"].iter().any(|key| cx.file.suite.options.contains_key(*key))
        || has_namesake(missing)
        || loaded.importers(graph, mock.module).any(|(file, _)| file != cx.file.module);
    if is_resolved_otherwise {
        return None;
    }
    let tail: Vec<&str> = mock.specifier.split('/').filter(|part| !["", ".", ".."].contains(part)).collect();
    let ends_alike = |module: ModuleId| {
        let path = graph.path(module).map(|path| path.with_extension("")).unwrap_or_default();
        let tail = Path::new(&tail.join("/")).to_path_buf();
        let tail =
            if paths::is_script(&tail) || paths::extension(&tail) == "json" { tail.with_extension("") } else { tail };
        !tail.as_os_str().is_empty() && (path.ends_with(&tail) || path.ends_with(tail.join("index")))
    };
    let candidates = |fits: &dyn Fn(&str, ModuleId) -> bool| {
        let edges = loaded
            .edges(graph)
            .filter(|(_, load, module)| graph.path(*module).is_some() && fits(&load.specifier, *module));
        let mut modules: Vec<ModuleId> = Vec::new();
        edges.for_each(|(.., module)| modules.extend((!modules.contains(&module)).then_some(module)));
        modules
    };
    let copied = candidates(&|specifier, _| specifier == mock.specifier);
    let found = if copied.is_empty() { candidates(&|_, module| ends_alike(module)) } else { copied };
    let mut fix = Fix::new();
    match found[..] {
        [module] => {
            // The factory, or the file's own import, may repeat the path.
            let calls = ModuleCall::all(cx, &["jest.requireActual", "jest.requireMock", "vi.importActual"]);
            let named =
                calls.iter().chain([&mock]).filter(|it| it.module == mock.module).map(|it| it.path.module_path());
            let imported =
                cx.source.loads().filter(|it| it.specifier().is_some_and(|it| it == mock.specifier)).map(|it| it.path);
            for path in named.chain(imported) {
                fix.replace(path.resolved(), cx.style().string(&specifier_of(cx, module)));
            }
        }
        // A folder that is not there may be one that a build makes.
        [] if !paths::parent(missing).is_dir() || ["build", "dist", "lib"].contains(&paths::name(missing)) => {}
        _ if cx.file.suite.has(Behaviour::ChecksMockedPaths) => {
            let message = format!("`{}` names no file, seen from this one", mock.specifier);
            let help = "Correct the path, or pass `{ virtual: true }` for a module that does not exist.";
            _ = fix.manual(mock.path, message, help)
        }
        _ => {
            let message = format!("`{}` names no file, so this mock does nothing", mock.specifier);
            _ = fix.note(mock.path, message, "Correct the path, or remove the mock.")
        }
    }
    fix.done()
}

/// Whether there is a file such as `name.ios.js`, which some resolver may choose.
fn has_namesake(missing: &Path) -> bool {
    let start = format!("{}.", paths::name(missing));

    let is_test = |name: &str| [".test.", ".spec."].iter().any(|mark| name.contains(mark));
    missing.exists()
        || paths::names_in(paths::parent(missing)).iter().any(|name| name.starts_with(&start) && !is_test(name))
}
