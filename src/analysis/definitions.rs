//! Follows a name to what it stands for, in this file or in the project file that it is imported from.

use crate::engine::Context;
use crate::source::{Kind, Node};

/// Hands `read` the expression, function or class behind `node`, with the context of the file that has it.
pub fn with_definition<'a, T>(
    cx: &Context<'a>,
    node: Node<'a>,
    read: impl for<'b> FnOnce(&Context<'b>, Node<'b>) -> Option<T>,
) -> Option<T> {
    let node = node.resolved();
    let Some(imported) = node.binding().and_then(|binding| binding.imported()) else { return read(cx, node) };
    let name = imported.name?;
    let module = cx.resolve(&imported.specifier);
    if !cx.file.graph.path(module).is_some_and(|_| cx.file.graph.facts(module).exports.contains(&*name)) {
        return None;
    }
    cx.in_module(module, |other| {
        let value = match &*name {
            "default" => other.source.root().child_of(Kind::ExportDefaultDeclaration)?.last_child()?,
            _ => other.source.bindings().find(|it| it.name() == name && it.is_top_level())?.constant_value()?,
        };
        read(other, value.resolved())
    })?
}
