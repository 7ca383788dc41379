//! `vi` becomes `jest`, and the imports from `vitest` go, as Jest has globals.

use super::chai::IN_NODE;
use crate::actions::imports::remove_names;
use crate::actions::rename::replace_reference;
use crate::analysis::{as_statements, links_after};
use crate::engine::{Context, Fix, manual};
use crate::source::{Binding, Kind, Node};
use crate::text::lists;

const OF_A_TYPE: &str = "The tests run without this type, but `tsc` will ask for it.";
const GLOBALS: [&str; 9] =
    ["describe", "it", "test", "expect", "beforeAll", "beforeEach", "afterAll", "afterEach", "jest"];

/// Most of `vi`'s functions return `vi`; these return something else.
const GIVE_A_VALUE: &str = "fn spyOn mocked mockObject hoisted importActual importMock waitFor waitUntil when \
    getMockedSystemTime getRealSystemTime getTimerCount doMock dynamicImportSettled defineHelper";

pub fn split_chain(_: &Context, vi: Node) -> Option<Fix> {
    let links = links_after(vi);
    let statement = links.last()?.end().as_block_statement()?;
    let returns_vi = |name: &str| !lists(GIVE_A_VALUE, name) && !name.ends_with("Async");
    if links.len() < 2 || !links.iter().all(|link| link.call.is_some() && returns_vi(link.name)) {
        return None;
    }
    Fix::new().replace(statement, as_statements(vi, &links).indented(statement.indent())).done()
}

/// Runs once every other rule has, and so can tell which names are still read.
pub fn remove_import(cx: &Context, specifier: Node) -> Option<Fix> {
    let load = specifier.named_load()?.node;
    let mut fix = Fix::new();
    let statement = load.statement().filter(|it| it == &load || it.is(Kind::VariableDeclaration));
    let Some(statement) =
        statement.filter(|it| !matches!(it.kind(), Kind::ExportFromDeclaration | Kind::ExportAllDeclaration))
    else {
        return manual(load, "`vitest` cannot be loaded under Jest", "Take what is needed from `@jest/globals`.");
    };
    let names = statement.declared_bindings();
    if names.is_empty() {
        return fix.remove_statement(statement).done();
    }
    let mut gone = Vec::new();
    for name in names {
        let export = name.imported().and_then(|it| it.name).or_else(|| Some(name.destructured()?.1));
        match export.as_deref() {
            _ if name.references().next().is_none() => {}
            Some("vi" | "vitest") => use_global(cx, &mut fix, name, "jest"),
            Some("onTestFinished") => {}
            Some("expectTypeOf") => {
                fix.import_as("expect-type", "expectTypeOf", name.name());
                fix.need(cx.file.libraries.addition("expect-type"));
            }
            Some("assert")
                if name.references().all(|it| it.accessed().is_none_or(|(_, name)| IN_NODE.contains(&name))) =>
            {
                let (module, end) = (cx.style().string("node:assert"), cx.style().semicolon);
                fix.insert_before(statement, format!("import {} from {module}{end}", name.name()));
            }
            Some("suite") => use_global(cx, &mut fix, name, "describe"),
            Some(export) if GLOBALS.contains(&export) => use_global(cx, &mut fix, name, export),
            None if name.references().all(|it| it.accessed().is_some_and(|(_, name)| GLOBALS.contains(&name))) => {
                name.references().filter_map(Node::accessed).for_each(|(member, name)| _ = fix.replace(member, name));
            }
            _ => {
                let message = format!("Jest has nothing like Vitest's `{}`", export.as_deref().unwrap_or(name.name()));
                match name.value_references().next() {
                    Some(first) => fix.manual(first, message, "Write this without it, and remove its import."),
                    None => fix.note(name.identifier, message, OF_A_TYPE),
                };
                continue;
            }
        }
        gone.push(name);
    }
    remove_names(&mut fix, statement, &gone);
    fix.done()
}

fn use_global(cx: &Context, fix: &mut Fix, name: Binding, global: &str) {
    let is_exported = name.references().any(|it| it.parent_of(Kind::ExportSpecifier).is_some());
    let is_taken =
        || cx.source.bindings().any(|other| other != name && other.name() == global && other.imported().is_none());
    if is_exported || name.name() != global && is_taken() {
        fix.import_as("@jest/globals", global, name.name());
    } else if name.name() != global {
        name.references().for_each(|reference| replace_reference(fix, reference, global));
    }
}

/// To TypeScript, a file with no import and no export shares its names with every other such file.
pub fn keep_a_module(cx: &Context, root: Node) -> Option<Fix> {
    use Kind::*;
    let is_module_syntax = |node: Node| {
        matches!(
            node.kind(),
            ImportDeclaration
                | ExportDeclaration
                | ExportNamedDeclaration
                | ExportFromDeclaration
                | ExportAllDeclaration
                | ExportDefaultDeclaration
                | TSImportEqualsDeclaration
        )
    };
    let declares = |node: Node| !matches!(node.kind(), ExpressionStatement | Directive | Hashbang);
    let is_forced = cx.file.suite.compiler_options.text_of("moduleDetection") == Some("force");
    let stays_a_module = is_forced || root.children().any(is_module_syntax) || super::support::is_imported(cx);
    if !cx.facts().has_esm || stays_a_module || !root.children().any(declares) {
        return None;
    }
    Fix::new().insert_after(root.last_child()?, format!("\nexport {{}}{}", cx.style().semicolon)).done()
}
