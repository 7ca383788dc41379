//! What else Jest puts in a test's scope, and the members of `jest` that no other rule has taken.

use crate::actions::jest_to_vitest::{runner_function, vi};
use crate::analysis::modules::importers::any_loaded;
use crate::engine::{Context, Fix, Role, code};
use crate::needs::{Need, support};
use crate::plan::Severity;
use crate::project::suite::Suite;
use crate::source::{Flag, Kind, Node};
use crate::text::lists;

/// The functions of `jest` that `vi` has under the same name.
const SAME_ON_VI: &str = "fn spyOn isMockFunction mocked clearAllMocks resetAllMocks restoreAllMocks resetModules mock \
    doMock unmock doUnmock hoisted importActual importMock mockObject useFakeTimers useRealTimers clearAllTimers \
    getRealSystemTime advanceTimersByTime advanceTimersByTimeAsync runAllTimers runAllTimersAsync runOnlyPendingTimers \
    runOnlyPendingTimersAsync advanceTimersToNextFrame advanceTimersToNextTimer advanceTimersToNextTimerAsync \
    getTimerCount runAllTicks setSystemTime setTimerTickMode";
/// Globals that exist, and that tests often replace.
const WRITABLE_GLOBALS: &str = "exports module require __dirname __filename fetch console process window document \
    navigator location history performance crypto localStorage sessionStorage alert confirm prompt setTimeout \
    clearTimeout setInterval clearInterval setImmediate requestAnimationFrame cancelAnimationFrame Date Math Promise";

/// Whether `vi` has this member of `jest`, and it works where mockmod cannot rewrite the call. Those that name a
/// module resolve it from the file that holds the call, and are hoisted only where they are spelled out.
pub(super) fn works_unseen(cx: &Context, name: &str) -> bool {
    lists(SAME_ON_VI, name) && !cx.is_loader(&format!("jest.{name}"))
}

pub fn fail_to_throw<'a>(cx: &Context<'a>, fail: Node<'a>) -> Option<Fix> {
    struct IsOwn(bool);
    let is_own = cx.memo(|| IsOwn(cx.globals("fail").any(|it| it.assignment().is_some() || it.is_probed()))).0;
    if is_own || fail.has(Flag::TypeOnly) {
        return None;
    }
    let (call, mut fix) = (fail.call(), Fix::new());
    let reason = call.and_then(|call| call.argument(0));

    if let Some(call) = call.filter(|call| call.as_statement().is_some()) {
        return match reason {
            Some(error) if !error.is_textual() => fix.replace(call, code!["throw ", error]),
            Some(_) => fix.replace(fail, "throw new Error"),
            None => fix.replace(call, format!("throw new Error({})", cx.style().string("Failed"))),
        }
        .done();
    }
    let expect = runner_function(cx, &mut fix, "expect");
    if let Some(error) = reason.filter(|&it| !it.is_textual()) {
        fix.wrap(error, "String(", ")");
    }
    fix.replace(fail, format!("{expect}.fail")).done()
}

/// Vitest runs every file in strict mode, where this throws.
pub fn assign_to_global(cx: &Context, file: Node) -> Option<Fix> {
    let is_strict = cx.facts().has_esm || file.child_of(Kind::Directive).is_some();
    let assign = |name: Node| {
        let exists = lists(WRITABLE_GLOBALS, name.text());
        let is_loop_variable =
            name.parent().is_some_and(|it| matches!(it.kind(), Kind::ForInStatement | Kind::ForOfStatement));
        let creates = is_loop_variable || name.assignment().is_some_and(|it| it.operator() == Some("="));
        (creates && !exists).then(|| Fix::new().wrap(name, "globalThis.", "").done())?
    };
    Fix::each(cx.source.globals().filter(|name| name.has(Flag::Written) && !is_strict).filter_map(assign))
}

