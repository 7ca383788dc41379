//! A file's tests, hooks and `describe` blocks: their parts, and how they nest.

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

/// The test, hook or block whose callback holds `node`, however deep.
pub fn declaration_around<'a>(cx: &Context<'a>, node: Node<'a>) -> Option<RunnerCall<'a>> {
    node.ancestors().filter(|node| node.is_function()).find_map(|function| runner_callback(cx, function))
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

impl<'a> RunnerCall<'a> {
    /// Whether `name` is a part of its path, as `only` is of `it.only.each`.
    pub fn has(self, name: &str) -> bool {
        self.path.split('.').any(|part| part == name)
    }

    pub fn title(self) -> Option<Node<'a>> {
        self.call.argument(0).filter(|_| self.kind != Block::Hook)
    }

    /// The argument that the runner calls, as written.
    pub fn callback(self) -> Option<Node<'a>> {
        let mut arguments = self.call.arguments().skip(usize::from(self.kind != Block::Hook));
        arguments.find(|argument| !argument.is(Kind::ObjectExpression))
    }

    /// The callback, if it is a function written in place.
    pub fn function(self) -> Option<Node<'a>> {
        self.callback()?.as_function()
    }

    pub fn timeout(self) -> Option<Node<'a>> {
        self.callback()?.next_sibling()
    }

    /// The argument of `each(…)`, or the template of ``each`…` ``.
    pub fn table(self) -> Option<Node<'a>> {
        let each = self.call.callee().filter(|_| self.has("each") || self.has("for"))?.resolved();
        if each.is(Kind::TaggedTemplateExpression) { each.last_child() } else { each.argument(0) }
    }

    /// The callback of the block that holds it, or the whole file.
    pub fn scope(self, cx: &Context<'a>) -> Node<'a> {
        declaration_around(cx, self.call).and_then(RunnerCall::function).unwrap_or(cx.source.root())
    }
}
