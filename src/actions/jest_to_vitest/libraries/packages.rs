//! The packages for tests that have another entry, a twin or no use under Vitest.

use crate::actions::jest_to_vitest::VITEST;
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::plan::Severity;
use crate::project::package;
use crate::source::{Kind, Node};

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
    if cx.source.is_typescript()
        && cx.file.target_version >= 5
        && !is_declared
        && let Some(last_import) = cx.source.last_import()
    {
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
