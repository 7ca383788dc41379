//! `rejects.toThrow` for a rejection that is no Error: Vitest takes it as thrown, and Jest does not.

use super::Table;
use crate::analysis::assertions::Assertion;
use crate::engine::{Context, Fix, code};
use crate::source::Node;

pub const ACTIONS: Table =
    &[("rejects-with-no-error", no_error), ("rejects-with-text", with_text), ("rejects-with-object", with_object)];

fn rejection<'a>(cx: &Context<'a>, matcher: Node<'a>, is_negated: bool) -> Option<Assertion<'a>> {
    Assertion::around(cx, matcher)
        .filter(|it| it.is_negated == is_negated && it.promise.is_some_and(|(_, name)| name == "rejects"))
}

fn no_error<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let (assertion, mut fix) = (rejection(cx, matcher, true)?, Fix::new());
    match assertion.expected() {
        Some(expected) => fix.replace(expected, "Error"),
        None => fix.insert(assertion.call.end() - 1, "Error"),
    };
    fix.rename(matcher, "toBeInstanceOf").done()
}

fn with_text<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let has_text = rejection(cx, matcher, false)?.expected().is_some();
    Fix::new().rename(matcher, if has_text { "toMatch" } else { "toBeDefined" }).done()
}

fn with_object<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let (expected, mut fix) = (rejection(cx, matcher, false)?.expected()?, Fix::new());
    let expect = matcher.member_root().callee()?.text();
    let check = if expected.resolved().is_textual() { "stringContaining" } else { "stringMatching" };
    fix.replace(expected, code![cx.style().string("message"), ", ", expect, ".", check, "(", expected, ")"]);
    fix.rename(matcher, "toHaveProperty").done()
}
