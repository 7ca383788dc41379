//! Gives the packages that a test loads what they expect of Jest.

use rustc_hash::FxHashSet;

use crate::actions::jest_to_vitest::commonjs::sharing::inline;
use crate::analysis::loads_package;
use crate::embedded::snippet;
use crate::engine::{Context, Fix, Role};
use crate::needs::Need;
use crate::needs::support::{GLOBAL_JEST, IMPORT_VI};
use crate::project::escape;
use crate::project::graph::{Expectations, ModuleId, Target, is_jests_own};
use crate::source::{Kind, LoadKind, Node, quoted};
use crate::text::lists;

const API_FOR_IMPORT: &str = r"{ find: /^(@jest\/globals|expect)$/, replacement: 'vitest' }";
const NOT_ON_VI: &str = "jest.requireActual jest.requireMock jest.setMock jest.dontMock jest.createMockFromModule \
    jest.genMockFromModule jest.isolateModules jest.replaceProperty jest.retryTimes jest.setTimeout";

/// One load of a package.
struct Served<'a> {
    module: ModuleId,
    /// `None` for one of the config's set-up files.
    importer: Option<ModuleId>,
    specifier: &'a str,
    is_require: bool,
    /// Whether it is imported for its effect alone.
    is_bare: bool,
}

pub fn serve_packages<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let (graph, is_test, mut fix) = (cx.file.graph, cx.file.role == Role::Test, Fix::new());
    if is_test && loads_package(cx, "renders") {
        fix.need(Need::option("test.globals", "true"));
    }
    let reach = cx.reach();
    let own = graph.edges(cx.file.module).map(|(load, module)| (cx.file.module, load, module));
    let loads = own.chain(reach.edges(graph).take_while(|_| is_test)).filter(|it| it.1.kind != LoadKind::Type);
    let loads = loads.map(|(importer, load, module)| Served {
        module,
        importer: Some(importer),
        specifier: &load.specifier,
        is_require: load.kind == LoadKind::Require,
        is_bare: load.kind == LoadKind::Import && load.uses.is_empty() && load.reexports.is_empty(),
    });
    let config = graph.file(&cx.file.suite.home.join("index.js"));
    let listed = cx.file.suite.setup_packages.iter().filter(|_| is_test);
    let listed = listed.map(|specifier| {
        let module = graph.resolve(config, specifier);
        Served { module, importer: None, specifier, is_require: false, is_bare: true }
    });
    let mut seen = FxHashSet::default();
    let packages = loads.chain(listed).filter(|it| matches!(graph.target(it.module), Target::Package { .. }));
    for served in packages.filter(|it| seen.insert((it.module, it.is_require, it.is_bare))) {
        serve(cx, &served, &mut fix);
    }
    fix.done()
}

fn serve(cx: &Context, served: &Served, fix: &mut Fix) {
    let (graph, target) = (cx.file.graph, cx.file.graph.target(served.module));
    let is = |name, mark| cx.file.libraries.is(name, mark);
    let Some(name) = target.package_name().filter(|it| !is_jests_own(it) && !is(it, "has-own-rule")) else { return };
    // The config, or the file that imports it, gets that package in its place.
    let twin = cx.file.libraries.twin(served.specifier, cx.file.target, || cx.declared_version(name));
    if twin.is_some_and(|twin| !twin.starts_with(name))
        && served.importer.is_none_or(|it| it == cx.file.module || graph.with_setup(cx.file.module).contains(&it))
    {
        return;
    }
    if name == "jest-fetch-mock" {
        fix.need(Need::setup_code(&[IMPORT_VI], snippet!("jest-fetch-mock.js")));
        return;
    }
    let entry = if served.is_require { target.file().map(Into::into) } else { graph.imported_entry(served.module) };
    let found = entry.map(|entry| graph.expectations(&entry)).unwrap_or_default();
    let is_set_up = served.is_bare && (found.loads_api() || served.importer.is_none());
    if is_set_up && take_entry_for_vitest(cx, served, fix).is_some() {
        return;
    }
    if !found.jest.is_empty() || is(name, "calls-jest") {
        fix.need(Need::setup_code(&[IMPORT_VI], GLOBAL_JEST));
    }
    if found.globals || is(name, "calls-globals") {
        fix.need(Need::option("test.globals", "true"));
    }
    if found.requires_api {
        let imports = ["import Module from 'node:module';", "import * as vitest from 'vitest';"];
        fix.need(Need::setup_code(&imports, snippet!("api-for-require.js")));
    }
    if !found.imported_api.is_empty() {
        fix.need(inline(cx, name));
        fix.need(Need::ListItem { key: "test.alias".into(), value: API_FOR_IMPORT.into() });
    }
    report_missing(cx, served, name, &found, fix);
}

/// The config names that entry itself, and a file that is not rewritten gets it through an alias.
fn take_entry_for_vitest(cx: &Context, served: &Served, fix: &mut Fix) -> Option<()> {
    let graph = cx.file.graph;
    let twin = graph.entry_for_vitest(&cx.source.path, served.specifier)?;
    let Some(importer) = served.importer else { return Some(()) };
    if importer == cx.file.module && !cx.file.is_shared {
        let imports = cx.source.loads().filter(|load| load.node.is(Kind::ImportDeclaration));
        for load in imports.filter(|load| load.specifier().is_some_and(|it| it == served.specifier)) {
            fix.replace(load.path, cx.style().string(&twin));
        }
    } else if importer == cx.file.module
        || graph.facts(importer).api.is_empty() && !graph.with_setup(cx.file.module).contains(&importer)
    {
        let (find, replacement) = (escape(served.specifier).replace('/', r"\/"), quoted(&twin, '\''));
        let value = format!("{{ find: /^{find}$/, replacement: {replacement} }}");
        fix.need(Need::ListItem { key: "test.alias".into(), value });
    }
    Some(())
}

fn report_missing(cx: &Context, served: &Served, name: &str, found: &Expectations, fix: &mut Fix) {
    let message = match found.jest.iter().find(|member| lists(NOT_ON_VI, member)) {
        Some(member) => format!("`{name}` calls `{member}`, which `vi` lacks"),
        None if found.imported_api.contains("jest") => {
            format!("`{name}` imports `jest` from `@jest/globals`, which throws outside Jest")
        }
        None => return,
    };
    if let Some(load) = cx.source.loads().find(|load| load.specifier().is_some_and(|it| it == served.specifier)) {
        fix.manual(load.path, message, "Use the package's entry or twin for Vitest, if it has one, or do without it.");
    }
}
