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

pub(super) const TABLES: &[Table] = &[
    api::ACTIONS,
    commonjs::hand_over::ACTIONS,
    commonjs::packages::ACTIONS,
    commonjs::sharing::ACTIONS,
    functions::constructors::ACTIONS,
    functions::implementations::ACTIONS,
    functions::resets::ACTIONS,
    libraries::ACTIONS,
    matchers::ACTIONS,
    modules::actual::ACTIONS,
    modules::automock::ACTIONS,
    modules::automock_gaps::ACTIONS,
    modules::automock_writes::ACTIONS,
    modules::calls::ACTIONS,
    modules::const_enums::ACTIONS,
    modules::factory_cycles::ACTIONS,
    modules::factory_keys::ACTIONS,
    modules::factory_shape::ACTIONS,
    modules::hoisting::ACTIONS,
    modules::import_order::ACTIONS,
    modules::isolation::ACTIONS,
    modules::manual_mock_keys::ACTIONS,
    modules::manual_mocks::ACTIONS,
    modules::lazy_imports::ACTIONS,
    modules::mock_paths::ACTIONS,
    modules::namespaces::ACTIONS,
    modules::own_exports::ACTIONS,
    modules::repeated::ACTIONS,
    modules::package_spies::ACTIONS,
    modules::requires::ACTIONS,
    modules::resets::ACTIONS,
    modules::waiting_helpers::ACTIONS,
    modules::typescript_imports::ACTIONS,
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
