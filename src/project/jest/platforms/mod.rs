//! What frameworks and their command-line tools add to a Jest config.

pub mod angular;
mod around;
pub mod bound_to_jest;
mod frameworks;
mod react_app;
pub mod vue;

pub use self::around::Around;
use super::compilers;
use crate::project::config::{Config, Reader, Setting};
use crate::project::package::Package;

impl Reader<'_> {
    /// Completes a config with its preset, and with what the tools that start it set unasked.
    pub(super) fn merge_preset(&mut self, settings: &mut Setting, config: &mut Config, packages: &[Package]) {
        let home = config.home.clone();
        let around = Around { packages, home: &home };
        if bound_to_jest::recognise(settings) {
            return;
        }
        angular::add_builder(settings, config, around);
        self.add_preset(settings, config, around);
        compilers::add_swc_paths(settings, config);
        frameworks::add(settings, config, around, &self.boundary);
        react_app::rewire(settings, config, around, &self.boundary);
        angular::recognise(settings, config, around);
        bound_to_jest::recognise(settings);
    }
}
