//! What Vitest's exports are called in a file, and their imports.

use crate::analysis::are_globals_wrapped;
use crate::engine::{Context, Fix};

pub const VITEST: &str = "vitest";

/// The name of Vitest's `vi` in this file; the fix imports it.
pub fn vi(cx: &Context, fix: &mut Fix) -> String {
    // Vitest hoists calls on these two names only.
    fix.import(cx, VITEST, if cx.can_import_as(VITEST, "vi") { "vi" } else { "vitest" })
}

/// The name of `it`, `expect`, a hook or their like in this file. The fix imports it, unless a wrapper needs the global.
pub fn runner_function(cx: &Context, fix: &mut Fix, name: &str) -> String {
    match are_globals_wrapped(cx).is_possible() && cx.can_import_as(VITEST, name) {
        true => name.into(),
        false => fix.import(cx, VITEST, name),
    }
}
