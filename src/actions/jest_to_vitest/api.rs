//! The `jest` object becomes `vi`, and what a file uses of the runner is imported from `vitest`.

use super::vitest_names::{VITEST, vi};
use crate::actions::rename::replace_reference;
use crate::analysis::are_globals_wrapped;
use crate::engine::{Context, Fix, Table};
use crate::needs::Need;
use crate::source::{Binding, Flag, Kind, Node};

pub const ACTIONS: Table = &[
    ("jest-to-vi", jest_to_vi),
    ("import-from-vitest", import_from_vitest),
    ("keep-wrapped-globals", keep_wrapped_globals),
    ("replace-jest-globals", replace_jest_globals),
];

/// What `vitest` exports under the name that `@jest/globals` does.
pub const SAME_EXPORTS: [&str; 8] =
    ["describe", "it", "test", "expect", "beforeAll", "beforeEach", "afterAll", "afterEach"];

fn jest_to_vi(cx: &Context, jest: Node) -> Option<Fix> {
    // `jest.Mock` and its like are types with rules of their own.
    if jest.has(Flag::TypeOnly) && !jest.ancestors().find(|it| !it.is(Kind::TSQualifiedName))?.is(Kind::TSTypeQuery) {
        return None;
    }
    let mut fix = Fix::new();
    let vi = vi(cx, &mut fix);
    replace_reference(&mut fix, jest, &vi);
    fix.done()
}

fn import_from_vitest(cx: &Context, node: Node) -> Option<Fix> {
    let name = cx.api(node)?;
    let mut fix = Fix::new();
    if node.global_name().is_some() && are_globals_wrapped(cx).is_possible() {
        return None;
    }
    if node.is_global(name) {
        fix.import_as(VITEST, name, name);
    } else if node.global_name().is_some() || node.member().is_some_and(|(object, _)| object.is(Kind::ImportMeta)) {
        let local = fix.import(cx, VITEST, name);
        fix.replace(node, local);
    }
    fix.done()
}

fn keep_wrapped_globals(cx: &Context, _file: Node) -> Option<Fix> {
    const TYPES: &str = "vitest/globals";
    let mut fix = are_globals_wrapped(cx).is_possible().then(Fix::new)?;
    fix.need(Need::option("test.globals", "true"));
    let reads_globals = cx.source.globals().any(|it| cx.api(it).is_some_and(|name| name != "jest" && name != "vi"));
    if reads_globals && cx.source.is_typescript() {
        fix.need(Need::Types { name: TYPES.into() });
        // A new `types` list would hide every other package's types.
        if cx.file.suite.compiler_options.get("types").is_none() && !cx.source.text.contains(TYPES) {
            let top = if cx.source.text.starts_with("#!") { cx.source.next_line(0) } else { 0 };
            fix.insert(top, format!("/// <reference types=\"{TYPES}\" />\n\n"));
        }
    }
    fix.done()
}

/// Runs once the uses of `jest` have become `vi`, and so can tell which names are still wanted.
fn replace_jest_globals(cx: &Context, specifier: Node) -> Option<Fix> {
    let load = specifier.named_load()?.node;
    let statement = load.statement()?;
    let names = statement.declared_bindings();
    let mut fix = Fix::new();
    let export_of = |name: &Binding| name.imported().and_then(|imported| imported.name).map(String::from);
    let is_portable = |name: &Binding| export_of(name).is_none_or(|export| SAME_EXPORTS.contains(&&*export));
    let (portable, others): (Vec<Binding>, Vec<Binding>) = names.into_iter().partition(is_portable);
    let is_in_use = |name: &Binding| name.references().next().is_some();
    let is_plain = matches!(statement.kind(), Kind::ImportDeclaration)
        || load.enclosing_function().is_none() && statement.children().count() == 1;
    if others.iter().any(is_in_use) || !is_plain || portable.iter().any(|name| export_of(name).is_none()) {
        // What is left of the old API has been reported. Nothing but `vitest` can be loaded here any more.
        return fix.replace(specifier, cx.style().string(VITEST)).done();
    }
    for name in portable.iter().filter(|name| is_in_use(name) || !cx.source.is_typescript()) {
        fix.import_as(VITEST, &export_of(name)?, name.name());
    }
    fix.import_in_place_of(statement).done()
}
