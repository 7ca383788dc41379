//! The files, packages and suites that a run concerns.

use std::path::PathBuf;

use anyhow::Result;

use super::suite::Suite;
use crate::plan::Diagnostic;
use crate::settings::Settings;

#[derive(Debug)]
pub struct Package {
    pub folder: PathBuf,
    pub manifest: serde_json::Value,
}

#[derive(Debug, Default)]
pub struct Layout {
    /// Every script file of the packages that the chosen paths touch, chosen or not, sorted.
    pub scripts: Vec<PathBuf>,
    pub packages: Vec<Package>,
    /// The suites of either runner. A package with no sign of a runner gets the defaults of the one
    /// that the task starts from.
    pub suites: Vec<Suite>,
    /// The major version of the runner that a migration goes to.
    pub target_version: u32,
    pub diagnostics: Vec<Diagnostic>,
}

impl Layout {
    pub fn discover(_settings: &Settings) -> Result<Self> {
        Ok(Self::default())
    }
}
