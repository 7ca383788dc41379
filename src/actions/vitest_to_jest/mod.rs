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

use crate::engine::{Fix, Table};
use crate::source::Span;
pub(super) use support::import;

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

fn manual(at: impl Into<Span>, message: impl Into<String>, help: &str) -> Option<Fix> {
    Fix::new().manual(at, message, help).done()
}
