//! What the set-up is told of each suite's files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use crate::needs::Need;
use crate::paths;
use crate::project::graph::{Facts, Gaps, Slot};

/// What became of one suite's files.
#[derive(Default)]
pub struct SuiteOutcome {
    /// Tests that run on the target from now on, those of earlier runs included.
    pub moved: Vec<PathBuf>,
    /// Tests that stay on the old runner.
    pub staying: Vec<PathBuf>,
    /// Every project file that the moved tests load, themselves and set-up files included.
    pub loaded: Vec<PathBuf>,
    /// Parallel to `loaded`.
    pub slots: Vec<Arc<Slot>>,
    /// Each need, with the rule that has it.
    pub needs: BTreeMap<Need, String>,
    /// What those files contain, as far as the config cares.
    pub traits: BTreeSet<Trait>,
    /// Where the runners would load different files.
    pub gaps: Gaps,
}

impl SuiteOutcome {
    pub fn has(&self, wanted: &Trait) -> bool {
        self.traits.contains(wanted)
    }

    /// The specifiers that its files import or require.
    pub fn specifiers(&self) -> impl Iterator<Item = &str> {
        self.traits.iter().filter_map(|found| match found {
            Trait::Imports(specifier) | Trait::Requires(specifier) => Some(specifier.as_str()),
            _ => None,
        })
    }

    pub fn with_facts(&self) -> impl Iterator<Item = (&PathBuf, &Facts)> {
        self.loaded.iter().zip(&self.slots).filter_map(|(file, slot)| Some((file, slot.facts.get()?)))
    }

    pub fn loads_typescript(&self) -> bool {
        self.loaded.iter().any(|file| paths::is_typescript(file))
    }

    pub fn loads_extension(&self, extensions: &[&str]) -> bool {
        self.loaded.iter().any(|file| extensions.contains(&paths::extension(file)))
    }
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
