//! What Jest's `expect` has and Vitest's lacks.

use crate::analysis::modules::any_loaded;
use crate::analysis::{Assertion, first_declaring_statement};
use crate::embedded::snippet;
use crate::engine::{Context, Fix, code};
use crate::needs::Need;
use crate::source::{Kind, Node};

pub const IMPORT_EXPECT: &str = "import { expect } from 'vitest';";

const UTILS_PACKAGE: &str = "jest-matcher-utils";

pub fn define_array_of<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (style, mut fix) = (cx.style(), Fix::new());
    if cx.source.is_typescript() && !cx.source.text.contains("arrayOf(sample") {
        let (module, indent, end) = (style.string("vitest"), &style.indent, style.semicolon);
        let interface = format!(
            "interface AsymmetricMatchersContaining {{\n{indent}{indent}arrayOf(sample: unknown): any{end}\n{indent}}}"
        );
        let uses = cx.api_nodes("expect.arrayOf").chain(cx.api_nodes("expect.not.arrayOf"));
        let first_use = uses.min_by_key(|it| it.start());
        let place = first_declaring_statement(cx).or(first_use.unwrap_or(member).top_statement())?;
        fix.insert_before(place, format!("declare module {module} {{\n{indent}{interface}\n}}\n"));
    }
    fix.need(Need::setup_code(&[IMPORT_EXPECT], snippet!("array-of.js"))).done()
}

/// The helpers that a custom matcher finds on `this.utils` only under Jest.
pub fn import_matcher_utils<'a>(cx: &Context<'a>, utils: Node<'a>) -> Option<Fix> {
    let is_missing = |name: &str| {
        name.starts_with("ensure")
            || ["pluralize", "matcherErrorMessage", "getLabelPrinter", "highlightTrailingWhitespace"].contains(&name)
    };
    utils.member().filter(|(object, _)| object.is(Kind::ThisExpression))?;
    let mut fix = Fix::new();
    let names = utils.declared_as().into_iter().flat_map(|alias| alias.value_references());
    let members = std::iter::once(utils).chain(names).filter_map(Node::accessed);
    for (member, name) in members.filter(|(_, name)| is_missing(name)) {
        let local = fix.import(cx, UTILS_PACKAGE, name);
        fix.replace(member, local);
    }
    let pattern =
        utils.outer().parent_of(Kind::VariableDeclarator).and_then(|it| it.first_child()?.of(Kind::ObjectPattern));
    let taken = pattern.into_iter().flat_map(Node::children).filter_map(Node::key).filter(|key| is_missing(key));
    let added: Vec<String> = taken.map(|key| format!(", {key}: {}", fix.import(cx, UTILS_PACKAGE, &key))).collect();
    if !added.is_empty() {
        fix.replace(utils, cx.braces(code!["...", utils, added.concat()]));
    }
    let range = format!("^{}.0.0", cx.file.suite.version);
    fix.done()?.need(Need::AddPackage { name: UTILS_PACKAGE.into(), range }).done()
}

/// Only where a test compares bytes, and the code at hand makes both kinds.
pub fn equate_byte_arrays<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let is_plain = |name: &str| name == "Uint8Array" || name == "TextEncoder";
    let compared =
        ["toEqual", "toHaveBeenCalledWith", "toHaveBeenLastCalledWith"].into_iter().flat_map(|name| cx.members(name));
    let (mut has_buffer, mut has_plain) = (false, false);
    for assertion in compared.filter_map(|matcher| Assertion::around(cx, matcher)) {
        for node in assertion.call.descendants().flat_map(|it| it.resolved().callee()).flat_map(Node::descendants) {
            has_buffer |= node.is_global("Buffer");
            has_plain |= node.global_name().is_some_and(is_plain);
        }
    }
    // Node's own functions return Buffers without naming them.
    let mixes = has_plain || has_buffer && any_loaded(cx, |facts| facts.globals.iter().any(|name| is_plain(name)));
    (mixes || cx.is_called_for.get())
        .then(|| Fix::new().need(Need::setup_code(&[IMPORT_EXPECT], snippet!("equal-byte-arrays.js"))).done())?
}
