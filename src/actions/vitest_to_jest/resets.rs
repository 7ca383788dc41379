//! A reset brings back a Vitest mock's first implementation, and leaves a Jest mock with none.

use super::support::MOCKS;
use crate::analysis::modules::{
    chain_end, export_of, factory_value, is_chaining_method, loaded, mock_root, root_and_path, top_level_mock,
};
use crate::analysis::{Phase, declaration_around, place_of, runs_before, setup_uses};
use crate::engine::{Context, Fix, Role, code};
use crate::project::graph::{Facts, ModuleId};
use crate::source::{Binding, Kind, Node};

/// The calls, and the option, that bring back first implementations in this version of Vitest.
struct Resetting {
    methods: &'static [&'static str],
    calls: &'static [&'static str],
    by_config: bool,
}

impl Resetting {
    fn of(cx: &Context) -> Self {
        let (methods, calls, options): (&[&str], &[&str], &[&str]) = match cx.file.suite.version {
            ..=2 => (&["mockRestore"], &["vi.restoreAllMocks"], &["restoreMocks"]),
            3 => (
                &["mockReset", "mockRestore"],
                &["vi.resetAllMocks", "vi.restoreAllMocks"],
                &["mockReset", "restoreMocks"],
            ),
            _ => (&["mockReset", "mockRestore"], &["vi.resetAllMocks"], &["mockReset"]),
        };
        Self { methods, calls, by_config: options.iter().any(|option| cx.file.suite.is_on(option)) }
    }
}

pub fn keep_first_implementation<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let (resetting, graph) = (Resetting::of(cx), cx.file.graph);
    let creations = || cx.api_calls("vi.fn").filter(|it| it.argument(0).is_some()).chain(cx.api_calls("vi.spyOn"));
    let all_resets: Vec<Node> = resetting.calls.iter().flat_map(|path| cx.api_calls(path)).collect();
    let resets_all = |facts: &Facts| resetting.calls.iter().any(|path| facts.api.contains(*path));
    let others = || -> Vec<ModuleId> { loaded(cx).files(graph).filter(|&file| file != cx.file.module).collect() };
    let is_shared = cx.file.role != Role::Test;
    let is_reset_elsewhere = creations().next().is_some()
        && (resetting.by_config
            || others().into_iter().any(|file| {
                resets_all(graph.facts(file))
                    || is_shared && resetting.methods.iter().any(|it| graph.facts(file).mock_methods.contains(*it))
            }));
    let (is_any_reset, mut fixes) = (is_reset_elsewhere || !all_resets.is_empty(), Vec::new());
    let mut kept: Vec<Node> = creations().filter(|&mock| is_any_reset && outlives(cx, mock, &all_resets)).collect();
    let single_resets = resetting.methods.iter().flat_map(|name| cx.members(name)).filter_map(Node::call);
    for reset in single_resets.filter(|it| !is_set_again(*it)) {
        let (receiver, method) = reset.method_call()?;
        let matters =
            |mock: &Node<'a>| if is_spy(cx, *mock) { method == "mockReset" } else { mock.argument(0).is_some() };
        match creation_of(cx, receiver) {
            Some(mock) if !matters(&mock) || kept.contains(&mock) || !outlives(cx, mock, &[reset]) => {}
            Some(mock) => {
                match mock.argument(0).filter(|it| !is_spy(cx, mock) && method == "mockReset" && can_be_repeated(*it)) {
                    Some(first) => {
                        fixes.extend(Fix::new().wrap(reset, "", code![".mockImplementation(", first, ")"]).done())
                    }
                    None => kept.push(mock),
                }
            }
            None if export_of(cx, receiver).is_some() => {}
            None => kept.extend(
                creations().filter(|mock| matters(mock) && outlives(cx, *mock, &[reset]) && may_be(receiver, *mock)),
            ),
        }
    }
    kept.sort_by_key(|mock| mock.id);
    kept.dedup();
    for &mock in &kept {
        let mut fix = Fix::new();
        let function = MOCKS.function(cx, &mut fix, mock, "mockWithDefault");
        if resetting.by_config {
            MOCKS.call_in_hook(&mut fix, "beforeEach", "restoreDefaults");
        }
        fixes.extend(fix.wrap(mock, code![function, "("], ")").done());
    }
    let makes_mocks = |file| graph.facts(file).api.contains("vi.fn") || graph.facts(file).api.contains("vi.spyOn");
    let spies_on_modules =
        cx.api_calls("vi.mock").any(|it| it.argument(1).is_some_and(|it| it.property("spy").is_some()));
    if !all_resets.is_empty() && (!kept.is_empty() || spies_on_modules || others().into_iter().any(makes_mocks)) {
        for reset in all_resets {
            let mut fix = Fix::new();
            let function = MOCKS.function(cx, &mut fix, reset, "restoreDefaults");
            match reset.as_block_statement() {
                Some(statement) => fix.insert_after(statement, format!("{function}(){}", cx.style().semicolon)),
                None => fix.wrap(reset, code![function, "("], ")"),
            };
            fixes.extend(fix.done());
        }
    }
    Fix::each(fixes)
}

