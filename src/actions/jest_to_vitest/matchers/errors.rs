//! Jest compares errors by their messages. Vitest also compares their names, causes and fields.

use super::custom::IMPORT_EXPECT;
use crate::actions::jest_to_vitest::vitest_names::runner_function;
use crate::analysis::{Assertion, built_in_error_class, holds_error};
use crate::embedded::snippet;
use crate::engine::{Code, Context, Fix, code};
use crate::needs::Need;
use crate::source::{Kind, Node};

const BY_MESSAGE: &str = snippet!("errors-by-message.js");
/// From version 30, Jest's `toThrow` minds the class.
const BY_CLASS_AND_MESSAGE: &str = snippet!("errors-by-class-and-message.js");

pub fn compare_errors_by_message<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let assertion = Assertion::around(cx, matcher)?;
    let is_thrown = assertion.matcher.starts_with("toThrow");
    if let Some(fix) = assertion.expected().filter(|_| is_thrown).and_then(|it| match_thrown_message(cx, it)) {
        return Some(fix);
    }
    let expects_error =
        cx.is_called_for.get() || assertion.call.arguments().any(|it| holds_error(cx, it, is_thrown).is_possible());
    let tester = if is_thrown && cx.file.suite.version >= 30 { BY_CLASS_AND_MESSAGE } else { BY_MESSAGE };
    expects_error.then(|| Fix::new().need(Need::setup_code(&[IMPORT_EXPECT], tester)).done())?
}

/// `toThrow` takes any object with the message, be it expected or thrown, which no tester of errors can allow.
fn match_thrown_message<'a>(cx: &Context<'a>, written: Node<'a>) -> Option<Fix> {
    let (expected, mut fix) = (written.resolved(), Fix::new());
    let is_in_place = written.inner() == expected;
    let mut fields = Code::default();
    if expected.is(Kind::ObjectExpression) {
        let message = expected.property("message")?.value()?;
        fields.push(code!["message: ", if is_in_place { code![message] } else { code![written, ".message"] }]);
    } else {
        // One with a name is most often the very error that a mock throws, and then reads best as it is.
        let class = built_in_error_class(expected).filter(|_| is_in_place)?;
        if cx.file.suite.version >= 30 && !class.is_global("Error") {
            fields.push(format!("constructor: {}, ", class.text()));
        }
        fields.push(match expected.argument(0) {
            Some(text) if text.is_textual() => code!["message: ", text],
            Some(value) => code!["message: String(", value, ")"],
            None => code!["message: ", cx.style().string("")],
        });
        if let Some(cause) = expected.argument(1).and_then(|it| it.property("cause")?.value()) {
            fields.push(code![", cause: ", cause]);
        }
    }
    let expect = runner_function(cx, &mut fix, "expect");
    fix.replace(written, code![expect, ".objectContaining(", cx.braces(fields), ")"]).done()
}
