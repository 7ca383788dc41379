//! What differs while tests are collected: when a `describe` body runs, and whether it may be empty.

use crate::actions::rename::replace_reference;
use crate::analysis::{Block, RunnerCall, declaration_around, declarations, declares_tests, runner_callback};
use crate::answer::Answer;
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::source::{Binding, Flag, Kind, Node};

const MUTATORS: [&str; 8] = ["push", "unshift", "pop", "shift", "splice", "set", "add", "clear"];

/// Vitest runs a `describe` body only once the body around it has ended.
pub fn capture_for_describe<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let changing =
        cx.source.bindings().filter(|binding| binding.references().any(|it| it.has(Flag::Written) || is_mutated(it)));
    Fix::each(changing.filter_map(|binding| capture(cx, binding)))
}

fn is_mutated(reference: Node) -> bool {
    reference.chained_call().is_some_and(|(_, name)| MUTATORS.contains(&name))
        || reference.accessed().is_some_and(|(member, _)| member.assignment().is_some())
}

/// Where a use of a variable runs, seen from the body that declares the variable.
enum Place<'a> {
    Body,
    /// During collection, within this block of that body.
    Block(RunnerCall<'a>),
    /// In a test, a hook or some other function.
    Later,
}

fn place_of<'a>(cx: &Context<'a>, reference: Node<'a>, home: Option<Node<'a>>) -> Place<'a> {
    let mut place = Place::Body;
    for function in reference.ancestors().filter(|it| it.defers()).take_while(|&it| Some(it) != home) {
        let is_loop =
            || function.passed_to().and_then(|(call, _)| call.method_call()).is_some_and(|it| it.1 == "forEach");
        match runner_callback(cx, function) {
            Some(block) if block.kind == Block::Suite => place = Place::Block(block),
            None if is_loop() => {}
            _ => return Place::Later,
        }
    }
    place
}

fn capture<'a>(cx: &Context<'a>, variable: Binding<'a>) -> Option<Fix> {
    let home = variable.identifier.enclosing_function();
    let (mut in_body, mut in_blocks) = (Vec::new(), Vec::new());
    for reference in variable.value_references() {
        match place_of(cx, reference, home) {
            Place::Body => in_body.push(reference),
            Place::Block(block) => in_blocks.push((block.call, reference)),
            Place::Later => {}
        }
    }
    // Each turn of a loop has its own copy of a `let` that the loop declares.
    let is_var = variable.declarator().and_then(Node::parent).is_some_and(|it| it.has(Flag::Var));
    let follows = |later: Node, block: Node| {
        let is_loop = |it: &Node| {
            use Kind::*;
            matches!(it.kind(), ForStatement | ForOfStatement | ForInStatement | WhileStatement | DoWhileStatement)
                || it.is_function() && Some(*it) != home
        };
        let repeats = |it: Node| it.contains(later) && (is_var || !it.contains(variable.identifier));
        later.start() >= block.end() || block.ancestors().filter(is_loop).any(repeats)
    };
    let changes = |reference: Node| reference.has(Flag::Written) || is_mutated(reference);
    let (mut fix, mut copies) = (Fix::new(), 0);
    for uses in in_blocks.chunk_by(|a, b| a.0 == b.0) {
        let (block, first_use) = *uses.first()?;
        let later: Vec<Node> = in_body.iter().copied().filter(|&it| follows(it, block)).collect();
        let is_changed_inside = uses.iter().any(|(_, it)| changes(*it));
        if !(later.iter().any(|&it| changes(it)) || is_changed_inside && later.iter().any(|it| !it.has(Flag::Written)))
        {
            continue;
        }
        let copy_of = match variable.constant_value().map(Node::kind) {
            _ if !later.iter().any(|&it| is_mutated(it)) => Some(variable.name().to_string()),
            Some(Kind::ArrayExpression) => Some(format!("[...{}]", variable.name())),
            Some(Kind::ObjectExpression) => Some(cx.style().braces(&format!("...{}", variable.name()))),
            _ => None,
        };
        let is_set_in_blocks = in_blocks.iter().any(|(_, it)| changes(*it));
        let Some((statement, copy_of)) =
            block.as_statement().filter(|it| it.parent().is_some_and(Node::is_block) && !is_set_in_blocks).zip(copy_of)
        else {
            let message =
                format!("Vitest runs this `describe` body after the code below it, and both use `{}`", variable.name());
            let help = "Give the block a variable of its own, or move the code below into a `describe` too.";
            fix.manual(first_use, message, help);
            continue;
        };
        copies += 1;
        let copy = cx.free_name(&format!("{}{copies}", variable.name()));
        fix.insert_before(statement, format!("const {copy} = {copy_of}{}", cx.style().semicolon));
        uses.iter().for_each(|&(_, reference)| replace_reference(&mut fix, reference, &copy));
    }
    fix.done()
}

pub fn mark_empty_describe<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let mark = |block: RunnerCall<'a>| {
        let runs = block.kind == Block::Suite && !["skip", "todo", "xdescribe"].iter().any(|name| block.has(name));
        let name = block.call.chain_root();
        match declares_tests(cx, block.callback().filter(|_| runs)?) {
            Answer::Yes => None,
            Answer::No if declaration_around(cx, block.call).is_some_and(|outer| outer.has("todo")) => None,
            Answer::No if cx.api(name).is_some() => Fix::new().wrap(name, "", ".todo").done(),
            _ => Fix::new().need(Need::option("test.passWithNoTests", "true")).done(),
        }
    };
    Fix::each(declarations(cx).into_iter().filter_map(mark))
}
