//! Uses of the global object, and of `process.env`, under any of their names.

use crate::source::{Kind, Node};

pub fn is_global_object(value: Node) -> bool {
    value.resolved().global_name().is_some_and(|name| ["globalThis", "global", "window", "self"].contains(&name))
}

/// `document` for `global.document`, for `page.document` where `page` is the window, and for the bare name.
pub fn member_of_global(node: Node<'_>) -> Option<&str> {
    match node.member() {
        Some((object, name)) => is_global_object(object).then_some(name),
        None => node.global_name(),
    }
}

pub fn is_process_env(value: Node) -> bool {
    let is_process = |it: Node| {
        let imported = it.binding().and_then(|it| it.imported());
        it.resolved().global_name() == Some("process")
            || imported.is_some_and(|it| it.specifier.trim_start_matches("node:") == "process")
    };
    let value = value.resolved();
    let taken_apart = value.binding().and_then(|it| it.destructured());
    value.member().is_some_and(|(object, name)| name == "env" && is_process(object))
        || taken_apart.is_some_and(|(object, key)| key == "env" && is_process(object))
}

/// The `delete` expression whose operand this is.
pub fn deletion_of(node: Node) -> Option<Node> {
    node.outer().parent_of(Kind::UnaryExpression).filter(|it| it.text().starts_with("delete"))
}
