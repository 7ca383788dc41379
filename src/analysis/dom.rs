//! Which expressions are DOM nodes, by the names that the DOM and Testing Library give to what yields one.

use crate::source::Node;
use crate::text::lists;

const FINDERS: &str = "asFragment closest createElement getElementById querySelector";
const MEMBERS: &str = "activeElement baseElement container documentElement firstChild firstElementChild lastChild \
    lastElementChild nativeElement nextElementSibling nextSibling parentElement parentNode";

pub fn is_dom_node(value: Node) -> bool {
    let binding = value.inner().binding();
    let taken_apart = binding.and_then(|it| it.destructured()).is_some_and(|(_, key)| lists(MEMBERS, &key));
    taken_apart || yields_node(value) || binding.is_some_and(|it| it.values().any(yields_node))
}

fn yields_node(value: Node) -> bool {
    let value = value.without_await();
    match value.callee() {
        Some(callee) => callee.name().or(callee.member().map(|(_, name)| name)).is_some_and(|name| {
            lists(FINDERS, name) || ["getBy", "queryBy", "findBy"].iter().any(|start| name.starts_with(start))
        }),
        None => value.member().is_some_and(|(object, name)| {
            lists(MEMBERS, name) || name == "body" && object.global_name() == Some("document")
        }),
    }
}
