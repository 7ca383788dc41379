//! Which mock a load gets: after a reset, after a second `doMock`, and from a root `__mocks__` folder.

use std::collections::BTreeSet;

use crate::actions::imports::{has_commonjs_support, top_imports};
use crate::analysis::modules::{ModuleCall, UNMOCKING, loaded};
use crate::analysis::{
    Block, declaration_around, first_declaring_statement, is_in_hook_of, runs_before, runs_in_collection, setup_uses,
};
use crate::engine::{Context, Fix};
use crate::project::graph::{Dependency, Target};
use crate::source::{Kind, LoadKind, Node};

pub fn reset_before_do_mock<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let mocks = ModuleCall::all(cx, &["vi.mock", "vi.doMock"]);
    let resets: Vec<Node> = cx.api_calls("vi.resetModules").collect();
    let mut fix = Fix::new();
    let mut served = Vec::new();
    for mock in mocks.iter().filter(|it| it.api == "vi.doMock") {
        let home = mock.call.enclosing_function();
        let runs_once = runs_in_collection(cx, mock.call)
            || declaration_around(cx, mock.call)
                .is_some_and(|it| it.kind == Block::Test && it.table().is_none() || it.path == "beforeAll");
        let others = mocks.iter().filter(|it| it.module == mock.module && it.call != mock.call);
        let rivals = others.filter(|it| it.api == "vi.mock" || it.call.start() < mock.call.start() || !runs_once);
        let rivals: Vec<Node> = rivals.map(|it| it.call).collect();
        let own_rival = rivals.iter().rfind(|it| it.enclosing_function() == home && it.start() < mock.call.start());
        let is_reset = |&reset: &Node<'a>| match own_rival {
            Some(rival) => reset.enclosing_function() == home && reset.start() > rival.start(),
            None => {
                reset.enclosing_function() == home
                    || ["beforeEach", "afterEach"].iter().any(|hook| is_in_hook_of(cx, reset, hook, mock.call))
                    || runs_before(cx, reset, mock.call) && !runs_in_collection(cx, reset)
            }
        };
        let is_served = own_rival.is_none() && (served.contains(&home) || setup_uses(cx, "vi.resetModules"));
        if (runs_once && rivals.is_empty()) || is_served || resets.iter().any(is_reset) {
            continue;
        }
        served.push(home);
        match mock.call.statement().filter(|it| it.enclosing_function() == home) {
            Some(statement) => fix.insert_before(statement, format!("jest.resetModules(){}", cx.style().semicolon)),
            None => fix.replace(mock.call.callee()?, "jest.resetModules().doMock"),
        };
    }
    fix.done()
}

/// After `resetModules`, Vitest serves the same mock and Jest makes a new one, which the file's imports know nothing of.
pub fn keep_mocks_across_resets<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    (cx.uses_api("vi.resetModules") || cx.uses_api("jest.resetModules") || setup_uses(cx, "vi.resetModules"))
        .then_some(())?;
    let (again, loaded) = (ModuleCall::all(cx, &["vi.doMock"]), loaded(cx));
    let resets_like_jest = has_commonjs_support(cx);
    let at_start = cx.source.loads().filter(|it| runs_in_collection(cx, it.node) && it.kind != LoadKind::Type);
    let held = at_start.filter_map(|it| it.specifier());
    let mut lines: Vec<String> = Vec::new();
    for specifier in held.filter(|_| !resets_like_jest) {
        let module = cx.resolve(&specifier);
        let is_manual = cx.file.graph.manual_mock(&specifier, module).is_some();
        let is_kept = loaded.mocked.iter().any(|it| it.module == module && (it.has_factory || !is_manual));
        let path = cx.style().string(&specifier);
        let line = format!("jest.setMock({path}, jest.requireMock({path})){}", cx.style().semicolon);
        if is_kept && !again.iter().any(|it| it.module == module) && !lines.contains(&line) {
            lines.push(line);
        }
    }
    lines.first()?;
    let comment = "// The same mocks are served after `jest.resetModules()`.";
    Fix::new().insert_before(first_declaring_statement(cx)?, format!("{comment}\n{}\n", lines.join("\n"))).done()
}

pub fn unmock_root_mocks<'a>(cx: &Context<'a>, root: Node<'a>) -> Option<Fix> {
    let graph = cx.file.graph;
    graph.has_manual_mocks().then_some(())?;
    let (loaded, unmocked) = (loaded(cx), ModuleCall::all(cx, &UNMOCKING));
    let calls = || graph.with_setup(cx.file.module).into_iter().flat_map(|file| graph.api_edges(file));
    let applies_unasked = |(_, load, module): &(_, &Dependency, _)| {
        graph.named_mock(&load.specifier).is_some_and(|mock| mock != *module)
            && !matches!(graph.target(*module), Target::Builtin(_))
            && !unmocked.iter().any(|it| it.module == *module && it.is_top_level())
            && !calls().any(|(call, it)| it == *module && call.api == "vi.mock")
    };
    let names: BTreeSet<&str> =
        loaded.edges(graph).filter(applies_unasked).map(|(_, load, _)| load.specifier.as_str()).collect();
    names.first()?;
    let lines: Vec<String> =
        names.iter().map(|name| format!("jest.unmock({}){}", cx.style().string(name), cx.style().semicolon)).collect();
    let imports = top_imports(cx);
    let next = root.children().find(|it| {
        it.as_load().is_none() && !it.is(Kind::Directive) && !imports.iter().any(|import| import.statement == *it)
    })?;
    Fix::new().insert_before(next, lines.join("\n") + "\n").done()
}