pub fn convert_worker_id(cx: &Context, _file: Node) -> Option<Fix> {
    const NAME: &str = "JEST_WORKER_ID";
    let mut fix = Fix::new();
    let reads: Vec<Node> =
        cx.members(NAME).filter(|it| it.member().is_some_and(|(env, _)| env.text() == "process.env")).collect();
    let is_set =
        |read: &Node| read.assignment().is_some() || read.parent().is_some_and(|it| it.text().starts_with("delete"));
    let is_plain = reads.len() == cx.source.text.matches(NAME).count() && !reads.iter().any(is_set);
    let own_facts = cx.facts();
    let is_read_elsewhere = cx.file.role == Role::Test
        && any_loaded(cx, |facts| facts.env.contains(NAME) && !std::ptr::eq(facts, own_facts));
    if cx.is_called_for() || is_read_elsewhere || !is_plain && own_facts.env.contains(NAME) {
        return fix.need(Need::setup_code(&[], support::JEST_WORKER_ID)).done();
    }
    reads.into_iter().for_each(|read| _ = fix.rename(read, "VITEST_POOL_ID"));
    fix.done()
}

/// The globals of jest-jasmine2, which ran the tests until Jest 27.
pub fn convert_jasmine<'a>(cx: &Context<'a>, global: Node<'a>) -> Option<Fix> {
    let mut fix = Fix::new();
    struct IsProbed(bool);
    if !runs_on_jasmine(cx.file.suite)
        || cx.memo(|| IsProbed(cx.globals("jasmine").any(Node::is_probed))).0
        || global.has(Flag::TypeOnly)
        || global.assignment().is_some()
    {
        return None;
    }
    match global.accessed() {
        Some((_, "any" | "anything" | "objectContaining" | "arrayContaining" | "stringMatching")) => {
            let expect = runner_function(cx, &mut fix, "expect");
            fix.replace(global, expect)
        }
        Some((limit, "DEFAULT_TIMEOUT_INTERVAL"))
            if limit.assignment().is_some_and(|it| it.enclosing_function().is_none()) =>
        {
            let assignment = limit.assignment()?;
            let config = cx.style().braces(&format!("testTimeout: {0}, hookTimeout: {0}", assignment.value()?.text()));
            let vi = vi(cx, &mut fix);
            fix.replace(assignment, format!("{vi}.setConfig({config})"))
        }
        _ => fix.report(global, Severity::Manual),
    };
    fix.done()
}

pub(super) fn runs_on_jasmine(suite: &Suite) -> bool {
    let runner = suite.options.get("testRunner").and_then(|it| it.as_str());
    runner.map_or(suite.version < 27, |runner| runner.contains("jasmine"))
}

/// `spyOn`, `pending` and their like.
pub fn report_jasmine_global(cx: &Context, global: Node) -> Option<Fix> {
    let is_jasmines = runs_on_jasmine(cx.file.suite) && global.call().is_some();
    is_jasmines.then(|| Fix::new().report(global, Severity::Manual).done())?
}

pub fn never_torn_down(_cx: &Context, member: Node) -> Option<Fix> {
    Fix::new().replace(member.call()?, "false").done()
}

pub fn report_unknown_member(cx: &Context, member: Node) -> Option<Fix> {
    let (jest, name) = member.member()?;
    let is_known = lists(SAME_ON_VI, name);
    // A function that the project has put on `jest` itself moves to `vi` with it.
    let is_own = || cx.api_nodes(&format!("jest.{name}")).any(|it| it.assignment().is_some());
    if is_known || jest.has(Flag::TypeOnly) || member.is_probed() || is_own() {
        return None;
    }
    let help = match name {
        "getSeed" => "Choose the seed yourself, and read it from an environment variable.",
        "addMatchers" => {
            "Rewrite the matchers for `expect.extend`: each takes the received value and returns `{ pass, message }`."
        }
        _ => "Do without it, or write what it does by hand.",
    };
    Fix::new()
        .manual(member, format!("Vitest has no `jest.{name}`, and this use of it has no rewrite"), help)
        .keep(member)
        .done()
}
