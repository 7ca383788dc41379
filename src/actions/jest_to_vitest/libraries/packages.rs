//! The packages for tests that have another entry, a twin or no use under Vitest.

use crate::actions::jest_to_vitest::vitest_names::VITEST;
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::plan::Severity;
use crate::source::{Kind, Node};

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

/// The package adds its matchers to the types of Jest, which Vitest 5 no longer reads.
pub fn type_jest_extended<'a>(cx: &Context<'a>, specifier: Node<'a>) -> Option<Fix> {
    let (style, mut fix) = (cx.style(), Fix::new());
    if specifier.string()?.ends_with("/all") {
        fix.need(Need::option("test.globals", "true"));
    }
    // Vitest 5 holds a matcher to its declaration, and the package declares its exports without the received value.
    let needs_types = cx.source.is_typescript() && cx.file.target_version >= 5;
    let names = specifier.parent_of(Kind::ImportDeclaration).filter(|_| needs_types);
    for matchers in names.into_iter().flat_map(Node::declared_bindings).flat_map(|name| name.value_references()) {
        if matchers.outer() == matchers
            && matchers.passed_to().is_some_and(|(call, _)| cx.called_api(call) == Some("expect.extend"))
        {
            fix.wrap(matchers, "", " as Record<string, any>");
        }
    }
    let is_first = cx.source.text.find("jest-extended").is_some_and(|first| first > specifier.start());
    let is_declared = !is_first || cx.source.text.contains("CustomMatchers");
    if let Some(last_import) = cx.source.last_import().filter(|_| needs_types && !is_declared) {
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
