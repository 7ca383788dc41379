//! Follows a name to what it stands for, in this file or in the project file that it is imported from.

use super::modules::actual_module;
use crate::engine::Context;
use crate::project::graph::ModuleId;
use crate::source::{Binding, Kind, LoadKind, Node};

/// How many members, imports and re-exports are followed.
const MOST_STEPS: usize = 10;

type Reader<'r> = &'r mut dyn for<'b> FnMut(&Context<'b>, Node<'b>);

/// Hands `read` the expression, function or class behind `node`, with the context of the file that has it.
/// An import that cannot be followed gives `None`; any other such expression is read as it is.
pub fn with_definition<'a, T>(
    cx: &Context<'a>,
    node: Node<'a>,
    read: impl for<'b> FnOnce(&Context<'b>, Node<'b>) -> Option<T>,
) -> Option<T> {
    let node = node.resolved();
    once(read, |read| {
        if follow(cx, node, &[], MOST_STEPS, read).is_none() && node.binding().and_then(Binding::imported).is_none() {
            read(cx, node);
        }
    })
}

/// As `with_definition`, for an export of a project file.
pub fn with_export<T>(
    cx: &Context,
    module: ModuleId,
    name: &str,
    read: impl for<'b> FnOnce(&Context<'b>, Node<'b>) -> Option<T>,
) -> Option<T> {
    once(read, |read| _ = follow_export(cx, module, &[name.into()], MOST_STEPS, read))
}

/// The parameter that receives this argument, if the function that is called is in this file.
pub fn parameter_for(argument: Node) -> Option<Binding> {
    let (call, place) = argument.passed_to()?;
    parameter_at(call.callee()?.resolved(), place)
}

pub fn parameter_at(function: Node, place: usize) -> Option<Binding> {
    let parameter = function.as_function()?.parameters().nth(place)?.of(Kind::FormalParameter)?;
    parameter.child_of(Kind::BindingIdentifier)?.binding()
}

fn once<T>(read: impl for<'b> FnOnce(&Context<'b>, Node<'b>) -> Option<T>, search: impl FnOnce(Reader)) -> Option<T> {
    let (mut read, mut result) = (Some(read), None);
    search(&mut |cx, node| result = read.take().and_then(|read| read(cx, node)));
    result
}

fn prefixed(name: &str, path: &[String]) -> Vec<String> {
    [&[name.to_string()], path].concat()
}

/// `path` holds the members that are still to be read from `node`.
fn follow<'a>(cx: &Context<'a>, node: Node<'a>, path: &[String], steps: usize, read: Reader) -> Option<()> {
    let (node, steps) = (node.resolved(), steps.checked_sub(1)?);
    if let Some(imported) = node.binding().and_then(Binding::imported) {
        let path = imported.name.map_or_else(|| path.to_vec(), |name| prefixed(&name, path));
        return follow_export(cx, cx.resolve(&imported.specifier), &path, steps, read);
    }
    let is_awaited = node.is(Kind::AwaitExpression);
    if let Some(load) = node.without_await().as_load().filter(|load| is_awaited || load.kind == LoadKind::Require) {
        return follow_export(cx, cx.resolve(&load.specifier()?), path, steps, read);
    }
    if let Some(actual) = actual_module(cx, node) {
        return follow_export(cx, actual.module, path, steps, read);
    }
    if let Some((object, key)) = node.binding().filter(|it| !it.is_reassigned()).and_then(Binding::destructured) {
        return follow(cx, object, &prefixed(&key, path), steps, read);
    }
    if let Some((object, key)) = node.member() {
        return follow(cx, object, &prefixed(key, path), steps, read);
    }
    match path.split_first() {
        Some((key, rest)) => follow(cx, node.of(Kind::ObjectExpression)?.property(key)?.value()?, rest, steps, read),
        None => {
            read(cx, node);
            Some(())
        }
    }
}

fn follow_export(cx: &Context, module: ModuleId, path: &[String], steps: usize, read: Reader) -> Option<()> {
    let graph = cx.file.graph;
    let (facts, steps) = (graph.path(module).map(|_| graph.facts(module))?, steps.checked_sub(1)?);
    if !facts.has_esm {
        return cx.in_module(module, |other| follow_commonjs(other, path, steps, read))?;
    }
    let (name, rest) = path.split_first()?;
    let is_own = facts.exports.contains(name);
    for (load, from) in graph.edges(module) {
        for (inner, outer) in &load.reexports {
            let path = match (inner.as_str(), outer.as_str()) {
                ("*", "*") if !is_own && may_export(cx, from, name) => path.to_vec(),
                ("*", outer) if outer == name => rest.to_vec(),
                (inner, outer) if outer == name => prefixed(inner, rest),
                _ => continue,
            };
            if follow_export(cx, from, &path, steps, read).is_some() {
                return Some(());
            }
        }
    }
    is_own.then(|| cx.in_module(module, |other| follow(other, exported_value(other, name)?, rest, steps, read)))??
}

fn may_export(cx: &Context, module: ModuleId, name: &str) -> bool {
    let facts = cx.file.graph.path(module).map(|_| cx.file.graph.facts(module));
    facts.is_some_and(|it| it.exports.contains(name) || it.dependencies.iter().any(|load| !load.reexports.is_empty()))
}

fn exported_value<'a>(cx: &Context<'a>, name: &str) -> Option<Node<'a>> {
    let root = cx.source.root();
    let lists = root.children().filter(|it| it.is(Kind::ExportNamedDeclaration));
    let listed = lists.flat_map(Node::children).find(|it| it.last_child().is_some_and(|it| it.text() == name));
    let local = listed.and_then(Node::first_child).map_or(name, Node::text);
    if local == "default" {
        return root.child_of(Kind::ExportDefaultDeclaration)?.last_child();
    }
    let binding = cx.source.bindings().find(|it| it.name() == local && it.is_top_level())?;
    binding.constant_value().or(binding.imported().map(|_| binding.identifier))
}

fn follow_commonjs(cx: &Context, path: &[String], steps: usize, read: Reader) -> Option<()> {
    let members = cx.globals("module").filter_map(|module| module.accessed());
    let of_module = members.filter(|(_, name)| *name == "exports").map(|(exports, _)| exports);
    let wholes: Vec<Node> = of_module.chain(cx.globals("exports")).collect();
    if let Some((name, rest)) = path.split_first() {
        let members = wholes.iter().filter_map(|it| it.accessed()).filter(|(_, key)| key == name);
        if let Some(value) = members.filter_map(|(member, _)| member.assignment()?.value()).next_back() {
            return follow(cx, value, rest, steps, read);
        }
    }
    let whole = wholes.iter().find_map(|it| it.assignment()?.value())?;
    follow(cx, whole, path.strip_prefix(&["default".to_string()]).unwrap_or(path), steps, read)
}
