//! Mocks that are called with `new`. Vitest constructs the implementation itself, which an arrow cannot be.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::analysis::mocks::{Implementation, is_constructed, is_instance};
use crate::answer::Answer;
use crate::engine::{Code, Context, Fix, code};
use crate::source::{Binding, Flag, Kind, Node, NodeId};

pub fn constructible_implementation<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let call = member.call()?;
    let written = call.argument(0).filter(|it| !it.is(Kind::SpreadElement))?;
    // The cheap question comes first, since the implementation may be in another file.
    if !is_constructed(cx, call, Answer::Yes).is_possible() {
        return None;
    }
    let implementation = Implementation::of(cx, written);
    let mut fix = (implementation.is_constructible != Answer::Yes)
        .then(|| fix_for(cx, call, implementation.gives_instance))??;
    let arrow = written.resolved().of(Kind::ArrowFunctionExpression);
    match arrow.filter(|it| it.own_this().next().is_none() && !it.has(Flag::Async)) {
        Some(arrow) => fix.arrow_to_function(arrow).done(),
        None => fix.replace(written, wrapper(cx, call, written, implementation).indented(written.indent())).done(),
    }
}

/// A fix to start from, unless `new` cannot reach the mock.
fn fix_for(cx: &Context, call: Node, gives_instance: Answer) -> Option<Fix> {
    let (answer, mut fix) = (is_constructed(cx, call, gives_instance), Fix::new());
    if answer == Answer::Unknown {
        fix.guess(call, "by its name or its result this mock may be called with `new`");
    }
    answer.is_possible().then_some(fix)
}

/// A `function` that calls the implementation as Jest does.
fn wrapper(cx: &Context, call: Node, written: Node, implementation: Implementation) -> Code {
    let (typed, root) = (cx.source.is_typescript(), written.member_root());
    let is_fixed_name = root.name().is_some() && !root.binding().is_some_and(Binding::is_reassigned);
    let is_plain = is_fixed_name && written.inner() == written;
    let callee = if is_plain { written.text() } else { "make" };
    let list = match (typed, is_plain && implementation.arrow_takes_arguments.is_some()) {
        (false, _) => "...args".into(),
        (true, true) => format!("...args: Parameters<typeof {callee}>"),
        (true, false) => "...args: any[]".into(),
    };
    let this = if typed { "this: unknown, " } else { "" };
    let calling = match implementation.arrow_takes_arguments {
        Some(false) => function(call, "", code![callee, "()"]),
        Some(true) => function(call, &list, code![callee, "(...args)"]),
        None => function(call, &format!("{this}{list}"), code!["Reflect.apply(", callee, ", this, args)"]),
    };
    let may_be_missing = written.inner().binding().is_some_and(|it| it.is_parameter() || it.is_reassigned());
    let calling = if may_be_missing { code![callee, " && ", calling] } else { calling };
    // Any other expression must be evaluated once, and with the `this` of the code around it.
    let make = if typed { "make: any" } else { "make" };
    if is_plain { calling } else { code!["((", make, ") => ", calling, ")(", written.dedented(), ")"] }
}

pub fn constructible_result(cx: &Context, member: Node) -> Option<Fix> {
    let (call, name) = (member.call()?, member.member()?.1);
    let value = call.argument(0)?;
    let gives_instance = if name.starts_with("mockReturnValue") { is_instance(cx, value) } else { Answer::No };
    let mut fix = fix_for(cx, call, gives_instance)?;
    let result = match name.trim_end_matches("Once") {
        "mockResolvedValue" => code!["Promise.resolve(", value.dedented(), ")"],
        "mockRejectedValue" => code!["Promise.reject(", value.dedented(), ")"],
        _ => value.bare(),
    };
    fix.rename(member, if name.ends_with("Once") { "mockImplementationOnce" } else { "mockImplementation" });
    // Jest gives one value, made now, to every call.
    let is_stable = value.inner().binding().is_some_and(|it| !it.is_reassigned())
        || value.own_nodes().all(|it| it.callee().is_none() && it.binding().is_none_or(|it| !it.is_reassigned()))
            && value.own_this().next().is_none()
            && !value.own_nodes().any(|it| it.is(Kind::AwaitExpression));
    if is_stable {
        return fix.replace(value, function(call, "", result).indented(value.indent())).done();
    }
    let instance = cx.new_name("instance", &place_in_scope(cx, call).to_string());
    let declaration = code!["const ", &instance, " = ", result, cx.style().semicolon];
    let indent = cx.source.indent_at(member.end());
    fix.replace(value, function(call, "", code![&instance]).indented(indent));
    match call.enclosing_function().filter(|it| it.body().is_some_and(|body| !body.is_block())) {
        Some(arrow) => fix.prepend_statements(arrow, declaration),
        None => fix.insert_before(call.statement()?, declaration),
    };
    fix.done()
}

/// Counts the variables that one block or arrow gets, so that their names start afresh in each.
fn place_in_scope(cx: &Context, call: Node) -> usize {
    #[derive(Default)]
    struct Counts(RefCell<FxHashMap<Option<NodeId>, usize>>);
    let scope = call.ancestors().find(|it| it.is_block() || it.is_function()).map(|it| it.id);
    let counts = cx.memo(Counts::default);
    *counts.0.borrow_mut().entry(scope).and_modify(|count| *count += 1).or_default()
}

fn function(place: Node, parameters: &str, result: Code) -> Code {
    code!["function (", parameters, ") ", place.block_returning(result)]
}
