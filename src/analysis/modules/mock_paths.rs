//! Says which export of a module an expression stands for, and what a factory puts there.

use rustc_hash::FxHashMap;

use super::load_time::{LONGEST_PATH, RESULT, without_default};
use super::mock_calls::{MOCKING, ModuleCall, chain_start, mock_root};
use crate::analysis::chains::links_after;
use crate::engine::Context;
use crate::project::graph::ModuleId;
use crate::source::{Binding, Kind, Node, NodeId};

/// How many names and members are followed.
const MOST_STEPS: usize = 12;
/// How many parts of a factory are looked at, since they may refer to each other.
const MOST_PARTS: usize = 2000;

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

/// The export as which a factory hands on one of the file's own mocks.
fn handed_on<'a>(cx: &Context<'a>, mock: Node<'a>) -> Option<Export<'a>> {
    struct Places(FxHashMap<NodeId, (ModuleId, Vec<String>)>);
    let places = cx.memo(|| {
        let mut places = FxHashMap::default();
        for call in ModuleCall::all(cx, &MOCKING) {
            let mut open: Vec<(Node, Vec<String>)> =
                call.factory().into_iter().flat_map(Node::returned_values).map(|it| (it, Vec::new())).collect();
            for _ in 0..MOST_PARTS {
                let Some((value, path)) = open.pop() else { break };
                let value = root_and_path(cx, value).0;
                if mock_root(cx, value).is_some() {
                    places.entry(value.id).or_insert((call.module, without_default(path.iter().map(String::as_str))));
                }
                let parts = parts_of(cx, value).into_iter().filter(|_| path.len() < LONGEST_PATH);
                open.extend(parts.map(|(part, step)| (part, path.iter().cloned().chain(step).collect())));
            }
        }
        Places(places)
    });
    places.0.get(&mock.id).map(|(module, path)| Export { module: *module, path: path.clone(), import: None })
}

/// What an object holds, or a function or a mock gives, each with the step that leads there.
fn parts_of<'a>(cx: &Context<'a>, value: Node<'a>) -> Vec<(Node<'a>, Option<String>)> {
    let results = |function: Node<'a>| {
        let result = |returned: Node<'a>| {
            // A function that only calls a mock stands for that mock.
            let forwarded = returned.inner().callee().filter(|it| {
                mock_root(cx, root_and_path(cx, *it).0).is_some()
                    && it.member().is_none_or(|(_, name)| !name.starts_with("mock"))
            });
            forwarded.map_or((returned, Some(RESULT.into())), |mock| (mock, None))
        };
        function.resolved().as_function().into_iter().flat_map(Node::returned_values).map(result).collect::<Vec<_>>()
    };
    if value.is(Kind::ObjectExpression) {
        return value.children().filter_map(|it| Some((it.value()?, Some(it.key()?.into())))).collect();
    }
    let Some(root) = mock_root(cx, value) else { return results(value) };
    let given = links_after(root).into_iter().filter_map(|link| Some((link.name, link.call?.argument(0)?)));
    let given = given.chain(root.argument(0).map(|it| ("mockImplementation", it)));
    let parts = given.flat_map(
        |(method, it)| if method == "mockReturnValue" { vec![(it, Some(RESULT.into()))] } else { results(it) },
    );
    parts.filter(|(_, step)| step.is_some()).collect()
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
