//! The actions of `migrate --to vitest`.

mod api;
mod commonjs;
mod functions;
mod libraries;
mod matchers;
mod modules;
mod runner;
mod snapshots;
mod timers;
mod types;
mod vitest_names;

use crate::engine::{Context, Fix, Table};
use crate::source::Node;
use vitest_names::{runner_function, vi};

pub(super) const TABLES: &[Table] = &[
    api::ACTIONS,
    commonjs::ACTIONS,
    functions::ACTIONS,
    libraries::ACTIONS,
    matchers::ACTIONS,
    modules::ACTIONS,
    runner::ACTIONS,
    snapshots::ACTIONS,
    timers::ACTIONS,
    types::ACTIONS,
];

/// The name in this file of one of Vitest's globals.
pub(super) fn import(cx: &Context, fix: &mut Fix, name: &str) -> Option<String> {
    match name {
        "vi" => Some(vi(cx, fix)),
        _ => api::SAME_EXPORTS.contains(&name).then(|| runner_function(cx, fix, name)),
    }
}

/// The white space that sets another item off as this one is.
fn gap_before(item: Node) -> String {
    if item.source.starts_line(item.start()) { format!("\n{}", item.indent()) } else { " ".into() }
}
