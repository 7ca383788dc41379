//! `jest.replaceProperty`, as a spy that `restoreAllMocks` undoes.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::process::copy_env_before;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::{Phase, is_process_env, setup_uses, widest_phase};
use crate::engine::{Context, Fix, code};
use crate::source::{Flag, Kind, Node};

pub fn spy_on_getter<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let call = member.call()?;
    let (object, key, value) = (cx.variable("OWNER")?, cx.variable("KEY")?, cx.variable("VALUE")?);
    let (style, mut fix) = (cx.style(), Fix::new());
    let spy = code![vi(cx, &mut fix), ".spyOn(", object, ", ", key, ", ", style.string("get"), ")"];
    if is_process_env(object) {
        copy_env_before(cx, &mut fix, call);
    }
    let handle = call.held_by();
    let holders: Vec<Node> =
        std::iter::once(call).chain(handle.into_iter().flat_map(|it| it.value_references())).collect();
    let mut has_new_values = false;
    for mut holder in holders {
        while let Some((method, name @ ("restore" | "replaceValue"))) = holder.accessed() {
            fix.rename(method, if name == "restore" { "mockRestore" } else { "mockReturnValue" });
            has_new_values |= name == "replaceValue";
            let Some(next) = method.call() else { break };
            holder = next;
        }
    }
    // A getter spy cannot be assigned to, and a reset takes its value away.
    let is_assigned = key.string().is_some_and(|name| is_assigned(cx, object, &name));
    let is_reset = cx.uses_api("jest.resetAllMocks")
        || setup_uses(cx, "jest.resetAllMocks")
        || cx.file.suite.is_on("resetMocks") && widest_phase(cx, call) > Phase::BeforeEach;
    let statement = call.statement().filter(|it| it.enclosing_function() == call.enclosing_function());
    match statement.filter(|_| (is_assigned || is_reset) && !has_new_values) {
        Some(statement) => {
            let descriptor = cx.braces(code!["value: ", value.dedented(), ", writable: true"]);
            let start = format!("Object.defineProperty({}, {}, ", object.text(), key.text());
            let why = "// The spy only restores it: the value must stay writable, and outlast a reset.\n";
            fix.replace(call, spy).insert_after(statement, code![why, start, descriptor, ")", style.semicolon])
        }
        None => fix.replace(call, code![spy, ".mockReturnValue(", value, ")"]),
    };
    fix.done()
}

/// By this file, or by a project file that it imports.
fn is_assigned(cx: &Context, object: Node, name: &str) -> bool {
    #[derive(Default)]
    struct Known(RefCell<FxHashMap<String, bool>>);
    let assigns = |cx: &Context| {
        let is_target = |it: Node| {
            it.assignment().is_some() || it.has(Flag::Written) || it.outer().parent_of(Kind::UpdateExpression).is_some()
        };
        cx.members(name).any(is_target)
    };
    let graph = cx.file.graph;
    let mut imported = graph.edges(cx.file.module).map(|(_, module)| module).filter(|_| !object.is_global("process"));
    let known = cx.memo(Known::default);
    let mut known = known.0.borrow_mut();
    let is_assigned = || assigns(cx) || imported.any(|module| cx.in_module(module, assigns) == Some(true));
    *known.entry(name.into()).or_insert_with(is_assigned)
}
