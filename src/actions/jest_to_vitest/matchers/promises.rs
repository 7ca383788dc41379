//! `resolves` and `rejects`: when they are awaited, what they take, and rejections that wait for them.

use crate::analysis::{Assertion, runner_callback};
use crate::engine::{Context, Fix};
use crate::source::{Flag, Kind, Node};

const WORDS_OF_TIME: [&str; 8] = ["timeout", "immediate", "sleep", "delay", "wait", "flush", "tick", "advance"];

pub fn await_assertion<'a>(cx: &Context<'a>, modifier: Node<'a>) -> Option<Fix> {
    let (call, mut fix) = (Assertion::around(cx, modifier)?.call, Fix::new());
    let function = call.enclosing_function().filter(|it| it.is_function())?;
    let drops_results = |call: Node| {
        call.method_call().is_some_and(|(_, name)| name == "forEach" || name == "map" && call.as_statement().is_some())
    };
    let is_in_loop = function.passed_to().is_some_and(|(call, _)| drops_results(call));
    let Some(statement) = call.as_statement() else {
        if is_in_loop && call.returned_by().is_some() {
            return fix.make_async(function).replace_awaited(call, call).done();
        }
        // As after `void` or `&&`. Vitest waits by itself for an assertion that has a handler.
        let is_operand = |it: &Node| {
            matches!(it.kind(), Kind::UnaryExpression | Kind::LogicalExpression | Kind::ConditionalExpression)
        };
        let whole = std::iter::successors(Some(call), |it| it.outer().parent().filter(is_operand)).last()?;
        return whole.as_statement().and_then(|_| fix.wrap(call, "", ".then()").done());
    };
    let is_runners =
        runner_callback(cx, function).is_some_and(|it| it.table().is_some() || function.parameters().next().is_none());
    if !is_runners && !function.has(Flag::Async) {
        // Making this function `async` would hide what it throws. Vitest waits for the assertion by itself.
        return fix.wrap(call, "", ".then()").done();
    }
    let mut later = std::iter::successors(statement.next_sibling(), |it| it.next_sibling());
    let is_alike = |it: Node<'a>| {
        let value = it.value().map(|it| it.without_await());
        value.and_then(|it| Assertion::around(cx, it.callee()?)).is_some_and(|it| it.promise.is_some())
    };
    let body = function.body()?;
    fix.make_async(function);
    if statement.parent() != Some(body) || later.all(is_alike) {
        return fix.replace_awaited(call, call).done();
    }
    // The code below may be what settles the promise.
    let earlier = body.children().take_while(|&it| it != statement).filter(|it| it.is(Kind::ExpressionStatement));
    let number =
        earlier.filter(|&it| is_alike(it) && it.value().is_some_and(|it| !it.is(Kind::AwaitExpression))).count();
    let name = cx.free_name(&if number == 0 { "assertion".into() } else { format!("assertion{}", number + 1) });
    let (last, wait) = (body.last_child()?, format!("await {name}{}", cx.style().semicolon));
    match last.kind() {
        Kind::ReturnStatement => fix.insert_before(last, wait),
        _ => fix.insert_after(last, wait),
    };
    fix.wrap(call, format!("const {name} = "), "").done()
}

/// Vitest fails the run for a rejection that has no handler yet when a test awaits something else.
pub fn handle_rejection_early<'a>(cx: &Context<'a>, rejects: Node<'a>) -> Option<Fix> {
    let subject = Assertion::around(cx, rejects)?.subject;
    let promise = subject.inner().binding()?;
    let made = promise.constant_value().filter(|it| matches!(it.kind(), Kind::CallExpression | Kind::NewExpression))?;
    let is_function = cx.called_api(made).is_some()
        || made.method_call().is_some_and(|(_, name)| name == "bind" || name.starts_with("mock"));
    let function = made.enclosing_function().filter(|&it| subject.enclosing_function() == Some(it) && !is_function)?;
    let first_use = promise.value_references().next()?;
    let waits = |it: Node| it.is(Kind::AwaitExpression) && it.start() > made.end() && it.end() <= first_use.start();
    let advances_timers = |it: Node<'a>| cx.api(it).is_some_and(|path| path.contains("Timer"));
    // What else a test awaits seldom lets a whole turn of the event loop pass.
    let speaks_of_time = |name: &str| WORDS_OF_TIME.iter().any(|word| name.to_lowercase().contains(word));
    let takes_time =
        |it: Node<'a>| it.descendants().any(|it| advances_timers(it) || it.name().is_some_and(speaks_of_time));
    let wait = function.own_nodes().find(|&it| waits(it) && takes_time(it))?;
    let mut fix = Fix::new();
    if !wait.descendants().any(advances_timers) {
        fix.guess(wait, "by its name this lets time pass, so the rejection above gets an early handler");
    }
    let handler = format!("{}.catch(() => {{}}){} // It is asserted below.", promise.name(), cx.style().semicolon);
    let statement = made.statement().filter(|it| cx.source.ends_line(cx.source.skip_trailing_comments(it.end())))?;
    fix.insert_after(statement, handler).done()
}
