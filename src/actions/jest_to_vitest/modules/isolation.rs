//! Fresh copies of modules: `isolateModules`, and mocks after `resetModules`.

use super::requires::becomes_import;
use super::variable_name;
use crate::actions::Table;
use crate::actions::jest_to_vitest::commonjs::loaders::Loaders;
use crate::actions::jest_to_vitest::commonjs::support_function;
use crate::actions::jest_to_vitest::vi;
use crate::analysis::modules::importers::loaded;
use crate::analysis::modules::mock_calls::{MOCKING, ModuleCall, UNMOCKING};
use crate::analysis::suite_calls::{Block, runner_callback};
use crate::engine::{Code, Context, Fix, code, shifted};
use crate::source::{Flag, Kind, LoadKind, Node, Span};

pub const ACTIONS: Table = &[("isolate-modules", isolate_modules), ("mock-again-after-reset", mock_again_after_reset)];

fn isolate_modules(cx: &Context, member: Node) -> Option<Fix> {
    let (call, mut fix) = (member.call()?, Fix::new());
    let callback = call.argument(0)?;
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
        (Some(statement), _) if statement.parent()?.is_block() => {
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
        _ => fix
            .manual(
                call,
                "Vitest has no `isolateModules`",
                "Call `vi.resetModules()`, then `await import()` the module.",
            )
            .keep(member),
    };
    fix.done()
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

fn mock_again_after_reset(cx: &Context, _: Node) -> Option<Fix> {
    let resets: Vec<Node> = cx.api_calls("jest.resetModules").collect();
    let first_reset = resets.first()?;
    let (graph, loaded, loaders) = (cx.file.graph, loaded(cx), Loaders::of(cx));
    let is_late = |node: Node| {
        ModuleCall::around(cx, node).is_none() && (node.enclosing_function().is_some() || node.id > first_reset.id)
    };
    let late = cx.source.loads().filter(|load| load.kind == LoadKind::Dynamic && is_late(load.node));
    let loaded_late = loaded.behind(graph, late.filter_map(|load| Some(cx.resolve(&load.specifier()?))));
    let all = ModuleCall::all(cx, &[&MOCKING[..], &UNMOCKING[..]].concat());
    // A module that tests mock in other ways too is theirs to manage.
    let is_only_call = |mock: &ModuleCall| all.iter().filter(|other| other.module == mock.module).count() == 1;
    let stale = all.iter().filter(|mock| {
        MOCKING.contains(&mock.api)
            && lasting_scope(cx, mock).is_some()
            && loaded_late.contains(mock.module)
            && is_only_call(mock)
            && mock.factory().is_none_or(holds_state)
            && (mock.has_factory() || graph.manual_mock(&mock.specifier, mock.module).is_none())
            && !loaders.is_required(cx, mock.module)
    });
    let mut fix = Fix::new();
    let mut calls = Vec::new();
    for mock in stale {
        let factory =
            mock.call.argument(1).map(|it| code![", ", shared_factory(cx, &mut fix, mock, it)]).unwrap_or_default();
        let call = code![vi(cx, &mut fix), ".doMock(", mock.path.text(), factory, ")", cx.style().semicolon];
        calls.push((mock.call, lasting_scope(cx, mock)?, call));
    }
    for reset in resets {
        // A reset that runs before the mock is made, or along with it, leaves it fresh.
        let follows = |mock: Node| reset.enclosing_function() != mock.enclosing_function() || reset.id > mock.id;
        let wanted = calls.iter().filter(|(mock, scope, _)| scope.contains(reset) && follows(*mock));
        let again = Code::join(wanted.map(|(.., call)| call.clone()), "\n");
        if again.is_empty() {
            continue;
        }
        if fix.run_after(reset, again).is_none() {
            fix.manual(
                reset,
                "After a reset Jest makes each mock anew, and Vitest keeps the first",
                "Repeat each mock with `vi.doMock` after this call.",
            );
        }
    }
    fix.done()
}

/// The file or `describe` block for all of whose tests this mock is made once.
fn lasting_scope<'a>(cx: &Context<'a>, mock: &ModuleCall<'a>) -> Option<Node<'a>> {
    let block = mock.call.as_statement()?.parent()?;
    let Some(function) = block.parent() else { return Some(block) };
    let is_local = |node: Node| {
        node.binding().is_some_and(|it| function.contains(it.identifier) && !mock.call.contains(it.identifier))
    };
    match runner_callback(cx, function)? {
        owner if owner.kind == Block::Suite => Some(block),
        owner if owner.path == "beforeAll" && !mock.call.descendants().any(is_local) => {
            owner.call.statement()?.parent()
        }
        _ => None,
    }
}

/// Whether a second run of the factory could give something that tests can tell from the first.
fn holds_state(factory: Node) -> bool {
    factory.own_nodes().any(|node| match node.kind() {
        Kind::CallExpression | Kind::NewExpression | Kind::ArrayExpression | Kind::VariableDeclaration => true,
        Kind::ObjectExpression => node.returned_by().is_none(),
        Kind::IdentifierReference => {
            node.binding().is_none_or(|it| it.is_reassigned() || node.accessed().is_some())
                && !node.is_global("undefined")
        }
        _ => false,
    })
}

/// The factory itself if it is short. Else it becomes a function declaration, which a hoisted call can name.
fn shared_factory(cx: &Context, fix: &mut Fix, mock: &ModuleCall, factory: Node) -> Code {
    let (Some(function), Some(statement)) =
        (factory.as_function().filter(|it| cx.source.is_multiline(*it) && mock.is_top_level()), mock.call.statement())
    else {
        return factory.dedented();
    };
    let Some(body) = function.body() else { return code![factory] };
    let (name, style) = (cx.free_name(&format!("{}Mock", variable_name(&mock.specifier))), cx.style());
    let block = match body.is(Kind::FunctionBody) {
        true => body.dedented(),
        false => code!["{", code!["\nreturn ", body.bare(), style.semicolon].indented(&style.indent), "\n}"],
    };
    let head = if function.has(Flag::Async) { "async function " } else { "function " };
    fix.replace(mock.path.end()..mock.call.end() - 1, code![", ", &name]);
    fix.insert_after(statement, code![head, &name, "() ", block]);
    code![name]
}
