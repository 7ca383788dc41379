//! `useFakeTimers`: modern and legacy timers, ticks, and Testing Library.

use super::options::{self, TIMERS, faked_by_jest, list};
use super::state::{self, USE_FAKE};
use crate::actions::jest_to_vitest::{IMPORT_VI, any_loaded, libraries, option, setup_code, vi};
use crate::engine::{Code, Context, Fix, code};
use crate::project::graph::Facts;
use crate::source::{Kind, Node};

const TICKS: [&str; 2] = ["nextTick", "queueMicrotask"];
const FOR_TESTING_LIBRARY: &str = "// Testing Library advances fake timers only through a global of this name.
globalThis.jest = { ...globalThis.jest, advanceTimersByTime: (ms) => vi.isFakeTimers() && vi.advanceTimersByTime(ms) };";

pub fn is_legacy_by_default(cx: &Context) -> bool {
    let suite = cx.file.suite;
    match suite.options.get("timers").and_then(|timers| timers.as_str()) {
        Some("modern") => false,
        Some("legacy") => true,
        _ => suite.version < 27 || suite.options.get("fakeTimers").is_some_and(|it| it["legacyFakeTimers"] == true),
    }
}

pub fn convert_fake_timers<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (call, mut fix) = (member.call(), Fix::new());
    let argument = call.and_then(|call| call.argument(0));
    let object = argument.and_then(|it| it.resolved().of(Kind::ObjectExpression));
    let mode = argument.and_then(|it| it.resolved().string());
    if object.is_some_and(|it| it.property("toFake").is_some() || it.property("toNotFake").is_some()) {
        return None;
    }
    let spared = options::spared(cx, object);
    let has_spread = object.is_some_and(|it| it.child_of(Kind::SpreadElement).is_some());
    if argument.is_some() && object.is_none() && mode.is_none()
        || has_spread
        || spared.is_none() && cx.file.target_version < 5
    {
        let help = "Write `toNotFake` for `doNotFake`, `loopLimit` for `timerLimit`, and `shouldAdvanceTime` for `advanceTimers`.";
        return fix
            .manual(argument?, "These options are not known here, and Vitest ignores Jest's names for them", help)
            .done();
    }
    let asks_for_legacy =
        object.and_then(|it| it.property("legacyFakeTimers")?.value()).map(|it| it.resolved().is_true());
    let is_legacy =
        asks_for_legacy.or(mode.as_ref().map(|mode| mode == "legacy")).unwrap_or_else(|| is_legacy_by_default(cx));

    let is_spared = |name: &&str| spared.iter().flatten().any(|spared| spared == name);
    let mut names = faked_by_jest(cx, is_legacy);
    let is_listed_in_config = is_legacy_by_default(cx) && is_legacy;
    if is_listed_in_config {
        fix.need(option("test.fakeTimers.toFake", &format!("['{}']", TIMERS.join("', '"))));
    }
    let ticks: Vec<&str> =
        ticks_to_fake(cx, &mut fix, is_legacy).into_iter().filter(|it| !is_spared(it) && spared.is_some()).collect();
    let lists_for_vitest_4 = cx.file.target_version < 5 && names.iter().any(is_spared);
    let needs_list =
        !ticks.is_empty() || lists_for_vitest_4 || !is_listed_in_config && (is_legacy || is_legacy_by_default(cx));
    if ticks.contains(&"nextTick") {
        fix.need(option("test.pool", "'threads'"));
    }
    names.retain(|name| !is_spared(name));
    names.extend(ticks);
    let Some(call) = call else { return fix.done() };
    let mut to_fake = needs_list.then(|| code!["toFake: ", list(cx, &names, call.indent())]);
    if let Some(object) = object {
        options::convert(cx, &mut fix, object, &mut to_fake);
    }
    let mut added: Vec<Code> = to_fake.into_iter().collect();
    if !is_legacy && object.is_none_or(|it| it.property("now").is_none()) && keeps_old_date(cx, call) {
        added.push(format!("now: {}.getRealSystemTime()", vi(cx, &mut fix)).into());
    }
    let style = cx.style();
    match (object, argument) {
        (Some(object), _) if !added.is_empty() => _ = fix.append_items(object, added),
        (Some(_), _) => {}
        (None, Some(mode)) if added.is_empty() => _ = fix.remove_item(mode),
        (None, _) if added.is_empty() => {}
        (None, mode) => {
            let object = match needs_list {
                true => code![
                    "{",
                    code!["\n", Code::join(added, ",\n")].indented(&style.indent),
                    style.trailing_comma,
                    "\n}"
                ],
                false => code!["{", style.brace_space, Code::join(added, ", "), style.brace_space, "}"],
            };
            fix.replace(
                mode.map_or(crate::source::Span::at(call.end() - 1), Node::span),
                object.indented(call.indent()),
            );
        }
    }
    if is_legacy {
        spy_on_timers(cx, &mut fix, call);
    }
    fix.done()
}

/// Jest starts each new clock at the real time. Vitest carries on from the fake one.
fn keeps_old_date<'a>(cx: &Context<'a>, call: Node<'a>) -> bool {
    let sets_date = |it: Node| it.argument(0).is_some_and(|it| it.resolved().property("now").is_some());
    let mut setters = cx.members("setSystemTime").peekable();
    let is_ever_set = setters.peek().is_some() || cx.api_calls(USE_FAKE).any(sets_date);
    let is_set_next = setters.any(|it| it.end() > call.end() && it.enclosing_function() == call.enclosing_function());
    let is_set_by_config = cx.file.suite.options.get("fakeTimers").is_some_and(|it| !it["now"].is_null());
    is_ever_set && !is_set_next && !is_set_by_config && state::may_find_old_clock(cx, call)
}

