//! An `import()` in the code under test. Compiled for Jest it settles within the microtasks; Vitest's takes longer.

use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::loaded;
use crate::analysis::{is_native_esm, with_definition};
use crate::engine::{Context, Fix, code};
use crate::project::graph::{Dependency, ModuleId};
use crate::source::{Kind, LoadKind, Node};

const SCHEDULERS: [&str; 4] = ["nextTick", "setImmediate", "setTimeout", "queueMicrotask"];

pub fn wait_for_lazy_imports<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    if !subject_imports_lazily(cx) || is_native_esm(cx) {
        return None;
    }
    let awaited =
        |statement: Node<'a>| statement.of(Kind::ExpressionStatement)?.value()?.of(Kind::AwaitExpression)?.value();
    let flushes = |statement: Node<'a>| awaited(statement).is_some_and(|it| is_flush(cx, it, 0));
    let mut fix = Fix::new();
    for statement in cx.source.nodes_of(Kind::ExpressionStatement).filter(|it| flushes(*it)) {
        if statement.parent().is_some_and(Node::is_block) && !statement.next_sibling().is_some_and(flushes) {
            let vi = vi(cx, &mut fix);
            fix.insert_after(statement, code!["await ", vi, ".dynamicImportSettled()", cx.style().semicolon]);
        }
    }
    fix.done()
}

/// Whether a module that the test loads has an `import()`, or one next to it has one that is no lazy component.
fn subject_imports_lazily(cx: &Context) -> bool {
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let runs = |module: &ModuleId| graph.path(*module).is_some() && !loaded.is_mocked(*module);
    let loads = |file: ModuleId| graph.edges(file).filter(|it| it.0.kind != LoadKind::Type).map(|it| it.1).filter(runs);
    let lazy = |file: ModuleId| {
        let facts = graph.facts(file);
        facts.dependencies.iter().filter(|it| it.kind == LoadKind::Dynamic && facts.api.is_empty())
    };
    let is_component = |load: &Dependency| load.uses.iter().map(|it| &it.path).eq([&["default"]]);
    loads(cx.file.module).any(|it| lazy(it).next().is_some() || loads(it).flat_map(lazy).any(|it| !is_component(it)))
}

/// Whether a promise does nothing but let a turn pass.
fn is_flush<'a>(cx: &Context<'a>, promise: Node<'a>, depth: usize) -> bool {
    let promise = promise.without_await();
    let Some(callee) = promise.callee().filter(|_| depth < 3) else { return false };
    let last_name = |node: Node<'a>| node.member().map(|it| it.1).or(node.name()).unwrap_or_default();
    if callee.is_global("Promise") {
        let Some(executor) = promise.argument(0).map(Node::inner) else { return false };
        let scheduler = executor.as_function().map_or(Some(executor), |it| only_expression(it)?.callee());
        return scheduler.is_some_and(|it| SCHEDULERS.contains(&last_name(it)));
    }
    if callee.member().is_some_and(|(object, name)| object.is_global("Promise") && name == "resolve") {
        return promise.argument(0).is_none();
    }
    match callee.binding().and_then(|it| it.imported()) {
        Some(imported) if cx.file.graph.path(cx.resolve(&imported.specifier)).is_none() => {
            cx.file.libraries.is(&imported.specifier, "flushes")
                || imported.name.is_some_and(|it| it == "flushPromises")
        }
        _ => with_definition(cx, callee, |home, function| {
            let inside = only_expression(function.as_function()?)?;
            // A statement of this file that awaits is dealt with where it stands.
            let is_own_statement = home.file.module == cx.file.module && inside.as_statement().is_some();
            (!is_own_statement && is_flush(home, inside, depth + 1)).then_some(())
        })
        .is_some(),
    }
}

fn only_expression(function: Node) -> Option<Node> {
    let body = function.body()?;
    match body.is(Kind::FunctionBody) {
        true => body.first_child().filter(|it| it.next_sibling().is_none())?.value().map(Node::inner),
        false => Some(body.inner()),
    }
}
