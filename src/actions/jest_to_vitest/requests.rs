//! Short ways to ask something of the project's set-up, and to look at what a test loads.

use crate::engine::Context;
use crate::needs::Need;
use crate::project::graph::Facts;

pub const IMPORT_VI: &str = "import { vi } from 'vitest';";

pub fn option(key: &str, value: &str) -> Need {
    Need::Option { key: key.into(), value: value.into() }
}

pub fn setup_code(imports: &[&str], code: &str) -> Need {
    Need::SetupCode { imports: imports.iter().map(ToString::to_string).collect(), code: code.into() }
}

/// Whether it holds of this file, a set-up file, or a project file that they load.
pub fn any_loaded(cx: &Context, holds: impl Fn(&Facts) -> bool) -> bool {
    let graph = cx.file.graph;
    cx.reach().modules.iter().any(|&id| graph.path(id).is_some() && holds(graph.facts(id)))
}
