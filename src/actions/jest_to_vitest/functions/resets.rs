//! After a reset, a Jest mock or spy returns nothing. Vitest's goes back to its first implementation, or to the real method.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::implementations::implement_apart;
use crate::actions::Table;
use crate::actions::jest_to_vitest::modules::add_mocks;
use crate::actions::jest_to_vitest::vi;
use crate::analysis::mocks::identity::Identity;
use crate::analysis::modules::importers::loaded;
use crate::analysis::modules::mock_calls::chain_end;
use crate::analysis::suite_calls::{Block, runner_callback};
use crate::engine::{Code, Context, Fix, Role, code};
use crate::project::jest_release::restoring_also_resets;
use crate::source::{Node, NodeId, is_identifier};

pub const ACTIONS: Table = &[
    ("restore-also-resets", restore_also_resets),
    ("resettable-implementation", resettable_implementation),
    ("silence-reset-spy", silence_reset_spy),
    ("silence-all-spies", silence_all_spies),
];

/// When a piece of code runs, from the shortest-lived on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Test,
    BeforeEach,
    AfterEach,
    /// Once for many tests, or it cannot be told.
    Lasting,
}

fn phase(cx: &Context, node: Node, depth: usize) -> Phase {
    for function in node.ancestors().filter(|it| it.is_function()) {
        match (runner_callback(cx, function), function.declared_as()) {
            (Some(call), _) if call.kind == Block::Test => return Phase::Test,
            (Some(call), _) if call.path == "beforeEach" => return Phase::BeforeEach,
            (Some(call), _) if call.path == "afterEach" => return Phase::AfterEach,
            (Some(_), _) => return Phase::Lasting,
            (_, Some(name)) if depth < 3 => {
                return name
                    .value_references()
                    .take(20)
                    .map(|it| phase(cx, it, depth + 1))
                    .max()
                    .unwrap_or(Phase::Test);
            }
            _ => {}
        }
    }
    Phase::Lasting
}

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
                    || cx.file.role == Role::Mock && it.mock_methods.contains("mockReset")
            })
            || restores() && restoring_also_resets(suite);
        let all = cx
            .api_nodes("jest.resetAllMocks")
            .map(|it| (it.id, it.passed_to().map_or_else(|| phase(cx, it, 0), |_| Phase::AfterEach)))
            .collect();
        let receivers =
            ["mockReset", "mockRestore"].into_iter().flat_map(|name| cx.members(name)).filter_map(Node::member);
        let identities: Vec<Rc<Identity>> =
            receivers.map(|(mock, _)| Identity::of(cx, mock)).filter(|it| it.spies.is_empty()).collect();
        let names = identities.iter().flat_map(|it| it.names.iter().cloned()).collect();
        Resets { from_outside, all, names, unnamed: identities.iter().any(|it| it.is_unknown) }
    })
}

fn restore_also_resets(cx: &Context, member: Node) -> Option<Fix> {
    struct Affected(bool);
    let jest = member.member()?.0.text();
    let is_affected = cx.file_memo(|| Affected(restoring_also_resets(cx.file.suite))).0;
    member
        .call()
        .filter(|_| is_affected)
        .and_then(|_| Fix::new().replace(member, format!("{jest}.resetAllMocks().restoreAllMocks")).done())
}

