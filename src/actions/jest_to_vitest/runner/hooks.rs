//! Hooks: what they return, their order, and which tests get them.

use crate::actions::jest_to_vitest::libraries::loads_testing_library;
use crate::analysis::declarations::declarations;
use crate::analysis::definitions::with_definition;
use crate::analysis::suite_calls::{Block, RunnerCall, declaration_around};
use crate::engine::{Context, Fix, Role, code};
use crate::needs::Need;
use crate::source::{Flag, Kind, Node};

/// By convention, methods whose names start so return a function that undoes them.
const RETURN_DISPOSERS: [&str; 9] =
    ["subscribe", "watch", "observe", "register", "install", "stub", "spy", "bind", "track"];
const DEEPEST_CALL: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Result {
    /// Or so it seems.
    NoFunction,
    Function,
    /// A function, or a promise of one.
    MayBeAwaited,
}

pub fn drop_hook_result<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let hooks = declarations(cx).into_iter().filter(|call| call.path.starts_with("before"));
    Fix::each(hooks.filter_map(|hook| without_result(cx, hook)))
}

fn without_result<'a>(cx: &Context<'a>, hook: RunnerCall<'a>) -> Option<Fix> {
    let (callback, end, mut fix) = (hook.callback()?, cx.style().semicolon, Fix::new());
    let Some(function) = hook.function() else {
        let (head, wait) = match result_of_calling(cx, callback, 0) {
            Result::NoFunction => return None,
            Result::Function => ("", ""),
            Result::MayBeAwaited => ("async ", "await "),
        };
        let body = code!["() => {\n", &cx.style().indent, wait, callback, "()", end, "\n}"];
        return fix.replace(callback, code![head, body.indented(hook.call.indent())]).done();
    };
    for value in function.returned_values() {
        let statement = match kind_of(cx, value, 0) {
            Result::NoFunction => continue,
            _ if value.inner().is_function() => code!["void (", value.bare(), ")", end],
            Result::MayBeAwaited if !value.inner().is(Kind::AwaitExpression) => {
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

fn kind_of<'a>(cx: &Context<'a>, value: Node<'a>, depth: usize) -> Result {
    let value = value.resolved();
    let most = |values: &mut dyn Iterator<Item = Node<'a>>| {
        values.map(|it| kind_of(cx, it, depth + 1)).max().unwrap_or(Result::NoFunction)
    };
    match value.kind() {
        _ if depth > DEEPEST_CALL => Result::NoFunction,
        Kind::Function | Kind::ArrowFunctionExpression | Kind::Class => Result::Function,
        Kind::AssignmentExpression | Kind::AwaitExpression | Kind::SequenceExpression => {
            most(&mut value.last_child().into_iter())
        }
        Kind::ConditionalExpression | Kind::LogicalExpression => most(&mut value.children().skip(1)),
        Kind::IdentifierReference => most(&mut value.binding().into_iter().flat_map(|binding| binding.values())),
        Kind::CallExpression => {
            value.callee().map_or(Result::NoFunction, |callee| result_of_calling(cx, callee, depth))
        }
        _ => Result::NoFunction,
    }
}

fn result_of_calling<'a>(cx: &Context<'a>, callee: Node<'a>, depth: usize) -> Result {
    let name = callee.inner().member().map_or(callee.inner().text(), |(_, name)| name);
    let is_mock = name.starts_with("mock") && callee.inner().member().is_some() && name != "mockRestore";
    if is_mock
        || matches!(cx.api(callee), Some("jest.fn" | "jest.spyOn" | "jest.replaceProperty" | "vi.fn" | "vi.spyOn"))
    {
        return Result::Function;
    }
    let seen = with_definition(cx, callee, |cx, function| {
        let values = function.as_function()?.returned_values().into_iter();
        let result = values.map(|value| kind_of(cx, value, depth + 1)).max().unwrap_or(Result::NoFunction);
        Some(if result == Result::Function && function.has(Flag::Async) { Result::MayBeAwaited } else { result })
    });
    let is_listener = name.ends_with("Listener")
        || name.strip_prefix("on").is_some_and(|event| !event.starts_with(char::is_lowercase));
    let by_name = is_listener || RETURN_DISPOSERS.iter().any(|start| name.starts_with(start));
    seen.unwrap_or(if by_name { Result::MayBeAwaited } else { Result::NoFunction })
}

/// The order shows when a block has two hooks of a kind, one of which another file may have added.
pub fn order_after_hooks<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let hooks = declarations(cx).into_iter().filter(|call| call.path.starts_with("after"));
    let mut places: Vec<_> = hooks.map(|hook| (hook.scope(cx).id, hook.path)).collect();
    places.sort_unstable();
    let follows_a_clean_up = || places.contains(&(cx.source.root().id, "afterEach")) && loads_testing_library(cx);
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
