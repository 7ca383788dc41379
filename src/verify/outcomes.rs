//! What a run of the suite showed, in terms that hold for any runner. The record stores these as they are.

use serde::{Deserialize, Serialize};

use crate::runners::Runner;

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
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct FileOutcome {
    pub path: String,
    pub runner: Runner,
    /// A failure that belongs to no test: the file did not load, or a hook of a whole block threw.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    pub tests: Vec<TestOutcome>,
    /// The keys of stored snapshots that no test looked at.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unchecked_snapshots: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TestOutcome {
    /// Those of its `describe` blocks, then its own.
    pub titles: Vec<String>,
    pub status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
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
    pub message: String,
}

impl Outcomes {
    pub fn count(&self, status: Status) -> usize {
        self.files.iter().flat_map(|file| &file.tests).filter(|test| test.status == status).count()
    }
}

impl TestOutcome {
    pub fn name(&self) -> String {
        self.titles.join(" > ")
    }
}
