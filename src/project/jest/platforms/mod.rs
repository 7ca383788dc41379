//! What frameworks and their command-line tools add to a Jest config.

pub mod angular;
pub mod bound_to_jest;
mod frameworks;
mod react_app;
pub mod vue;

use std::path::Path;

use super::compilers;
use crate::project::config::setting::Setting;
use crate::project::config::{Config, Reader};
use crate::project::package::{Package, enclosing, version_of};

/// The packages around a config.
#[derive(Clone, Copy)]
pub struct Around<'a> {
    pub packages: &'a [Package],
    pub home: &'a Path,
}

impl Around<'_> {
    fn declares(self, name: &str) -> bool {
        enclosing(self.packages, self.home).any(|index| self.packages[index].declared(name).is_some())
    }

    fn major(self, name: &str) -> Option<u32> {
        version_of(self.packages, self.home, name).map(|(major, _)| major)
    }
}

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
