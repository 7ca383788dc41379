//! The plain data that a run produces. Reports print it, and `apply` writes it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// Sorted by path.
    pub changes: Vec<FileChange>,
    /// Sorted by path, position and rule.
    pub diagnostics: Vec<Diagnostic>,
    /// How many script files were read.
    pub scanned: usize,
    /// How many repairs `--fix` would have made on the way.
    pub repairs_available: usize,
    /// The folders whose `package.json` gains or loses a dependency.
    pub dependencies_changed: Vec<PathBuf>,
    /// For each changed file, the script that it goes with: itself, or a snapshot's test. The set-up has none.
    pub owners: BTreeMap<PathBuf, PathBuf>,
    /// What each rule named above is about, sorted by id.
    pub rules: Vec<RuleSummary>,
}

impl Plan {
    pub fn writes_the_same_as(&self, other: &Self) -> bool {
        let (own, others) = (self.changes.iter(), other.changes.iter());
        own.map(|it| (&it.path, &it.after)).eq(others.map(|it| (&it.path, &it.after)))
    }
}

#[derive(Clone, Debug)]
pub struct RuleSummary {
    pub id: String,
    pub message: String,
    pub why: String,
}

/// Contents are bytes as on disk, so that a file keeps its encoding.
#[derive(Clone, Debug)]
pub struct FileChange {
    /// Absolute.
    pub path: PathBuf,
    /// `None` for a file that is created.
    pub before: Option<Vec<u8>>,
    /// `None` for a file that is deleted.
    pub after: Option<Vec<u8>>,
    /// The ids of the rules that fired, sorted.
    pub rules: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// A test will fail or mislead until a person acts.
    Manual,
    Note,
}

/// Both count from 1; a column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Diagnostic {
    /// Absolute.
    pub path: PathBuf,
    /// In the file as it was read.
    pub position: Position,
    pub rule: String,
    pub severity: Severity,
    pub message: String,
    /// What to write.
    pub help: String,
    /// The line at `position`, as it was read.
    pub line_text: String,
}
