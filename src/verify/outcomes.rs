//! What a run of the suite showed, in terms that hold for any runner. The record stores these as they are.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::activity::Activity;
use crate::frameworks::Runner;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Outcomes {
    /// What followed `--`.
    pub arguments: Vec<String>,
    /// The folders in which a runner was started. Like every path here, relative to the project's root.
    pub packages: Vec<String>,
    /// Sorted by path. A file that several configs run is here once for each.
    pub files: Vec<FileOutcome>,
    pub unhandled_errors: Vec<UnhandledError>,
    #[serde(default)]
    pub scripts: Vec<ScriptOutcome>,
    #[serde(skip)]
    pub unchecked: Vec<Unchecked>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ScriptOutcome {
    pub package: String,
    pub name: String,
    pub has_passed: bool,
    /// How many test files it ran.
    pub files: usize,
    /// The end of what it printed.
    #[serde(skip)]
    pub output: String,
}

/// The test files of one suite that did not run.
#[derive(Clone, Debug)]
pub struct Unchecked {
    /// The first of them.
    pub path: String,
    pub files: usize,
    /// The other scripts that start that suite.
    pub scripts: BTreeSet<String>,
}

/// What a runner said of a failure. The record keeps only its first lines.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Failure {
    pub gist: String,
    /// With its stack and causes.
    #[serde(skip)]
    pub whole: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct FileOutcome {
    pub path: String,
    pub runner: Runner,
    /// A failure that belongs to no test: the file did not load, or a hook of a whole block threw.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<Failure>,
    pub tests: Vec<TestOutcome>,
    /// The keys of stored snapshots that no test looked at.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unchecked_snapshots: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub activity: Option<Activity>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TestOutcome {
    /// Those of its `describe` blocks, then its own.
    pub titles: Vec<String>,
    pub status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<Failure>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Passed,
    Failed,
    Skipped,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UnhandledError {
    /// The test file that was running, or else the package's folder.
    pub path: String,
    pub message: Failure,
}

impl Outcomes {
    pub fn count(&self, status: Status) -> usize {
        self.files.iter().flat_map(|file| &file.tests).filter(|test| test.status == status).count()
    }

    /// With the outcomes that a later run had for these files.
    pub fn with_files_of(&self, later: &Self, paths: &BTreeSet<String>) -> Self {
        let mut merged = self.clone();
        merged.files.retain(|file| !paths.contains(&file.path));
        merged.files.extend(later.files.iter().filter(|file| paths.contains(&file.path)).cloned());
        merged.unhandled_errors.retain(|error| !paths.contains(&error.path));
        merged.unhandled_errors.extend(later.unhandled_errors.iter().filter(|it| paths.contains(&it.path)).cloned());
        merged
    }
}

impl TestOutcome {
    pub fn name(&self) -> String {
        self.titles.join(" > ")
    }
}
