//! The actions of `migrate --to vitest`.

mod api;

use super::Table;
use crate::engine::{Context, Fix};

pub(super) const TABLES: &[Table] = &[api::ACTIONS];

const VITEST: &str = "vitest";

/// The name of Vitest's `vi` in this file; the fix imports it.
fn vi(cx: &Context, fix: &mut Fix) -> String {
    // Vitest hoists calls on these two names only.
    fix.import(cx, VITEST, if cx.can_import_as(VITEST, "vi") { "vi" } else { "vitest" })
}
