//! What a run of the suite showed that reading its code cannot. Only `--verify` has any of it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::Deserialize;

use crate::frameworks::Runner;

/// From the run before the migration. Every path is absolute.
#[derive(Debug, Default)]
pub struct Observed {
    pub launches: Vec<Launch>,
    pub tests: BTreeMap<PathBuf, TestFile>,
    /// For each specifier that the project's files load, who loads it and the file that Jest finds.
    pub resolutions: BTreeMap<String, BTreeSet<(PathBuf, PathBuf)>>,
}

/// A start of Jest, with what the code in front of it handed over.
#[derive(Debug)]
pub struct Launch {
    pub folder: PathBuf,
    pub script: String,
    /// Those that were set on the way.
    pub variables: BTreeMap<String, String>,
    /// Each flag's name and values. The operands have no name.
    pub flags: Vec<(String, Vec<String>)>,
}

#[derive(Debug)]
pub struct TestFile {
    pub runner: Runner,
    /// For each test, those of its blocks and then its own.
    pub titles: Vec<Vec<String>>,
}

/// What an error of the migrated suite tells the analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fact {
    /// `new` reaches a mock, whose implementation is `code`.
    Constructed,
    /// The export `name` is read from `module`.
    ExportRead,
    /// The export `name` of some module is replaced.
    ExportWritten,
    /// The difference that the rule makes up for is there, though reading found no sign of it.
    Needed,
    /// `require()` loads `file`.
    Required,
    /// The values are variables that Jest had, and the new runner lacks.
    Variables,
    /// The values hold each test's name in a snapshot key, under the old runner and the new.
    Titles,
}

/// An error of the migrated suite that a rule says it mends.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symptom {
    pub rule: String,
    pub test: PathBuf,
    pub fact: Option<Fact>,
    /// What the named groups of the rule's pattern matched.
    pub values: BTreeMap<String, String>,
    /// The trimmed lines in the error's stack. Unlike their numbers, they are the same in every plan.
    pub lines: Vec<String>,
    /// The failing test's own title.
    pub title: Option<String>,
}

impl Symptom {
    pub fn value(&self, name: &str) -> &str {
        self.values.get(name).map_or("", String::as_str)
    }
}
