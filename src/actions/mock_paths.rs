//! Says which export of a module an expression stands for, and what a factory puts there.

use super::load_time::without_default;
use super::mock_calls::{MOCKING, ModuleCall, chain_start};
use crate::engine::Context;
use crate::project::graph::ModuleId;
use crate::source::{Binding, Kind, Node};

/// How many names and members are followed.
const MOST_STEPS: usize = 12;

#[derive(Clone, PartialEq)]
pub struct Export<'a> {
    pub module: ModuleId,
    /// Without a leading `default`.
    pub path: Vec<String>,
    /// The name that the file imports it under, if the way to it starts at one.
    pub import: Option<Binding<'a>>,
}

/// What an expression is a member of, and by which names, seen through aliases and `mocked()`.
pub fn root_and_path<'a>(cx: &Context<'a>, node: Node<'a>) -> (Node<'a>, Vec<String>) {
    let (mut node, mut path) = (node, Vec::new());
    for _ in 0..MOST_STEPS {
        node = chain_start(node);
        let name = node.binding().filter(|name| name.imported().is_none());
        node = if let Some((object, name)) = node.member() {
            path.insert(0, name.to_string());
            object
        } else if let Some(value) = name.and_then(Binding::constant_value) {
            value
        } else if let Some((object, key)) = name.and_then(Binding::destructured) {
            path.insert(0, key.into());
            object
        } else if let Some(inner) =
            node.argument(0).filter(|_| matches!(cx.called_api(node), Some("jest.mocked" | "vi.mocked")))
        {
            inner
        } else if let Some(value) = node.of(Kind::AwaitExpression).and_then(Node::value) {
            value
        } else if let Some(value) = node
            .argument(0)
            .filter(|_| cx.called_api(node) == Some("vi.hoisted"))
            .and_then(|it| it.returned_values().pop())
        {
            value
        } else if let Some(value) =
            node.of(Kind::ObjectExpression).zip(path.first()).and_then(|(object, key)| object.property(key)?.value())
        {
            path.remove(0);
            value
        } else {
            break;
        };
    }
    (node, path)
}

pub fn export_of<'a>(cx: &Context<'a>, node: Node<'a>) -> Option<Export<'a>> {
    let (root, path) = root_and_path(cx, node);
    let path = path.iter().map(String::as_str);
    if let Some((name, imported)) = root.binding().and_then(|name| Some((name, name.imported()?))) {
        let path = without_default(imported.name.as_deref().into_iter().chain(path));
        return Some(Export { module: cx.resolve(&imported.specifier), path, import: Some(name) });
    }
    let required = || ModuleCall::of(cx, root).filter(|it| it.api == "jest.requireMock").map(|it| it.module);
    let module = root.as_load().and_then(|load| Some(cx.resolve(&load.specifier()?))).or_else(required);
    let mut export =
        module.map(|module| Export { module, path: Vec::new(), import: None }).or_else(|| handed_on(cx, root))?;
    export.path = without_default(export.path.iter().map(String::as_str).chain(path));
    Some(export)
}

/// The export as which a factory hands on one of the file's own mocks, as it is or in a function that calls it.
fn handed_on<'a>(cx: &Context<'a>, mock: Node<'a>) -> Option<Export<'a>> {
    let name = super::mock_calls::chain_end(mock).declared_as()?;
    name.value_references().find_map(|reference| {
        let (call, factory) = ModuleCall::around(cx, reference)?;
        let value = reference.call().and_then(|call| call.returned_by()).unwrap_or(reference).outer();
        let property = |node: &Node<'a>| node.parent_of(Kind::ObjectProperty)?.parent().map(Node::outer);
        let nesting: Vec<Node> = std::iter::successors(Some(value), property).collect();
        nesting.last()?.returned_by().filter(|it| *it == factory)?;
        let keys: Vec<_> = nesting.iter().rev().filter_map(|node| node.parent()?.key()).collect();
        Some(Export { module: call.module, path: without_default(keys.iter().map(|key| &**key)), import: None })
    })
}

/// The expression that a factory has at a path.
pub fn factory_value<'a>(cx: &Context<'a>, factory: Node<'a>, path: &[String]) -> Option<Node<'a>> {
    let follow = |start: Node<'a>| {
        path.iter().try_fold(start, |object, key| {
            root_and_path(cx, object).0.of(Kind::ObjectExpression)?.property(key)?.value()
        })
    };
    let whole = factory.returned_values().pop()?;
    let default = whole.resolved().of(Kind::ObjectExpression).and_then(|it| it.property("default")?.value());
    default.and_then(follow).or_else(|| follow(whole))
}

/// The file's own mock of a module, made for all its tests.
pub fn top_level_mock<'a>(cx: &Context<'a>, module: ModuleId) -> Option<ModuleCall<'a>> {
    ModuleCall::all(cx, &MOCKING).into_iter().find(|mock| mock.module == module && mock.is_top_level())
}
