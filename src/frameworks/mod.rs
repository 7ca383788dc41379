//! The test runners. What is true of each stands in its file in `rules/frameworks/`, and shared code asks that.

pub mod environments;
pub mod timers;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::embedded::table;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Runner {
    /// Assumed where nothing tells.
    #[default]
    Jest,
    Vitest,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Framework {
    pub title: String,
    /// The major version that is assumed where a project names none.
    pub newest: u32,
    pub api: Names,
    /// What compiles a suite's files where its config names nothing else.
    pub compiler: Compiler,
    pub snapshots: Snapshots,
    pub flags: Flags,
    /// The first words in the names of its config files.
    pub config_names: Vec<String>,
    /// For what an option means, its keys in a config. Any is read, and the first is written.
    options: BTreeMap<String, Vec<String>>,
    behaviours: BTreeMap<Behaviour, Versions>,
}

/// Shared code asks for these, and never for a runner. The file of a runner that has one says what it means.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Behaviour {
    AppliesPackageMocks,
    ChecksFactoryScope,
    ChecksMockedPaths,
    ClearsMocks,
    CompilesToCommonjs,
    ConstructsImplementations,
    EscapesBreaksInKeys,
    GlobalsAreOptIn,
    IgnoresExports,
    Jasmine,
    LegacyTimers,
    NeedsRecentNode,
    OwnResolver,
    RemakesMocksAfterReset,
    RunsComputedConfigs,
    SearchesUpForConfig,
    StrictFactories,
}

/// What compiles a suite's files, which decides what is hoisted and what a namespace allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Compiler {
    Babel,
    TsJest,
    Swc,
    /// No transform: plain CommonJS or native ES modules.
    None,
    Vite,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Snapshots {
    pub header: String,
    /// What stands between two titles in a key, and before its hint.
    pub joint: String,
    pub hint_mark: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Flags {
    pub aliases: BTreeMap<String, String>,
    pub with_value: Vec<String>,
    /// These take every word up to the next flag.
    pub with_list: Vec<String>,
}

/// Rules name a use of the API by its dotted path, such as `jest.mock`, however the file imports it.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Names {
    /// The global that only this runner has.
    pub object: String,
    /// The module that exports its API.
    pub module: String,
    /// The names that it may put in scope.
    pub globals: Vec<String>,
    /// Exports that are other names for one of them.
    pub synonyms: BTreeMap<String, String>,
    /// Those of its object, in any version.
    pub members: Vec<String>,
    /// The members whose first argument names a module.
    pub loaders: Vec<String>,
    /// Further exports, modifiers and members of `expect`, to tell a misspelt path by.
    pub other_names: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Versions {
    from: u32,
    below: Option<u32>,
}

impl Versions {
    pub fn hold(&self, major: u32) -> bool {
        self.from <= major && self.below.is_none_or(|end| major < end)
    }
}

impl Framework {
    pub fn has_member(&self, name: &str) -> bool {
        self.api.members.iter().any(|member| member == name)
    }

    pub fn has(&self, behaviour: Behaviour, major: u32) -> bool {
        self.behaviours.get(&behaviour).is_some_and(|versions| versions.hold(major))
    }

    /// The keys of the option with this meaning; none if the runner lacks it.
    pub fn keys(&self, meaning: &str) -> &[String] {
        self.options.get(meaning).map_or(&[], Vec::as_slice)
    }
}

static JEST: LazyLock<Framework> = table!("rules/frameworks/jest.yml");
static VITEST: LazyLock<Framework> = table!("rules/frameworks/vitest.yml");

impl Runner {
    pub const ALL: [Self; 2] = [Self::Jest, Self::Vitest];

    pub fn framework(self) -> &'static Framework {
        match self {
            Self::Jest => &JEST,
            Self::Vitest => &VITEST,
        }
    }

    pub fn newest(self) -> u32 {
        self.framework().newest
    }

    /// The name of its package and of its command.
    pub fn package(self) -> &'static str {
        match self {
            Self::Jest => "jest",
            Self::Vitest => "vitest",
        }
    }

    pub fn title(self) -> &'static str {
        &self.framework().title
    }

    /// Whether its newest version has it.
    pub fn has(self, behaviour: Behaviour) -> bool {
        self.framework().has(behaviour, self.newest())
    }
}
