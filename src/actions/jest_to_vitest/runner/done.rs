//! A test or hook that takes `done` returns a promise instead.

use crate::analysis::{
    Block, RunnerCall, declarations, done_parameter, handed_on_with_done, may_be_followed, runs_on_jasmine, takes_done,
};
use crate::answer::Answer;
use crate::engine::{Code, Context, Fix, code, shifted};
use crate::source::{Binding, Flag, Kind, Node, Span};

pub fn done_to_promise<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let calls = declarations(cx).into_iter().filter(|call| call.kind != Block::Suite);
    let handed_on = handed_on_with_done(cx).into_iter().filter_map(|(function, done)| in_place(cx, function, done));
    Fix::each(calls.filter_map(|call| convert(cx, call)).chain(handed_on))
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
    let answer = Some(takes_done(cx, call)).filter(|it| it.is_possible())?;
    let names = Names::free_in(cx, callback);
    let (row, spread) = match call.table() {
        Some(_) => (if cx.source.is_typescript() { "...row: any[]" } else { "...row" }, "...row, "),
        None => ("", ""),
    };
    let callee = if row.contains("any") { code!["(", callback, " as any)"] } else { code![callback] };
    let hand_over = code![callee, "(", spread, names.settle(cx, true), ")"];
    let promise = code!["(", row, ") => ", new_promise(cx), "(", names.parameters(), " => ", hand_over, ")"];
    match answer {
        Answer::Yes => Fix::new().replace(callback, promise).done(),
        _ => Fix::new().replace(callback, code![callback, "?.length ? ", promise, " : ", callback]).done(),
    }
}

/// Since version 27, Jest refuses `done` in an `async` function. An earlier rule may have made this one so.
fn fails_under_jest(cx: &Context, call: RunnerCall) -> bool {
    let was_async = |original: &Context| {
        let is_same =
            |it: &RunnerCall| it.path == call.path && it.title().map(Node::text) == call.title().map(Node::text);
        let mut functions = declarations(original).into_iter().filter(is_same).filter_map(RunnerCall::function);
        functions.any(|it| it.has(Flag::Async) && it.parameters().next().is_some())
    };
    !runs_on_jasmine(cx) && cx.in_module(cx.file.module, was_async) == Some(true)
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

    let guards_later_assertions = guard_later_assertions(cx, &mut fix, function, done, &names.reject);
    // Jest ends the test a tick after `done()`, so what is thrown right after it still fails the test.
    let waits = guards_later_assertions || !is_async && done.references().any(|it| may_be_followed(it, function));
    let (first, settle) = match (only_resolves, waits) {
        (true, false) => (done.name(), None),
        (true, true) => (names.resolve.as_str(), Some(format!("() => {}", names.succeed(true)))),
        (false, _) => (names.resolve.as_str(), Some(names.settle(cx, waits))),
    };
    let can_fail = !only_resolves || !failures.is_empty() || is_async || guards_later_assertions;
    let parameters = if can_fail { format!("({first}, {})", names.reject) } else { format!("({first})") };
    let definition = settle.map(|it| format!("const {} = {it}{}\n", done.name(), style.semicolon)).unwrap_or_default();
    let lines = |statements: Code| code!["{", code!["\n", statements].indented(&style.indent), "\n}"];
    let executor = if is_async {
        let guard = if style.semicolon.is_empty() { ";" } else { "" };
        let work = shifted(body, function.indent(), "");
        lines(code![definition, guard, "(async () => ", work, ")().catch(", &names.reject, ")", style.semicolon])
    } else if definition.is_empty() {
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

/// Has the assertions that follow `done()` in a callback fail the test. Says whether there are any.
fn guard_later_assertions(cx: &Context, fix: &mut Fix, test: Node, done: Binding, reject: &str) -> bool {
    let calls = done.references().filter_map(|it| it.call()?.as_block_statement());
    let (style, mut guarded_end) = (cx.style(), 0);
    for call in calls.filter(|it| it.enclosing_function() != Some(test)) {
        let later = || std::iter::successors(call.next_sibling(), |it| it.next_sibling());
        let asserts = later().flat_map(Node::own_nodes).any(|it| cx.called_api(it) == Some("expect"));
        let (Some(first), Some(last)) = (later().next(), later().last()) else { continue };
        if !asserts || first.start() < guarded_end || later().any(Node::is_function) {
            continue;
        }
        guarded_end = last.end();
        let span = Span::new(first.start(), last.end());
        let body = code!["\n", shifted(span, first.indent(), "")].indented(&style.indent);
        let failure = format!("\n}} catch (error) {{\n{}{reject}(error){}\n}}", style.indent, style.semicolon);
        fix.replace(span, code!["try {", body, failure].indented(first.indent()));
    }
    guarded_end > 0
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
            let is_name = |it: &Node| matches!(it.kind(), Kind::IdentifierReference | Kind::BindingIdentifier);
            let uses = function.descendants().filter(is_name);
            let clashes =
                uses.filter(|it| it.text() == name).any(|it| has_failures || !it.binding().is_some_and(is_inner));
            if clashes { cx.free_name(name) } else { name.into() }
        };
        Self { resolve: free("resolve"), reject: free("reject") }
    }

    fn parameters(&self) -> String {
        format!("({}, {})", self.resolve, self.reject)
    }

    fn succeed(&self, waits: bool) -> String {
        if waits { format!("Promise.resolve().then({})", self.resolve) } else { format!("{}()", self.resolve) }
    }

    /// A function that does what `done` does.
    fn settle(&self, cx: &Context, waits: bool) -> String {
        let annotation = if cx.source.is_typescript() { "?: unknown" } else { "" };
        format!("(error{annotation}) => (error ? {}(error) : {})", self.reject, self.succeed(waits))
    }
}
