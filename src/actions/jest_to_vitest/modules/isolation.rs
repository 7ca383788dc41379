//! `isolateModules`, which gives its callback fresh copies of modules.

use super::requires::becomes_import;
use crate::actions::jest_to_vitest::commonjs::loaders::Loaders;
use crate::actions::jest_to_vitest::commonjs::support_file::support_function;
use crate::analysis::modules::ModuleCall;
use crate::engine::{Code, Context, Fix, code, shifted};
use crate::source::{Flag, Kind, LoadKind, Node, Span};

pub fn isolate_modules(cx: &Context, member: Node) -> Option<Fix> {
    let mut fix = Fix::new();
    let Some((call, callback)) = member.call().and_then(|call| Some((call, call.argument(0)?))) else {
        return report(member, member);
    };
    let loaders = Loaders::of(cx);
    let imports = |node: Node| node.is(Kind::ImportExpression) || becomes_import(cx, node);
    if loaders.is_native_file(cx) || loaders.has_commonjs_source && !callback.resolved().descendants().any(imports) {
        let name = support_function(cx, &mut fix, "isolateModules");
        return fix.replace(member, name).done();
    }
    let whole = call.with_await();
    let (end, waits) = (cx.style().semicolon, whole != call);
    let reset = code![member.member()?.0.text(), ".resetModules()", end];
    let steps = callback.as_function().filter(|it| waits || !it.has(Flag::Async)).and_then(|it| inlined(cx, it, whole));
    let steps = steps.unwrap_or_else(|| {
        let (open, close) = if callback.is_function() { ("(", ")()") } else { ("", "()") };
        let guard = if end.is_empty() && !waits && callback.is_function() { ";" } else { "" };
        code![guard, if waits { "await " } else { "" }, open, callback.dedented(), close, end]
    });
    let after = if loads_outside_isolation(cx) { code!["\n", reset.clone()] } else { Code::default() };
    let statements = code![reset, "\n", steps, after];
    match (whole.as_statement(), whole.returned_by()) {
        (Some(statement), _) if statement.parent().is_some_and(Node::is_block) => {
            fix.replace(statement, statements.indented(statement.indent()))
        }
        (_, Some(function)) if function.body() == Some(whole.outer()) => {
            if callback.inner().has(Flag::Async) && !waits {
                return fix.make_async(function).replace(call, code!["await ", call]).done();
            }
            fix.replace_expression_body(function, statements)
        }
        (_, Some(function)) if callback.inner().has(Flag::Async) => {
            let statement = whole.statement()?;
            fix.make_async(function).replace(statement, code!["await ", call, end])
        }
        _ => return report(member, call),
    };
    fix.done()
}

fn report(member: Node, at: Node) -> Option<Fix> {
    let help = "Call `vi.resetModules()`, then `await import()` the module.";
    Fix::new().manual(at, "Vitest has no `isolateModules`", help).keep(member).done()
}

/// The callback's statements, if they mean the same outside it.
fn inlined(cx: &Context, callback: Node, call: Node) -> Option<Code> {
    let body = callback.body()?;
    if !body.is(Kind::FunctionBody) {
        let guard = if cx.style().semicolon.is_empty() && body.text().starts_with(['(', '[']) { ";" } else { "" };
        return Some(code![guard, body.dedented(), cx.style().semicolon]);
    }
    if body.own_nodes().any(|node| node.is(Kind::ReturnStatement)) {
        return None;
    }
    let declarations =
        body.children().filter(|it| matches!(it.kind(), Kind::VariableDeclaration | Kind::Function | Kind::Class));
    let names: Vec<&str> = declarations.flat_map(Node::declared_bindings).map(|it| it.name()).collect();
    let scope = call.enclosing_function().unwrap_or(cx.source.root());
    let is_taken = |node: Node| {
        !body.contains(node) && !node.is(Kind::IdentifierName) && node.name().is_some_and(|it| names.contains(&it))
    };
    if !names.is_empty() && scope.descendants().any(is_taken) {
        return Some(shifted(body, callback.indent(), ""));
    }
    let inside = cx.source.slice(body.start() + 1..body.end() - 1);
    let start = body.start() + 1 + inside.len() - inside.trim_start().len();
    Some(shifted(Span::new(start, start + inside.trim().len()), cx.source.indent_at(start), ""))
}

/// Whether a later load could be given the isolated copy, which Jest threw away.
fn loads_outside_isolation(cx: &Context) -> bool {
    struct Answer(bool);
    let answer = cx.memo(|| {
        let is_isolated = |node: Node| {
            node.ancestors().any(|it| cx.called_api(it).is_some_and(|api| api.starts_with("jest.isolateModules")))
        };
        let lazy =
            cx.source.loads().filter(|load| load.kind != LoadKind::Type && load.node.enclosing_function().is_some());
        let is_of_project = |specifier: &str| cx.file.graph.path(cx.resolve(specifier)).is_some();
        let mut lazy = lazy.filter(|load| load.specifier().is_some_and(|it| is_of_project(&it)));
        Answer(lazy.any(|load| !is_isolated(load.node) && ModuleCall::around(cx, load.node).is_none()))
    });
    answer.0
}
