//! `__mocks__` files that Jest finds, or applies, where Vitest would not.

use std::path::Path;

use crate::actions::jest_to_vitest::commonjs::loaders::{Loaders, is_commonjs_file};
use crate::analysis::has_dom;
use crate::analysis::modules::{ModuleCall, Shape, loaded, specifier_of_file};
use crate::engine::{Context, Fix, code, manual};
use crate::needs::Need;
use crate::needs::support::IMPORT_VI;
use crate::paths::dotted;
use crate::project::graph::{MOCKS_FOLDER, ModuleId, Target};
use crate::source::{Node, quoted};

/// Vitest looks beside a project file for the very same name, and in the root for a package.
fn vitest_finds(cx: &Context, specifier: &str, module: ModuleId, mock: &Path) -> bool {
    match cx.file.graph.path(module) {
        Some(real) => real.file_name().is_some_and(|name| real.with_file_name(MOCKS_FOLDER).join(name) == mock),
        None => mock.starts_with(cx.file.suite.home.join(MOCKS_FOLDER)) && !specifier.starts_with('.'),
    }
}

/// How a factory loads the mock: as its importers will load the real module.
fn loader(cx: &Context, module: ModuleId, mock: ModuleId) -> &'static str {
    if is_commonjs_file(cx.file.graph, mock) && Loaders::of(cx).is_required(cx, module) { "require" } else { "import" }
}

pub fn name_manual_mock(cx: &Context, member: Node) -> Option<Fix> {
    let graph = cx.file.graph;
    let call = ModuleCall::of(cx, member.call()?)?;
    let mock = graph.manual_mock(&call.specifier, call.module)?;
    if is_not_installed(cx, call.module) && loaded(cx).importers(graph, call.module).next().is_none() {
        let message = "Only Jest's resolver knows this module, from its manual mock, and no import of it can be seen";
        return manual(call.call, message, "Load the mock by its path, or install it as a package.");
    }
    let path = graph.path(mock).filter(|path| !vitest_finds(cx, &call.specifier, call.module, path))?;
    let factory =
        format!("() => {}({})", loader(cx, call.module, mock), cx.style().string(&specifier_of_file(cx, path)));
    Fix::new().append_items(call.call, vec![code![factory]]).done()
}

pub fn apply_package_mocks(cx: &Context, _: Node) -> Option<Fix> {
    let (graph, home, mut fix) = (cx.file.graph, &cx.file.suite.home, Fix::new());
    for automatic in loaded(cx).mocked.iter().take_while(|_| graph.has_manual_mocks()).filter(|it| it.is_automatic) {
        let Some(mock) = graph.named_mock(&automatic.specifier) else { continue };
        let Some(path) = graph.path(mock) else { continue };
        let (name, file) = (quoted(&automatic.specifier, '\''), quoted(&dotted(home, path), '\''));
        let factory = match vitest_finds(cx, &automatic.specifier, automatic.module, path) {
            true => String::new(),
            false if loader(cx, automatic.module, mock) == "import" && lacks_exports(cx, automatic.module, mock) => {
                format!(", async () => new Proxy(await import({file}), {{ has: () => true }})")
            }
            false => format!(", () => {}({file})", loader(cx, automatic.module, mock)),
        };
        fix.need(Need::setup_code(&[IMPORT_VI], &format!("vi.mock({name}{factory});")));
        if is_not_installed(cx, automatic.module) {
            fix.need(virtual_module(&automatic.specifier));
        }
    }
    fix.done()
}

/// Whether any test's code reads a name that the mock is not seen to have. Of a factory's result, that would throw.
fn lacks_exports(cx: &Context, module: ModuleId, mock: ModuleId) -> bool {
    let graph = cx.file.graph;
    let exports = &graph.facts(mock).exports;
    let is_there = |name: &str| exports.contains(name) || name == "default" && graph.facts(mock).has_commonjs_exports;
    graph.names_read_from(module).iter().any(|name| !is_there(name))
}

fn is_not_installed(cx: &Context, module: ModuleId) -> bool {
    let target = cx.file.graph.target(module);

    let has_installs = || cx.file.suite.home.ancestors().any(|folder| folder.join("node_modules").is_dir());
    matches!(target, Target::Package { entry: None, .. })
        && !target.package_name().is_some_and(|name| cx.declares(name))
        && has_installs()
}

fn virtual_module(specifier: &str) -> Need {
    let (name, title) = (quoted(specifier, '\''), quoted(&format!("virtual:{specifier}"), '\''));
    Need::plugin(format!("{{ name: {title}, resolveId: (id) => (id === {name} ? id : null) }}"))
}

/// In a browser-like environment Vite refuses a file with an import that it cannot resolve, mocked or not.
pub fn resolve_virtual_module(cx: &Context, member: Node) -> Option<Fix> {
    let (graph, call) = (cx.file.graph, ModuleCall::of(cx, member.call()?)?);

    let is_virtual = call.call.argument(2).is_some_and(|options| options.property("virtual").is_some());
    let is_absent = matches!(graph.target(call.module), Target::Missing(_)) && call.specifier.starts_with('.')
        || is_not_installed(cx, call.module)
        || is_virtual && matches!(graph.target(call.module), Target::Package { entry: None, .. });
    let mut fix = Fix::new();
    if is_absent && has_dom(cx) {
        let message = "Under jsdom, Vite refuses an import of a file that does not exist";
        for (_, load) in loaded(cx).importers(graph, call.module) {
            match graph.target(call.module) {
                Target::Missing(_) => fix.manual(call.call, message, "Create the file, empty if need be."),
                _ => fix.need(virtual_module(&load.specifier)),
            };
        }
    }
    fix.done()
}

pub fn keep_marked_default(cx: &Context, module: Node) -> Option<Fix> {
    let (exports, value) = (module.accessed()?.0, cx.variable("VALUE")?);
    let assignment = exports.assignment().filter(|_| !Loaders::of(cx).is_native_file(cx))?;
    let shape = Shape::of(cx, value);
    let is_marked = shape.has_es_module_mark && shape.has("default") && !shape.is_bare;
    is_marked.then(|| Fix::new().replace(assignment, code!["Object.assign(", exports, ", ", value, ")"]).done())?
}
