//! Prints a plan, one file to a format. The bytes never depend on the number of threads.

pub mod colours;
mod diff;
mod format;
mod github;
pub mod json;
mod markdown;
pub mod markup;
mod patch;
pub mod pretty;
pub mod rules;
mod sarif;
mod summary;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub use self::format::Format;
use crate::plan::{Diagnostic, FileChange, Plan, RuleSummary, Severity};
use crate::settings::Settings;
use crate::{git, paths};

/// What becomes of the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Write,
    DryRun,
    Check,
}

impl Mode {
    /// Whether something is left for a person.
    pub fn leaves_work(self, plan: &Plan) -> bool {
        let is_pending = self == Self::Check && !plan.changes.is_empty();
        is_pending || plan.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Manual)
    }
}

pub struct Report<'a> {
    pub plan: &'a Plan,
    pub settings: &'a Settings,
    pub mode: Mode,
    /// Leave out the diffs, in the formats that are for people.
    pub quiet: bool,
    /// Whether the run installs and tests by itself, which are then no next steps.
    pub is_verified: bool,
}

impl<'a> Report<'a> {
    fn name(&self, path: &Path) -> String {
        paths::slashed(&self.settings.cwd, path)
    }

    /// The folder that git and GitHub count paths from: the top of the repository. Without one, the
    /// working directory, or the nearest folder above it that holds every change.
    fn top(&self) -> PathBuf {
        let cwd = &self.settings.cwd;
        let chosen = self.settings.paths.first().unwrap_or(cwd);
        let start = if chosen.starts_with(git::top(cwd).unwrap_or(cwd)) { cwd } else { paths::folder_of(chosen) };
        let start = git::top(start).unwrap_or(start);
        let holds_all = |folder: &&Path| self.plan.changes.iter().all(|change| change.path.starts_with(folder));
        start.ancestors().find(holds_all).unwrap_or(start).to_path_buf()
    }

    fn diagnostics(&self, severity: Severity) -> impl Iterator<Item = &'a Diagnostic> + use<'a> {
        self.plan.diagnostics.iter().filter(move |diagnostic| diagnostic.severity == severity)
    }

    fn change(&self, path: &Path) -> Option<&'a FileChange> {
        let changes = &self.plan.changes;
        changes.get(changes.binary_search_by(|change| change.path.as_path().cmp(path)).ok()?)
    }

    fn rule(&self, id: &str) -> Option<&'a RuleSummary> {
        self.plan.rules.iter().find(|rule| rule.id == id)
    }
}

fn kind_of(change: &FileChange) -> &'static str {
    match (&change.before, &change.after) {
        (None, _) => "created",
        (_, None) => "deleted",
        _ => "modified",
    }
}

/// Renders in parallel and prints in order, a batch at a time so that the whole report is never in memory.
fn write_each(
    changes: &[FileChange],
    out: &mut dyn Write,
    render: impl Fn(&FileChange) -> Vec<u8> + Sync,
) -> io::Result<()> {
    changes.chunks(256).try_for_each(|batch| {
        let rendered: Vec<Vec<u8>> = batch.par_iter().map(&render).collect();
        rendered.iter().try_for_each(|bytes| out.write_all(bytes))
    })
}
