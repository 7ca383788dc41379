//! Hooks: the teardown that one returns, and the order in which they run.

use crate::analysis::{Outcome, RunnerCall, declarations, outcome_of_calling};
use crate::answer::Answer;
use crate::engine::{Context, Fix, code};
use crate::source::{Flag, Kind, Node};

pub fn hook_teardown<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let hooks = declarations(cx).into_iter().filter(|it| matches!(it.path, "beforeEach" | "beforeAll"));
    let is_teardown = |result: Outcome| result.is_function == Answer::Yes && !result.is_mock;
    let returning = hooks.filter(|hook| hook.callback().is_some_and(|it| is_teardown(outcome_of_calling(cx, it))));
    let mut names = (1..).map(|number| if number == 1 { "teardown".into() } else { format!("teardown{number}") });
    let mut free_name = || names.find(|name: &String| cx.free_name(name) == *name).unwrap_or_default();
    let fixes: Vec<Fix> = returning.filter_map(|hook| keep_teardown(cx, hook, &free_name())).collect();
    Fix::each(fixes)
}

fn keep_teardown<'a>(cx: &Context<'a>, hook: RunnerCall<'a>, name: &str) -> Option<Fix> {
    let (statement, style) = (hook.call.as_statement()?, cx.style());
    let end = style.semicolon;
    let mut fix = Fix::new();
    match hook.function() {
        Some(function) => {
            for value in function.returned_values() {
                let is_call = value.inner().is(Kind::CallExpression);
                let assignment = code![name, if is_call { " = await " } else { " = " }];
                if is_call && !function.has(Flag::Async) {
                    fix.make_async(function);
                }
                match value.parent_of(Kind::ReturnStatement) {
                    None => fix.replace_expression_body(function, code![assignment, value.bare(), end]),
                    Some(last) if function.body()?.last_child() == Some(last) => {
                        fix.replace(last.start()..value.start(), assignment)
                    }
                    Some(_) => fix.wrap(value, code!["void (", assignment], ")"),
                };
            }
        }
        None => {
            let body = code!["async () => {\n", &style.indent, name, " = await ", hook.callback()?, "()", end, "\n}"];
            fix.replace(hook.callback()?, body.indented(statement.indent()));
        }
    }
    let annotation = if cx.source.is_typescript() { ": (() => unknown) | void" } else { "" };
    let after = hook.path.replace("before", "after");
    fix.insert_before(statement, format!("let {name}{annotation}{end}"));
    // Teardowns run after the block's own hooks.
    let siblings = declarations(cx).into_iter().filter(|it| it.path == after).filter_map(|it| it.call.as_statement());
    let last = siblings.filter(|it| it.parent() == statement.parent() && it.start() > statement.start()).last();
    let teardown = format!("{after}(async () => {{\n{}await {name}?.(){end}\n}}){end}", style.indent);
    fix.insert_after(last.unwrap_or(statement), teardown).done()
}

/// Vitest runs a block's after-hooks from the last to the first.
pub fn after_hooks_order<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    if cx.file.suite.settings.text_of("test.sequence.hooks").is_some_and(|order| order != "stack") {
        return None;
    }
    let hooks = declarations(cx).into_iter().filter(|it| matches!(it.path, "afterEach" | "afterAll"));
    let mut hooks: Vec<_> =
        hooks.filter_map(|it| it.call.as_statement().map(|statement| (it.path, statement))).collect();
    hooks.sort_by_key(|(path, statement)| (statement.parent().map(|block| block.id), *path));
    let mut fix = Fix::new();
    for group in hooks.chunk_by(|a, b| a.0 == b.0 && a.1.parent() == b.1.parent()) {
        for ((_, place), (_, hook)) in group.iter().zip(group.iter().rev()).filter(|(a, b)| a.1 != b.1) {
            fix.replace(place.with_comments(), hook.with_comments());
        }
    }
    fix.done()
}
