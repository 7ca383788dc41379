//! Where a file counts on a mock: it expects a call of it, or tells it what to do.

use crate::analysis::modules::{Export, ModuleCall, export_of, is_chaining_method};
use crate::analysis::{Block, RunnerCall, declarations, links_after};
use crate::engine::Context;
use crate::source::{Kind, Node, NodeId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reliance {
    /// It fails unless the mock was called.
    ExpectsCall,
    Configures,
}

#[derive(Clone)]
pub struct Observation<'a> {
    /// The expression that stands for the mock.
    pub node: Node<'a>,
    pub reliance: Reliance,
    pub export: Export<'a>,
}

/// Those of the modules' exports, in document order.
pub fn observations<'a>(cx: &Context<'a>) -> Vec<Observation<'a>> {
    struct Found(Vec<(NodeId, Reliance)>);
    let found = cx.memo(|| {
        let members = cx.source.nodes_of(Kind::StaticMemberExpression);
        let found = members.filter_map(|member| read(cx, member)).filter(|(node, _)| export_of(cx, *node).is_some());
        Found(found.map(|(node, reliance)| (node.id, reliance)).collect())
    });
    let observation = |&(id, reliance): &(NodeId, Reliance)| {
        let node = cx.source.node(id);
        Some(Observation { node, reliance, export: export_of(cx, node)? })
    };
    found.0.iter().filter_map(observation).collect()
}

/// The first place that tells a spy what to do, or expects a call of it.
pub fn first_reliance<'a>(cx: &Context<'a>, spy: Node<'a>) -> Option<Node<'a>> {
    let holder = spy.held_by();
    let mentions = std::iter::once(spy).chain(holder.into_iter().flat_map(|it| it.references()));
    let mut members = mentions.filter_map(|it| it.accessed().or_else(|| it.passed_to()?.0.accessed()));
    members.find_map(|(member, _)| read(cx, member)).map(|(node, _)| node)
}

fn read<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<(Node<'a>, Reliance)> {
    let (object, name) = member.member()?;
    let is_nonzero = |call: Option<Node>| {
        call.and_then(|it| it.argument(0)).is_some_and(|it| it.is(Kind::NumericLiteral) && it.text() != "0")
    };
    if name.starts_with("to") && name.contains("Called") && cx.called_api(object) == Some("expect") {
        let expects = !name.ends_with("Times") || is_nonzero(member.call());
        return expects.then_some((object.argument(0)?, Reliance::ExpectsCall));
    }
    if name == "calls" {
        let mock = object.member().filter(|(_, name)| *name == "mock")?.0;
        let is_indexed = member.outer().parent_of(Kind::ComputedMemberExpression).is_some_and(|call| {
            call.parent_of(Kind::ChainExpression).is_none() && call.passed_to().is_none_or(|_| expects_something(call))
        });
        let length = member.accessed().filter(|(_, name)| *name == "length").map(|(length, _)| length);
        return (is_indexed || expects_something(length.unwrap_or(member))).then_some((mock, Reliance::ExpectsCall));
    }
    let sets = is_chaining_method(name) && ["Value", "Implementation"].iter().any(|word| name.contains(word));
    (sets && member.call().is_some()).then_some((object, Reliance::Configures))
}

/// Whether `expect(value)` is compared with something that is not empty.
fn expects_something(value: Node) -> bool {
    let matcher = value.passed_to().and_then(|(expect, _)| links_after(expect).first().copied());
    let expected = matcher.filter(|it| {
        ["toEqual", "toStrictEqual", "toBe", "toHaveLength", "toMatchObject", "toContainEqual"].contains(&it.name)
    });
    expected.and_then(|it| it.call?.argument(0)).is_some_and(|it| {
        matches!(it.kind(), Kind::ArrayExpression | Kind::NumericLiteral) && !["0", "[]"].contains(&it.text())
    })
}

/// The functions of the tests that run, in order.
pub fn running_tests<'a>(cx: &Context<'a>) -> Vec<Node<'a>> {
    let all = declarations(cx);
    let is_off = |it: &&RunnerCall| {
        it.path.starts_with('x') || ["skip", "todo", "failing", "fails"].iter().any(|word| it.has(word))
    };
    let off: Vec<Node> = all.iter().filter(is_off).map(|it| it.call).collect();
    let tests = all.iter().filter(|it| it.kind == Block::Test && !off.iter().any(|off| off.contains(it.call)));
    tests.filter_map(|it| it.function()).collect()
}

/// Whether the code calls the export itself, or hands it to something that may.
pub fn uses_directly<'a>(cx: &Context<'a>, code: Node<'a>, export: &Export<'a>) -> bool {
    let is_it = |node: Node<'a>| {
        export_of(cx, node).is_some_and(|it| it.module == export.module && export.path.starts_with(&it.path))
    };
    let values = |node: Node<'a>| match node.kind() {
        Kind::CallExpression | Kind::NewExpression if cx.called_api(node).is_none() => {
            node.callee().into_iter().chain(node.arguments()).collect()
        }
        Kind::ObjectProperty | Kind::JSXExpressionContainer | Kind::AssignmentExpression => {
            node.last_child().into_iter().collect()
        }
        Kind::JSXOpeningElement => node.first_child().into_iter().collect(),
        _ => Vec::new(),
    };
    let is_use = |node: &Node<'a>| !node.inner().is(Kind::CallExpression) && is_it(*node);
    code.descendants().flat_map(values).filter(is_use).any(|node| ModuleCall::around(cx, node).is_none())
}