fn is_spy<'a>(cx: &Context<'a>, mock: Node<'a>) -> bool {
    cx.called_api(mock) == Some("vi.spyOn")
}

/// Whether a mock may be called after a reset. One that is made anew for each test is not, unless the test resets it.
fn outlives<'a>(cx: &Context<'a>, mock: Node<'a>, resets: &[Node<'a>]) -> bool {
    let is_for_one_test = matches!(place_of(cx, mock).phase, Some(Phase::Test | Phase::BeforeEach));
    let is_within_test = |reset: &Node<'a>| {
        declaration_around(cx, *reset).is_none_or(|it| !it.path.starts_with("after") && runs_before(cx, mock, *reset))
    };
    let is_restored = cx.file.suite.is_on("restoreMocks")
        || cx.uses_api("vi.restoreAllMocks")
        || setup_uses(cx, "vi.restoreAllMocks");
    match is_spy(cx, mock) {
        true => cx.file.suite.version > 2 && (!is_restored || resets.iter().any(is_within_test)),
        false => !is_for_one_test || resets.iter().any(is_within_test),
    }
}

/// Whether the reset is followed at once by another implementation.
fn is_set_again(reset: Node) -> bool {
    let sets = |name: &str| {
        is_chaining_method(name) && !name.ends_with("Once") && !["mockClear", "mockName", "mockReset"].contains(&name)
    };
    let next = reset.as_statement().and_then(Node::next_sibling).and_then(|it| it.value()?.method_call());
    let receiver = reset.method_call().map(|(receiver, _)| receiver.text());
    reset.chained_call().is_some_and(|(_, name)| sets(name))
        || next.is_some_and(|(it, name)| Some(it.text()) == receiver && sets(name))
}

/// The `vi.fn()` or `vi.spyOn()` that made this mock.
fn creation_of<'a>(cx: &Context<'a>, mock: Node<'a>) -> Option<Node<'a>> {
    let own = |node| {
        Some(root_and_path(cx, node)).filter(|(_, path)| path.is_empty()).and_then(|(root, _)| mock_root(cx, root))
    };
    own(mock).or_else(|| {
        let export = export_of(cx, mock)?;
        own(factory_value(cx, top_level_mock(cx, export.module)?.factory()?, &export.path)?)
    })
}

/// Whether a mock is stored under the name that a receiver ends in, or either has no name.
fn may_be(receiver: Node, mock: Node) -> bool {
    let receiver = receiver.argument(0).unwrap_or(receiver).inner();
    let variable = receiver.binding().filter(|it| it.values().next().is_some());
    let name = receiver.member().map(|(_, name)| name).or(variable.map(Binding::name));
    let holder = chain_end(mock).outer().parent();
    let holder = holder
        .filter(|it| matches!(it.kind(), Kind::ObjectProperty | Kind::VariableDeclarator | Kind::AssignmentExpression));
    let stored = holder.and_then(Node::first_child).and_then(|it| it.member().map(|(_, name)| name).or(it.name()));
    name.is_none()
        || name == stored
        || name.is_some_and(|name| mock.argument(1).and_then(Node::string).is_some_and(|key| key == name))
}

/// Whether a copy of it means the same anywhere in the file, and is short enough to stand twice.
fn can_be_repeated(implementation: Node) -> bool {
    let is_visible =
        |node: Node| node.binding().is_none_or(|it| it.is_top_level() || implementation.contains(it.identifier));
    (implementation.is_function() || implementation.name().is_some())
        && !implementation.source.is_multiline(implementation)
        && implementation.descendants().all(is_visible)
}
