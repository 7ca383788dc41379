//! What each runner's folder answers about a project, beyond the facts in `rules/frameworks/`.

use std::path::{Path, PathBuf};

use super::config::evaluate::{Evaluated, Surroundings};
use super::config::{Config, Overrides, Reader, Setting};
use super::layout::Layout;
use super::package::Package;
use super::script::flags::Flag;
use super::suite::Suite;
use crate::plan::Diagnostic;

pub trait Reading {
    /// The major version that runs the tests in `home`, if anything says so.
    fn version(&self, packages: &[Package], home: &Path) -> Option<u32>;

    /// The major version to move to, for a project that has none and cannot take the newest.
    fn fitting_version(&self, _: &Layout) -> Option<u32> {
        None
    }

    /// Fills in the neutral model: `suite` comes with its settings, and with what does not depend on the runner.
    fn describe(&self, suite: Suite, config: &Config, layout: &Layout) -> Suite;

    /// The config of a folder that has no file with one of the runner's names.
    fn other_config(&self, _folder: &Path) -> Option<PathBuf> {
        None
    }

    /// The options that a call's flags set over its config.
    fn overrides(&self, _: &[Flag], _home: &Path) -> Overrides {
        Overrides::new()
    }

    /// Finds out what reading a config's code has left unknown.
    fn work_out(&self, _: &mut Reader, _file: &Path, _: &mut Evaluated, _: Surroundings) {}

    /// Adds what presets and tools bring. `is_project` is for the settings of one of the config's `projects`.
    fn complete(&self, _: &mut Reader, _: &mut Setting, _: &mut Config, _: &[Package], _is_project: bool) {}

    /// The folder that the config's paths start from.
    fn root(&self, config: &Config) -> PathBuf {
        config.home.clone()
    }

    /// The settings of a suite that stands in for `projects` which name nothing, so that this gets reported.
    fn empty_project(&self, _: &Config) -> Option<Setting> {
        None
    }

    /// What keeps all the tests of a suite on this runner, if anything.
    fn obstacle(&self, _: &Suite) -> Option<Diagnostic> {
        None
    }
}
