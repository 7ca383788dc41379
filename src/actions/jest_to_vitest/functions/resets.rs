//! After a reset, a Jest mock or spy returns nothing. Vitest's goes back to its first implementation, or to the real method.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::implementations::implement_apart;
use crate::analysis::mocks::Identity;
use crate::analysis::modules::{chain_end, chain_start, is_mocked_without_factory, loaded};
use crate::analysis::{Phase, Place, place_of, restoring_resets, setup_uses, widest_phase};
use crate::embedded::snippet;
use crate::engine::{Context, Fix, Role};
use crate::needs::Need;
use crate::needs::support::IMPORT_VI;
use crate::source::{Node, NodeId, Span};
use crate::text::lists;

/// After one of these, it no longer matters what a reset left behind.
const SETTLING: &str = "mockRestore mockImplementation mockReturnValue mockResolvedValue mockRejectedValue";

struct Resets {
    /// Whether the config, a set-up file or a helper resets all mocks between tests.
    from_outside: bool,
    /// The file's own `resetAllMocks` calls.
    all: Vec<(NodeId, Phase)>,
    /// The names of the mocks that are reset one by one.
    names: BTreeSet<String>,
    /// Whether it resets mocks that have no name, as in a loop.
    unnamed: bool,
}

fn resets(cx: &Context) -> Rc<Resets> {
    cx.memo(|| {
        let (graph, suite, loaded) = (cx.file.graph, cx.file.suite, loaded(cx));
        let others = || loaded.files(graph).filter(|&it| it != cx.file.module).map(|it| graph.facts(it));
        let restores = || suite.is_on("restoreMocks") || others().any(|it| it.api.contains("jest.restoreAllMocks"));
        let from_outside = suite.is_on("resetMocks")
            || others().any(|it| {
                it.api.contains("jest.resetAllMocks")
                    || cx.file.role != Role::Test && it.mock_methods.contains("mockReset")
            })
            || restores() && restoring_resets(cx);
        let all = cx.api_nodes("jest.resetAllMocks").map(|it| (it.id, widest_phase(cx, it))).collect();
        let receivers =
            ["mockReset", "mockRestore"].into_iter().flat_map(|name| cx.members(name)).filter_map(Node::member);
        let identities: Vec<Rc<Identity>> =
            receivers.map(|(mock, _)| Identity::of(cx, mock)).filter(|it| it.spies.is_empty()).collect();
        let names = identities.iter().flat_map(|it| it.names.iter().cloned()).collect();
        // A helper may reset any mock that it is given.
        let is_reset_by_helper = cx.file.role == Role::Test && others().any(|it| it.mock_methods.contains("mockReset"));
        Resets { from_outside, all, names, unnamed: is_reset_by_helper || identities.iter().any(|it| it.is_unknown) }
    })
}

pub fn resettable_implementation<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let call = member.call().filter(|call| call.argument(0).is_some())?;
    let resets = resets(cx);
    let outlives_a_reset = || match widest_phase(cx, call) {
        Phase::Test => resets.all.iter().any(|&(reset, phase)| {
            phase == Phase::Test
                && reset > call.id
                && call.enclosing_function().is_none_or(|it| it.contains(cx.source.node(reset)))
        }),
        Phase::BeforeEach => resets.all.iter().any(|&(reset, phase)| match phase {
            Phase::BeforeEach => reset > call.id,
            other => other == Phase::Test,
        }),
        _ => resets.from_outside || !resets.all.is_empty(),
    };
    let is_reset = (resets.from_outside || !resets.all.is_empty()) && outlives_a_reset()
        || resets.unnamed
        || !resets.names.is_empty() && !Identity::of(cx, call).names.is_disjoint(&resets.names);
    is_reset.then(|| implement_apart(call))?
}

fn nothing(cx: &Context) -> &'static str {
    if cx.source.is_typescript() { "() => undefined as never" } else { "() => undefined" }
}

