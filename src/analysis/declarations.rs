//! All of a file's tests, hooks and `describe` blocks, and the code that runs while they are collected.

use std::rc::Rc;

use super::suite_calls::{Block, RunnerCall, runner_call, runner_callback};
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

/// Whether `node` runs while the tests are collected: at the top of the file or of a `describe`.
pub fn runs_in_collection<'a>(cx: &Context<'a>, node: Node<'a>) -> bool {
    let mut functions = node.ancestors().filter(|node| node.defers());
    functions.all(|function| runner_callback(cx, function).is_some_and(|call| call.kind == Block::Suite))
}

/// The first statement of the file that declares a test, a hook or a block.
pub fn first_declaring_statement<'a>(cx: &Context<'a>) -> Option<Node<'a>> {
    cx.source.node(*calls(cx).0.first()?).top_statement()
}
