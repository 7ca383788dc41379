//! What lies behind a barrel file.

use rustc_hash::FxHashMap;

use super::{ModuleId, Reach};

/// An importer, the place of a load among its dependencies, and the module that it names.
pub type Edge = (ModuleId, usize, ModuleId);

pub(super) struct Survey {
    pub reach: Reach,
    pub typical: Vec<ModuleId>,
    /// Without plain re-exports, which only `importers` has.
    pub edges: Vec<Edge>,
    pub importers: FxHashMap<ModuleId, Vec<Edge>>,
}
