//! What runs before what, among a file's hooks and tests.

use super::phases::runs_in_collection;
use super::suite_calls::{Block, RunnerCall, declaration_around};
use crate::engine::Context;
use crate::source::Node;

/// Whether `earlier` has run whenever `later` does, for the test in hand.
pub fn runs_before<'a>(cx: &Context<'a>, earlier: Node<'a>, later: Node<'a>) -> bool {
    let home = earlier.enclosing_function().unwrap_or(cx.source.root());
    if home.contains(later) {
        return earlier.end() <= later.start() || runs_in_collection(cx, earlier) && !runs_in_collection(cx, later);
    }
    let (Some(hook), Some(other)) = (declaration_around(cx, earlier), declaration_around(cx, later)) else {
        return false;
    };
    let rank = |it: RunnerCall<'a>| {
        let phase = ["beforeAll", "beforeEach"].iter().position(|path| *path == it.path).unwrap_or(2);
        (phase, it.scope(cx).id, it.call.id)
    };
    hook.path.starts_with("before")
        && other.kind != Block::Suite
        && hook.scope(cx).contains(later)
        && rank(hook) < rank(other)
}

/// Whether `node` is in this hook, and the hook is one of the test's.
pub fn is_in_hook_of<'a>(cx: &Context<'a>, node: Node<'a>, hook: &str, test: Node<'a>) -> bool {
    declaration_around(cx, node).is_some_and(|it| it.path == hook && it.scope(cx).contains(test))
}

/// Whether one of the suite's set-up files, besides this file, uses an API path.
pub fn setup_uses(cx: &Context, path: &str) -> bool {
    let graph = cx.file.graph;
    let files = cx.file.suite.setup_files.iter().map(|file| graph.file(file));
    files.filter(|&file| file != cx.file.module).any(|file| graph.facts(file).api.contains(path))
}
