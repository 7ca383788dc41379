//! What Vitest's mock functions and spies accept, and Jest's do not.

use super::support::MOCKS;
use crate::actions::Table;
use crate::analysis::definitions::with_definition;
use crate::engine::{Context, Fix, code};
use crate::source::{Flag, Kind, Node};

pub const ACTIONS: Table =
    &[("class-implementation", class_implementation), ("spy-on-property", spy_on_property), ("mock-throw", mock_throw)];

/// Jest calls an implementation without `new`, which a class refuses.
fn class_implementation<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let class = callee.call()?.argument(0)?;
    with_definition(cx, class, |_, it| it.of(Kind::Class).map(|_| ()))?;
    let (rest, space) = (cx.free_name("args"), if cx.source.is_typescript() { ": any[]" } else { "" });
    Fix::new().wrap(class, format!("(...{rest}{space}) => Reflect.construct("), format!(", {rest})")).done()
}

fn spy_on_property<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let call = callee.call().filter(|call| call.argument(2).is_some())?;
    let key = call.argument(1)?.string().unwrap_or_default();
    let object = call.argument(0)?.resolved();
    let owner = object
        .member()
        .filter(|(_, name)| *name == "prototype")
        .map(|(class, _)| class)
        .or(object.of(Kind::NewExpression).and_then(Node::callee));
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
    let function = MOCKS.function(cx, &mut fix, call, "spyOnProperty");
    fix.replace(callee, function).done()
}

fn mock_throw(cx: &Context, member: Node) -> Option<Fix> {
    let (error, name) = (member.call()?.argument(0)?, member.member()?.1.replace("Throw", "Implementation"));
    let body =
        code!["() => {", code!["\nthrow ", error.dedented(), cx.style().semicolon].indented(&cx.style().indent), "\n}"];
    Fix::new().rename(member, &name).replace(error, body.indented(error.indent())).done()
}
