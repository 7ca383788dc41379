//! Mocks after `resetModules`: Jest makes each anew, and Vitest keeps the first.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::additions::variable_name;
use super::repeated::factory_as_written_here;
use crate::actions::jest_to_vitest::commonjs::loaders::Loaders;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{
    MOCKING, ModuleCall, StandIn, UNMOCKING, loaded, loaded_late, specifier_of, stand_in, with_factory_call,
};
use crate::analysis::{Block, declaration_around, declarations, runner_callback};
use crate::answer::Answer;
use crate::engine::{Code, Context, Fix, code};
use crate::project::graph::ModuleId;
use crate::source::{Flag, Kind, Node, NodeId};

const REPEAT: &str = "Repeat each mock with `vi.doMock` after this call.";

/// All of the file's resets, at the first of them: one fix serves them all.
fn resets_from<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Vec<Node<'a>>> {
    struct First(Option<NodeId>);
    let resets = || cx.api_calls("jest.resetModules");
    let first = cx.memo(|| First(resets().next().map(|it| it.id))).0;
    (first == Some(member.call()?.id)).then(|| resets().collect())
}

pub fn mock_again_after_reset<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (resets, first_reset) = (resets_from(cx, member)?, member.call()?);
    let (graph, loaded, loaders) = (cx.file.graph, loaded(cx), Loaders::of(cx));
    let loaded_late = loaded.behind(graph, loaded_late(cx, first_reset));
    let all = ModuleCall::all(cx, &[&MOCKING[..], &UNMOCKING[..]].concat());
    let stale = all.iter().filter(|mock| {
        MOCKING.contains(&mock.api)
            && lasting_scope(cx, mock).is_some()
            && loaded_late.contains(mock.module)
            && mock.factory().is_none_or(holds_state)
            && (mock.has_factory() || graph.manual_mock(&mock.specifier, mock.module).is_none())
            && !loaders.is_required(cx, mock.module)
    });
    let mut fix = Fix::new();
    let mut calls = Vec::new();
    let others =
        |module: ModuleId, mock: NodeId| all.iter().filter(move |it| it.module == module && it.call.id != mock);
    for mock in stale {
        let overrides: Vec<Node> = others(mock.module, mock.call.id).map(|it| it.call).collect();
        match is_overridden_by_each(cx, &overrides) {
            Answer::Yes => {}
            Answer::Unknown => continue,
            Answer::No => {
                let name = &mock.specifier;
                let message = format!("After a reset Jest makes the mock of `{name}` anew, and Vitest keeps the last");
                let help = "Call `vi.doMock` after each reset, with the factory that the next test needs.";
                fix.note(mock.call, message, help);
                continue;
            }
        }
        let factory =
            mock.call.argument(1).map(|it| code![", ", shared_factory(cx, &mut fix, mock, it)]).unwrap_or_default();
        let call = code![vi(cx, &mut fix), ".doMock(", mock.path.text(), factory, ")", cx.style().semicolon];
        calls.push((mock.call, lasting_scope(cx, mock)?, overrides, call));
    }
    for reset in resets {
        // A reset that runs before the mock is made, or along with it, leaves it fresh.
        let follows = |mock: Node| reset.enclosing_function() != mock.enclosing_function() || reset.id > mock.id;
        let wanted = calls.iter().filter(|(mock, scope, overrides, _)| {
            let is_overridden = overrides.iter().any(|it| it.enclosing_function() == reset.enclosing_function());
            scope.contains(reset) && follows(*mock) && !is_overridden
        });
        let again = Code::join(wanted.map(|(.., call)| call.clone()), "\n");
        if !again.is_empty() {
            run_after(&mut fix, reset, again);
        }
    }
    fix.done()
}

/// Whether, from the first test that mocks a module in its own way, every test does. The file's mock can then be
/// repeated after a reset without undoing what a test left behind. Unknown where a hook or a helper has a call.
fn is_overridden_by_each<'a>(cx: &Context<'a>, overrides: &[Node<'a>]) -> Answer {
    let test_of = |call: &Node<'a>| Some(declaration_around(cx, *call).filter(|it| it.kind == Block::Test)?.call.id);
    let Some(tests) = overrides.iter().map(test_of).collect::<Option<BTreeSet<NodeId>>>() else {
        return Answer::Unknown;
    };
    let Some(&first) = tests.first() else { return Answer::Yes };
    let mut later = declarations(cx).into_iter().filter(|it| it.kind == Block::Test && it.call.id > first);
    later.all(|it| tests.contains(&it.call.id)).into()
}

/// The same for the mocks of set-up files and helpers. The calls are written as Jest's, for the other rules to convert.
pub fn inherit_mocks_after_reset<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (resets, first_reset) = (resets_from(cx, member)?, member.call()?);
    let (graph, loaded, loaders) = (cx.file.graph, loaded(cx), Loaders::of(cx));
    let loaded_late = loaded.behind(graph, loaded_late(cx, first_reset));
    let (mut fix, mut calls, mut seen) = (Fix::new(), Vec::new(), FxHashSet::default());
    for module in loaded.mocked.iter().map(|it| it.module).filter(|it| loaded_late.contains(*it) && seen.insert(*it)) {
        if loaded.mocks_of(module).any(|it| it.file == cx.file.module) || loaders.is_required(cx, module) {
            continue;
        }
        let specifier = specifier_of(cx, module);
        let factory = match stand_in(cx, module) {
            StandIn::Automock => Some(String::new()),
            StandIn::Factory(file)
                if with_factory_call(cx, file, module, |_, it| it.factory().map(holds_state)) == Some(true) =>
            {
                factory_as_written_here(cx, file, module).map(|it| format!(", {it}"))
            }
            _ => continue,
        };
        if let Some(factory) = factory {
            calls.push(format!("jest.doMock({}{factory}){}", cx.style().string(&specifier), cx.style().semicolon));
        } else {
            let message =
                format!("After this reset Jest makes the mock of `{specifier}` anew, and Vitest keeps the first");
            fix.note(first_reset, message, REPEAT);
        }
    }
    for reset in resets.into_iter().filter(|_| !calls.is_empty()) {
        run_after(&mut fix, reset, code![calls.join("\n")]);
    }
    fix.done()
}

fn run_after(fix: &mut Fix, reset: Node, calls: Code) {
    if fix.run_after(reset, calls).is_none() {
        fix.manual(reset, "After a reset Jest makes each mock anew, and Vitest keeps the first", REPEAT);
    }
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
