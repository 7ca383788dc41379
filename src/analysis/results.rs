//! Whether a value is a function, as that which Vitest takes from a `before` hook for a teardown.

use super::definitions::with_definition;
use super::modules::is_chaining_method;
use crate::answer::Answer;
use crate::engine::Context;
use crate::source::{Flag, Kind, Node};
use crate::text::lists;

const DEEPEST_CALL: usize = 4;
/// What hooks often end in. In every package known to have one of these, it gives no function.
const GIVE_NO_FUNCTION: &str = "cleanup clear cleanAll close connect deleteMany disableNetConnect init initialize \
    listen mockRestore mount render reset resetHandlers resetMocks restore setItem shallow shallowMount start sync";

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Outcome {
    pub is_function: Answer,
    /// Whether it may be a promise of that value.
    pub may_be_promise: bool,
    /// Whether the function is a mock, which nobody means for a teardown.
    pub is_mock: bool,
}

impl Outcome {
    const NO_FUNCTION: Self = Self { is_function: Answer::No, may_be_promise: false, is_mock: false };
    const FUNCTION: Self = Self { is_function: Answer::Yes, ..Self::NO_FUNCTION };
    const UNKNOWN: Self = Self { is_function: Answer::Unknown, may_be_promise: true, is_mock: false };

    fn any(outcomes: impl Iterator<Item = Self>) -> Self {
        outcomes.fold(Self::NO_FUNCTION, |a, b| Self {
            is_function: a.is_function.max(b.is_function),
            may_be_promise: a.may_be_promise || b.may_be_promise,
            is_mock: a.is_mock || b.is_mock,
        })
    }
}

pub fn outcome_of<'a>(cx: &Context<'a>, value: Node<'a>) -> Outcome {
    of_value(cx, value, 0)
}

pub fn outcome_of_calling<'a>(cx: &Context<'a>, callee: Node<'a>) -> Outcome {
    of_calling(cx, callee, 0)
}

fn of_value<'a>(cx: &Context<'a>, value: Node<'a>, depth: usize) -> Outcome {
    use Kind::*;
    let value = value.resolved();
    let any = |values: &mut dyn Iterator<Item = Node<'a>>| Outcome::any(values.map(|it| of_value(cx, it, depth + 1)));
    match value.kind() {
        Function | ArrowFunctionExpression | Class => Outcome::FUNCTION,
        _ if depth > 2 * DEEPEST_CALL => Outcome::UNKNOWN,
        AssignmentExpression | AwaitExpression | SequenceExpression => any(&mut value.last_child().into_iter()),
        ConditionalExpression | LogicalExpression => any(&mut value.children().skip(1)),
        IdentifierReference | StaticMemberExpression => match value.binding().filter(|it| it.imported().is_none()) {
            Some(variable) => any(&mut variable.values().take(DEEPEST_CALL)),
            None => with_definition(cx, value, |_, it| it.as_function().map(|_| Outcome::FUNCTION))
                .unwrap_or(Outcome::NO_FUNCTION),
        },
        CallExpression => match (value.method_call(), value.callee()) {
            (Some((_, "then")), _) => {
                let next = value.argument(0).map_or(Outcome::UNKNOWN, |it| of_calling(cx, it, depth + 1));
                Outcome { may_be_promise: true, ..next }
            }
            (_, callee) => callee.map_or(Outcome::UNKNOWN, |callee| of_calling(cx, callee, depth + 1)),
        },
        NewExpression => Outcome { may_be_promise: true, ..Outcome::NO_FUNCTION },
        _ => Outcome::NO_FUNCTION,
    }
}

fn of_calling<'a>(cx: &Context<'a>, callee: Node<'a>, depth: usize) -> Outcome {
    let method = callee.inner().member().map(|(_, name)| name);
    let makes_mock =
        matches!(cx.api(callee), Some("jest.fn" | "jest.spyOn" | "jest.replaceProperty" | "vi.fn" | "vi.spyOn"));
    if makes_mock || cx.api(callee).is_none() && method.is_some_and(is_chaining_method) {
        return Outcome { is_mock: true, ..Outcome::FUNCTION };
    }
    if method == Some("bind") {
        return Outcome::FUNCTION;
    }
    let seen = with_definition(cx, callee, |cx, function| {
        let outcome =
            Outcome::any(function.as_function()?.returned_values().into_iter().map(|it| of_value(cx, it, depth + 1)));
        Some(Outcome { may_be_promise: outcome.may_be_promise || function.has(Flag::Async), ..outcome })
    });
    let root = callee.inner().chain_root();
    let is_built_in = cx.api(root).is_some() || root.global_name().is_some() && root != callee.inner();
    let is_harmless = is_built_in || lists(GIVE_NO_FUNCTION, method.unwrap_or(callee.inner().text()));
    seen.unwrap_or(Outcome { is_function: if is_harmless { Answer::No } else { Answer::Unknown }, ..Outcome::UNKNOWN })
}
