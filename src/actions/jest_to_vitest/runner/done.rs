//! A test or hook that takes `done` returns a promise instead.

use crate::analysis::declarations::declarations;
use crate::analysis::definitions::with_definition;
use crate::analysis::suite_calls::{Block, RunnerCall};
use crate::analysis::titles::{Value, rows_of};
use crate::engine::{Code, Context, Fix, code, shifted};
use crate::source::{Binding, Flag, Kind, Node, Span};

pub fn done_to_promise<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let calls = declarations(cx).into_iter().filter(|call| call.kind != Block::Suite);
    Fix::each(calls.filter_map(|call| convert(cx, call)))
}

fn convert<'a>(cx: &Context<'a>, call: RunnerCall<'a>) -> Option<Fix> {
    let callback = call.callback()?;
    if let Some(function) = call.function() {
        let done = done_parameter(cx, call, function)?;
        if function.has(Flag::Async) && fails_under_jest(cx, call) {
            let message = "This function is `async` and takes `done`, which fails under Jest and under Vitest";
            return Fix::new().note(function, message, "Remove `done`, and await what the test waits for.").done();
        }
        return in_place(cx, function, done);
    }
    // The function stays as it is, since other code may call it too.
    let takes_done = with_definition(cx, callback.inner().callee().unwrap_or(callback), |_, definition| {
        let is_made = callback.inner().is(Kind::CallExpression);
        let function = if is_made { definition.returned_values().first()?.resolved() } else { definition };
        let parameter = function.as_function()?.required_parameters().next()?;
        Some(
            call.table().is_none()
                && !function.has(Flag::Async)
                && parameter.first_child()?.is(Kind::BindingIdentifier),
        )
    });
    let names = Names::free_in(cx, callback);
    let hand_over = code![callback, "(", names.settle(cx), ")"];
    let promise = code!["() => ", new_promise(cx), "(", names.parameters(), " => ", hand_over, ")"];
    takes_done?.then(|| Fix::new().replace(callback, promise).done())?
}

/// Since version 27, Jest refuses `done` in an `async` function. An earlier rule may have made this one so.
fn fails_under_jest(cx: &Context, call: RunnerCall) -> bool {
    let runner = cx.file.suite.options.get("testRunner").and_then(|it| it.as_str());
    let runs_jasmine = runner.map_or(cx.file.suite.version < 27, |runner| runner.contains("jasmine"));
    let was_async = |original: &Context| {
        let is_same =
            |it: &RunnerCall| it.path == call.path && it.title().map(Node::text) == call.title().map(Node::text);
        let mut functions = declarations(original).into_iter().filter(is_same).filter_map(RunnerCall::function);
        functions.any(|it| it.has(Flag::Async) && it.parameters().next().is_some())
    };
    !runs_jasmine && cx.in_module(cx.file.module, was_async) == Some(true)
}

