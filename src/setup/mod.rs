//! Runner configs, `package.json`, `tsconfig.json` and whatever else names the runner.

mod changes;
mod code;
mod dependencies;
mod globs;
mod literal;
mod migration;
mod record;
mod split;
mod style;
mod to_jest;
mod to_vitest;
mod tsconfig;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use self::changes::Changes;
use self::migration::Migration;
use crate::needs::Need;
use crate::plan::{Diagnostic, FileChange};
use crate::project::layout::Layout;
use crate::runners::Runner;
use crate::settings::{Settings, Task};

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
    /// A class field with a type and no value.
    BareField {
        in_test: bool,
    },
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
    settings: &Settings,
    layout: &Layout,
    outcomes: &[SuiteOutcome],
    enabled: &dyn Fn(&str) -> bool,
) -> SetupChanges {
    let mut changes = Changes::new(enabled);
    if let Task::Migrate { to, .. } = settings.task {
        let migrate = if to == Runner::Vitest { to_vitest::migrate } else { to_jest::migrate };
        migrate(&Migration::new(settings, layout, outcomes, to.other()), &mut changes);
    }
    changes.finish()
}
