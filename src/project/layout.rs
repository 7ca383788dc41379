//! The files, packages and suites that a run concerns.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::config::Config;
use super::node_pins::Pin;
use super::package::{Package, enclosing};
use super::progress::Progress;
use super::script::runs::Commands;
use super::suite::Suite;
use super::{scope, specifier};
use crate::git;
use crate::libraries::Libraries;
use crate::plan::Diagnostic;

#[derive(Debug, Default)]
pub struct Layout {
    /// The folders that were walked.
    pub tops: Vec<PathBuf>,
    /// Every file of the packages that the chosen paths touch, chosen or not, sorted.
    pub files: Vec<PathBuf>,
    /// Those of `files` that are JavaScript or TypeScript.
    pub scripts: Vec<PathBuf>,
    /// Sorted by folder. Packages that are only input for tests are not among them.
    pub packages: Vec<Package>,
    /// The shell lines of scripts, workflows and hooks, and the runners that they end in.
    pub commands: Commands,
    pub configs: Vec<Config>,
    /// The suites of either runner. A package with no sign of a runner gets the defaults of the one
    /// that the task starts from.
    pub suites: Vec<Suite>,
    /// By folder, the records of migrations that are part done.
    pub progress: BTreeMap<PathBuf, Progress>,
    /// The major version of the runner that a migration goes to.
    pub target_version: u32,
    /// The versions of Node that the project's tests must run on. Only for a move to Vitest.
    pub node_pins: Vec<Pin>,
    pub diagnostics: Vec<Diagnostic>,
    pub modules: specifier::Finder,
    pub libraries: Libraries,
}

impl Layout {
    /// The packages that hold `path`, the nearest first.
    pub fn packages_of<'l>(&'l self, path: &'l Path) -> impl Iterator<Item = &'l Package> {
        enclosing(&self.packages, path).map(|index| &self.packages[index])
    }

    /// The folder outside which no config may read: the repository, or else what was walked.
    pub fn boundary(&self) -> PathBuf {
        let first = self.tops.first().map_or(Path::new(""), PathBuf::as_path);
        let common =
            first.ancestors().find(|folder| self.tops.iter().all(|top| top.starts_with(folder))).unwrap_or(first);
        git::top(common).unwrap_or(common).to_path_buf()
    }

    pub fn is_in_sample_folder(&self, file: &Path) -> bool {
        self.tops.iter().any(|top| scope::is_sample_folder(top, file))
    }
}
