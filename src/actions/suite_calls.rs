//! Tells tests, hooks and `describe` blocks from other functions.

use crate::engine::Context;
use crate::source::{Kind, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Test,
    Hook,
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

/// Reads `it(…)`, `it.each(table)(…)`, `beforeEach(…)` and their like.
pub fn runner_call<'a>(cx: &Context<'a>, call: Node<'a>) -> Option<RunnerCall<'a>> {
    // As in `const itOnLinux = isLinux ? it : it.skip`.
    let callee = call.callee()?.resolved();
    let callee = callee.of(Kind::ConditionalExpression).and_then(|it| it.children().nth(1)).unwrap_or(callee);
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
