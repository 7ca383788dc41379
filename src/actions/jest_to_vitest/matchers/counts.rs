//! Jest counts a test's assertions after its `afterEach` hooks, and Vitest before them.

use crate::actions::jest_to_vitest::vitest_names::runner_function;
use crate::analysis::{Block, RunnerCall, declaration_around, declarations, runner_call, runner_callback};
use crate::engine::{Context, Fix, code};
use crate::source::{Kind, Node, NodeId};

/// `expect.hasAssertions` or `expect.assertions` in an `afterEach` moves to a `beforeEach`.
pub fn count_before_hooks<'a>(cx: &Context<'a>, guard: Node<'a>) -> Option<Fix> {
    let named = guard.enclosing_function().and_then(Node::declared_as);
    let by_name = || named.into_iter().flat_map(|it| it.references()).find_map(|it| runner_callback(cx, it));
    let hook = runner_callback(cx, guard).or_else(|| declaration_around(cx, guard)).or_else(by_name);
    let (hook, mut fix) = (hook.filter(|it| it.path == "afterEach")?, Fix::new());
    let (call, body) = (guard.call(), hook.callback()?.resolved().body());
    let statement = call.and_then(Node::as_statement).filter(|it| it.parent() == body);
    let is_all = call.is_none() || call == body || statement.is_some() && body?.children().count() == 1;
    if is_all {
        let before = runner_function(cx, &mut fix, "beforeEach");
        return fix.replace(hook.call.callee()?, before).done();
    }
    let is_constant = |it: &Node| it.descendants().all(|name| name.binding().is_none() || cx.api(name).is_some());
    let Some((statement, place)) = statement.filter(is_constant).zip(hook.call.as_block_statement()) else {
        let message = "Vitest counts a test's assertions before its `afterEach` hooks, so this guard does nothing";
        return fix.manual(guard, message, "Move it to a `beforeEach`.").done();
    };
    let (before, style) = (runner_function(cx, &mut fix, "beforeEach"), cx.style());
    let moved = code![before, "(() => {\n", &style.indent, statement.text(), "\n})", style.semicolon, "\n"];
    fix.remove_statement(statement).insert_before(place, moved).done()
}

/// The count in `expect.assertions(3)` took in the assertions of the test's `afterEach` hooks.
pub fn discount_hook_assertions<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let count = member.call()?.argument(0)?;
    declaration_around(cx, member).filter(|it| it.kind == Block::Test || it.path == "beforeEach")?;
    let mut own = hooks_that_assert(cx).into_iter().filter(|(hook, _)| hook.scope(cx).contains(member));
    let in_hooks =
        own.try_fold(0, |sum, (_, count)| Some(sum + count?)).zip(in_set_up(cx)).map(|(own, more)| own + more);
    match (in_hooks, count.text().parse::<usize>()) {
        (Some(0), _) => None,
        (Some(in_hooks), Ok(total)) => Fix::new().replace(count, total.checked_sub(in_hooks)?.to_string()).done(),
        (Some(in_hooks), Err(_)) => Fix::new().wrap(count, "(", format!(") - {in_hooks}")).done(),
        (None, _) => {
            let message = "Jest's count takes in the assertions of `afterEach` hooks, and Vitest's does not";
            Fix::new().note(count, message, "If the test fails, lower it by the number that the hooks make.").done()
        }
    }
}

/// Each with the number of its assertions, unless that depends on a condition or a loop.
fn hooks_that_assert<'a>(cx: &Context<'a>) -> Vec<(RunnerCall<'a>, Option<usize>)> {
    struct Asserting(Vec<NodeId>);
    let assertions_of = |hook: RunnerCall<'a>| {
        let function = hook.callback().map(Node::resolved);
        let nodes = function.into_iter().flat_map(Node::descendants);
        nodes.filter(|it| it.is(Kind::CallExpression) && cx.called_api(*it) == Some("expect"))
    };
    let found = cx.memo(|| {
        let hooks = declarations(cx).into_iter().filter(|it| it.path == "afterEach");
        Asserting(hooks.filter(|hook| assertions_of(*hook).next().is_some()).map(|hook| hook.call.id).collect())
    });
    let counted = |hook: RunnerCall<'a>| {
        let body = hook.callback().and_then(|it| it.resolved().body());
        let always_runs = |call: Node| {
            let mut between = call.ancestors().take_while(|it| Some(*it) != body && !it.is_function());
            between.all(|it| it.callee().is_some() || it.member().is_some() || it.value().is_some())
                && call.enclosing_function().and_then(Node::body) == body
        };
        (hook, assertions_of(hook).all(always_runs).then(|| assertions_of(hook).count()))
    };
    found.0.iter().filter_map(|&id| runner_call(cx, cx.source.node(id))).map(counted).collect()
}

fn in_set_up(cx: &Context) -> Option<usize> {
    struct Count(Option<usize>);
    let graph = cx.file.graph;
    let files = cx.file.suite.setup_files.iter().map(|file| graph.file(file));
    let asserting = files.filter(|&it| it != cx.file.module && graph.facts(it).api.contains("afterEach"));
    let count_in =
        |other: &Context| hooks_that_assert(other).into_iter().map(|(_, count)| count).sum::<Option<usize>>();
    cx.file_memo(|| Count(asserting.filter_map(|file| cx.in_module(file, count_in)).sum())).0
}