/// A spy on an automock is that mock, and has no real method behind it.
fn hides_real_method(cx: &Context, spy: Node) -> bool {
    let root = spy.argument(0).map(Node::member_root);
    let module = root.and_then(|it| it.binding()?.imported()).map(|it| cx.resolve(&it.specifier));
    !module.is_some_and(|module| is_mocked_without_factory(cx, module))
}

pub fn silence_reset_spy<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (call, (mock, _)) = (member.call()?, member.member()?);
    let identity = Identity::of(cx, mock);
    // As `console.log` or `spies.read`. A parameter may be any of the file's spies.
    let may_be_it = |spy: &Node| {
        let is_named_so = |(_, key): (Node, &str)| Identity::of(cx, *spy).names.contains(key);
        identity.is_unknown || chain_start(mock).member().is_some_and(is_named_so)
    };
    let spy =
        identity.spies.first().map(|&it| cx.source.node(it)).or_else(|| cx.api_calls("jest.spyOn").find(may_be_it))?;
    let Place { phase, scope, .. } = place_of(cx, call);
    if restoring_resets(cx) || phase == Some(Phase::AfterAll) && scope.parent().is_none() {
        return None;
    }
    let settles = |name: &str| lists(SETTLING, name);
    let next =
        call.as_statement().and_then(Node::next_sibling).and_then(Node::value).and_then(|it| it.inner().method_call());
    let is_settled = call.chained_call().is_some_and(|(_, name)| settles(name))
        || next.is_some_and(|(it, name)| it.text() == mock.text() && settles(name));
    (!is_settled && hides_real_method(cx, spy))
        .then(|| Fix::new().wrap(call, "", format!(".mockImplementation({})", nothing(cx))).done())?
}

pub fn silence_all_spies<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let spies: Vec<Node> = cx.api_calls("jest.spyOn").collect();
    spies.first()?;
    let resets = resets(cx);
    let restores_in_hook = |it: Node<'a>| {
        let Place { phase, scope, .. } = place_of(cx, it);
        matches!(phase, Some(Phase::BeforeEach | Phase::AfterEach)).then_some(scope.span())
    };
    let restoring: Vec<Span> = cx.api_nodes("jest.restoreAllMocks").filter_map(restores_in_hook).collect();
    let is_always_restored = cx.file.suite.is_on("restoreMocks") || setup_uses(cx, "jest.restoreAllMocks");
    let is_reset_in_test = resets.all.iter().any(|(_, phase)| *phase == Phase::Test);
    let is_reset = resets.from_outside || !resets.all.is_empty();
    if !is_reset || is_always_restored && !is_reset_in_test || restoring_resets(cx) {
        return None;
    }
    let restored =
        cx.members("mockRestore").filter(|it| widest_phase(cx, *it) <= Phase::AfterEach).filter_map(Node::member);
    let restored: BTreeSet<NodeId> = restored.flat_map(|(mock, _)| Identity::of(cx, mock).spies.clone()).collect();
    let outlasts_a_reset = |spy: &Node<'a>| {
        let is_set_for_each_test = place_of(cx, *spy).phase == Some(Phase::BeforeEach)
            && chain_end(*spy) != *spy
            && spy.enclosing_function().and_then(Node::enclosing_function).is_none();
        let is_restored = restored.contains(&spy.id) || restoring.iter().any(|scope| scope.contains(*spy));
        is_reset_in_test || !is_set_for_each_test && !is_restored
    };
    // A real `console` does no harm.
    let matters =
        |spy: &Node| spy.argument(0).and_then(Node::global_name) != Some("console") && hides_real_method(cx, *spy);
    let is_needed = spies.iter().any(|spy| matters(spy) && outlasts_a_reset(spy));
    is_needed.then(|| Fix::new().need(Need::setup_code(&[IMPORT_VI], snippet!("silence-spies.js"))).done())?
}
