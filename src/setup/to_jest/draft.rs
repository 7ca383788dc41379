//! A Jest config in the making, with all that must come along with it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::libraries::Libraries;
use crate::needs::Need;
use crate::paths;
use crate::plan::{Diagnostic, Severity};
use crate::project::Suite;
use crate::project::config::{Place, Setting};
use crate::project::jest::ROOT_DIR;
use crate::setup::SuiteOutcome;

pub const WRITE_CONFIG: &str = "jest-config";
pub const DROPPED: &str = "vitest-option-dropped";

/// One Vitest suite, and what is known about it.
pub struct VitestSuite<'s> {
    pub suite: &'s Suite,
    pub outcome: &'s SuiteOutcome,
    pub libraries: &'s Libraries,
    pub needs: BTreeMap<Need, String>,
}

impl VitestSuite<'_> {
    /// A key of the config's `test` section.
    pub fn option(&self, dotted: &str) -> Option<&Setting> {
        self.suite.settings.get("test")?.find(dotted)
    }

    /// The folder that Vitest's paths start from.
    pub fn root(&self) -> &Path {
        self.suite.roots.first().unwrap_or(&self.suite.home)
    }

    /// A path as Jest's config spells it.
    pub fn location(&self, path: &Path) -> String {
        format!("{ROOT_DIR}/{}", paths::between(&self.suite.home, path)).trim_end_matches('/').into()
    }
}

#[derive(Debug, Default)]
pub struct Draft {
    /// Statements above the config's export, written with single quotes and semicolons.
    pub head: Vec<String>,
    /// The files to write beside the config, each with its text and its rule.
    pub files: BTreeMap<PathBuf, (String, String)>,
    /// The rules that asked for a part of one of those files.
    pub credits: Vec<(PathBuf, String)>,
    /// The packages that go with the runner, whose versions `packages` knows.
    pub packages: BTreeSet<&'static str>,
    /// Those that concern packages and types.
    pub needs: BTreeSet<Need>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Draft {
    /// Adds a file beside the suite's config, and returns how the config names it.
    pub fn add_file(&mut self, old: &VitestSuite, name: &str, text: &str) -> String {
        self.files.insert(old.suite.home.join(name), (text.into(), WRITE_CONFIG.into()));
        format!("{ROOT_DIR}/{name}")
    }

    pub fn unsupported(&mut self, place: &Place, message: String, help: &str) {
        self.diagnostics.push(place.diagnostic("vitest-option-unsupported", Severity::Manual, message, help.into()));
    }

    pub fn dropped(&mut self, place: &Place, message: String, help: &str) {
        self.diagnostics.push(place.diagnostic(DROPPED, Severity::Note, message, help.into()));
    }
}
