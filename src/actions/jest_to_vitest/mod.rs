//! The actions of `migrate --to vitest`.

mod api;
mod libraries;
mod matchers;
mod requests;
mod runner;
mod snapshots;
mod timers;
mod types;

use super::Table;
use crate::engine::{Context, Fix};
use requests::{IMPORT_VI, any_loaded, option, setup_code};

pub(super) const TABLES: &[Table] = &[
    api::ACTIONS,
    libraries::ACTIONS,
    matchers::ACTIONS,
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
