//! The actions of `mockmod fix`. Each acts only where it can show that the mock is broken.

mod default_export;
mod early;
mod factories;
mod impure;
mod misplaced;
mod native_esm;
mod observations;
mod paths;
mod reload;
mod spies;
mod stale;
mod unreachable_spies;

use crate::engine::{Context, Table};

pub(super) const TABLES: &[Table] = &[
    default_export::ACTIONS,
    early::ACTIONS,
    factories::ACTIONS,
    impure::ACTIONS,
    misplaced::ACTIONS,
    native_esm::ACTIONS,
    paths::ACTIONS,
    spies::ACTIONS,
    stale::ACTIONS,
    unreachable_spies::ACTIONS,
];

/// The API path of a function that both runners have, such as `jest.mock` or `vi.mock` for `mock`.
fn api(cx: &Context, name: &str) -> String {
    format!("{}.{name}", cx.file.suite.runner.framework().api.object)
}

/// How this file spells the runner's object.
fn runner_object<'a>(cx: &Context<'a>) -> &'a str {
    let name = cx.file.suite.runner.framework().api.object.as_str();
    cx.api_nodes(name).next().map_or(name, |node| node.text())
}
