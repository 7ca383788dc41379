//! Jest compares errors by their messages. Vitest also compares their names, causes and fields.

use super::IMPORT_EXPECT;
use crate::actions::jest_to_vitest::runner_function;
use crate::analysis::assertions::Assertion;
use crate::analysis::suite_calls::runner_callback;
use crate::engine::{Code, Context, Fix, code};
use crate::needs::Need;
use crate::source::{Binding, Flag, Kind, Node};

const BUILT_IN_ERRORS: [&str; 7] =
    ["Error", "TypeError", "RangeError", "SyntaxError", "ReferenceError", "EvalError", "URIError"];

const BY_MESSAGE: &str = "// As under Jest, an error equals an expected one of its class by the message alone.
expect.addEqualityTesters([
  (a, b) => (b instanceof Error && a instanceof b.constructor && a.message === b.message) || undefined,
]);";

pub fn compare_errors_by_message<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    // Most arguments are literals and plain names, which spares reading the chain.
    let expected: Vec<Node> = matcher.call()?.arguments().flat_map(|it| leaves(cx, it)).collect();
    let is_thrown = matcher.member()?.1.starts_with("toThrow");
    let object = matcher.call()?.argument(0).filter(|it| is_thrown && it.resolved().is(Kind::ObjectExpression));
    let errors: Vec<(Node, Node)> = expected.iter().filter_map(|&it| Some((it, construction(cx, it)?))).collect();
    if object.is_none()
        && errors.is_empty()
        && expected.iter().any(|&it| brings_errors(cx, it) || may_come_back_wrapped(cx, it))
    {
        return Assertion::around(cx, matcher)
            .and_then(|_| Fix::new().need(Need::setup_code(&[IMPORT_EXPECT], BY_MESSAGE)).done());
    }
    let assertion = (object.is_some() || !errors.is_empty()).then(|| Assertion::around(cx, matcher))??;
    let mut fix = Fix::new();
    let containing = |fix: &mut Fix, fields: Code| {
        code![runner_function(cx, fix, "expect"), ".objectContaining(", cx.braces(fields), ")"]
    };
    if let Some(object) = object {
        let message = object.resolved().property("message")?.value()?;
        let message = if object.contains(message) { code![message] } else { code![object, ".message"] };
        let replacement = containing(&mut fix, code!["message: ", message]);
        return fix.replace(object, replacement).done();
    }
    for (written, new) in errors {
        let class = new.callee()?;
        if !BUILT_IN_ERRORS.iter().any(|name| class.is_global(name)) {
            // Only the class knows its message. A package's error that is made from a text alone has no other field.
            let module = class.binding().and_then(|it| it.imported()).map(|it| cx.resolve(&it.specifier));
            let is_from_package = module.is_some_and(|id| cx.file.graph.path(id).is_none());
            if !is_from_package || new.argument(1).is_some() || new.argument(0).is_some_and(|it| !it.is_textual()) {
                fix.need(Need::setup_code(&[IMPORT_EXPECT], BY_MESSAGE));
            }
            continue;
        }
        let message = match new.argument(0) {
            _ if written.inner() != new => code![written, ".message"],
            Some(text) if text.is_textual() => code![text],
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
        if let Some(cause) = new.argument(1).filter(|_| is_thrown).and_then(|it| it.property("cause")?.value()) {
            let cause = if written.inner() == new { code![cause] } else { code![written.text(), ".cause"] };
            fields.push(code![", cause: ", cause]);
        }
        let replacement = containing(&mut fix, fields);
        match written.parent().filter(|it| it.has(Flag::Shorthand)) {
            Some(_) => fix.replace(written, code![written.text(), ": ", replacement]),
            None => fix.replace(written, replacement),
        };
    }
    fix.done()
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

    let is_error = name.ends_with("Error") || name.ends_with("Exception");
    (is_error && is_only_expected(cx, expected)).then_some(new)
}

/// Whether it is an error that the test also hands to a package, such as an HTTP stub, which may pass on a copy.
fn may_come_back_wrapped(cx: &Context, expected: Node) -> bool {
    let is_of_package = |call: Node| {
        let root = call.chain_root();
        let is_mock = call.method_call().is_some_and(|(_, name)| name.starts_with("mock"));
        let imported = root.binding().and_then(Binding::imported).filter(|_| !is_mock && cx.api(root).is_none());
        imported.is_some_and(|it| cx.file.graph.path(cx.resolve(&it.specifier)).is_none())
    };
    expected.resolved().callee().is_some_and(|class| class.is_global("Error"))
        && expected
            .binding()
            .is_some_and(|name| name.references().filter_map(Node::passed_to).any(|(call, _)| is_of_package(call)))
}

fn is_only_expected<'a>(cx: &Context<'a>, name: Node<'a>) -> bool {
    let is_expected = |reference: Node<'a>| {
        let mut callees = reference.ancestors().take_while(|it| !it.is_function()).filter_map(Node::callee);
        reference.accessed().is_some()
            || callees.any(|it| Assertion::around(cx, it).is_some_and(|it| !it.subject.contains(reference)))
    };
    name.binding().is_none_or(|it| it.value_references().all(is_expected))
}

/// Whether the value comes from a table, a list or a function that holds errors, and so cannot be rewritten in place.
fn brings_errors<'a>(cx: &Context<'a>, expected: Node<'a>) -> bool {
    let name = expected.callee().unwrap_or(expected);
    let origin = name.binding().and_then(|binding| {
        let owner = binding.owner()?;
        match owner.kind() {
            Kind::FormalParameter => {
                let function = owner.enclosing_function()?;
                let list = || function.passed_to()?.0.method_call().map(|(list, _)| list);
                runner_callback(cx, function).and_then(|call| call.table()).or_else(list)
            }
            _ => binding
                .constant_value()
                .filter(|it| !it.is(Kind::NewExpression))
                .or_else(|| owner.parent()?.parent_of(Kind::ForOfStatement)?.children().nth(1)),
        }
    });
    let is_data =
        |it: &Node| it.is_function() == (name != expected) && it.callee().is_none() && !it.is(Kind::AwaitExpression);
    let is_error = |it: Node| it.callee().is_some_and(|class| BUILT_IN_ERRORS.iter().any(|name| class.is_global(name)));
    origin
        .map(Node::resolved)
        .filter(|it| is_data(it) && it.text().contains("Error("))
        .is_some_and(|it| it.descendants().any(is_error))
        && is_only_expected(cx, name)
}

/// Every message holds the empty string, but Vitest 4 takes it for the whole message.
pub fn drop_empty_message<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let message = matcher.call()?.argument(0).filter(|it| it.string().is_some_and(|text| text.is_empty()))?;
    Assertion::around(cx, matcher).and_then(|_| Fix::new().remove_item(message).done())
}
