//! A handle on one node, and the ways to move about the tree.

use super::tree::{NONE, NodeData};
use super::{Flag, Kind, Source, Span};

/// Names a node without borrowing its source. Ids are in document order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(super) u32);

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub source: &'a Source,
    pub id: NodeId,
}

impl Source {
    pub fn root(&self) -> Node<'_> {
        self.node(NodeId(0))
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { source: self, id }
    }

    pub fn nodes_of(&self, kind: Kind) -> impl Iterator<Item = Node<'_>> {
        self.root().descendants().filter(move |node| node.is(kind))
    }

    /// The innermost node that holds all of `span`.
    pub fn node_at(&self, span: Span) -> Node<'_> {
        // Starts ascend except in templates and decorators, so the search comes near and the walk ends it.
        let after = self.tree.nodes.partition_point(|node| node.start as usize <= span.start);
        let near = self.node(NodeId(after.saturating_sub(1) as u32));
        let holds = |node: &Node| node.span().contains(span);
        let mut node = std::iter::once(near).chain(near.ancestors()).find(holds).unwrap_or(self.root());
        while let Some(child) = node.children().find(holds) {
            node = child;
        }
        node
    }
}

impl<'a> Node<'a> {
    pub(super) fn data(self) -> &'a NodeData {
        &self.source.tree.nodes[self.id.0 as usize]
    }

    pub(super) fn at(self, index: u32) -> Self {
        self.source.node(NodeId(index))
    }

    pub fn kind(self) -> Kind {
        self.data().kind
    }

    pub fn is(self, kind: Kind) -> bool {
        self.kind() == kind
    }

    /// Itself, if it is of this kind.
    pub fn of(self, kind: Kind) -> Option<Self> {
        self.is(kind).then_some(self)
    }

    pub fn has(self, flag: Flag) -> bool {
        self.data().flags & flag as u16 != 0
    }

    pub fn start(self) -> usize {
        self.data().start as usize
    }

    pub fn end(self) -> usize {
        self.data().end as usize
    }

    pub fn span(self) -> Span {
        Span::new(self.start(), self.end())
    }

    pub fn text(self) -> &'a str {
        self.source.slice(self)
    }

    pub fn parent(self) -> Option<Self> {
        Some(self.data().parent).filter(|&index| index != NONE).map(|index| self.at(index))
    }

    pub fn parent_of(self, kind: Kind) -> Option<Self> {
        self.parent()?.of(kind)
    }

    /// From its parent outwards.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        std::iter::successors(self.first_child(), |node| node.next_sibling())
    }

    pub fn first_child(self) -> Option<Self> {
        (self.id.0 + 1 < self.data().after).then(|| self.at(self.id.0 + 1))
    }

    pub fn last_child(self) -> Option<Self> {
        self.child_holding(self.data().after - 1)
    }

    pub fn child_of(self, kind: Kind) -> Option<Self> {
        self.children().find(|child| child.is(kind))
    }

    pub fn next_sibling(self) -> Option<Self> {
        let next = self.data().after;
        (next < self.parent()?.data().after).then(|| self.at(next))
    }

    pub fn previous_sibling(self) -> Option<Self> {
        self.parent()?.child_holding(self.id.0 - 1)
    }

    fn child_holding(self, index: u32) -> Option<Self> {
        std::iter::successors(Some(self.at(index)), |node| node.parent()).take_while(|&node| node != self).last()
    }

    /// Itself and everything in it, in document order.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.id.0..self.data().after).map(move |index| self.at(index))
    }

    /// As `descendants`, but not what is inside a node that `enters` turns down.
    pub fn descendants_through(self, enters: impl Fn(Self) -> bool) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |&node| {
            let next = if node == self || enters(node) { node.id.0 + 1 } else { node.data().after };
            (next < self.data().after).then(|| self.at(next))
        })
    }

    /// True of a node and itself.
    pub fn contains(self, other: Self) -> bool {
        (self.id.0..self.data().after).contains(&other.id.0)
    }

    /// Whether its children are statements.
    pub fn is_block(self) -> bool {
        use Kind::*;
        matches!(self.kind(), Program | BlockStatement | FunctionBody | StaticBlock | TSModuleBlock | SwitchCase)
    }

    /// The statement of a block that it is, or is in.
    pub fn statement(self) -> Option<Self> {
        std::iter::once(self).chain(self.ancestors()).find(|node| node.parent().is_some_and(Node::is_block))
    }

    /// The statement of the file that it is, or is in.
    pub fn top_statement(self) -> Option<Self> {
        self.source.root().child_holding(self.id.0)
    }

    /// As `as_statement`, if other statements can be put beside that one.
    pub fn as_block_statement(self) -> Option<Self> {
        self.as_statement().filter(|statement| statement.parent().is_some_and(Node::is_block))
    }

    /// The statement, if this expression is the whole of one.
    pub fn as_statement(self) -> Option<Self> {
        self.outer().parent_of(Kind::ExpressionStatement)
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Node<'_> {}

impl From<Node<'_>> for Span {
    fn from(node: Node) -> Self {
        node.span()
    }
}
