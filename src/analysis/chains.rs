//! Reads what is chained on a value, such as `.not.toBe(1)` on `expect(a)`.

use crate::engine::{Code, code, shifted};
use crate::source::Node;

#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub name: &'a str,
    pub member: Node<'a>,
    pub call: Option<Node<'a>>,
}

impl<'a> Link<'a> {
    /// The chain up to and with this link.
    pub fn end(self) -> Node<'a> {
        self.call.unwrap_or(self.member)
    }

    pub fn arguments(self) -> Vec<Node<'a>> {
        self.call.into_iter().flat_map(Node::arguments).collect()
    }
}

pub fn links_after(start: Node) -> Vec<Link> {
    fn link(node: Node) -> Option<Link> {
        node.accessed().map(|(member, name)| Link { name, member, call: member.call() })
    }
    std::iter::successors(link(start), |last| link(last.end())).collect()
}

/// The value that a chain of members and method calls starts from.
pub fn chain_origin(node: Node) -> Node {
    let step = |node: &Node<'_>| node.member().or(node.method_call()).map(|(object, _)| object.id);
    let source = node.source;
    std::iter::successors(Some(node.inner()), |node| step(node).map(|id| source.node(id))).last().unwrap_or(node)
}

/// `a.b();` and `a.c();` for the links of `a.b().c()`.
pub fn as_statements(object: Node, links: &[Link]) -> Code {
    let statement = |link: &Link| {
        let name = link.member.last_child().unwrap_or(link.member);
        let call = shifted(name.start()..link.end().end(), name.indent(), "");
        code![object.text(), ".", call, object.source.style().semicolon]
    };
    Code::join(links.iter().map(statement), "\n")
}
