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

use crate::analysis::wrapped_globals::are_globals_wrapped;
use crate::engine::{Context, Fix, Table};
use crate::source::Node;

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

const VITEST: &str = "vitest";

/// The name of Vitest's `vi` in this file; the fix imports it.
fn vi(cx: &Context, fix: &mut Fix) -> String {
    // Vitest hoists calls on these two names only.
    fix.import(cx, VITEST, if cx.can_import_as(VITEST, "vi") { "vi" } else { "vitest" })
}

/// The name of `it`, `expect`, a hook or their like in this file. The fix imports it, unless a wrapper needs the global.
fn runner_function(cx: &Context, fix: &mut Fix, name: &str) -> String {
    match are_globals_wrapped(cx).is_possible() && cx.can_import_as(VITEST, name) {
        true => name.into(),
        false => fix.import(cx, VITEST, name),
    }
}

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
