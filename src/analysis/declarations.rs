//! All of a file's tests, hooks and `describe` blocks, and whether a function declares any test.

use std::rc::Rc;

use super::definitions::with_definition;
use super::suite_calls::{Block, RunnerCall, runner_call};
use super::titles::rows_of;
use crate::answer::Answer;
use crate::engine::Context;
use crate::source::{Kind, Node, NodeId};

/// In document order.
pub fn declarations<'a>(cx: &Context<'a>) -> Vec<RunnerCall<'a>> {
    calls(cx).0.iter().filter_map(|&id| runner_call(cx, cx.source.node(id))).collect()
}

struct Calls(Vec<NodeId>);

fn calls(cx: &Context) -> Rc<Calls> {
    cx.memo(|| {
        let calls = cx.source.nodes_of(Kind::CallExpression).filter(|&call| runner_call(cx, call).is_some());
        Calls(calls.map(|call| call.id).collect())
    })
}

/// The first statement of the file that declares a test, a hook or a block.
pub fn first_declaring_statement<'a>(cx: &Context<'a>) -> Option<Node<'a>> {
    cx.source.node(*calls(cx).0.first()?).top_statement()
}

/// Whether calling this function, or what this name stands for, declares at least one test.
pub fn declares_tests<'a>(cx: &Context<'a>, callee: Node<'a>) -> Answer {
    declares_within(cx, callee, 0)
}

fn declares_within<'a>(cx: &Context<'a>, callee: Node<'a>, helpers: usize) -> Answer {
    const DEEPEST_HELPER: usize = 3;
    let helpers = helpers + usize::from(callee.as_function().is_none());
    if helpers > DEEPEST_HELPER {
        return Answer::Unknown;
    }
    let answer = with_definition(cx, callee, |cx, function| {
        let nodes = function.as_function()?.descendants_through(|it| runner_call(cx, it).is_none());
        let calls = nodes.filter(|it| it.is(Kind::CallExpression)).map(|call| (call, runner_call(cx, call)));
        // Most blocks have a test of their own, which spares reading any helper.
        let (own, others): (Vec<_>, Vec<_>) = calls.partition(|(_, declared)| declared.is_some());
        Some(Answer::any(own.into_iter().chain(others).map(|(call, declared)| {
            let answer = match declared.map(|it| (it.kind, it.callback())) {
                Some((Block::Test, _)) => Answer::Yes,
                Some((Block::Suite, Some(body))) => declares_within(cx, body, helpers),
                Some(_) => Answer::No,
                None if cx.api(call.chain_root()).is_some() => Answer::No,
                None if call.as_statement().is_none() && call.returned_by().is_none() => Answer::Unknown,
                None => call.callee().map_or(Answer::Unknown, |helper| declares_within(cx, helper, helpers)),
            };
            if answer == Answer::Yes && !always_runs(cx, call, function) { Answer::Unknown } else { answer }
        })))
    });
    answer.unwrap_or(Answer::Unknown)
}

/// Whether `node` runs at least once whenever the function around it does.
fn always_runs<'a>(cx: &Context<'a>, node: Node<'a>, function: Node<'a>) -> bool {
    use Kind::*;
    let has_items = |list: Option<Node<'a>>| list.and_then(|it| rows_of(cx, it)).is_some_and(|rows| !rows.is_empty());
    let loops_over_items = |call: Node<'a>| {
        has_items(call.method_call().filter(|(_, name)| matches!(*name, "forEach" | "map")).map(|(list, _)| list))
    };
    let leaves_early = |home: Node<'a>| {
        let mut earlier = home.own_nodes().take_while(|it| it.start() < node.start());
        earlier
            .any(|it| matches!(it.kind(), ReturnStatement | ContinueStatement | BreakStatement) && !it.contains(node))
    };
    let lets_through = |around: Node<'a>| match around.kind() {
        ExpressionStatement | FunctionBody | BlockStatement | ReturnStatement | ParenthesizedExpression => true,
        ForOfStatement => has_items(around.children().nth(1)),
        CallExpression => loops_over_items(around),
        _ => around.is_function() && around.passed_to().is_some() && !leaves_early(around),
    };
    node.ancestors().take_while(|&it| it != function).all(lets_through) && !leaves_early(function)
}
