//! Which tests and hooks take `done`, and what may still run once it is called.

use super::definitions::{parameter_at, with_definition};
use super::suite_calls::{Block, RunnerCall, chosen_function, runner_callback};
use super::titles::{Value, rows_of};
use crate::answer::Answer;
use crate::engine::Context;
use crate::source::{Binding, Flag, Kind, Node};
use crate::text::lists;

/// They call back only once the code that called them has ended.
const SCHEDULERS: &str = "then catch finally setTimeout setInterval setImmediate nextTick queueMicrotask \
    requestAnimationFrame";

fn first_parameter(function: Node) -> Option<Binding> {
    function.required_parameters().next()?.first_child()?.binding()
}

/// How many values each row of the table gives its test.
fn columns<'a>(cx: &Context<'a>, table: Node<'a>) -> Option<usize> {
    let width = |row: &Value| match row {
        Value::Array(items) => Some(items.len()),
        Value::Unknown => None,
        _ => Some(1),
    };
    rows_of(cx, table)?.iter().map(width).collect::<Option<Vec<_>>>()?.into_iter().max()
}

/// The parameter after the table's last column.
pub fn done_parameter<'a>(cx: &Context<'a>, call: RunnerCall<'a>, function: Node<'a>) -> Option<Binding<'a>> {
    match call.table() {
        Some(_) if call.has("concurrent") || function.required_parameters().nth(1).is_none() => None,
        Some(table) => after_columns(cx, function, columns(cx, table)),
        None => first_parameter(function),
    }
}

fn after_columns<'a>(cx: &Context<'a>, function: Node<'a>, columns: Option<usize>) -> Option<Binding<'a>> {
    let last = function.required_parameters().skip(1).last()?.first_child()?.binding()?;
    let is_done = match columns {
        Some(columns) => function.required_parameters().count() == columns + 1 && last.references().next().is_some(),
        // With no table to go by, it takes the usual name and a use as a callback.
        None => {
            let is_callback =
                |it: Node| it.call().is_some() || it.passed_to().is_some_and(|(call, _)| cx.called_api(call).is_none());
            let is_named_so = last.name() == "done" || last.owner()?.text().contains("DoneCallback");
            is_named_so && last.references().any(is_callback)
        }
    };
    is_done.then_some(last)
}

/// For a callback that is not written in place.
pub fn takes_done<'a>(cx: &Context<'a>, call: RunnerCall<'a>) -> Answer {
    let Some(callback) = call.callback().filter(|_| call.function().is_none()) else { return Answer::No };
    let (maker, columns) = (callback.inner().callee(), call.table().map(|table| columns(cx, table)));
    let seen = with_definition(cx, maker.unwrap_or(callback), |cx, definition| {
        let function = if maker.is_some() { definition.returned_values().first()?.resolved() } else { definition };
        let done = match columns {
            Some(columns) => after_columns(cx, function.as_function()?, columns),
            None => first_parameter(function.as_function()?),
        };
        Some(done.is_some() && !function.has(Flag::Async))
    });
    // As in `it(name, examples[name])`, where the file's examples take `done`.
    let is_looked_up = || maker.is_none() && columns.is_none() && callback.chain_root().global_name().is_none();
    match seen {
        Some(takes_done) => takes_done.into(),
        None if is_looked_up() && stores_done_function(cx) => Answer::Unknown,
        None => Answer::No,
    }
}

fn stores_done_function(cx: &Context) -> bool {
    struct Found(bool);
    let is_stored = |done: Binding| {
        let function = done.identifier.enclosing_function().filter(|it| first_parameter(*it) == Some(done));
        let holder = function.and_then(|it| it.outer().parent());
        holder.is_some_and(|it| matches!(it.kind(), Kind::ObjectProperty | Kind::ArrayExpression))
    };
    cx.memo(|| Found(cx.source.bindings().filter(|it| it.name() == "done").any(is_stored))).0
}

/// The functions with `done` that reach the runner through a helper, as in `itOnLinux('title', (done) => …)`.
pub fn handed_on_with_done<'a>(cx: &Context<'a>) -> Vec<(Node<'a>, Binding<'a>)> {
    let handed_on = |done: Binding<'a>| {
        let function = done.owner()?.of(Kind::FormalParameter)?.enclosing_function()?;
        let (call, place) = function.passed_to().filter(|_| first_parameter(function) == Some(done))?;
        let may_declare = (call.as_statement().is_some() || call.returned_by().is_some())
            && !function.has(Flag::Async)
            && runner_callback(cx, function).is_none();
        let callee = call.callee().filter(|_| may_declare)?;
        let is_called_back = done.references().any(|it| it.call().is_some() || it.passed_to().is_some());
        (is_called_back && hands_to_runner(cx, callee, place)).then_some((function, done))
    };
    cx.source.bindings().filter_map(handed_on).collect()
}

fn hands_to_runner<'a>(cx: &Context<'a>, callee: Node<'a>, place: usize) -> bool {
    let (chooser, root) = (callee.callee(), callee.chain_root());
    // Only a file that uses the runner's API can hand anything to it.
    let module = root.binding().and_then(Binding::imported).map(|it| cx.resolve(&it.specifier));
    let is_helper = |id| {
        let facts = cx.file.graph.path(id).map(|_| cx.file.graph.facts(id));
        facts.is_some_and(|it| !it.api.is_empty() || it.dependencies.iter().any(|load| !load.reexports.is_empty()))
    };
    let answer = module.is_none_or(is_helper).then(|| {
        with_definition(cx, chooser.unwrap_or(callee), |cx, definition| {
            let given = if chooser.is_some() { definition.returned_values().pop()? } else { definition };
            let is_test = |path: &str| !path.contains("each") && matches!(path.split('.').next(), Some("it" | "test"));
            if let Some(path) = cx.api(chosen_function(given)) {
                return Some(is_test(path) && place == 1);
            }
            let mut calls = parameter_at(given, place)?.references().filter_map(|it| runner_callback(cx, it));
            Some(calls.any(|call| call.kind != Block::Suite && call.table().is_none()))
        })
    });
    answer.flatten() == Some(true)
}

/// Whether `done`, used here, may be called while the test's function is still running, with more of it to come.
pub fn may_be_followed(reference: Node, test: Node) -> bool {
    let is_scheduled = |callback: Node| {
        let callee = callback.passed_to().and_then(|(call, _)| call.callee());
        let name = callee.and_then(|it| it.name().or(it.member().map(|(_, name)| name)));
        name.is_some_and(|name| lists(SCHEDULERS, name))
    };
    let ends_test = reference.call().is_some_and(|call| {
        call.body_of() == Some(test)
            || call.as_statement().is_some_and(|it| test.body().and_then(Node::last_child) == Some(it))
    });
    let mut around = std::iter::once(reference).chain(reference.ancestors()).take_while(|&it| it != test);
    let is_failure = reference.accessed().is_some();
    !ends_test && !is_failure && !around.any(|it| (it == reference || it.is_function()) && is_scheduled(it))
}
