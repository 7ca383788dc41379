//! The calls that move or read the fake clock.

use super::state::are_surely_fake;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::runner_callback;
use crate::engine::{Code, Context, Fix, code};
use crate::source::{Kind, Node};

/// Under real timers Jest warns and Vitest throws. Jest's calls return nothing, and Vitest's return `vi`.
pub fn adapt_timer_call<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (name, style, mut fix) = (member.member()?.1, cx.style(), Fix::new());
    let is_guarded = |it: Node| {
        matches!(it.kind(), Kind::IfStatement | Kind::ConditionalExpression | Kind::LogicalExpression)
            && it.first_child().is_some_and(|it| it.text().contains("isFakeTimers"))
    };
    let needs_guard =
        name != "clearAllTimers" && !member.ancestors().take(5).any(is_guarded) && !are_surely_fake(cx, member);
    let Some(call) = member.call() else { return needs_guard.then(|| guard_uncalled(cx, member, name))? };
    let argument = call.argument(0);
    let steps = argument.filter(|_| name.starts_with("advanceTimersToNextTimer"));
    let mut called = code![call];
    if name == "runAllImmediates" {
        called = code![member.member()?.0, ".advanceTimersByTime(0)"];
    } else if steps.is_some() {
        called = code![member, "()"];
    } else if let Some(duration) = argument.filter(|it| {
        name.starts_with("advanceTimersByTime")
            && it.resolved().text().contains("Temporal.Duration")
            && !it.text().contains(".total(")
    }) {
        called = code![member, "(", duration, ".total(", style.string("milliseconds"), "))"];
    }
    let is_changed = called != code![call];
    let steps = steps.filter(|steps| steps.text() != "1");
    let whole = call.with_await();
    let arrow = whole.body_of();
    let is_async = name.ends_with("Async");
    let hides_result = arrow.is_some_and(|arrow| {
        let is_typed = arrow.child_of(Kind::TSTypeAnnotation).is_some();
        name != "getTimerCount" && (is_typed || !is_async && runner_callback(cx, arrow).is_none())
    });
    if !needs_guard && steps.is_none() && !hides_result {
        return is_changed.then(|| fix.replace(call, called).done())?;
    }
    let guard = if needs_guard { format!("{}.isFakeTimers()", vi(cx, &mut fix)) } else { String::new() };
    let as_statement = |called: Code| {
        let step = cx.free_name("step");
        let guard = if needs_guard { format!("if ({guard}) ") } else { String::new() };
        let each_step =
            steps.map(|steps| code![format!("for (let {step} = 0; {step} < "), steps, format!("; {step}++) ")]);
        let waits = whole != call || is_async && (arrow.is_some() || steps.is_some());
        code![guard, each_step.unwrap_or_default(), if waits { "await " } else { "" }, called]
    };
    match (whole.as_statement(), arrow) {
        (Some(statement), _)
            if statement.parent().is_some_and(Node::is_block) && (!is_async || whole != call || steps.is_none()) =>
        {
            fix.replace(whole, as_statement(called))
        }
        (Some(statement), _) if !is_async || whole != call => {
            fix.replace(statement, code!["{ ", as_statement(called), style.semicolon, " }"])
        }
        (_, Some(arrow)) if name != "getTimerCount" => {
            if is_async {
                fix.make_async(arrow);
            }
            fix.replace_expression_body(arrow, code![as_statement(called), style.semicolon])
        }
        _ if steps.is_some() => {
            let message = "Vitest takes one step, whatever the count";
            fix.manual(call, message, "Call it in a loop, as a statement of its own.")
        }
        _ => {
            let otherwise = if name == "getTimerCount" { "0" } else { "undefined" };
            let choice = code![guard, " ? ", called, " : ", otherwise];
            if call.passed_to().is_some() { fix.replace(call, choice) } else { fix.replace_bracketed(call, choice, "") }
        }
    };
    fix.done()
}

/// As in `afterEach(jest.runAllTimers)` and `userEvent.setup({ advanceTimers: jest.advanceTimersByTime })`.
fn guard_uncalled<'a>(cx: &Context<'a>, member: Node<'a>, name: &str) -> Option<Fix> {
    let holder = member.parent()?;
    if member.passed_to().is_none() && holder.value() != Some(member) || name == "runAllImmediates" {
        return None;
    }
    let mut fix = Fix::new();
    let guard = format!("{}.isFakeTimers()", vi(cx, &mut fix));
    if runner_callback(cx, member).is_some() {
        return fix.wrap(member, format!("() => {guard} && "), "()").done();
    }
    let (argument, annotation) = match name.trim_end_matches("Async") {
        "advanceTimersByTime" => ("ms", ": number"),
        "setSystemTime" => ("time", ": number | Date"),
        _ => ("", ""),
    };
    let parameter = if cx.source.is_typescript() { format!("{argument}{annotation}") } else { argument.into() };
    let (before, after) = match name {
        "getTimerCount" => (format!("() => ({guard} ? "), "() : 0)".into()),
        _ if name.ends_with("Async") => {
            (format!("async ({parameter}) => void ({guard} && (await "), format!("({argument})))"))
        }
        _ => (format!("({parameter}) => void ({guard} && "), format!("({argument}))")),
    };
    fix.wrap(member, before, after).done()
}