fn resettable_implementation(cx: &Context, member: Node) -> Option<Fix> {
    let call = member.call().filter(|call| call.argument(0).is_some())?;
    let resets = resets(cx);
    let outlives_a_reset = || match phase(cx, call, 0) {
        Phase::Test => resets.all.iter().any(|&(reset, phase)| {
            phase == Phase::Test
                && reset > call.id
                && call.enclosing_function().is_none_or(|it| it.contains(cx.source.node(reset)))
        }),
        Phase::BeforeEach => resets
            .all
            .iter()
            .any(|&(reset, phase)| phase == Phase::Test || phase == Phase::BeforeEach && reset > call.id),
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
    !module.is_some_and(|module| loaded(cx).mocked.iter().any(|it| it.module == module && !it.has_factory))
}

fn silence_reset_spy(cx: &Context, member: Node) -> Option<Fix> {
    let (call, (mock, _)) = (member.call()?, member.member()?);
    let identity = Identity::of(cx, mock);
    let spied_as_member = || {
        let (object, key) = mock.member()?;
        let is_same = |spy: &Node| {
            spy.argument(0).is_some_and(|it| it.inner().text() == object.text())
                && spy.argument(1).and_then(Node::string).is_some_and(|it| it == key)
        };
        cx.api_calls("jest.spyOn").find(is_same)
    };
    let spy = identity.spies.first().map(|&it| cx.source.node(it)).or_else(spied_as_member)?;
    let settles = |name: &str| {
        matches!(
            name,
            "mockRestore" | "mockImplementation" | "mockReturnValue" | "mockResolvedValue" | "mockRejectedValue"
        )
    };
    let next =
        call.as_statement().and_then(Node::next_sibling).and_then(Node::value).and_then(|it| it.inner().method_call());
    let is_settled = call.chained_call().is_some_and(|(_, name)| settles(name))
        || next.is_some_and(|(it, name)| it.text() == mock.text() && settles(name));
    (!is_settled && hides_real_method(cx, spy))
        .then(|| Fix::new().wrap(call, "", format!(".mockImplementation({})", nothing(cx))).done())?
}

fn silence_all_spies(cx: &Context, _: Node) -> Option<Fix> {
    let spies: Vec<Node> = cx.api_calls("jest.spyOn").collect();
    spies.first()?;
    let (resets, graph) = (resets(cx), cx.file.graph);
    let restores = cx
        .api_nodes("jest.restoreAllMocks")
        .any(|it| it.passed_to().is_some() || matches!(phase(cx, it, 0), Phase::BeforeEach | Phase::AfterEach));
    let is_restored_outside = || {
        loaded(cx).files(graph).any(|it| it != cx.file.module && graph.facts(it).api.contains("jest.restoreAllMocks"))
    };
    if !resets.from_outside && resets.all.is_empty()
        || restores
        || cx.file.suite.is_on("restoreMocks")
        || is_restored_outside()
    {
        return None;
    }
    let restored = cx.members("mockRestore").filter(|it| phase(cx, *it, 0) != Phase::Lasting).filter_map(Node::member);
    let restored: BTreeSet<NodeId> = restored.flat_map(|(mock, _)| Identity::of(cx, mock).spies.clone()).collect();
    let is_set_for_each_test = |spy: &Node| {
        phase(cx, *spy, 0) == Phase::BeforeEach
            && chain_end(*spy) != *spy
            && spy.enclosing_function().and_then(Node::enclosing_function).is_none()
    };
    let lasting: Vec<Node> = spies
        .into_iter()
        .filter(|it| !restored.contains(&it.id) && !is_set_for_each_test(it) && hides_real_method(cx, *it))
        .collect();
    let mut fix = Fix::new();
    for &(reset, _) in &resets.all {
        let reset = cx.source.node(reset);
        let (Some(call), Some(silence)) = (reset.call(), silencing(cx, &mut fix, &lasting, reset)) else { continue };
        fix.run_after(call, silence);
    }
    if resets.from_outside
        && cx.file.role == Role::Test
        && let Some(silence) = silencing(cx, &mut fix, &lasting, cx.source.root())
    {
        let hook = code![
            "\nbeforeEach(() => {",
            code!["\n", silence].indented(&cx.style().indent),
            "\n})",
            cx.style().semicolon
        ];
        add_mocks(cx, &mut fix, [hook]);
    }
    fix.done()
}

/// A loop that silences those of the spies that can be named at `place`.
fn silencing(cx: &Context, fix: &mut Fix, spies: &[Node], place: Node) -> Option<Code> {
    let is_in_scope = |node: Node| {
        node.binding().is_none_or(|it| {
            it.identifier.ancestors().find(|it| it.is_block()).is_some_and(|block| block.contains(place))
                && !it.is_parameter()
        })
    };
    let mut methods: Vec<String> = Vec::new();
    for spy in spies.iter().filter(|spy| spy.argument(2).is_none()) {
        let (Some(object), Some(key)) = (spy.argument(0).map(Node::inner), spy.argument(1).and_then(Node::string))
        else {
            continue;
        };
        let root = object.member_root();
        // A variable that tests assign holds a new object each time, and a real `console` does no harm.
        let is_lasting = root.name().is_some()
            && root.binding().is_none_or(|it| !it.is_reassigned())
            && object.global_name() != Some("console");
        let method = format!("{}.{key}", object.text());
        if is_lasting && is_in_scope(root) && is_identifier(&key) && !methods.contains(&method) {
            methods.push(method);
        }
    }
    methods.first()?;
    let (style, vi, spy) = (cx.style(), vi(cx, fix), cx.free_name("method"));
    let (indent, mut list) = (&style.indent, methods.join(", "));
    if place.indent().len() + list.len() + "for (const method of []) {".len() > style.width {
        list = format!("\n{indent}{}{}\n", methods.join(&format!(",\n{indent}")), style.trailing_comma);
    }
    let cast = if cx.source.is_typescript() { " as unknown[]" } else { "" };
    let step = format!("if ({vi}.isMockFunction({spy})) {spy}.mockImplementation(() => undefined){}", style.semicolon);
    Some(code![format!(
        "// A spy that was reset would call the real method again.\nfor (const {spy} of [{list}]{cast}) {{\n{indent}{step}\n}}"
    )])
}
