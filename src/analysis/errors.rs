//! Whether an expected value is an error, or holds one.

use super::definitions::with_definition;
use super::suite_calls::runner_callback;
use crate::answer::Answer;
use crate::engine::Context;
use crate::source::{Binding, Kind, Node};

const BUILT_IN: [&str; 7] =
    ["Error", "TypeError", "RangeError", "SyntaxError", "ReferenceError", "EvalError", "URIError"];
const MOST_STEPS: usize = 6;
/// How many of the values that a variable is given are looked at.
const MOST_VALUES: usize = 8;

/// The class of `new Error(…)`, of `TypeError(…)` and their like.
pub fn built_in_error_class(value: Node) -> Option<Node> {
    value.callee().filter(|class| BUILT_IN.iter().any(|name| class.is_global(name)))
}

/// `is_thrown` says that it is given to `toThrow`, where any instance is meant for an error.
pub fn holds_error<'a>(cx: &Context<'a>, value: Node<'a>, is_thrown: bool) -> Answer {
    search(cx, value, is_thrown, MOST_STEPS)
}

fn search<'a>(cx: &Context<'a>, value: Node<'a>, is_thrown: bool, steps: usize) -> Answer {
    use Kind::*;
    let (value, Some(steps)) = (value.inner(), steps.checked_sub(1)) else { return Answer::No };
    let any =
        |values: &mut dyn Iterator<Item = Node<'a>>| Answer::any(values.map(|it| search(cx, it, is_thrown, steps)));
    match value.kind() {
        _ if built_in_error_class(value).is_some() => Answer::Yes,
        // Nesting costs no step, since it cannot go round in a circle.
        ArrayExpression | ObjectExpression | ConditionalExpression | TemplateLiteral => {
            let parts = value.children().map(|it| it.value().unwrap_or(it));
            Answer::any(parts.map(|it| search(cx, it, is_thrown, steps + 1)))
        }
        NewExpression => (is_thrown || value.callee().is_some_and(is_named_as_error)).into(),
        CallExpression if cx.called_api(value).is_some() || value.chain_root().is_global("Object") => {
            any(&mut value.arguments())
        }
        CallExpression | IdentifierReference | StaticMemberExpression => {
            let name = value.callee().unwrap_or(value);
            let own = name.member_root().binding().filter(|it| it.imported().is_none());
            let seen = match own {
                Some(variable) if name == value => Some(any(&mut sources(cx, variable))).filter(|it| it.is_possible()),
                _ if own.is_none() && !is_thrown && !is_named_as_error(name) => None,
                _ => with_definition(cx, name, |cx, definition| match definition.kind() {
                    Class => Some(Answer::No),
                    _ if definition.is_function() => {
                        let results = definition.returned_values().into_iter().filter(|_| name != value);
                        Some(Answer::any(results.map(|it| search(cx, it, is_thrown, steps))))
                    }
                    IdentifierReference | StaticMemberExpression => None,
                    _ => Some(search(cx, definition, is_thrown, steps)),
                }),
            };
            let is_class = name == value && last_name(name).starts_with(char::is_uppercase);
            let is_made_here =
                own.is_some_and(|it| name == value && it.constant_value().is_some_and(|it| it.callee().is_none()));
            seen.unwrap_or(if is_named_as_error(name) && !is_class && !is_made_here {
                Answer::Unknown
            } else {
                Answer::No
            })
        }
        _ => Answer::No,
    }
}

/// The values of a variable, or the table or list that it takes them from.
fn sources<'a>(cx: &Context<'a>, variable: Binding<'a>) -> impl Iterator<Item = Node<'a>> + use<'a> {
    let list = variable.owner().and_then(|owner| match owner.kind() {
        Kind::FormalParameter => {
            let function = owner.enclosing_function()?;
            let list = || function.passed_to()?.0.method_call().map(|(list, _)| list);
            runner_callback(cx, function).and_then(|call| call.table()).or_else(list)
        }
        _ => owner.parent()?.parent_of(Kind::ForOfStatement)?.children().nth(1),
    });
    variable.values().take(MOST_VALUES).chain(list)
}

fn last_name(node: Node<'_>) -> &str {
    node.name().or(node.member().map(|(_, name)| name)).unwrap_or_default()
}

/// As `err`, `notFoundError`, `createError` and `HttpException` are, and `errorMessage` is not.
fn is_named_as_error(node: Node) -> bool {
    let name = last_name(node).to_lowercase();
    ["err", "error", "exception"].iter().any(|ending| name.ends_with(ending))
}
