//! What a verified migration came to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::compare::{Comparison, Difference};
use crate::plan::Plan;

pub struct Proof {
    /// What the comparison's paths are relative to.
    pub root: PathBuf,
    /// The one that stands written.
    pub plan: Plan,
    pub comparison: Comparison,
    pub mended: Vec<Repair>,
    /// Each file that `--keep-green` left on its runner, with a difference that moving it made.
    pub held_back: BTreeMap<PathBuf, Difference>,
}

/// A rule that an error called for, and that helped.
pub struct Repair {
    pub rule: String,
    pub message: String,
    pub tests: BTreeSet<PathBuf>,
}
