//! Whether the timers are sure to be fake at some place in a file.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::analysis::{Block, Phase, Place, fakes_timers, place_of, runner_call, setup_uses};
use crate::engine::{Context, Role};
use crate::source::{Node, NodeId, Span};

pub const USE_FAKE: &str = "jest.useFakeTimers";
pub const USE_REAL: &str = "jest.useRealTimers";

/// A place that turns the timers on or off, itself or through a function of the file.
#[derive(Clone, Copy)]
struct Switch {
    start: usize,
    is_on: bool,
    phase: Option<Phase>,
    /// The callback of its block, or the whole file.
    scope: NodeId,
}

#[derive(Default)]
struct Switches {
    /// In document order.
    all: Vec<Switch>,
    /// Those outside tests and helpers.
    by_scope: FxHashMap<NodeId, Vec<Switch>>,
    /// Whether they are turned off between tests.
    go_off_often: bool,
    /// Where the first block ends whose `afterAll` turns them off.
    first_off_after: Option<usize>,
}

impl Switches {
    fn of(cx: &Context) -> Rc<Self> {
        cx.memo(|| {
            let mut switches = Self::default();
            for (id, is_on) in find_switches(cx) {
                let node = cx.source.node(id);
                let Place { phase, scope, .. } = place_of(cx, node);
                let switch = Switch { start: node.start(), is_on, phase, scope: scope.id };
                switches.all.push(switch);
                if phase.is_some_and(|phase| phase != Phase::Test) {
                    switches.by_scope.entry(scope.id).or_default().push(switch);
                }
                switches.go_off_often |= !is_on && phase != Some(Phase::AfterAll);
                if !is_on && phase == Some(Phase::AfterAll) {
                    switches.first_off_after =
                        Some(switches.first_off_after.map_or(scope.end(), |end| end.min(scope.end())));
                }
            }
            switches
        })
    }

    fn within(&self, span: Span) -> &[Switch] {
        let place = |offset| self.all.partition_point(|switch| switch.start < offset);
        self.all.get(place(span.start)..place(span.end)).unwrap_or_default()
    }

    /// Whether a hook or the body of a block around `node` turns them on in one of these phases.
    fn turn_on_around(&self, node: Node, phases: &[Phase]) -> bool {
        let mut around = node.ancestors().filter_map(|scope| self.by_scope.get(&scope.id)).flatten();
        around.any(|switch| switch.is_on && switch.phase.is_some_and(|it| phases.contains(&it)))
    }
}

fn find_switches(cx: &Context) -> Vec<(NodeId, bool)> {
    let uses = |path, is_on| cx.api_nodes(path).map(move |node| (node, is_on));
    let (mut open, mut found) = (Vec::from_iter(uses(USE_FAKE, true).chain(uses(USE_REAL, false))), BTreeSet::new());
    while let Some((node, is_on)) = open.pop() {
        if found.insert((node.id, !is_on)) {
            let helper = node.ancestors().filter(|it| it.is_function()).find_map(Node::declared_as);
            open.extend(helper.into_iter().flat_map(|it| it.value_references()).map(|it| (it, is_on)));
        }
    }
    // A helper that does both turns them on for a callback, so that is what its call counts as.
    let mut found: Vec<_> = found.into_iter().map(|(id, is_off)| (id, !is_off)).collect();
    found.dedup_by_key(|(id, _)| *id);
    found
}

/// By the config or a set-up file. A helper that can turn them on may never be called.
fn are_turned_on_elsewhere(cx: &Context) -> bool {
    fakes_timers(cx) || setup_uses(cx, USE_FAKE)
}

pub fn are_surely_fake<'a>(cx: &Context<'a>, node: Node<'a>) -> bool {
    are_fake_at(cx, node, 0)
}

fn are_fake_at<'a>(cx: &Context<'a>, node: Node<'a>, depth: usize) -> bool {
    const DEEPEST_HELPER: usize = 2;
    let (switches, Place { phase, own, scope }) = (Switches::of(cx), place_of(cx, node));
    if let Some(previous) = switches.within(Span::new(own.start(), node.start())).last() {
        return previous.is_on;
    }
    let stay_on = !switches.go_off_often && switches.first_off_after.is_none_or(|end| node.start() < end);
    let are_on = switches.turn_on_around(node, &[Phase::BeforeEach])
        || stay_on && switches.turn_on_around(node, &[Phase::BeforeAll, Phase::Collection]);
    match phase {
        Some(Phase::AfterEach | Phase::AfterAll) => {
            // The tests, the hooks of inner blocks, and those written above run before this one.
            let runs_later = |it: &Switch| {
                it.scope == scope.id
                    && matches!(it.phase, Some(Phase::AfterEach | Phase::AfterAll))
                    && (it.phase, it.start) > (phase, node.start())
            };
            let may_be_off = switches.within(scope.span()).iter().any(|it| !it.is_on && !runs_later(it));
            !may_be_off && (are_on || stay_on && fakes_timers(cx) || each_test_turns_them_on(cx, scope, &switches))
        }
        _ if are_on || stay_on && are_turned_on_elsewhere(cx) => true,
        None => {
            own.declared_as().filter(|_| cx.file.role == Role::Test && depth < DEEPEST_HELPER).is_some_and(|helper| {
                let known = cx.memo(HelpersUnderFakeTimers::default);
                let found = known.0.borrow().get(&own.id).copied();
                let answer =
                    found.unwrap_or_else(|| helper.value_references().all(|it| are_fake_at(cx, it, depth + 1)));
                known.0.borrow_mut().insert(own.id, answer);
                answer
            })
        }
        _ => false,
    }
}

/// For each helper function, whether the timers are fake wherever it is used.
#[derive(Default)]
struct HelpersUnderFakeTimers(RefCell<FxHashMap<NodeId, bool>>);

fn each_test_turns_them_on<'a>(cx: &Context<'a>, scope: Node<'a>, switches: &Switches) -> bool {
    let mut tests =
        scope.descendants().filter_map(|it| runner_call(cx, it)).filter(|it| it.kind == Block::Test).peekable();
    tests.peek().is_some() && tests.all(|test| switches.within(test.call.span()).iter().any(|switch| switch.is_on))
}

/// Whether the clock of an earlier test may still be there when `call` starts a new one.
pub fn may_find_old_clock<'a>(cx: &Context<'a>, call: Node<'a>) -> bool {
    let (switches, Place { phase, own, .. }) = (Switches::of(cx), place_of(cx, call));
    let repeats =
        phase == Some(Phase::BeforeEach) || switches.within(Span::new(0, call.start())).iter().any(|it| it.is_on);
    let previous = switches.within(Span::new(own.start(), call.start())).last();
    previous.map_or(repeats && !switches.go_off_often, |it| it.is_on)
}
