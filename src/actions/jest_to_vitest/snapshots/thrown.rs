//! Jest's snapshot of a thrown error is its message. Vitest's has the error's name too, which is stored nowhere.

use std::rc::Rc;

use crate::actions::jest_to_vitest::vitest_names::runner_function;
use crate::analysis::modules::any_loaded;
use crate::analysis::titles::keys::FILE_MATCHERS;
use crate::analysis::{Assertion, Block, declaration_around, first_declaring_statement, stored};
use crate::engine::{Context, Fix, code};
use crate::snapshot;
use crate::source::{Node, NodeId};

/// Jest 30 adds the messages of an error's causes, each after this.
const CAUSE: &str = "\nCause: ";

pub fn snapshot_error_message<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let assertion = Assertion::around(cx, matcher)?;
    if assertion.matcher.contains("Inline") {
        let inline = assertion.call.argument(0)?;
        if let Some(message) = message_in(cx, inline).filter(|_| !counts_for_later_keys(cx, assertion.call)) {
            return assert_message(cx, matcher, inline, &message);
        }
    }
    through_helper(cx, assertion, matcher)
}

/// What holds for all of a file's error snapshots.
struct Circumstances {
    has_serializers: bool,
    has_causes: bool,
    /// Whether a hook or a helper takes stored snapshots, which then count in any test.
    has_shared_snapshots: bool,
    /// The statement above which the helpers go.
    top: Option<NodeId>,
}

fn circumstances(cx: &Context) -> Rc<Circumstances> {
    cx.memo(|| {
        let configured = cx.file.suite.options.get("snapshotSerializers");
        let is_outside_tests = |matcher| declaration_around(cx, matcher).is_none_or(|it| it.kind != Block::Test);
        let uses =
            ["toThrowErrorMatchingSnapshot", "toThrowErrorMatchingInlineSnapshot"].map(|it| cx.members(it).next());
        let firsts = uses.into_iter().flatten().filter_map(Node::top_statement).chain(first_declaring_statement(cx));
        Circumstances {
            has_serializers: configured.is_some_and(|it| it.as_array().is_none_or(|it| !it.is_empty()))
                || any_loaded(cx, |facts| facts.api.contains("expect.addSnapshotSerializer")),
            has_causes: [&stored(cx).0, &cx.source.text].iter().any(|text| text.contains(CAUSE.trim_start())),
            has_shared_snapshots: FILE_MATCHERS.iter().flat_map(|name| cx.members(name)).any(is_outside_tests),
            top: firsts.map(|it| it.id).min(),
        }
    })
}

/// Inline snapshots take a number too, so one that goes would shift the keys of those that are stored.
fn counts_for_later_keys<'a>(cx: &Context<'a>, call: Node<'a>) -> bool {
    let test = declaration_around(cx, call).filter(|it| it.kind == Block::Test);
    let stores_some = test.is_none_or(|test| FILE_MATCHERS.iter().any(|name| test.call.text().contains(name)));
    !stored(cx).0.is_empty() && (stores_some || circumstances(cx).has_shared_snapshots)
}

/// Unless a serializer may have changed how it is printed.
fn message_in(cx: &Context, inline: Node) -> Option<String> {
    let suite = cx.file.suite;
    let printed = snapshot::inline_value(&inline.string().filter(|_| !circumstances(cx).has_serializers)?);
    let message = printed.strip_prefix('"')?.strip_suffix('"')?;
    let is_escaped =
        suite.options.get("snapshotFormat").and_then(|it| it["escapeString"].as_bool()).unwrap_or(suite.version < 29);
    let unescaped = || Vec::from_iter(message.split("\\\\").map(|part| part.replace("\\\"", "\""))).join("\\");
    Some(if is_escaped { unescaped() } else { message.into() })
}

fn assert_message(cx: &Context, matcher: Node, inline: Node, message: &str) -> Option<Fix> {
    let (style, mut fix) = (cx.style(), Fix::new());
    let is_plain = message.chars().all(|it| it.is_alphanumeric() || " ,:;'\"!-_=<>@#%&".contains(it));
    let expected = if is_plain {
        format!("/^{message}$/")
    } else {
        let expect = runner_function(cx, &mut fix, "expect");
        let messages: Vec<&str> =
            if cx.file.suite.version >= 30 { message.split(CAUSE).collect() } else { vec![message] };
        messages.iter().rev().fold(String::new(), |cause, message| {
            let (message, has_cause) = (style.string(message), !cause.is_empty());
            let fields =
                if has_cause { format!("message: {message}, cause: {cause}") } else { format!("message: {message}") };
            let containing = format!("{expect}.objectContaining({})", style.braces(&fields));
            // The last cause may be a string.
            let is_last_cause = !has_cause && messages.len() > 1;
            if is_last_cause { format!("{expect}.toBeOneOf([{message}, {containing}])") } else { containing }
        })
    };
    fix.rename(matcher, "toThrow").replace(inline, expected).done()
}

/// The stored snapshots then stay as they are, and can still be updated.
fn through_helper<'a>(cx: &Context<'a>, assertion: Assertion<'a>, matcher: Node<'a>) -> Option<Fix> {
    let mut fix = Fix::new();
    let (name, is_async) = match assertion.promise {
        Some((rejects, "rejects")) => {
            fix.rename(rejects, "resolves");
            (cx.free_name("rejectedMessage"), true)
        }
        Some(_) => return None,
        None => (cx.free_name("thrownMessage"), false),
    };
    fix.insert_before(cx.source.node(circumstances(cx).top?), helper(cx, &name, is_async))
        .replace(assertion.subject, code![name, "(", assertion.subject, ")"])
        .rename(matcher, &assertion.matcher.replace("ThrowErrorMatching", "Match"))
        .done()
}

fn helper(cx: &Context, name: &str, is_async: bool) -> String {
    let (style, typed) = (cx.style(), cx.source.is_typescript());
    let (head, kind, work, failure) = match is_async {
        true => ("async ", "unknown", "await (typeof work === 'function' ? work() : work)", "'nothing was rejected'"),
        false => ("", "() => unknown", "work()", "'nothing was thrown'"),
    };
    let parameter = if typed { format!("work: {kind}") } else { "work".into() };
    let (caught, any) = if typed { ("error: any", ": any") } else { ("error", "") };
    let message = match circumstances(cx).has_causes {
        true => format!(
            "let message = error.message;\n\t\tfor (let cause{any} = error.cause; cause; cause = cause.cause) message += `\\nCause: ${{cause.message ?? cause}}`;\n\t\treturn message;"
        ),
        false => "return error.message;".into(),
    };
    let text = format!(
        "// The snapshots hold only the message, and Vitest would add the name of the error.\n\
         {head}function {name}({parameter}) {{\n\ttry {{\n\t\t{work};\n\t}} catch ({caught}) {{\n\t\t{message}\n\t}}\n\tthrow new Error({failure});\n}}\n"
    );
    text.replace('\t', &style.indent)
        .replace('\'', &style.quote.to_string())
        .replace(";\n", &format!("{}\n", style.semicolon))
}
