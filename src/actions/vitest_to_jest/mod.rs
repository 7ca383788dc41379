//! The actions of `migrate --to jest`.

mod api;
mod awaits;
mod callbacks;
mod chai;
mod environment;
mod factories;
mod hoisted;
mod hooks;
mod loads;
mod matchers;
mod mock_functions;
mod modifiers;
mod registry;
mod resets;
mod snapshots;
mod support;
mod timers;
mod titles;
mod types;

use super::Table;
use crate::engine::{Code, Fix, code};
use crate::source::{Kind, Node, Span};

pub(super) const TABLES: &[Table] = &[
    api::ACTIONS,
    awaits::ACTIONS,
    callbacks::ACTIONS,
    chai::ACTIONS,
    environment::ACTIONS,
    factories::ACTIONS,
    hoisted::ACTIONS,
    hooks::ACTIONS,
    loads::ACTIONS,
    matchers::ACTIONS,
    mock_functions::ACTIONS,
    modifiers::ACTIONS,
    registry::ACTIONS,
    resets::ACTIONS,
    snapshots::ACTIONS,
    support::ACTIONS,
    timers::ACTIONS,
    titles::ACTIONS,
    types::ACTIONS,
];

/// A copy that can stand before a `.` or after `typeof`.
fn operand(node: Node) -> Code {
    use Kind::*;
    let is_tight = matches!(
        node.kind(),
        IdentifierReference
            | StaticMemberExpression
            | ComputedMemberExpression
            | CallExpression
            | ParenthesizedExpression
            | ArrayExpression
            | StringLiteral
            | TemplateLiteral
            | TSNonNullExpression
            | ThisExpression
    );
    if is_tight { node.into() } else { code!["(", node, ")"] }
}

fn manual(at: impl Into<Span>, message: impl Into<String>, help: &str) -> Option<Fix> {
    Fix::new().manual(at, message, help).done()
}
