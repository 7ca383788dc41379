//! When a piece of code runs: while the tests are collected, in a hook, or in a test.

use super::suite_calls::{Block, RunnerCall, declaration_around, runner_callback};
use crate::answer::Answer;
use crate::engine::Context;
use crate::source::Node;

/// How many callers of a helper are followed, and through how many helpers.
const MOST_CALLERS: usize = 20;
const DEEPEST_HELPER: usize = 3;

/// From the shortest-lived on: what one of the first three makes is made anew for each test.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Test,
    BeforeEach,
    AfterEach,
    BeforeAll,
    AfterAll,
    Collection,
}

impl Phase {
    fn of(call: RunnerCall) -> Self {
        match (call.kind, call.path) {
            (Block::Suite, _) => Self::Collection,
            (_, "beforeAll") => Self::BeforeAll,
            (_, "beforeEach") => Self::BeforeEach,
            (_, "afterEach") => Self::AfterEach,
            (_, "afterAll") => Self::AfterAll,
            _ => Self::Test,
        }
    }
}

/// Where a piece of code is written.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// `None` in a function that is neither a test nor a hook, nor inside one.
    pub phase: Option<Phase>,
    /// The test, hook or function that it is a part of. During collection, the scope.
    pub own: Node<'a>,
    /// The callback of the block around that, or the whole file.
    pub scope: Node<'a>,
}

pub fn place_of<'a>(cx: &Context<'a>, node: Node<'a>) -> Place<'a> {
    let call = runner_callback(cx, node).or_else(|| declaration_around(cx, node));
    if let Some(call) = call.filter(|call| call.kind != Block::Suite) {
        return Place { phase: Some(Phase::of(call)), own: call.call, scope: call.scope(cx) };
    }
    let scope = call.and_then(RunnerCall::function).unwrap_or(cx.source.root());
    let helper = node.ancestors().take_while(|&it| it != scope).filter(|it| it.defers()).last();
    Place { phase: helper.is_none().then_some(Phase::Collection), own: helper.unwrap_or(scope), scope }
}

/// Whether `node` is written at the top of the file or of a `describe`, and in no other function.
pub fn runs_in_collection<'a>(cx: &Context<'a>, node: Node<'a>) -> bool {
    let mut functions = node.ancestors().filter(|node| node.defers());
    functions.all(|function| runner_callback(cx, function).is_some_and(|call| call.kind == Block::Suite))
}

/// Whether `node` runs in one of these phases, itself or through the file's helpers that call it.
pub fn runs_in<'a>(cx: &Context<'a>, node: Node<'a>, phases: &[Phase]) -> Answer {
    let found = phases_of(cx, node, 0).into_iter();
    Answer::any(found.map(|phase| phase.map_or(Answer::Unknown, |phase| phases.contains(&phase).into())))
}

/// The longest-lived phase that `node` may run in.
pub fn widest_phase<'a>(cx: &Context<'a>, node: Node<'a>) -> Phase {
    phases_of(cx, node, 0).into_iter().map(|it| it.unwrap_or(Phase::Collection)).max().unwrap_or(Phase::Test)
}

/// `None` stands for the callers that cannot be followed.
fn phases_of<'a>(cx: &Context<'a>, node: Node<'a>, depth: usize) -> Vec<Option<Phase>> {
    for around in std::iter::once(node).chain(node.ancestors().filter(|it| it.is_function())) {
        if let Some(call) = runner_callback(cx, around) {
            return vec![Some(Phase::of(call))];
        }
        let Some(helper) = around.as_function().filter(|_| around != node).and_then(Node::declared_as) else {
            continue;
        };
        if depth == DEEPEST_HELPER {
            return vec![None];
        }
        let is_exported = helper.is_top_level() && cx.facts().exports.contains(helper.name());
        let has_more = is_exported || helper.value_references().nth(MOST_CALLERS).is_some();
        let callers = helper.value_references().take(MOST_CALLERS).filter(|it| !around.contains(*it));
        return callers.flat_map(|it| phases_of(cx, it, depth + 1)).chain(has_more.then_some(None)).collect();
    }
    vec![Some(Phase::Collection)]
}
