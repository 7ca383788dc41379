//! Leads from a runner to its folder.

use super::reading::Reading;
use super::{jest, vitest};
use crate::frameworks::Runner;

impl Runner {
    pub fn reading(self) -> &'static dyn Reading {
        match self {
            Self::Jest => &jest::Jest,
            Self::Vitest => &vitest::Vitest,
        }
    }
}
