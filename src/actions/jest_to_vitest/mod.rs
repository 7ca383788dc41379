//! The actions of `migrate --to vitest`.

mod api;

use super::Table;
use crate::engine::{Context, Fix};

pub(super) const TABLES: &[Table] = &[api::ACTIONS];

const VITEST: &str = "vitest";

/// The name of Vitest's `vi` in this file; the fix imports it.
fn vi(cx: &Context, fix: &mut Fix) -> String {
    fix.import(cx, VITEST, "vi")
}
