//! The options that turn on fake timers, and say what they fake.

use super::draft::{JestSuite, Script};
use crate::frameworks::timers::{CLOCKS, TICKS, TIMERS};
use crate::needs::support::IMPORT_VI;
use crate::setup::js::Js;

/// `setup` gets the call that turns them on.
pub fn add(old: &JestSuite, config: &mut Js, setup: &mut Script) {
    let settings = old.settings;
    let mode = settings.text_of("timers").unwrap_or("real");
    if settings.is_on("fakeTimers.enableGlobally") || mode != "real" {
        setup.import(IMPORT_VI);
        setup.add("vi.useFakeTimers();");
    }
    // Vitest leaves these two alone unless it is asked.
    let spared: Vec<_> =
        settings.texts_of("fakeTimers.doNotFake").into_iter().filter(|name| !TICKS.contains(name)).collect();
    if settings.is_on("fakeTimers.legacyFakeTimers") || mode == "legacy" || (mode == "fake" && old.suite.version < 27) {
        config.set("test.fakeTimers.toFake", Js::list(TIMERS));
    } else if !spared.is_empty() && old.layout.target_version >= 5 {
        config.set("test.fakeTimers.toNotFake", Js::list(settings.texts_of("fakeTimers.doNotFake")));
        config.push("test.fakeTimers.toNotFake", "nextTick");
    } else if !spared.is_empty() {
        let faked = TIMERS.into_iter().chain(CLOCKS).filter(|name| !spared.contains(name));
        config.set("test.fakeTimers.toFake", Js::list(faked));
    }
    let number = |key| settings.get("fakeTimers")?.get(key)?.as_number();
    if settings.is_on("fakeTimers.advanceTimers") || number("advanceTimers").is_some() {
        config.set("test.fakeTimers.shouldAdvanceTime", true);
    }
    for (from, to) in [("advanceTimers", "advanceTimeDelta"), ("timerLimit", "loopLimit"), ("now", "now")] {
        number(from).into_iter().for_each(|value| config.set(&format!("test.fakeTimers.{to}"), value));
    }
}
