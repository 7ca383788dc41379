//! How the runner calls a test or a hook: its `this`, its arguments, and what it makes of a generator.

use crate::actions::jest_to_vitest::vitest_names::runner_function;
use crate::analysis::{Block, RunnerCall, declarations, first_declaring_statement, takes_done, with_definition};
use crate::engine::{Context, Fix, Role, code, manual};
use crate::source::{Flag, Kind, Node};

fn tests_and_hooks<'a>(cx: &Context<'a>) -> impl Iterator<Item = RunnerCall<'a>> + use<'a> {
    declarations(cx).into_iter().filter(|call| call.kind != Block::Suite)
}

/// A variable serves better than Vitest's context, which `each` tests do not get and whose `name` cannot be set.
pub fn share_context<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let callbacks = tests_and_hooks(cx).filter_map(|call| call.callback()?.resolved().of(Kind::Function));
    let this_in = |function: Node<'a>| function.own_this().filter(|it| it.is(Kind::ThisExpression));
    let functions: Vec<Node> = callbacks.filter(|&function| this_in(function).next().is_some()).collect();
    let mut fix = Fix::new();
    let first = this_in(*functions.first()?).next()?;
    if cx.file.role != Role::Test {
        let help = "Export an object from this file, and use it in the place of `this` here and in the tests.";
        return fix.manual(first, "Vitest gives tests and hooks no `this` to share with other files", help).done();
    }
    let (name, end) = (cx.free_name("context"), cx.style().semicolon);
    let mut declared_type = None;
    for &function in &functions {
        this_in(function).for_each(|this| _ = fix.replace(this, &name));
        if let Some(parameter) = function.child_of(Kind::TSThisParameter) {
            declared_type = declared_type.or(parameter.child_of(Kind::TSTypeAnnotation).and_then(Node::first_child));
            fix.remove(parameter.start()..function.parameters().next().map_or(parameter.end(), Node::start));
        }
    }
    let shared_type = declared_type.map_or("any", Node::text);
    let cast = if cx.source.is_typescript() { format!(" as {shared_type}") } else { String::new() };
    // Until Jest 27, tests also saw what `beforeAll` had stored.
    let declaration = if cx.file.suite.version < 27 {
        format!("const {name} = {{}}{cast}{end}\n")
    } else {
        let (hook, indent) = (runner_function(cx, &mut fix, "beforeEach"), &cx.style().indent);
        format!("let {name} = {{}}{cast}{end}\n{hook}(() => {{\n{indent}{name} = {{}}{cast}{end}\n}}){end}\n")
    };
    let place = [first_declaring_statement(cx)?, first.top_statement()?].into_iter().min_by_key(|it| it.start())?;
    fix.insert_before(place, declaration).done()
}

/// In CommonJS, `this` outside any `function` is the file's exports. Arrow callbacks can share values through it.
pub fn replace_file_this(cx: &Context, file: Node) -> Option<Fix> {
    let is_file_this = |it: &Node| it.is(Kind::ThisExpression) && !it.ancestors().any(|it| it.is(Kind::Class));
    let uses: Vec<Node> = file.own_this().filter(is_file_this).collect();
    let first = uses.iter().find(|it| it.accessed().is_some()).and(uses.first())?;
    let (name, mut fix) = (cx.free_name("shared"), Fix::new());
    uses.iter().for_each(|&this| _ = fix.replace(this, &name));
    let annotation = if cx.source.is_typescript() { ": any" } else { "" };
    fix.insert_before(first.top_statement()?, format!("const {name}{annotation} = {{}}{}\n", cx.style().semicolon))
        .done()
}