/// The parameter after the table's last column.
pub fn done_parameter<'a>(cx: &Context<'a>, call: RunnerCall<'a>, function: Node<'a>) -> Option<Binding<'a>> {
    let last = function.required_parameters().last()?.first_child()?.binding();
    let Some(table) = call.table() else { return function.required_parameters().next()?.first_child()?.binding() };
    let last = last.filter(|last| !call.has("concurrent") && last.references().next().is_some())?;
    function.required_parameters().nth(1)?;
    let width = |row: &Value| match row {
        Value::Array(items) => Some(items.len()),
        Value::Unknown => None,
        _ => Some(1),
    };
    let columns =
        rows_of(cx, table).and_then(|rows| rows.iter().map(width).collect::<Option<Vec<_>>>()?.into_iter().max());
    let is_done = match columns {
        Some(columns) => function.required_parameters().count() == columns + 1,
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

fn in_place<'a>(cx: &Context<'a>, function: Node<'a>, done: Binding<'a>) -> Option<Fix> {
    let is_async = function.has(Flag::Async);
    let (style, body, mut fix) = (cx.style(), function.body()?, Fix::new());
    let names = Names::free_in(cx, function);
    let failures: Vec<Node> =
        done.references().filter_map(|it| it.accessed().filter(|it| it.1 == "fail")).map(|it| it.0).collect();
    let plain_calls = done.references().filter(|it| it.call().is_some_and(|call| call.argument(0).is_none())).count();
    let only_resolves = plain_calls + failures.len() == done.references().count();
    failures.iter().for_each(|&failure| _ = fix.replace(failure, &names.reject));

    let parameters = match (only_resolves, failures.is_empty() && !is_async) {
        (true, true) => format!("({})", done.name()),
        (true, false) => format!("({}, {})", done.name(), names.reject),
        (false, _) => names.parameters(),
    };
    let definition = format!("const {} = {}{}\n", done.name(), names.settle(cx), style.semicolon);
    let definition = if only_resolves { String::new() } else { definition };
    let lines = |statements: Code| code!["{", code!["\n", statements].indented(&style.indent), "\n}"];
    let executor = if is_async {
        let guard = if style.semicolon.is_empty() { ";" } else { "" };
        let work = shifted(body, function.indent(), "");
        lines(code![definition, guard, "(async () => ", work, ")().catch(", &names.reject, ")", style.semicolon])
    } else if only_resolves {
        shifted(body, function.indent(), "")
    } else if body.is(Kind::FunctionBody) && cx.source.ends_line(cx.source.skip_trailing_comments(body.start() + 1)) {
        let opening_end = cx.source.skip_trailing_comments(body.start() + 1);
        let rest = shifted(opening_end..body.end(), function.indent(), "");
        code![Span::new(body.start(), opening_end), "\n", &style.indent, definition.trim_end(), rest]
    } else if body.is(Kind::FunctionBody) {
        let inside = cx.source.slice(body.start() + 1..body.end() - 1);
        let start = body.end() - 1 - inside.trim_start().len();
        lines(code![definition, shifted(start..start + inside.trim().len(), function.indent(), "")])
    } else {
        lines(code![definition, body.bare(), style.semicolon])
    };
    let promise = code![new_promise(cx), "(", parameters, " => ", executor, ")"];

    let columns = function.parameters().take_while(|&parameter| Some(parameter) != done.owner());
    let columns = code!["(", Code::join(columns.map(Code::from), ", "), ")"];
    let rewritten = match function.is(Kind::Function) && body.own_this().next().is_some() {
        true => code!["function ", columns, " ", lines(code!["return ", promise, style.semicolon])],
        false => code![columns, " => ", promise],
    };
    fix.replace(function, rewritten.indented(function.indent())).done()
}

fn new_promise(cx: &Context) -> &'static str {
    if cx.source.is_typescript() { "new Promise<void>" } else { "new Promise" }
}

struct Names {
    resolve: String,
    reject: String,
}

impl Names {
    /// An inner promise of the test's own may go on using the same names.
    fn free_in(cx: &Context, function: Node) -> Self {
        let has_failures = function.text().contains(".fail");
        let free = |name: &str| {
            let is_inner = |it: Binding| {
                it.identifier.enclosing_function().is_some_and(|it| it != function && function.contains(it))
            };
            let uses = function
                .descendants()
                .filter(|it| matches!(it.kind(), Kind::IdentifierReference | Kind::BindingIdentifier));
            let clashes =
                uses.filter(|it| it.text() == name).any(|it| has_failures || !it.binding().is_some_and(is_inner));
            if clashes { cx.free_name(name) } else { name.into() }
        };
        Self { resolve: free("resolve"), reject: free("reject") }
    }

    fn parameters(&self) -> String {
        format!("({}, {})", self.resolve, self.reject)
    }

    /// A function that does what `done` does.
    fn settle(&self, cx: &Context) -> String {
        let annotation = if cx.source.is_typescript() { "?: unknown" } else { "" };
        format!("(error{annotation}) => (error ? {}(error) : {}())", self.reject, self.resolve)
    }
}
