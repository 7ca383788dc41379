//! Jest's legacy timers, which are mock functions and leave `Date` alone.

use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::engine::{Context, Fix};
use crate::frameworks::timers::TIMERS;
use crate::source::{Kind, Node};

/// A delay past 32 bits fires at once under legacy timers, and a millisecond later under Vitest's.
pub fn report_overflow(cx: &Context, fix: &mut Fix, call: Node) {
    struct Culprit(Option<String>);
    let overflows = |cx: &Context| {
        let delays = cx.globals("setTimeout").filter_map(|timer| timer.call()?.argument(1));
        let values = delays.map(|it| default_of(it).unwrap_or_else(|| it.resolved()));
        values.filter_map(|it| it.text().parse().ok()).any(|delay: f64| delay > f64::from(i32::MAX))
    };
    let culprit = cx.file_memo(|| {
        let graph = cx.file.graph;
        let sets_timers = |id| graph.path(id).is_some() && graph.facts(id).globals.contains("setTimeout");
        let mut imported = graph.edges(cx.file.module).filter(|(_, id)| sets_timers(*id));
        Culprit(imported.find(|(_, id)| cx.in_module(*id, overflows) == Some(true)).map(|(it, _)| it.specifier.clone()))
    });
    if let Some(module) = &culprit.0 {
        let message = format!(
            "`{module}` sets a timer whose delay overflows, which legacy timers fire at once and Vitest's after 1 ms"
        );
        fix.manual(call, message, "Advance the timers by one more millisecond in the tests that count on it.");
    }
}

fn default_of(parameter: Node) -> Option<Node> {
    parameter.binding()?.owner()?.of(Kind::FormalParameter)?.last_child()
}

/// Legacy timers are mock functions. Only those that the file looks at need to be.
pub fn spy_on_timers<'a>(cx: &Context<'a>, fix: &mut Fix, call: Node<'a>) {
    let spies = timer_spies(cx, fix);
    if spies.is_empty() {
        return;
    }
    if fix.run_after(call, &spies).is_none()
        && let Some(statement) = call.statement()
    {
        fix.insert_after(statement, spies);
    }
}

pub fn timer_spies<'a>(cx: &Context<'a>, fix: &mut Fix) -> String {
    let is_looked_at = |timer: Node<'a>| {
        timer.accessed().is_some_and(|(_, name)| name.starts_with("mock"))
            || timer.passed_to().is_some_and(|(call, _)| matches!(cx.called_api(call), Some("expect" | "jest.mocked")))
    };
    let is_spied = |name: &str| {
        cx.api_calls("jest.spyOn").any(|it| it.argument(1).and_then(Node::string).is_some_and(|it| it == name))
    };
    // Restoring a spy would put the fake timer back after the real one.
    let restores = cx.uses_api("jest.restoreAllMocks") || cx.file.suite.is_on("restoreMocks");
    struct Watched(Vec<&'static str>);
    let watched = cx.memo(|| {
        Watched(TIMERS.into_iter().filter(|name| cx.globals(name).any(is_looked_at) && !is_spied(name)).collect())
    });
    let spy = |name| match (vi(cx, fix), cx.style().string(name), cx.style().semicolon) {
        (vi, key, end) if restores => format!("{vi}.stubGlobal({key}, {vi}.fn({name})){end}"),
        (vi, key, end) => format!("{vi}.spyOn(globalThis, {key}){end}"),
    };
    watched.0.iter().copied().map(spy).collect::<Vec<_>>().join("\n")
}
