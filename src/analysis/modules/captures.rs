//! What a piece of code reads from the top level of its file, and whether it does so as soon as it runs.

use crate::source::{Binding, Flag, Kind, Node};
use crate::text::lists;

/// Functions that call their callback before they return.
const CALLS_AT_ONCE: &str = "map forEach reduce filter flatMap find some every from sort hoisted isolateModules";

#[derive(Clone, Copy)]
pub struct Capture<'a> {
    pub binding: Binding<'a>,
    /// The first place that reads it.
    pub reference: Node<'a>,
    /// Whether it is read as the code runs, and not only by a function that the code makes.
    pub is_eager: bool,
}

/// Follows the file's own functions. `code` is a function's body or any expression or statement.
pub fn captures(code: Node) -> Vec<Capture> {
    let mut found = Vec::new();
    collect(code, true, &mut found);
    found
}

fn collect<'a>(code: Node<'a>, runs_now: bool, found: &mut Vec<Capture<'a>>) {
    for reference in code.descendants().filter(|node| node.is(Kind::IdentifierReference) && !node.has(Flag::TypeOnly)) {
        let Some(binding) = reference.binding().filter(|it| !code.contains(it.identifier) && it.is_top_level()) else {
            continue;
        };
        let is_eager = runs_now && runs_with(reference, code, 0);
        let known = found.iter().position(|it| it.binding == binding);
        if known.is_some_and(|index| found[index].is_eager || !is_eager) {
            continue;
        }
        found.retain(|it| it.binding != binding);
        found.push(Capture { binding, reference, is_eager });
        if let Some(body) = binding.initial_value().filter(|it| it.is_function()).and_then(Node::body) {
            collect(body, is_eager && is_called(reference), found);
        }
    }
}

/// Whether `node` runs when `code` does.
pub fn runs_with(node: Node, code: Node, depth: usize) -> bool {
    let Some(function) = node.enclosing_function().filter(|function| code.contains(*function)) else { return true };
    let names = function.declared_as().into_iter().flat_map(|name| name.references());
    let mut mentions = std::iter::once(function).chain(names.filter(|name| !function.contains(*name)));
    depth < 8 && mentions.any(|mention| is_called(mention) && runs_with(mention, code, depth + 1))
}

fn is_called(function: Node) -> bool {
    let is_constructed =
        function.outer().parent_of(Kind::NewExpression).and_then(Node::callee) == Some(function.inner());
    let callee = function.passed_to().and_then(|(call, _)| call.method_call());
    function.call().is_some() || is_constructed || callee.is_some_and(|(_, name)| lists(CALLS_AT_ONCE, name))
}
