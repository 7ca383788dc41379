//! `process.nextTick` and `queueMicrotask`, which Jest always fakes and Vitest only on request.

use crate::analysis::modules::any_loaded;
use crate::engine::{Context, Fix};
use crate::frameworks::timers::TICKS;
use crate::project::graph::Facts;
use crate::source::{Kind, Node};

const ADVANCES: [&str; 3] = ["jest.runAllTimers", "jest.runOnlyPendingTimers", "jest.advanceTimersByTime"];

/// Those that the code under test queues and the file then runs by hand.
pub fn ticks_to_fake(cx: &Context, fix: &mut Fix, is_legacy: bool) -> Vec<&'static str> {
    struct Queued {
        names: Vec<&'static str>,
        needs_own_process: bool,
    }
    let (graph, runs_ticks) = (cx.file.graph, cx.uses_api("jest.runAllTicks"));
    // Legacy ticks also run by themselves.
    if !runs_ticks && (is_legacy || !ADVANCES.iter().any(|path| cx.uses_api(path))) {
        return Vec::new();
    }
    let queued = cx.file_memo(|| {
        let is_queued = |name: &&'static str| {
            let queues = |facts: &Facts| facts.notable_names.contains(name);
            // Faking them also holds up Node's own, so without `runAllTicks` only a direct import is sign enough.
            let mut imported = graph.edges(cx.file.module).filter(|(_, id)| graph.path(*id).is_some());
            if runs_ticks {
                any_loaded(cx, queues)
            } else {
                queues_itself(cx, name) || imported.any(|(_, id)| queues(graph.facts(id)))
            }
        };
        let names: Vec<&str> = TICKS.into_iter().filter(is_queued).collect();
        let changes_folder = |&id| graph.path(id).is_some() && graph.facts(id).notable_names.contains("chdir");
        let needs_own_process =
            names.contains(&"nextTick") && graph.reach_of_suite().modules.iter().any(changes_folder);
        Queued { names, needs_own_process }
    });
    if let Some(call) = queued.needs_own_process.then(|| cx.api_nodes("jest.runAllTicks").next()).flatten() {
        let message =
            "Vitest fakes `process.nextTick` only in worker threads, where this suite's `process.chdir` fails";
        let help = "Await the ticks instead:\n    await new Promise((resolve) => process.nextTick(resolve));";
        fix.manual(call, message, help);
    }
    queued.names.iter().copied().filter(|name| *name != "nextTick" || !queued.needs_own_process).collect()
}

/// A tick that is only a promise to await is none that the test runs by hand.
fn queues_itself<'a>(cx: &Context<'a>, name: &'static str) -> bool {
    let is_awaited = |call: Node| call.ancestors().any(|it| it.is(Kind::NewExpression));
    let in_test_that_advances = |call: Node<'a>| {
        let test = call.enclosing_function().into_iter().flat_map(Node::own_nodes);
        test.filter_map(|it| cx.api(it)).any(|path| ADVANCES.contains(&path))
    };
    let mut calls = cx.members(name).chain(cx.globals(name)).filter_map(Node::call);
    calls.any(|call| !is_awaited(call) && in_test_that_advances(call))
}
