//! What tests are handed and what they return. Jest takes any spare parameter for `done`.

use super::support::STUBS;
use crate::actions::rename::replace_reference;
use crate::analysis::{Block, RunnerCall, chain_origin, declarations, with_definition};
use crate::engine::{Context, Fix, code, manual};
use crate::source::{Flag, Kind, Node, Span};

pub fn test_context<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    Fix::each(declarations(cx).into_iter().filter(|it| it.kind != Block::Suite && !it.has("each")).filter_map(|it| {
        let parameter = it.function()?.parameters().nth(usize::from(it.has("for")))?;
        drop_context(cx, parameter.of(Kind::FormalParameter)?)
    }))
}

fn drop_context<'a>(cx: &Context<'a>, parameter: Node<'a>) -> Option<Fix> {
    let pattern = parameter.first_child()?;
    let mut uses: Vec<(Node, String)> = Vec::new();
    for name in pattern.declared_bindings() {
        let key = name.identifier.parent().and_then(Node::key);
        uses.extend(name.references().map(|reference| match (&key, reference.accessed()) {
            (Some(key), _) => (reference, key.to_string()),
            (None, Some((member, key))) => (member, key.into()),
            (None, None) => (reference, String::new()),
        }));
    }
    let mut fix = Fix::new();
    for (node, key) in uses {
        match key.as_str() {
            "expect" if node.text() == "expect" => {}
            "expect" => replace_reference(&mut fix, node, "expect"),
            "onTestFinished" => {
                STUBS.call_in_hook(&mut fix, "afterEach", "finishTest");
                let function = STUBS.function(cx, &mut fix, node, "onTestFinished");
                replace_reference(&mut fix, node, &function);
            }
            _ => {
                let help = "Keep shared values in variables, and choose `test.skip` before the test is declared.";
                let message = "Jest hands a test no context, and would wait for this to be called as `done`";
                return manual(parameter, message, help);
            }
        }
    }
    let list = parameter.parent()?;
    match parameter.previous_sibling() {
        Some(previous) => fix.remove(previous.end()..list.last_child()?.end()),
        None => fix.replace(list, "()"),
    };
    fix.done()
}

pub fn table_rows<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    Fix::each(declarations(cx).into_iter().filter_map(|it| if it.has("for") { whole_rows(it) } else { pad_rows(it) }))
}

/// `for` hands over a row whole, and `each` spreads it.
fn whole_rows(test: RunnerCall) -> Option<Fix> {
    let (table, parameter) = (test.table()?, test.function()?.parameters().next()?);
    let pattern = parameter.first_child()?;
    let rows = table.resolved().of(Kind::ArrayExpression).map(|table| table.children().map(Node::resolved));
    let is_other = |row: Node| {
        use Kind::*;
        row.string().is_some() || matches!(row.kind(), ObjectExpression | NumericLiteral | BooleanLiteral | NullLiteral)
    };
    let has_other_rows = rows.clone().is_some_and(|mut rows| rows.any(is_other));
    if table.is(Kind::TemplateLiteral) || pattern.is(Kind::ObjectPattern) || has_other_rows {
        return None;
    }
    let mut fix = Fix::new();
    let is_plain = pattern.is(Kind::ArrayPattern)
        && parameter.span() == pattern.span()
        && !pattern.text().replace(' ', "").contains(",,")
        && !pattern.text().replace(' ', "").starts_with("[,");
    let width = pattern.children().count();
    let is_short = |row: Node| row.is(Kind::ArrayExpression) && row.children().count() < width;
    if is_plain && !rows.clone().is_some_and(|mut rows| rows.any(is_short)) {
        fix.replace(pattern, Span::new(pattern.start() + 1, pattern.end() - 1));
    } else if rows.is_some_and(|mut rows| rows.all(|row| row.is(Kind::ArrayExpression))) {
        let is_bare = parameter.parent()?.span() == parameter.span();
        fix.wrap(parameter, if is_bare { "(..." } else { "..." }, if is_bare { ")" } else { "" });
    } else {
        let cast = if table.source.is_typescript() { " as const" } else { "" };
        fix.replace(table, code![table.operand(), ".map((row) => [row]", cast, ")"]);
    }
    fix.done()
}

/// Where a row is short of the parameters, Vitest passes `undefined`, and Jest passes `done`.
fn pad_rows(test: RunnerCall) -> Option<Fix> {
    let table = test.table().filter(|_| test.kind == Block::Test)?.resolved().of(Kind::ArrayExpression)?;

    let width = test.function()?.required_parameters().count();
    let mut fix = Fix::new();
    for row in table.children().map(Node::inner) {
        let count = row.of(Kind::ArrayExpression)?.children().count();
        if count < width && row.child_of(Kind::SpreadElement).is_none() {
            fix.append_items(row, vec!["undefined".into(); width - count]);
        }
    }
    fix.done()
}

/// Jest fails a test that returns anything but a promise.
pub fn test_result<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let is_harmless = |value: Node<'a>| {
        let gives_nothing = || {
            with_definition(cx, value.callee()?, |_, function| {
                Some(function.is_function() && (function.has(Flag::Async) || function.returned_values().is_empty()))
            })
        };
        let start = chain_origin(value);
        let mut names = [Some(start), start.callee()].into_iter().flatten();
        let api = cx.called_api(start).or(cx.api(start));
        api.is_some_and(|path| path.starts_with("expect") || path.starts_with("assert"))
            || value.method_call().is_some_and(|(_, name)| ["then", "catch", "finally", "forEach"].contains(&name))
            || names.any(|it| it.is_global("Promise") || it.is_global("undefined"))
            || value.text().starts_with("void ")
            || gives_nothing() == Some(true)
    };
    let tests = declarations(cx).into_iter().filter(|it| it.kind == Block::Test).filter_map(RunnerCall::function);
    let returning = tests
        .filter(|test| !test.has(Flag::Async) && !test.returned_values().into_iter().all(|it| is_harmless(it.inner())));
    Fix::each(returning.filter_map(|test| Fix::new().make_async(test).done()))
}
