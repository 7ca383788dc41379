//! `useFakeTimers`: modern and legacy timers, ticks, and Testing Library.

use super::legacy::{report_overflow, spy_on_timers, timer_spies};
use super::options::{faked_by_jest, list};
use super::state::USE_FAKE;
use super::ticks::ticks_to_fake;
use super::{options, state};
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::any_loaded;
use crate::analysis::{fakes_timers, first_declaring_statement, has_legacy_timers};
use crate::engine::{Code, Context, Fix, code};
use crate::frameworks::timers::{TICKS, TIMERS};
use crate::needs::Need;
use crate::source::{Kind, Node, Span};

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
    let is_computed = has_spread || argument.is_some() && object.is_none() && mode.is_none();
    if is_computed || spared.is_none() && cx.file.target_version < 5 {
        let help = "Write `toNotFake` for `doNotFake`, `loopLimit` for `timerLimit`, and `shouldAdvanceTime` for `advanceTimers`.";
        let message = "These options are not known here, and Vitest ignores Jest's names for them";
        return fix.manual(argument?, message, help).done();
    }
    let asks_for_legacy =
        object.and_then(|it| it.property("legacyFakeTimers")?.value()).map(|it| it.resolved().is_true());
    let is_legacy =
        asks_for_legacy.or(mode.as_ref().map(|mode| mode == "legacy")).unwrap_or_else(|| has_legacy_timers(cx));

    let is_spared = |name: &&str| spared.iter().flatten().any(|spared| spared == name);
    let mut names = faked_by_jest(cx, is_legacy);
    let is_listed_in_config = has_legacy_timers(cx) && is_legacy;
    if is_listed_in_config {
        fix.need(Need::option("test.fakeTimers.toFake", &format!("['{}']", TIMERS.join("', '"))));
    }
    let ticks: Vec<&str> =
        ticks_to_fake(cx, &mut fix, is_legacy).into_iter().filter(|it| !is_spared(it) && spared.is_some()).collect();
    let lists_for_vitest_4 = cx.file.target_version < 5 && names.iter().any(is_spared);
    let needs_list =
        !ticks.is_empty() || lists_for_vitest_4 || !is_listed_in_config && (is_legacy || has_legacy_timers(cx));
    if ticks.contains(&"nextTick") {
        fix.need(Need::option("test.pool", "'threads'"));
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
            let object = if needs_list {
                let lines = code!["\n", Code::join(added, ",\n")].indented(&style.indent);
                code!["{", lines, style.trailing_comma, "\n}"]
            } else {
                cx.braces(Code::join(added, ", "))
            };
            fix.replace(mode.map_or(Span::at(call.end() - 1), Node::span), object.indented(call.indent()));
        }
    }
    if is_legacy {
        spy_on_timers(cx, &mut fix, call);
        report_overflow(cx, &mut fix, call);
    }
    fix.done()
}

/// Jest starts each new clock at the real time. Vitest carries on from the fake one.
fn keeps_old_date<'a>(cx: &Context<'a>, call: Node<'a>) -> bool {
    struct IsEverSet(bool);
    let sets_date = |it: Node| it.argument(0).is_some_and(|it| it.resolved().property("now").is_some());
    let is_ever_set =
        cx.memo(|| IsEverSet(cx.members("setSystemTime").next().is_some() || cx.api_calls(USE_FAKE).any(sets_date))).0;
    let is_set_next = || {
        let mut later =
            call.enclosing_function().unwrap_or(cx.source.root()).own_nodes().filter(|it| it.start() >= call.end());
        later.any(|it| it.name() == Some("setSystemTime"))
    };
    let is_set_by_config = cx.file.suite.options.get("fakeTimers").is_some_and(|it| !it["now"].is_null());
    is_ever_set && !is_set_by_config && !is_set_next() && state::may_find_old_clock(cx, call)
}

/// For a file whose timers the config or a set-up file turns on.
pub fn fake_ticks_in_config<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let (is_legacy, mut fix) = (has_legacy_timers(cx), Fix::new());
    if cx.uses_api(USE_FAKE) || !fakes_timers(cx) && !any_loaded(cx, |facts| facts.api.contains(USE_FAKE)) {
        return None;
    }
    let spies = if is_legacy { timer_spies(cx, &mut fix) } else { String::new() };
    if let Some(top) = first_declaring_statement(cx).filter(|_| !spies.is_empty()) {
        fix.insert_before(top, spies + "\n");
    }
    if cx.uses_api("jest.runAllTicks") && !ticks_to_fake(cx, &mut fix, is_legacy).is_empty() {
        let names = [faked_by_jest(cx, is_legacy), TICKS.into()].concat().join("', '");
        fix.need(Need::option("test.fakeTimers.toFake", &format!("['{names}']")))
            .need(Need::option("test.pool", "'threads'"));
    }
    fix.done()
}
