//! Runner configs, `package.json`, `tsconfig.json` and whatever else names the runner.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::needs::Need;
use crate::plan::{Diagnostic, FileChange};
use crate::project::layout::Layout;
use crate::settings::Settings;

/// What became of one suite's files.
#[derive(Debug, Default)]
pub struct SuiteOutcome {
    /// Tests that run on the target from now on, those of earlier runs included.
    pub moved: Vec<PathBuf>,
    /// Tests that stay on the old runner.
    pub staying: Vec<PathBuf>,
    /// Every project file that the moved tests load, themselves and set-up files included.
    pub loaded: Vec<PathBuf>,
    /// Each need, with the rule that has it.
    pub needs: BTreeMap<Need, String>,
    /// What those files contain, as far as the config cares.
    pub traits: BTreeSet<Trait>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trait {
    JsxInJs,
    Flow,
    Decorators,
    /// A name read from `process.env`.
    ReadsEnv(String),
    /// A specifier, as written, that is imported.
    Imports(String),
    /// A specifier, as written, that is loaded with `require()`.
    Requires(String),
    /// A test environment that a docblock names.
    Environment(String),
}

#[derive(Debug, Default)]
pub struct SetupChanges {
    pub changes: Vec<FileChange>,
    pub diagnostics: Vec<Diagnostic>,
    pub dependencies_changed: Vec<PathBuf>,
}

/// `outcomes` is parallel to `layout.suites`. `enabled` says whether the rule with an id may run.
pub fn migrate(
    _settings: &Settings,
    _layout: &Layout,
    _outcomes: &[SuiteOutcome],
    _enabled: &dyn Fn(&str) -> bool,
) -> SetupChanges {
    SetupChanges::default()
}
