//! What the packages that a test loads expect to find.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

use regex::Regex;
use rustc_hash::FxHashMap;

use super::loads_testing_library;
use crate::actions::jest_to_vitest::VITEST;
use crate::engine::{Context, Fix, Role};
use crate::needs::Need;
use crate::needs::support::{GLOBAL_JEST, IMPORT_VI};
use crate::plan::Severity;
use crate::project::graph::{Graph, ModuleId, Target};
use crate::project::package;
use crate::source::{Kind, Node, encoding};

const ONLY_FN: &str =
    "// jest-fetch-mock builds its mock with the global `jest`.\nglobalThis.jest = { ...globalThis.jest, fn: vi.fn };";
/// Packages that have rules of their own, or that are Jest.
const TAKEN_CARE_OF: [&str; 10] = [
    "jest",
    "jest-mock",
    "expect",
    "ts-jest",
    "jest-mock-extended",
    "jest-extended",
    "vitest",
    "jest-matcher-utils",
    "jest-snapshot",
    "jest-expect-message",
];
/// What is known of packages that may not be installed yet.
const CALL_JEST: [&str; 7] = [
    "jest-localstorage-mock",
    "jest-canvas-mock",
    "jest-mock-process",
    "jest-mock-console",
    "jest-mock-axios",
    "jest-webextension-mock",
    "jest-location-mock",
];
const CALL_GLOBALS: [&str; 5] = ["jest-when", "jest-styled-components", "jest-chain", "jest-each", "jest-in-case"];
const MOST_FILES_READ: usize = 40;

#[derive(Clone, Copy, Default)]
struct Expectations {
    jest: bool,
    /// `expect`, `afterEach` and their like.
    globals: bool,
    imports_jest: bool,
}

pub fn serve_packages<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let (graph, mut fix) = (cx.file.graph, Fix::new());
    if cx.file.role == Role::Test && loads_testing_library(cx) {
        fix.need(Need::option("test.globals", "true"));
    }
    let reach = cx.reach();
    let loaded = reach
        .modules
        .iter()
        .filter(|_| cx.file.role == Role::Test)
        .copied()
        .chain(graph.edges(cx.file.module).map(|it| it.1));
    for (id, name) in loaded.filter_map(|id| Some((id, graph.target(id).package_name()?))) {
        if TAKEN_CARE_OF.contains(&name) || name.starts_with("@jest/") || name.starts_with("@testing-library/") {
            continue;
        }
        if name == "jest-fetch-mock" {
            fix.need(Need::setup_code(&[IMPORT_VI], ONLY_FN));
            continue;
        }
        let found = expectations(cx, id, name);
        if found.jest || CALL_JEST.contains(&name) {
            fix.need(Need::setup_code(&[IMPORT_VI], GLOBAL_JEST));
        }
        if found.globals || CALL_GLOBALS.contains(&name) {
            fix.need(Need::option("test.globals", "true"));
        }
        let own_import = || cx.source.loads().find(|load| load.specifier().is_some_and(|it| cx.resolve(&it) == id));
        if let Some(load) = found.imports_jest.then(own_import).flatten() {
            let message = format!("`{name}` imports `@jest/globals`, which throws outside Jest");
            fix.manual(
                load.path,
                message,
                "Use the package's entry or twin for Vitest, if it has one, or do without it.",
            );
        }
    }
    fix.done()
}

fn expectations(cx: &Context, id: ModuleId, name: &str) -> Expectations {
    // Every test asks about the same few packages.
    static KNOWN: LazyLock<Mutex<FxHashMap<PathBuf, Expectations>>> = LazyLock::new(Mutex::default);
    let Target::Package { entry: Some(entry), .. } = cx.file.graph.target(id) else { return Expectations::default() };
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(found) = known().get(entry).copied() {
        return found;
    }
    let is_for_tests = ["jest", "mock", "test", "stub", "fake", "double", "spy", "matcher", "snapshot"]
        .iter()
        .any(|word| name.contains(word));
    let found = read_package(cx.file.graph, entry, if is_for_tests { MOST_FILES_READ } else { 1 });
    known().insert(entry.clone(), found);
    found
}

