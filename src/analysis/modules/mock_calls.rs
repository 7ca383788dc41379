//! Reads calls such as `jest.mock(path, factory)`.

use std::borrow::Cow;

use crate::engine::Context;
use crate::project::graph::{ModuleId, Target};
use crate::source::{Kind, Node};

/// The calls that put a stand-in in a module's place.
pub const MOCKING: [&str; 6] =
    ["jest.mock", "jest.doMock", "jest.setMock", "jest.unstable_mockModule", "vi.mock", "vi.doMock"];
pub const UNMOCKING: [&str; 7] = [
    "jest.unmock",
    "jest.dontMock",
    "jest.doUnmock",
    "jest.deepUnmock",
    "jest.unstable_unmockModule",
    "vi.unmock",
    "vi.doUnmock",
];
/// The calls that give the real module.
pub const LOADING_ACTUAL: [&str; 4] =
    ["jest.requireActual", "jest.createMockFromModule", "jest.genMockFromModule", "vi.importActual"];

/// A call of the API whose first argument names a module.
#[derive(Clone)]
pub struct ModuleCall<'a> {
    pub call: Node<'a>,
    pub api: &'a str,
    /// The first argument.
    pub path: Node<'a>,
    pub specifier: Cow<'a, str>,
    pub module: ModuleId,
}

impl<'a> ModuleCall<'a> {
    /// `None` also when the path is computed.
    pub fn of(cx: &Context<'a>, call: Node<'a>) -> Option<Self> {
        let (api, path) = (cx.called_api(call).filter(|api| cx.is_loader(api))?, call.argument(0)?);
        let specifier = path.module_path().module_name()?;
        Some(Self { call, api, path, module: cx.resolve(&specifier), specifier })
    }

    /// Every call of these API paths, in document order.
    pub fn all(cx: &Context<'a>, paths: &[&str]) -> Vec<Self> {
        let mut calls: Vec<Self> =
            paths.iter().flat_map(|path| cx.api_calls(path)).filter_map(|call| Self::of(cx, call)).collect();
        calls.sort_by_key(|it| it.call.id);
        calls
    }

    /// The mock call that this function is the factory of.
    pub fn with_factory(cx: &Context<'a>, function: Node<'a>) -> Option<Self> {
        let names = function.declared_as().into_iter().flat_map(|name| name.references());
        let mut calls =
            std::iter::once(function).chain(names).filter_map(Node::passed_to).filter(|(_, place)| *place == 1);
        calls.find_map(|(call, _)| Self::of(cx, call).filter(|it| MOCKING.contains(&it.api)))
    }

    /// The innermost factory that holds this node, with its call.
    pub fn around(cx: &Context<'a>, node: Node<'a>) -> Option<(Self, Node<'a>)> {
        node.ancestors()
            .filter(|it| it.is_function())
            .find_map(|factory| Some((Self::with_factory(cx, factory)?, factory)))
    }

    /// Its factory, written in place or named.
    pub fn factory(&self) -> Option<Node<'a>> {
        self.call.argument(1)?.resolved().as_function()
    }

    pub fn has_factory(&self) -> bool {
        self.call.takes_factory()
    }

    /// Whether it is a statement of the file, outside any block.
    pub fn is_top_level(&self) -> bool {
        is_top_level_statement(self.call)
    }
}

/// Whether no file or package is there. Before an install, a package that is declared counts as there.
pub fn is_missing(cx: &Context, module: ModuleId) -> bool {
    let target = cx.file.graph.target(module);
    let is_to_come = || {
        target.package_name().is_some_and(|name| cx.declares(name)) && !cx.file.suite.home.join("node_modules").is_dir()
    };
    matches!(target, Target::Missing(_)) || matches!(target, Target::Package { entry: None, .. }) && !is_to_come()
}

pub fn is_top_level_statement(call: Node) -> bool {
    call.as_statement().is_some_and(|statement| statement.parent_of(Kind::Program).is_some())
}

/// The call that gives the real module, if this expression is one or stands for one.
pub fn actual_module<'a>(cx: &Context<'a>, value: Node<'a>) -> Option<ModuleCall<'a>> {
    let value = value.resolved();
    let call = value.without_await();
    ModuleCall::of(cx, call).filter(|it| LOADING_ACTUAL.contains(&it.api))
}

/// Whether a method of a mock function returns that mock.
pub fn is_chaining_method(name: &str) -> bool {
    name.starts_with("mock") && name.len() > "mock".len() && name != "mockRestore" && name != "mocked"
}

/// The receiver at the start of a chain such as `x.mockClear().mockReturnValue(1)`.
pub fn chain_start(node: Node) -> Node {
    let mut node = node.inner();
    while let Some((receiver, _)) = node.method_call().filter(|(_, name)| is_chaining_method(name)) {
        node = receiver;
    }
    node
}

/// The last call of the chain that starts here.
pub fn chain_end(node: Node) -> Node {
    let next = std::iter::successors(Some(node), |node| {
        node.chained_call().filter(|(_, name)| is_chaining_method(name)).map(|(call, _)| call)
    });
    next.last().unwrap_or(node)
}

/// The `fn()` or `spyOn()` call that this expression is, with or without chained calls.
pub fn mock_root<'a>(cx: &Context<'a>, node: Node<'a>) -> Option<Node<'a>> {
    Some(chain_start(node))
        .filter(|root| matches!(cx.called_api(*root), Some("jest.fn" | "jest.spyOn" | "vi.fn" | "vi.spyOn")))
}
