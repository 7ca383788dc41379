//! How a Vitest project is read.

mod config;
pub mod releases;
pub mod support;

use std::path::Path;

pub use self::config::{VITE_EXTENSIONS, VITEST_EXCLUDE, VITEST_INCLUDE, collect, own_file};
use super::config::Config;
use super::layout::Layout;
use super::package::{Package, version_of};
use super::reading::Reading;
use super::suite::Suite;

/// A config is never run: it needs Vite to load it, and its unknown parts are mostly plugins.
pub struct Vitest;

impl Reading for Vitest {
    fn version(&self, packages: &[Package], home: &Path) -> Option<u32> {
        version_of(packages, home, "vitest").map(|(major, _)| major)
    }

    fn fitting_version(&self, layout: &Layout) -> Option<u32> {
        Some(releases::fitting(layout))
    }

    fn describe(&self, suite: Suite, config: &Config, layout: &Layout) -> Suite {
        config::describe(suite, config, layout)
    }
}
