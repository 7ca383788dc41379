//! What the conversion of one call is given, and what it comes to.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::paths;
use crate::project::Layout;
use crate::project::config::Config;
use crate::project::script::Call;
use crate::project::script::shell::quote;
use crate::setup::SuiteOutcome;

pub type Edit = (Range<usize>, String);

/// What a command needs to know of the config that it runs.
pub struct Context<'s> {
    pub layout: &'s Layout,
    pub config: &'s Config,
    pub file: &'s Path,
    /// Whether Vitest finds the file with no `--config`.
    pub is_usual: bool,
    pub tests: BTreeSet<PathBuf>,
    pub outcomes: Vec<&'s SuiteOutcome>,
}

impl Context<'_> {
    pub fn config_flag(&self) -> String {
        format!("--config {}", quote(&paths::between(&self.config.home, self.file)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lost {
    /// As it was written.
    pub flag: String,
    /// Whether other tests run without it, or a file that something reads is not written.
    pub is_vital: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Converted {
    /// In order.
    pub edits: Vec<Edit>,
    /// All that Vitest is told, with what the scripts on the way tell it.
    pub options: Vec<String>,
    pub lost: Vec<Lost>,
    /// Whether it asks for something that cannot be handed to the script that it calls.
    pub needs_own_call: bool,
}

impl Converted {
    /// What takes the place of `call.whole()`.
    pub fn text(&self, line: &str, call: &Call) -> String {
        let whole = call.whole();
        let end = self.edits.iter().map(|(range, _)| range.end).fold(whole.end, usize::max);
        splice(line.get(..end).unwrap_or(line), self.edits.clone()).split_off(whole.start)
    }
}

/// `edits` are in order.
pub fn splice(text: &str, edits: Vec<Edit>) -> String {
    let (mut spliced, mut done) = (String::new(), 0);
    for (range, new) in edits {
        spliced += text.get(done..range.start).unwrap_or_default();
        spliced += &new;
        done = done.max(range.end);
    }
    spliced + text.get(done..).unwrap_or_default()
}
