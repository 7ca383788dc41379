//! How a file's runner behaves, by its version and its config.

use crate::engine::Context;
use crate::frameworks::Behaviour;
use crate::project::jest::release::restoring_also_resets;

pub fn has_dom(cx: &Context) -> bool {
    cx.environment().contains("dom")
}

pub fn runs_on_jasmine(cx: &Context) -> bool {
    let runner = cx.file.suite.options.get("testRunner").and_then(|it| it.as_str());
    runner.map_or(cx.file.suite.has(Behaviour::Jasmine), |runner| runner.contains("jasmine"))
}

/// Whether `useFakeTimers()` gives timers that are mock functions, and that leave `Date` alone.
pub fn has_legacy_timers(cx: &Context) -> bool {
    let suite = cx.file.suite;
    match suite.options.get("timers").and_then(|timers| timers.as_str()) {
        Some("modern") => false,
        Some("legacy") => true,
        _ => {
            suite.has(Behaviour::LegacyTimers)
                || suite.options.get("fakeTimers").is_some_and(|it| it["legacyFakeTimers"] == true)
        }
    }
}

/// Whether the config turns fake timers on for every file.
pub fn fakes_timers(cx: &Context) -> bool {
    let options = &cx.file.suite.options;
    options.get("timers").is_some_and(|timers| timers != "real")
        || options.get("fakeTimers").is_some_and(|it| it["enableGlobally"] == true)
}

/// In a few releases of Jest 29, restoring also reset plain mocks, and a spy that was reset called the real method.
pub fn restoring_resets(cx: &Context) -> bool {
    struct Affected(bool);
    cx.file_memo(|| Affected(restoring_also_resets(cx.file.suite))).0
}

/// Whether the file, its helpers or its config load a package of this name, or one with this mark in the package data.
pub fn loads_package(cx: &Context, wanted: &str) -> bool {
    let reach = cx.reach();
    let loaded = reach.modules.iter().filter_map(|&id| cx.file.graph.target(id).package_specifier());
    loaded.chain(cx.file.suite.setup_packages.iter().map(String::as_str)).any(|it| cx.file.libraries.is(it, wanted))
}
