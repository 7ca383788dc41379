//! Hooks: what they return, their order, and which tests get them.

use crate::analysis::{
    Block, RunnerCall, declaration_around, declarations, done_parameter, loads_package, outcome_of, outcome_of_calling,
    takes_done,
};
use crate::answer::Answer;
use crate::engine::{Context, Fix, Role, code};
use crate::needs::Need;
use crate::source::{Kind, Node};

pub fn drop_hook_result<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let has_done = |hook: RunnerCall<'a>| match hook.function() {
        Some(function) => done_parameter(cx, hook, function).is_some(),
        None => takes_done(cx, hook).is_possible(),
    };
    let hooks = declarations(cx).into_iter().filter(|call| call.path.starts_with("before") && !has_done(*call));
    Fix::each(hooks.filter_map(|hook| without_result(cx, hook)))
}

fn without_result<'a>(cx: &Context<'a>, hook: RunnerCall<'a>) -> Option<Fix> {
    let (callback, end, mut fix) = (hook.callback()?, cx.style().semicolon, Fix::new());
    let Some(function) = hook.function() else {
        let result = outcome_of_calling(cx, callback);
        // What wraps a hook, as Angular's `inject` does, and what a helper is handed, must be passed on as it is.
        let is_named = callback.member_root().binding().is_some_and(|it| !it.is_parameter());
        if result.is_function == Answer::No || result.is_function == Answer::Unknown && !is_named {
            return None;
        }
        let (head, wait) = if result.may_be_promise { ("async ", "await ") } else { ("", "") };
        let body = code!["() => {\n", &cx.style().indent, wait, callback, "()", end, "\n}"];
        return fix.replace(callback, code![head, body.indented(hook.call.indent())]).done();
    };
    for value in function.returned_values() {
        let result = outcome_of(cx, value);
        let statement = match () {
            _ if result.is_function == Answer::No => continue,
            _ if value.inner().is_function() => code!["void (", value.bare(), ")", end],
            _ if result.may_be_promise && !value.inner().is(Kind::AwaitExpression) => {
                fix.make_async(function);
                let (open, close) = if value.inner().is(Kind::CallExpression) { ("", "") } else { ("(", ")") };
                code!["await ", open, value.bare(), close, end]
            }
            _ => code![value.bare(), end],
        };
        match value.parent_of(Kind::ReturnStatement) {
            None => fix.replace_expression_body(function, statement),
            Some(last) if function.body()?.last_child() == Some(last) => {
                fix.replace(last, statement.indented(last.indent()))
            }
            Some(early) => {
                fix.replace(early, code!["{ ", statement, if end.is_empty() { "; return }" } else { " return; }" }])
            }
        };
    }
    fix.done()
}

/// The order shows when a block has two hooks of a kind, one of which another file may have added.
pub fn order_after_hooks<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let hooks = declarations(cx).into_iter().filter(|call| call.path.starts_with("after"));
    let mut places: Vec<_> = hooks.map(|hook| (hook.scope(cx).id, hook.path)).collect();
    places.sort_unstable();
    let follows_a_clean_up = || places.contains(&(cx.source.root().id, "afterEach")) && loads_package(cx, "renders");
    let matters = !places.is_empty()
        && (cx.file.role != Role::Test || places.windows(2).any(|pair| pair[0] == pair[1]) || follows_a_clean_up());
    matters.then(|| Fix::new().need(Need::option("test.sequence.hooks", "'list'")).done())?
}

pub fn skip_hooks_when_concurrent<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let calls = declarations(cx);
    let concurrent: Vec<Node> =
        calls.iter().filter(|it| it.kind == Block::Test && it.has("concurrent")).map(|it| it.call).collect();
    let guard = |hook: &RunnerCall<'a>| {
        let scope = declaration_around(cx, hook.call).map_or(cx.source.root(), |block| block.call);
        let callback = hook
            .callback()
            .filter(|_| hook.path.ends_with("Each") && concurrent.iter().any(|test| scope.contains(*test)))?;
        let (style, mut fix) = (cx.style(), Fix::new());
        let task = cx.free_name("task");
        let pattern =
            format!("({})", style.braces(&if task == "task" { task.clone() } else { format!("task: {task}") }));
        match hook.function() {
            Some(function) if function.parameters().next().is_some() => return None,
            Some(function) => fix
                .replace(function.child_of(Kind::FormalParameters)?, pattern)
                .prepend_statements(function, format!("if ({task}.concurrent) return{}", style.semicolon)),
            None => fix.wrap(callback, format!("{pattern} => ({task}.concurrent ? undefined : "), "())"),
        };
        fix.done()
    };
    Fix::each(calls.iter().filter_map(guard))
}
