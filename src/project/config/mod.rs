//! Finds and reads the configs of any runner.

pub mod babel;
pub mod evaluate;
mod find;
mod members;
pub(super) mod node;
mod read;
mod setting;
mod standard;
pub mod syntax;
pub mod tsconfig;
mod variants;

use std::collections::BTreeSet;
use std::path::PathBuf;

use self::evaluate::Effect;
pub use self::find::{CONVERTED_MARK, find};
pub use self::read::Reader;
pub use self::setting::{Data, Place, Setting, UNKNOWN_KEYS};
pub use self::standard::standard_file;
use super::script::Call;
use crate::frameworks::Runner;

pub type Overrides = serde_json::Map<String, serde_json::Value>;

/// Why a config is thought to be in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// There is a config, or a script that starts the runner.
    Stated,
    /// There are test files that nothing else claims.
    Assumed,
    /// There is code for this runner among the tests of the other.
    Strays,
}

/// One of a config's `projects`.
#[derive(Clone, Debug)]
pub enum Member {
    /// Written out in the config, or the config itself where it has no `projects`.
    Inline(Setting),
    /// An index into `Layout::configs`.
    Config(usize),
}

/// One way in which a runner is started: a config file or none, and the flags that override it.
#[derive(Clone, Debug)]
pub struct Config {
    pub runner: Runner,
    pub basis: Basis,
    /// The config file, or the `package.json` that has it under a key.
    pub file: Option<PathBuf>,
    /// The folder in which the runner is started.
    pub home: PathBuf,
    /// An index into `Layout::packages`.
    pub package: Option<usize>,
    /// What sets it apart from the main config of its folder, such as `e2e`.
    pub variant: Option<String>,
    /// With its preset and the overriding flags merged in.
    pub settings: Setting,
    /// The options that flags set.
    pub overrides: Overrides,
    /// The options that are different where the variable `CI` is set.
    pub in_ci: Vec<(String, Setting)>,
    pub members: Vec<Member>,
    /// The other files that it is made of.
    pub loaded: BTreeSet<PathBuf>,
    pub effects: Vec<Effect>,
    /// The calls that use it, each with the name of its script.
    pub calls: Vec<(String, Call)>,
}

impl Config {
    pub fn has_projects(&self) -> bool {
        !self.projects().is_empty()
    }

    pub fn projects(&self) -> &[Setting] {
        self.settings.option(self.runner, "projects").map_or(&[], Setting::items)
    }

    /// The object literal of its settings, if that stands in its own file and so can be edited.
    pub fn literal_of<'s>(&self, settings: &'s Setting) -> Option<&'s Place> {
        settings.literal.as_ref().filter(|place| Some(place.path()) == self.file.as_deref())
    }

    /// What it goes by in the record of progress.
    pub fn key(&self) -> &str {
        self.variant.as_deref().unwrap_or("main")
    }

    /// A config with nothing set.
    pub fn plain(runner: Runner, basis: Basis, home: PathBuf, package: Option<usize>) -> Self {
        let settings = Setting::empty_map(&Place::read(&home.join(super::package::MANIFEST)));
        Self {
            runner,
            basis,
            file: None,
            home,
            package,
            variant: None,
            in_ci: Vec::new(),
            overrides: serde_json::Map::new(),
            members: vec![Member::Inline(settings.clone())],
            settings,
            loaded: BTreeSet::new(),
            effects: Vec::new(),
            calls: Vec::new(),
        }
    }
}