/// Legacy timers are mock functions. Only those that the file looks at need to be.
fn spy_on_timers<'a>(cx: &Context<'a>, fix: &mut Fix, call: Node<'a>) {
    let spies = timer_spies(cx, fix);
    if spies.is_empty() {
        return;
    }
    match (call.returned_by(), call.statement()) {
        (Some(arrow), _) if arrow.body() == Some(call.outer()) => {
            fix.replace_expression_body(arrow, code![call.bare(), cx.style().semicolon, "\n", spies])
        }
        (_, Some(statement)) => fix.insert_after(statement, spies),
        _ => fix,
    };
}

fn timer_spies<'a>(cx: &Context<'a>, fix: &mut Fix) -> String {
    let is_looked_at = |timer: Node<'a>| {
        timer.accessed().is_some_and(|(_, name)| name.starts_with("mock"))
            || timer.passed_to().is_some_and(|(call, _)| matches!(cx.called_api(call), Some("expect" | "jest.mocked")))
    };
    let is_spied = |name: &str| {
        cx.api_calls("jest.spyOn").any(|it| it.argument(1).and_then(Node::string).is_some_and(|it| it == name))
    };
    // Restoring a spy would put the fake timer back after the real one.
    let restores = cx.uses_api("jest.restoreAllMocks") || cx.file.suite.is_on("restoreMocks");
    let names = TIMERS.into_iter().filter(|name| cx.globals(name).any(is_looked_at) && !is_spied(name));
    let spy = |name| match (vi(cx, fix), cx.style().string(name), cx.style().semicolon) {
        (vi, key, end) if restores => format!("{vi}.stubGlobal({key}, {vi}.fn({name})){end}"),
        (vi, key, end) => format!("{vi}.spyOn(globalThis, {key}){end}"),
    };
    names.map(spy).collect::<Vec<_>>().join("\n")
}

/// Those that the code under test queues and the file then runs by hand. Vitest fakes them only on request.
fn ticks_to_fake(cx: &Context, fix: &mut Fix, is_legacy: bool) -> Vec<&'static str> {
    let graph = cx.file.graph;
    let runs_ticks = cx.api_nodes("jest.runAllTicks").next();
    let advances =
        ["jest.runAllTimers", "jest.runOnlyPendingTimers", "jest.advanceTimersByTime"].iter().any(|it| cx.uses_api(it));
    let is_queued = |name: &&str| {
        let queues = |facts: &Facts| facts.notable_names.contains(name);
        // Faking them also holds up Node's own, so it takes a clear sign. Legacy ticks still run by themselves.
        let mut imported =
            graph.edges(cx.file.module).filter(|(_, id)| graph.path(*id).is_some()).map(|(_, id)| graph.facts(id));
        if runs_ticks.is_some() { any_loaded(cx, queues) } else { advances && !is_legacy && imported.any(queues) }
    };
    let mut ticks: Vec<&str> = TICKS.into_iter().filter(is_queued).collect();
    let changes_folder = || {
        let all = graph.reach(graph.suite.tests.iter().map(|test| graph.file(test)), |_| true);
        all.modules.iter().any(|&id| graph.path(id).is_some() && graph.facts(id).notable_names.contains("chdir"))
    };
    if ticks.contains(&"nextTick") && changes_folder() {
        ticks.retain(|name| *name != "nextTick");
        if let Some(call) = runs_ticks {
            let message =
                "Vitest fakes `process.nextTick` only in worker threads, where this suite's `process.chdir` fails";
            fix.manual(
                call,
                message,
                "Await the ticks instead:\n    await new Promise((resolve) => process.nextTick(resolve));",
            );
        }
    }
    ticks
}

/// For a file whose timers the config or a set-up file turns on.
pub fn fake_ticks_in_config<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let (is_legacy, mut fix) = (is_legacy_by_default(cx), Fix::new());
    if cx.uses_api(USE_FAKE) || !state::are_fake_by_config(cx) && !any_loaded(cx, |facts| facts.api.contains(USE_FAKE))
    {
        return None;
    }
    let spies = if is_legacy { timer_spies(cx, &mut fix) } else { String::new() };
    if let Some(top) = crate::actions::declarations::first_declaring_statement(cx).filter(|_| !spies.is_empty()) {
        fix.insert_before(top, spies + "\n");
    }
    if cx.uses_api("jest.runAllTicks") && !ticks_to_fake(cx, &mut fix, is_legacy).is_empty() {
        let names = [faked_by_jest(cx, is_legacy), TICKS.into()].concat().join("', '");
        fix.need(option("test.fakeTimers.toFake", &format!("['{names}']"))).need(option("test.pool", "'threads'"));
    }
    fix.done()
}

pub fn expose_timers(cx: &Context, _file: Node) -> Option<Fix> {
    let is_faked = || state::are_fake_by_config(cx) || any_loaded(cx, |facts| facts.api.contains(USE_FAKE));
    (libraries::loads_testing_library(cx) && is_faked())
        .then(|| Fix::new().need(setup_code(&[IMPORT_VI], FOR_TESTING_LIBRARY)).done())?
}
