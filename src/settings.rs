//! What a run was asked to do, checked once. Nothing past the command line sees a flag.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use crate::frameworks::Runner;
use crate::observed::{Observed, Symptom};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Migrate { to: Runner, fix: bool },
    Fix,
}

impl Task {
    /// Whether it rewrites the suites of this runner.
    pub fn works_on(self, runner: Runner) -> bool {
        !matches!(self, Self::Migrate { to, .. } if to == runner)
    }

    /// The runner that a migration starts from.
    pub fn source(self) -> Option<Runner> {
        self.target().map(|to| RuleSet::task(Some(RuleSet::migrating_to(to))).1)
    }

    pub fn target(self) -> Option<Runner> {
        if let Self::Migrate { to, .. } = self { Some(to) } else { None }
    }
}

/// The command that a rule belongs to, named as its folder is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RuleSet {
    JestToVitest,
    VitestToJest,
    Fix,
}

impl RuleSet {
    pub const ALL: [Self; 3] = [Self::JestToVitest, Self::VitestToJest, Self::Fix];

    pub fn name(self) -> &'static str {
        match self {
            Self::JestToVitest => "jest-to-vitest",
            Self::VitestToJest => "vitest-to-jest",
            Self::Fix => "fix",
        }
    }

    /// A command that runs the rules of this set, and the runner that it starts from.
    pub fn task(set: Option<Self>) -> (Task, Runner) {
        match set {
            Some(Self::Fix) => (Task::Fix, Runner::Jest),
            Some(Self::VitestToJest) => (Task::Migrate { to: Runner::Jest, fix: false }, Runner::Vitest),
            Some(Self::JestToVitest) | None => (Task::Migrate { to: Runner::Vitest, fix: false }, Runner::Jest),
        }
    }

    pub fn migrating_to(runner: Runner) -> Self {
        match runner {
            Runner::Vitest => Self::JestToVitest,
            Runner::Jest => Self::VitestToJest,
        }
    }
}

/// Which rules to load, and which of them to run.
#[derive(Clone, Debug, Default)]
pub struct RuleChoice {
    pub folders: Vec<PathBuf>,
    pub only: Vec<String>,
    pub skip: Vec<String>,
}

/// Every path in here is absolute, with symlinks resolved.
#[derive(Clone, Debug)]
pub struct Settings {
    pub task: Task,
    pub cwd: PathBuf,
    /// The files and folders to work on.
    pub paths: Vec<PathBuf>,
    /// With `--since`, the only files that may be rewritten.
    pub changed_files: Option<BTreeSet<PathBuf>>,
    /// Files that stay as they are, and so on their present runner.
    pub held_back: BTreeSet<PathBuf>,
    /// The paths that `mockmod.toml` excludes, in `.gitignore` syntax.
    pub excluded: ignore::gitignore::Gitignore,
    pub rules: RuleChoice,
    pub runner_version: Option<u32>,
    /// False under `--no-exec`.
    pub may_run_project_code: bool,
    /// Whether the report will say how many repairs `--fix` would make.
    pub counts_repairs: bool,
    pub observed: Arc<Observed>,
    /// The errors of earlier tries that are to be mended.
    pub symptoms: BTreeSet<Symptom>,
}

impl Settings {
    /// The whole of `folder`, with every built-in rule.
    pub fn for_folder(task: Task, folder: &Path) -> Self {
        Self {
            task,
            cwd: folder.to_path_buf(),
            paths: vec![folder.to_path_buf()],
            changed_files: None,
            held_back: BTreeSet::new(),
            excluded: ignore::gitignore::Gitignore::empty(),
            rules: RuleChoice::default(),
            runner_version: None,
            may_run_project_code: true,
            counts_repairs: true,
            observed: Arc::default(),
            symptoms: BTreeSet::new(),
        }
    }

    /// Whether the user's choice of files takes in this one.
    pub fn selects(&self, file: &Path) -> bool {
        self.paths.iter().any(|path| file.starts_with(path))
            && self.changed_files.as_ref().is_none_or(|files| files.contains(file))
            && !self.held_back.contains(file)
            && !self.excludes(file)
    }

    pub fn excludes(&self, file: &Path) -> bool {
        file.starts_with(self.excluded.path()) && self.excluded.matched_path_or_any_parents(file, false).is_ignore()
    }
}
