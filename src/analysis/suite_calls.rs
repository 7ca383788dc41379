//! One test, hook or `describe` block: how it is told from other calls, its parts, and what it is in.

use crate::engine::Context;
use crate::source::{Kind, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Block {
    Test,
    Hook,
    #[serde(rename = "describe")]
    Suite,
}

#[derive(Clone, Copy)]
pub struct RunnerCall<'a> {
    pub kind: Block,
    /// The call that takes the callback.
    pub call: Node<'a>,
    /// Such as `it.only.each`.
    pub path: &'a str,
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

/// `it` for `isLinux ? it : it.skip`, and for a call of a function of the file that returns such a choice.
pub fn chosen_function(callee: Node) -> Node {
    let callee = callee.resolved();
    let chooser = callee.of(Kind::CallExpression).and_then(|call| call.callee()?.resolved().as_function());
    let choice = chooser.and_then(|it| it.returned_values().pop()).map_or(callee, Node::resolved);
    choice.of(Kind::ConditionalExpression).and_then(|it| it.children().nth(1)).unwrap_or(choice)
}

/// Reads `it(…)`, `it.each(table)(…)`, `beforeEach(…)` and their like.
pub fn runner_call<'a>(cx: &Context<'a>, call: Node<'a>) -> Option<RunnerCall<'a>> {
    let callee = chosen_function(call.callee()?);
    let takes_table = |path: &&str| [".each", ".for", ".skipIf", ".runIf"].iter().any(|end| path.ends_with(end));
    let path = match cx.api(callee) {
        Some(path) => Some(path).filter(|path| !takes_table(path))?,
        None => cx.called_api(callee).filter(takes_table)?,
    };
    let kind = match path.split('.').next()? {
        "it" | "fit" | "xit" | "test" | "xtest" => Block::Test,
        "beforeAll" | "beforeEach" | "afterAll" | "afterEach" => Block::Hook,
        "describe" | "fdescribe" | "xdescribe" | "suite" => Block::Suite,
        _ => return None,
    };
    Some(RunnerCall { kind, call, path })
}

/// The call that hands this function, or this name of one, to the runner.
pub fn runner_callback<'a>(cx: &Context<'a>, function: Node<'a>) -> Option<RunnerCall<'a>> {
    runner_call(cx, function.passed_to()?.0)
}

/// The test, hook or block whose callback holds `node`, however deep.
pub fn declaration_around<'a>(cx: &Context<'a>, node: Node<'a>) -> Option<RunnerCall<'a>> {
    node.ancestors().filter(|node| node.is_function()).find_map(|function| runner_callback(cx, function))
}
