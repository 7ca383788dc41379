//! Uses of the global object, and of `process`, under any of their names.

use crate::engine::Context;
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

pub fn is_process(value: Node) -> bool {
    let imported = value.inner().binding().and_then(|it| it.imported());
    value.resolved().global_name() == Some("process")
        || imported.is_some_and(|it| it.specifier.trim_start_matches("node:") == "process")
}

pub fn is_process_env(value: Node) -> bool {
    let value = value.resolved();
    let taken_apart = value.binding().and_then(|it| it.destructured());
    value.member().is_some_and(|(object, name)| name == "env" && is_process(object))
        || taken_apart.is_some_and(|(object, key)| key == "env" && is_process(object))
}

/// The `delete` expression whose operand this is.
pub fn deletion_of(node: Node) -> Option<Node> {
    node.outer().parent_of(Kind::UnaryExpression).filter(|it| it.text().starts_with("delete"))
}

/// The objects on which the file replaces this member: by assignment, with a spy or with `defineProperty`.
pub fn owners_of_replaced<'a>(cx: &Context<'a>, name: &str) -> Vec<Node<'a>> {
    let assigned = cx.members(name).filter(|it| it.assignment().is_some()).filter_map(|it| Some(it.member()?.0));
    let calls = cx.api_calls("jest.spyOn").chain(cx.members("defineProperty").filter_map(Node::call));
    let naming = calls.filter(|call| call.argument(1).and_then(Node::string).is_some_and(|key| key == name));
    assigned.chain(naming.filter_map(|call| call.argument(0))).collect()
}
