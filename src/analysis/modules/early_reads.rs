//! The variables that a factory needs while the file's imports are still loading.

use super::captures::{Capture, captures};
use super::load_time::calls_into;
use super::mock_calls::{ModuleCall, chain_start, mock_root};
use super::mock_paths::factory_value;
use crate::engine::Context;
use crate::source::{Kind, Node};

/// What the factory reads as it runs, and what those of its functions read that a module calls as it loads.
pub fn early_reads<'a>(cx: &Context<'a>, mock: &ModuleCall<'a>) -> Vec<Capture<'a>> {
    let Some((factory, body)) = mock.factory().and_then(|factory| Some((factory, factory.body()?))) else {
        return Vec::new();
    };
    let is_variable =
        |it: &Capture| cx.api(it.reference).is_none() && it.binding.owner().is_some_and(|owner| !owner.is_function());
    let (mut early, lazy): (Vec<_>, Vec<_>) =
        captures(body).into_iter().filter(is_variable).partition(|it| it.is_eager);
    if !lazy.is_empty() {
        let called = calls_into(cx, mock.module, |call| (call.is_call && call.at_load).then(|| call.path.clone()));
        let code =
            called.iter().filter_map(|path| factory_value(cx, factory, path)).flat_map(|value| code_run_by(cx, value));
        early.extend(code.flat_map(captures).filter(|it| it.is_eager && is_variable(it)));
    }
    early
}

/// What runs when this function, class or mock is called.
fn code_run_by<'a>(cx: &Context<'a>, value: Node<'a>) -> Vec<Node<'a>> {
    let value = value.resolved();
    if value.is(Kind::Class) {
        let members = value.child_of(Kind::ClassBody).into_iter().flat_map(Node::children);
        let code = |member: Node<'a>| match member.kind() {
            Kind::PropertyDefinition => member.last_child(),
            _ => member
                .last_child()
                .filter(|_| member.first_child().is_some_and(|key| key.text() == "constructor"))?
                .body(),
        };
        return members.filter_map(code).collect();
    }
    let implementation = mock_root(cx, value).and_then(|root| {
        let set = crate::analysis::chains::links_after(chain_start(root))
            .into_iter()
            .rfind(|link| link.name == "mockImplementation");
        set.and_then(|link| link.call).unwrap_or(root).argument(0)
    });
    implementation.map_or(value, Node::resolved).as_function().and_then(Node::body).into_iter().collect()
}
