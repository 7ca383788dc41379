//! A comparison for people and for programs, one file to a format.

mod diagnostics;
mod json;
mod markdown;
mod pretty;

use std::path::Path;

pub use diagnostics::{differences, held_back, repairs, warnings};

use super::compare::Comparison;
use super::proof::Repair;
use crate::paths;
use crate::plan::Diagnostic;
use crate::text::plural;

pub struct Report<'a> {
    pub comparison: &'a Comparison,
    /// Those of the migration that has just been made, if any.
    pub diagnostics: &'a [Diagnostic],
    pub mended: &'a [Repair],
    /// What the comparison's paths are relative to.
    pub root: &'a Path,
    pub cwd: &'a Path,
}

impl Report<'_> {
    fn shown(&self, path: &str) -> String {
        paths::slashed(self.cwd, &paths::join(self.root, path))
    }

    fn headline(&self) -> String {
        match self.comparison.differences.len() {
            0 => "The suite agrees with the record.".into(),
            count => format!("{} from the record.", plural(count, "difference")),
        }
    }

    fn figures(&self) -> Vec<String> {
        let Comparison { passed_before, still_passing, failed_before, not_run, .. } = self.comparison;
        let passing: usize = still_passing.values().sum();
        let shares: Vec<_> =
            still_passing.iter().map(|(runner, count)| format!("{count} under {}", runner.title())).collect();
        let shares = if shares.is_empty() { String::new() } else { format!(" ({})", shares.join(", ")) };
        let mut lines = vec![format!("Still passing: {passing} of {}{shares}.", plural(*passed_before, "test"))];
        if *failed_before > 0 {
            lines.push(format!("Not counted: {} that failed before.", plural(*failed_before, "test")));
        }
        if *not_run > 0 {
            lines.push(format!("Not run with these arguments: {}.", plural(*not_run, "test")));
        }
        if self.comparison.unwatched > 0 {
            lines.push(format!("Not checked for lost mocks: {}.", plural(self.comparison.unwatched, "file")));
        }
        if !self.comparison.warnings.is_empty() {
            lines.push(format!("Worth a look: {}.", plural(self.comparison.warnings.len(), "warning")));
        }
        lines
    }

    pub fn summary(&self) -> String {
        format!("{} {}", self.headline(), self.figures().join(" "))
    }
}
