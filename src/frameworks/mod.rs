//! The test runners. What is true of each stands in its file in `rules/frameworks/`, and shared code asks that.

pub mod environments;
pub mod timers;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Runner {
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
    /// How it behaves, each with the major versions that do.
    traits: BTreeMap<String, Versions>,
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

    pub fn has(&self, name: &str, major: u32) -> bool {
        self.traits.get(name).is_some_and(|versions| versions.hold(major))
    }
}

macro_rules! framework {
    ($name:literal) => {{
        static FRAMEWORK: LazyLock<Framework> = LazyLock::new(|| {
            let text = include_str!(concat!("../../rules/frameworks/", $name, ".yml"));
            ast_grep_config::from_str(text).expect("the built-in file is valid")
        });
        &FRAMEWORK
    }};
}

impl Runner {
    pub const ALL: [Self; 2] = [Self::Jest, Self::Vitest];

    pub fn framework(self) -> &'static Framework {
        match self {
            Self::Jest => framework!("jest"),
            Self::Vitest => framework!("vitest"),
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

    pub fn other(self) -> Self {
        match self {
            Self::Jest => Self::Vitest,
            Self::Vitest => Self::Jest,
        }
    }
}