/// Only a file whose text suggests it is parsed, since a package's entry can be large.
fn read_package(graph: &Graph, entry: &Path, most_files: usize) -> Expectations {
    static SIGN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"jest\.\w+\(|@jest/globals|(after|before)(Each|All)\(|expect\.\w+\(").expect("the pattern is valid")
    });
    static RELATIVE_LOAD: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"(?:require\(|from |import )['"](\.[^'"]*)['"]"#).expect("the pattern is valid"));
    let (mut found, mut seen, mut open) = (Expectations::default(), BTreeSet::new(), vec![entry.to_path_buf()]);
    while let Some(path) = open.pop().filter(|_| seen.len() < most_files) {
        let Some(text) = seen.insert(path.clone()).then(|| encoding::read(&path).ok()).flatten().map(|it| it.text)
        else {
            continue;
        };
        let file = graph.file(&path);
        if SIGN.is_match(&text) {
            let facts = graph.facts(file);
            let asks_first = text.contains("typeof jest");
            found.jest |=
                facts.api.iter().any(|path| path.starts_with("jest.")) && facts.globals.contains("jest") && !asks_first;
            found.globals |=
                facts.api.iter().any(|path| facts.globals.contains(path) && path != "jest" && path != "vi");
            found.imports_jest |= facts.dependencies.iter().any(|it| it.specifier == "@jest/globals" && it.is_eager);
        }
        for load in RELATIVE_LOAD.captures_iter(&text).filter(|_| most_files > 1) {
            open.extend(graph.target(graph.resolve(file, &load[1])).file().map(PathBuf::from));
        }
    }
    found
}

/// The entry for Vitest came with version 6, and cannot be loaded with `require()`.
pub fn import_jest_dom<'a>(cx: &Context<'a>, specifier: Node<'a>) -> Option<Fix> {
    const NAME: &str = "@testing-library/jest-dom";
    let declared = package::DEPENDENCY_LISTS.iter().find_map(|list| cx.file.manifest[list][NAME].as_str());
    let is_old = declared.and_then(package::version_in).is_some_and(|(major, _)| major < 6);
    let is_import = specifier.parent_of(Kind::ImportDeclaration).is_some();
    match is_import && !is_old && !cx.file.is_shared {
        true => Fix::new().replace(specifier, cx.style().string(&format!("{NAME}/vitest"))).done(),
        false => Fix::new().need(Need::option("test.globals", "true")).done(),
    }
}

/// A package that is imported only for what it adds to Jest, which Vitest has already.
pub fn drop_import(_cx: &Context, specifier: Node) -> Option<Fix> {
    let load = specifier.named_load()?.node;
    let statement =
        load.as_statement().or(load.of(Kind::ImportDeclaration)).filter(|it| it.declared_bindings().is_empty())?;
    Fix::new().remove_statement(statement).done()
}

/// The snapshot matchers that custom ones are built on.
pub fn use_snapshot_matchers<'a>(cx: &Context<'a>, specifier: Node<'a>) -> Option<Fix> {
    let (statement, mut fix) = (specifier.named_load()?.node.statement()?, Fix::new());
    let snapshots = fix.import(cx, VITEST, "Snapshots");
    for binding in statement.declared_bindings() {
        let export = binding.imported().and_then(|it| it.name).filter(|name| name.starts_with("toMatch"));
        let Some(export) = export.filter(|_| binding.references().all(|it| it.accessed().is_some())) else {
            return Fix::new().report(specifier, Severity::Manual).done();
        };
        binding.references().for_each(|reference| _ = fix.replace(reference, format!("{snapshots}.{export}")));
    }
    fix.remove_statement(statement).done()
}

pub fn swap_mock_extended(cx: &Context, specifier: Node) -> Option<Fix> {
    const TWIN: &str = "vitest-mock-extended";
    // The twin exports from its entry what the original has in inner files.
    Fix::new()
        .replace(specifier, cx.style().string(TWIN))
        .need(Need::AddPackage { name: TWIN.into(), range: "^6.0.0".into() })
        .need(Need::RemovePackage { name: "jest-mock-extended".into() })
        .done()
}

/// The package adds its matchers to the types of Jest, which Vitest 5 no longer reads.
pub fn type_jest_extended<'a>(cx: &Context<'a>, specifier: Node<'a>) -> Option<Fix> {
    let (style, mut fix) = (cx.style(), Fix::new());
    if specifier.string()?.ends_with("/all") {
        fix.need(Need::option("test.globals", "true"));
    }
    // Vitest 5 holds a matcher to its declaration, and the package declares its exports without the received value.
    let names = specifier
        .parent_of(Kind::ImportDeclaration)
        .filter(|_| cx.source.is_typescript() && cx.file.target_version >= 5);
    for matchers in names.into_iter().flat_map(Node::declared_bindings).flat_map(|name| name.value_references()) {
        if matchers.outer() == matchers
            && matchers.passed_to().is_some_and(|(call, _)| cx.called_api(call) == Some("expect.extend"))
        {
            fix.wrap(matchers, "", " as Record<string, any>");
        }
    }
    let is_first = cx.source.text.find("jest-extended").is_some_and(|first| first > specifier.start());
    let is_declared = !is_first || cx.source.text.contains("CustomMatchers");
    if cx.source.is_typescript() && cx.file.target_version >= 5 && !is_declared {
        let last_import = cx.source.last_import()?;
        let (module, indent) = (style.string("vitest"), &style.indent);
        let types = if specifier.string()? == "jest-extended" {
            String::new()
        } else {
            format!("import type {{}} from {}{}\n", style.string("jest-extended"), style.semicolon)
        };
        fix.insert_after(last_import, format!("{types}\ndeclare module {module} {{\n{indent}interface Matchers<R, T> extends CustomMatchers<R> {{}}\n}}"));
    }
    fix.done()
}
