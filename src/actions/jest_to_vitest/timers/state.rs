//! Whether the timers are sure to be fake at some place in a file.

use std::collections::BTreeSet;

use crate::actions::declarations::{declaration_around, declarations};
use crate::actions::jest_to_vitest::any_loaded;
use crate::actions::suite_calls::{Block, RunnerCall, runner_callback};
use crate::engine::{Context, Role};
use crate::source::{Node, NodeId};

pub const USE_FAKE: &str = "jest.useFakeTimers";
pub const USE_REAL: &str = "jest.useRealTimers";

/// Whether the config turns them on for every file.
pub fn are_fake_by_config(cx: &Context) -> bool {
    let options = &cx.file.suite.options;
    options.get("timers").is_some_and(|timers| timers != "real")
        || options.get("fakeTimers").is_some_and(|it| it["enableGlobally"] == true)
}

/// Each place that turns them on or off, itself or through a function of the file, in document order.
struct Switches(Vec<(NodeId, bool)>);

fn switches<'a>(cx: &Context<'a>) -> Vec<(Node<'a>, bool)> {
    let found = cx.memo(|| {
        let mut found = BTreeSet::new();
        let mut open: Vec<(Node, bool)> = [(USE_FAKE, true), (USE_REAL, false)]
            .iter()
            .flat_map(|&(path, is_on)| cx.api_nodes(path).map(move |it| (it, is_on)))
            .collect();
        while let Some((node, is_on)) = open.pop() {
            let helper = node.ancestors().filter(|it| it.is_function()).find_map(Node::declared_as);
            // A helper that does both turns them on for a callback, so its call counts as turning them on.
            if found.insert((node.id, !is_on)) {
                open.extend(helper.into_iter().flat_map(|it| it.value_references()).map(|it| (it, is_on)));
            }
        }
        let mut found: Vec<_> = found.into_iter().map(|(id, is_off)| (id, !is_off)).collect();
        found.dedup_by_key(|(id, _)| *id);
        Switches(found)
    });
    found.0.iter().map(|&(id, is_on)| (cx.source.node(id), is_on)).collect()
}

/// The test or hook that `node` runs in, also when it is that hook's callback.
fn runs_in<'a>(cx: &Context<'a>, node: Node<'a>) -> Option<RunnerCall<'a>> {
    runner_callback(cx, node).or_else(|| declaration_around(cx, node))
}

pub fn are_surely_fake<'a>(cx: &Context<'a>, node: Node<'a>) -> bool {
    let switches = switches(cx);
    let here = runs_in(cx, node).filter(|call| call.kind != Block::Suite);
    let own = here.map_or_else(
        || node.ancestors().filter(|it| it.is_function()).last().unwrap_or(cx.source.root()),
        |it| it.call,
    );
    if let Some(&(_, is_on)) =
        switches.iter().rfind(|(switch, _)| own.contains(*switch) && switch.start() < node.start())
    {
        return is_on;
    }
    let is_on_elsewhere = || {
        let own_facts = cx.file.graph.facts(cx.file.module);
        are_fake_by_config(cx)
            || any_loaded(cx, |facts| facts.api.contains(USE_FAKE) && !std::ptr::eq(facts, own_facts))
    };
    // A helper is called by tests that know what they do.
    let Some(here) = here else {
        return cx.file.role != Role::Test || switches.iter().any(|it| it.1) || is_on_elsewhere();
    };
    let is_after = here.path.starts_with("after");
    let scope = here.scope(cx);
    let (mut is_on_for_each, mut is_on_once, mut may_go_off) = (false, false, false);
    for &(switch, is_on) in &switches {
        let place = runs_in(cx, switch);
        let covers = place.is_none_or(|it| it.kind == Block::Suite || it.scope(cx).contains(here.call));
        match (is_on, place.map(|it| (it.kind, it.path))) {
            (true, Some((_, "beforeEach"))) => is_on_for_each |= covers,
            (true, Some((_, "beforeAll") | (Block::Suite, _))) => is_on_once |= covers,
            (true, None) => is_on_once |= switch.enclosing_function().is_none(),
            (true, _) => {}
            (false, Some((_, "afterAll"))) => may_go_off |= !covers && switch.start() < node.start(),
            (false, _) => {
                may_go_off = true;
                // Inner hooks, and those written earlier, run before this one.
                let comes_first = !covers
                    || place.is_some_and(|it| {
                        it.kind == Block::Test || it.scope(cx) != scope || switch.start() < node.start()
                    });
                if is_after && scope.contains(switch) && (comes_first || here.path == "afterAll") {
                    return false;
                }
            }
        }
    }
    is_on_for_each
        || is_on_once && !may_go_off
        || (!is_after || are_fake_by_config(cx)) && !may_go_off && is_on_elsewhere()
        || is_after && each_test_turns_them_on(cx, scope, &switches)
}

fn each_test_turns_them_on<'a>(cx: &Context<'a>, scope: Node<'a>, switches: &[(Node<'a>, bool)]) -> bool {
    let mut tests =
        declarations(cx).into_iter().filter(|it| it.kind == Block::Test && scope.contains(it.call)).peekable();
    tests.peek().is_some()
        && tests.all(|test| switches.iter().any(|(switch, is_on)| *is_on && test.call.contains(*switch)))
}

/// Whether the clock of an earlier test may still be there, at a date that the test chose, when `call` runs.
pub fn may_find_old_clock<'a>(cx: &Context<'a>, call: Node<'a>) -> bool {
    let switches = switches(cx);
    let place = runs_in(cx, call);
    let own = place.map_or(cx.source.root(), |it| it.call);
    let previous = switches.iter().rfind(|(switch, _)| own.contains(*switch) && switch.end() <= call.start());
    let is_tidy =
        switches.iter().any(|&(switch, is_on)| !is_on && runs_in(cx, switch).is_some_and(|it| it.path != "afterAll"));
    let repeats = place.is_some_and(|it| it.path == "beforeEach")
        || switches.iter().any(|(it, is_on)| *is_on && it.start() < call.start());
    previous.map_or(repeats && !is_tidy, |(_, is_on)| *is_on)
}
