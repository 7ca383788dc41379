//! Factories that return nothing, a promise, or an arrow where a class is wanted.

use crate::analysis::modules::{
    ModuleCall, export_of, factory_value, loaded, mock_root, root_and_path, without_default,
};
use crate::analysis::{links_after, may_target_es5};
use crate::engine::{Context, Fix, Table, code, manual};
use crate::frameworks::Behaviour;
use crate::project::graph::{Dependency, ModuleId, Usage};
use crate::source::{Flag, Kind, LoadKind, Node};

pub const ACTIONS: Table = &[
    ("return-from-factory", return_from_factory),
    ("construct-factory-arrow", construct_factory_arrow),
    ("construct-implementation", construct_implementation),
    ("await-actual", await_actual),
    ("drop-async-from-factory", drop_async),
];

fn return_from_factory<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let call = callee.call()?;
    let factory = call.argument(1)?.as_function()?;
    let body = factory.body()?.of(Kind::FunctionBody)?;
    if body.own_nodes().any(|it| matches!(it.kind(), Kind::ReturnStatement | Kind::ThrowStatement)) {
        return None;
    }
    let mock = ModuleCall::of(cx, call)?;
    // Under Jest, a module of which nothing is read may well be `undefined`.
    let is_wanted = || !loaded(cx).uses(cx.file.graph, mock.module, |_| true).is_empty();
    let (mut fix, end) = (Fix::new(), cx.style().semicolon);
    let Some(last) = body.last_child() else {
        let is_loaded = cx.file.suite.has(Behaviour::StrictFactories)
            && factory.is(Kind::ArrowFunctionExpression)
            && loaded(cx).importers(cx.file.graph, mock.module).next().is_some();
        return is_loaded.then(|| fix.wrap(body, "(", ")").done())?;
    };
    if !cx.file.suite.has(Behaviour::StrictFactories) && !is_wanted() {
        return None;
    }
    let is_entry =
        |it: Node| it.is(Kind::LabeledStatement) && it.last_child().is_some_and(|it| it.is(Kind::ExpressionStatement));
    let is_value = |it: &Node<'a>| {
        mock_root(cx, *it).is_some_and(|it| cx.called_api(it).is_some_and(|api| api.ends_with(".fn")))
            || it.is_function()
            || matches!(it.kind(), Kind::ObjectExpression | Kind::Class)
    };
    let unread = last.declared_bindings().into_iter().filter(|it| it.references().next().is_none());
    let unused = unread.filter(|it| it.initial_value().is_some_and(|it| is_value(&it)));
    if body.children().all(is_entry) {
        for entry in body.children() {
            fix.replace(entry.last_child()?.value()?.end()..entry.end(), if entry == last { "" } else { "," });
        }
        match factory.is(Kind::ArrowFunctionExpression) {
            true => fix.wrap(body, "(", ")"),
            false => fix.wrap(body, "{ return ", code![end, " }"]),
        };
    } else if last.is(Kind::ExpressionStatement) && last.value().is_some_and(|it| is_value(&it.inner())) {
        fix.wrap(last, "return ", "");
    } else if let [name] = unused.filter(|_| !last.is(Kind::ExpressionStatement)).collect::<Vec<_>>()[..] {
        fix.insert_after(last, format!("return {}{end}", name.name()));
    } else {
        let help = "Return an object with the exports that are used.";
        fix.manual(call, "This factory returns nothing, so the module has no exports", help);
    }
    fix.done()
}

/// The paths, in a module, of what its importers call with `new`.
fn constructed(cx: &Context, module: ModuleId) -> Vec<Vec<String>> {
    let uses = loaded(cx).uses(cx.file.graph, module, |_| true).into_iter().filter(|it| it.usage == Usage::Constructed);
    uses.map(|it| without_default(it.path.iter().map(String::as_str))).collect()
}

fn as_arrow(value: Node) -> Option<Node> {
    value.resolved().of(Kind::ArrowFunctionExpression).filter(|it| !it.has(Flag::Async))
}

fn construct_factory_arrow<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let call = callee.call()?;
    let factory = call.argument(1)?.as_function()?;
    let mock = ModuleCall::of(cx, call)?;
    let mut arrows = Vec::new();
    for value in constructed(cx, mock.module).iter().filter_map(|path| factory_value(cx, factory, path)) {
        arrows.extend(as_arrow(value));
        if let Some(root) = mock_root(cx, root_and_path(cx, value).0)
            .filter(|_| cx.file.suite.has(Behaviour::ConstructsImplementations))
        {
            let links = links_after(root).into_iter();
            let setters = links.filter(|it| it.name.starts_with("mockImplementation")).filter_map(|it| it.call);
            arrows.extend(setters.chain([root]).filter_map(|it| as_arrow(it.argument(0)?)));
        }
    }
    arrows.dedup();
    (!arrows.is_empty() && !may_target_es5(cx)).then_some(())?;
    Fix::each(arrows.into_iter().filter_map(|arrow| Fix::new().arrow_to_function(arrow).done()))
}

fn construct_implementation<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let arrow =
        as_arrow(member.call().filter(|_| cx.file.suite.has(Behaviour::ConstructsImplementations))?.argument(0)?)?;
    let export = export_of(cx, member.member()?.0)?;
    constructed(cx, export.module).contains(&export.path).then(|| Fix::new().arrow_to_function(arrow).done())?
}

/// A promise of the real module spreads to nothing.
fn await_actual<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let mock = ModuleCall::of(cx, callee.call()?)?;
    let factory = mock.factory()?;
    let original = factory.parameters().next().and_then(|it| it.first_child()?.binding());
    let original_calls = original.into_iter().flat_map(|it| it.references()).filter_map(Node::call);
    let loads = original_calls.chain(cx.api_calls("vi.importActual"));
    let is_spread = |node: Node| {
        node.outer().parent_of(Kind::SpreadElement).and_then(|it| it.parent_of(Kind::ObjectExpression)).is_some()
    };
    let mut fix = Fix::new();
    for load in loads.filter(|it| it.enclosing_function() == Some(factory)) {
        if is_spread(load) || load.declared_as().is_some_and(|name| name.references().any(is_spread)) {
            fix.make_async(factory).replace_awaited(load, load);
        }
    }
    fix.done()
}

/// Jest would export the promise.
fn drop_async<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let factory = callee.call()?.argument(1)?.as_function().filter(|it| it.has(Flag::Async))?;
    let mock = ModuleCall::of(cx, callee.call()?)?;
    let is_read = |load: &Dependency| load.kind != LoadKind::Dynamic;
    loaded(cx)
        .uses(cx.file.graph, mock.module, is_read)
        .iter()
        .find(|it| it.export().is_some_and(|name| name != "then"))?;
    let mut fix = Fix::new();
    for awaited in factory.body()?.own_nodes().filter(|it| it.is(Kind::AwaitExpression)) {
        let value = awaited.value()?;
        if cx.called_api(value) != Some("jest.requireActual") {
            let message = "Jest does not wait for a factory, so the module is a promise";
            return manual(awaited, message, "Work the value out without a promise.");
        }
        fix.remove(awaited.start()..value.start());
    }
    fix.drop_async(factory).done()
}
