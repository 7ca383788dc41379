//! A rule's `on`: finds places by binding, with no pattern.

use serde::Deserialize;

use crate::analysis::{Assertion, Block, declarations};
use crate::engine::Context;
use crate::source::{Node, NodeId};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Triggers {
    pub api: Vec<String>,
    member: Vec<String>,
    assertion: Vec<String>,
    global: Vec<String>,
    import: Vec<String>,
    declaration: Vec<Block>,
    pub file: bool,
}

impl Triggers {
    pub fn is_empty(&self) -> bool {
        !self.file && self.declaration.is_empty() && self.words().next().is_none()
    }

    /// The words that new text must hold to give one of these triggers a match.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let api = self.api.iter().filter_map(|path| path.trim_end_matches(".*").rsplit('.').next());
        let modules = self.import.iter().map(|module| module.trim_end_matches("/*"));
        api.chain(modules).chain(self.member.iter().chain(&self.assertion).chain(&self.global).map(String::as_str))
    }

    pub fn find<'a>(&self, cx: &Context<'a>) -> Vec<Node<'a>> {
        let mut nodes: Vec<Node> = self.api.iter().flat_map(|path| cx.api_nodes(path)).collect();
        nodes.extend(self.member.iter().flat_map(|name| cx.members(name)));
        nodes.extend(self.assertion.iter().flat_map(|name| cx.members(name)).filter(|it| self.takes(cx, *it)));
        nodes.extend(self.global.iter().flat_map(|name| cx.globals(name)));
        if !self.import.is_empty() {
            let is_wanted = |module: &str| self.import.iter().any(|wanted| fits(wanted, module));
            let specifiers = cx.memo(|| Specifiers::of(cx));
            let strings = specifiers.0.iter().map(|&id| cx.source.node(id));
            nodes.extend(strings.filter(|node| node.string().is_some_and(|module| is_wanted(&module))));
        }
        if !self.declaration.is_empty() {
            let calls = declarations(cx).into_iter().filter(|it| self.declaration.contains(&it.kind));
            nodes.extend(calls.filter_map(|it| it.call.callee()));
        }
        // A member comes after its object, as it runs.
        nodes.sort_unstable_by_key(|node| (node.end(), node.id));
        nodes.dedup();
        nodes.splice(..0, self.file.then(|| cx.source.root()));
        nodes
    }

    /// Whether a node is in the kind of place that these triggers find, whatever its name.
    pub fn takes<'a>(&self, cx: &Context<'a>, node: Node<'a>) -> bool {
        self.assertion.is_empty() || Assertion::around(cx, node).is_some()
    }
}

/// A `*` at the end of `wanted` stands for any rest.
pub fn fits(wanted: &str, name: &str) -> bool {
    wanted.strip_suffix('*').map_or(wanted == name, |start| name.starts_with(start))
}

/// The strings that name a module: in imports, in `require()` and in the API's own loaders.
struct Specifiers(Vec<NodeId>);

impl Specifiers {
    fn of(cx: &Context) -> Self {
        let arguments = cx.api.loaders.iter().flat_map(|path| cx.api_calls(path)).filter_map(|call| call.argument(0));
        Self(cx.source.loads().map(|load| load.path).chain(arguments).map(|node| node.inner().id).collect())
    }
}
