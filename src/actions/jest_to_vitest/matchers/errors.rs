//! Jest compares errors by their messages. Vitest also compares their names, causes and fields.

use super::Assertion;
use crate::actions::jest_to_vitest::VITEST;
use crate::engine::{Code, Context, Fix, code};
use crate::source::{Kind, Node};

const BUILT_IN_ERRORS: [&str; 7] =
    ["Error", "TypeError", "RangeError", "SyntaxError", "ReferenceError", "EvalError", "URIError"];

pub fn compare_errors_by_message<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    // Most arguments are literals and plain names, which spares reading the chain.
    let expected: Vec<Node> = matcher.call()?.arguments().flat_map(|it| leaves(cx, it)).collect();
    let is_thrown = matcher.member()?.1.starts_with("toThrow");
    let object = matcher.call()?.argument(0).filter(|it| is_thrown && it.resolved().is(Kind::ObjectExpression));
    let errors: Vec<(Node, Node)> = expected.into_iter().filter_map(|it| Some((it, construction(cx, it)?))).collect();
    let assertion = (object.is_some() || !errors.is_empty()).then(|| Assertion::around(cx, matcher))??;
    let mut fix = Fix::new();
    let containing = |fix: &mut Fix, fields: Code| {
        let space = cx.style().brace_space;
        code![fix.import(cx, VITEST, "expect"), ".objectContaining({", space, fields, space, "})"]
    };
    if let Some(object) = object {
        let message = object.resolved().property("message")?.value()?;
        let message = if object.contains(message) { code![message] } else { code![object, ".message"] };
        let replacement = containing(&mut fix, code!["message: ", message]);
        return fix.replace(object, replacement).done();
    }
    for (written, new) in errors {
        let class = new.callee()?;
        let is_built_in = BUILT_IN_ERRORS.iter().any(|name| class.is_global(name));
        // An error of the project's own class that is made from a message alone has no field that could differ.
        if !is_built_in && new.argument(1).is_none() && new.argument(0).is_none_or(|it| is_text(it.resolved())) {
            continue;
        }
        let message = match new.argument(0) {
            _ if written.inner() != new || !is_built_in => code![written, ".message"],
            Some(text) if is_text(text.resolved()) => code![text],
            Some(value) => code!["String(", value, ")"],
            None => cx.style().string("").into(),
        };
        let checks_class = assertion.matcher == "toStrictEqual"
            || is_thrown && cx.file.suite.version >= 30 && !class.is_global("Error");
        let mut fields = code![
            if checks_class { format!("constructor: {}, ", class.text()) } else { String::new() },
            "message: ",
            message
        ];
        if let Some(cause) =
            new.argument(1).filter(|_| is_thrown && is_built_in).and_then(|it| it.property("cause")?.value())
        {
            let cause = if written.inner() == new { code![cause] } else { code![written.text(), ".cause"] };
            fields.push(code![", cause: ", cause]);
        }
        let replacement = containing(&mut fix, fields);
        match written.parent().filter(|it| it.has(crate::source::Flag::Shorthand)) {
            Some(_) => fix.replace(written, code![written.text(), ": ", replacement]),
            None => fix.replace(written, replacement),
        };
    }
    fix.done()
}

fn is_text(node: Node) -> bool {
    matches!(node.kind(), Kind::StringLiteral | Kind::TemplateLiteral | Kind::BinaryExpression)
}

/// The values in an expected value, through literals and the asymmetric matchers that hold them.
fn leaves<'a>(cx: &Context<'a>, expected: Node<'a>) -> Vec<Node<'a>> {
    let node = expected.inner();
    match node.kind() {
        Kind::ArrayExpression => node.children().flat_map(|item| leaves(cx, item)).collect(),
        Kind::ObjectExpression => node
            .children()
            .filter(|it| it.is(Kind::ObjectProperty))
            .filter_map(Node::value)
            .flat_map(|it| leaves(cx, it))
            .collect(),
        Kind::CallExpression if cx.called_api(node).is_some_and(|path| path.ends_with("Containing")) => {
            // What it holds directly is matched by its properties already.
            node.arguments()
                .filter(|it| !it.is(Kind::NewExpression) && it.name().is_none())
                .flat_map(|it| leaves(cx, it))
                .collect()
        }
        Kind::NewExpression | Kind::CallExpression | Kind::IdentifierReference => vec![node],
        _ => Vec::new(),
    }
}

/// The `new Error(…)` that an expected value is, unless the code under test may have been handed that very error.
fn construction<'a>(cx: &Context<'a>, expected: Node<'a>) -> Option<Node<'a>> {
    let new = expected.resolved();
    let class = new
        .callee()
        .filter(|it| new.is(Kind::NewExpression) || BUILT_IN_ERRORS.iter().any(|name| it.is_global(name)))?;
    let name = class.name().or(class.member().map(|(_, name)| name))?;
    let is_only_expected = |reference: Node<'a>| {
        let calls = reference.ancestors().take_while(|it| !it.is_function()).filter_map(Node::callee);
        reference.accessed().is_some()
            || calls
                .into_iter()
                .any(|callee| Assertion::around(cx, callee).is_some_and(|it| !it.subject.contains(reference)))
    };
    let is_error = name.ends_with("Error") || name.ends_with("Exception");
    (is_error && expected.binding().is_none_or(|it| it.value_references().all(is_only_expected))).then_some(new)
}

/// Every message holds the empty string, but Vitest 4 takes it for the whole message.
pub fn drop_empty_message<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let message = matcher.call()?.argument(0).filter(|it| it.string().is_some_and(|text| text.is_empty()))?;
    Assertion::around(cx, matcher).and_then(|_| Fix::new().remove_item(message).done())
}