/// An optional parameter would get Vitest's context in the place of its default.
pub fn withhold_context<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let withhold = |call: RunnerCall<'a>| {
        let callback = call.callback().filter(|_| call.table().is_none() && !takes_done(cx, call).is_possible())?;
        let has_optional = with_definition(cx, callback, |_, function| {
            let has_parameters = function.as_function()?.parameters().next().is_some();
            Some(has_parameters && function.required_parameters().next().is_none())
        });
        // Vitest refuses a `beforeAll` or `afterAll` whose function has any parameter.
        let may_have = || {
            let is_imported = callback.member_root().binding().is_some_and(|it| it.imported().is_some());
            let is_unknown = call.path.ends_with("All") || is_imported && callback.text() != "cleanup";
            cx.api(callback).map_or(is_unknown && callback.callee().is_none(), |path| path == "jest.useFakeTimers")
        };
        match has_optional.unwrap_or_else(may_have) {
            true if callback.inner().is_function() => Fix::new().wrap(callback, "() => (", ")()").done(),
            // As new text, so that the rules for calls get to see it.
            true => Fix::new().replace(callback, format!("() => {}()", callback.text())).done(),
            false => None,
        }
    };
    Fix::each(tests_and_hooks(cx).filter_map(withhold))
}

/// Jest drives a generator as `co` does: it awaits what is yielded.
pub fn generator_to_async<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let convert = |call: RunnerCall<'a>| {
        let is_generator = |node: &Node| node.has(Flag::Generator) && !node.has(Flag::Async);
        let callback = call.callback()?;
        let Some(function) = Some(callback.resolved()).filter(is_generator) else {
            with_definition(cx, callback, |_, function| is_generator(&function).then_some(()))?;
            let message = "Vitest passes a generator test without running it, and this one is written elsewhere";
            let help = "Make it an `async` function, with `await` for `yield`.";
            return manual(callback, message, help);
        };
        let star = cx.source.skip_trivia(function.start() + "function".len());
        let mut fix = Fix::new();
        let is_spaced = cx.source.slice(star + 1..star + 2) == " " && star > function.start() + "function".len();
        fix.make_async(function).remove(star..star + 1 + usize::from(is_spaced));
        for step in function.own_nodes().filter(|node| node.is(Kind::YieldExpression)) {
            let value = step.first_child();
            let called = value.and_then(|value| value.inner().callee()).map(Node::resolved);
            let delegates = step.text().trim_start_matches("yield").trim_start().starts_with('*');
            let Some(value) = value.filter(|_| !delegates && !called.as_ref().is_some_and(is_generator)) else {
                let message =
                    "Vitest passes a generator test without running it, and this step has no plain `await` form";
                let help = "Make the test, and the generators that it calls, `async` functions.";
                return manual(step, message, help);
            };
            let awaited = match value.inner().kind() {
                Kind::ArrayExpression => code!["await Promise.all(", value, ")"],
                Kind::ConditionalExpression | Kind::LogicalExpression | Kind::BinaryExpression => {
                    code!["await (", value, ")"]
                }
                _ => code!["await ", value],
            };
            fix.replace(step, awaited);
        }
        fix.done()
    };
    Fix::each(tests_and_hooks(cx).filter_map(convert))
}

/// The global `expect` cannot tell which of several running tests a snapshot or a count belongs to.
pub fn own_expect<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let take = |call: RunnerCall<'a>| {
        let function = call.callback().filter(|_| call.has("concurrent"))?.resolved().as_function()?;
        let needs_its_test = |node: Node| {
            node.member().is_some_and(|(_, name)| name.ends_with("Snapshot"))
                || matches!(cx.api(node), Some("expect.assertions" | "expect.hasAssertions"))
        };
        let first_use = function.descendants().find(|it| needs_its_test(*it))?;
        if call.table().is_some() {
            let message = "In a concurrent `each` test, Vitest's `expect` cannot tell which row this belongs to";
            let help = "Write `for` in the place of `each`, and take `{ expect }` as the parameter after the row.";
            return manual(first_use, message, help);
        }
        let place = function.child_of(Kind::FormalParameters).filter(|it| it.first_child().is_none())?;
        Fix::new().replace(place, format!("({})", cx.style().braces("expect"))).done()
    };
    Fix::each(tests_and_hooks(cx).filter_map(take))
}
