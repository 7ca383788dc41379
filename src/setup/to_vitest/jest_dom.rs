//! jest-dom, whose types and set-up entry depend on its version.

use std::path::Path;

use crate::frameworks::Runner;
use crate::project::{Layout, version_of};

pub const JEST_DOM: &str = "@testing-library/jest-dom";

/// Whether the jest-dom that the package in `folder` has is one with an entry for Vitest.
pub fn has_jest_dom_twin(layout: &Layout, folder: &Path) -> bool {
    let version = || version_of(&layout.packages, folder, JEST_DOM).map(|(major, _)| major);
    layout.libraries.twin(JEST_DOM, Runner::Vitest, version).is_some()
}
