//! What the packages around a config depend on.

use std::path::Path;

use crate::project::package::{Package, enclosing, version_of};

/// The packages around a config.
#[derive(Clone, Copy)]
pub struct Around<'a> {
    pub packages: &'a [Package],
    pub home: &'a Path,
}

impl Around<'_> {
    pub fn declares(self, name: &str) -> bool {
        enclosing(self.packages, self.home).any(|index| self.packages[index].declared(name).is_some())
    }

    pub fn major(self, name: &str) -> Option<u32> {
        version_of(self.packages, self.home, name).map(|(major, _)| major)
    }
}
