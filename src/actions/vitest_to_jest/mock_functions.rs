//! What Vitest's mock functions and spies accept, and Jest's do not.

use super::support::MOCKS;
use crate::analysis::with_definition;
use crate::engine::{Context, Fix};
use crate::source::{Flag, Kind, Node};

pub fn spy_on_property<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let (key, object) = (cx.variable("KEY")?.string().unwrap_or_default(), cx.variable("OWNER")?.resolved());
    let class = object.member().filter(|(_, name)| *name == "prototype").map(|(class, _)| class);
    let owner = class.or(object.of(Kind::NewExpression).and_then(Node::callee));
    let has_accessor = with_definition(cx, owner.unwrap_or(object), |_, owner| {
        let is_accessor = |it: Node| {
            it.has(Flag::Accessor)
                || it.is(Kind::MethodDefinition)
                    && it.text().split_whitespace().take(2).any(|it| it == "get" || it == "set")
        };
        let mut members = owner.child_of(Kind::ClassBody).unwrap_or(owner).children();
        Some(members.any(|it| is_accessor(it) && it.first_child().is_some_and(|name| name.text() == key)))
    });
    (has_accessor != Some(true)).then_some(())?;
    let mut fix = Fix::new();
    let function = MOCKS.function(cx, &mut fix, callee, "spyOnProperty");
    fix.replace(callee, function).done()
}
