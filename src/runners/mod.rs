//! The runners, and the facts about them that both the rules and the set-up go by.

pub mod environments;
pub mod timers;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Runner {
    Jest,
    Vitest,
}

impl Runner {
    pub const ALL: [Self; 2] = [Self::Jest, Self::Vitest];

    /// The major version that is assumed where a project names none.
    pub fn newest(self) -> u32 {
        match self {
            Self::Jest => 30,
            Self::Vitest => 5,
        }
    }

    /// The name of its package and of its command.
    pub fn package(self) -> &'static str {
        match self {
            Self::Jest => "jest",
            Self::Vitest => "vitest",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Jest => "Jest",
            Self::Vitest => "Vitest",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Jest => Self::Vitest,
            Self::Vitest => Self::Jest,
        }
    }
}
