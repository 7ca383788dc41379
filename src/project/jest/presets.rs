//! Merges a preset into a Jest config.

use std::path::Path;

use super::defaults::{self, FRAMEWORK_KEY};
use super::merging::merge;
use super::platforms::{Around, angular, vue};
use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::{Config, Reader, Setting};
use crate::project::{jest, specifier};

impl Reader<'_> {
    /// A preset that is merged leaves the config, so one that remains could not be read.
    pub(super) fn add_preset(&mut self, settings: &mut Setting, config: &mut Config, around: Around) {
        let Some((name, place)) =
            settings.get("preset").and_then(|preset| Some((preset.as_text()?.to_string(), preset.place.clone())))
        else {
            return;
        };
        let of_angular = || (specifier::package_name(&name) == angular::PRESET).then(angular::preset);
        let known = defaults::preset(&name).or_else(of_angular).or_else(|| vue::preset(&name, around));
        let known = known.map(|preset| Setting::from_json(&preset, &place));
        let root = jest::root_of(settings, config);
        let Some(mut preset) = known.or_else(|| self.read_preset(&name, &root, config)) else { return };
        if paths::is_installed(preset.place.path()) {
            preset.relocate(&place);
        }
        settings.remove("preset");
        merge(settings, &preset);
        if name == defaults::NX {
            settings.set(FRAMEWORK_KEY, Setting::from_json(&name.into(), &place));
        }
        // A preset can spread another, which is known here only by its name.
        if settings.text_of("preset") == Some(defaults::NX) {
            self.add_preset(settings, config, around);
        }
    }

    fn read_preset(&mut self, name: &str, root: &Path, config: &mut Config) -> Option<Setting> {
        let name = jest::with_root(name, root);
        let own = specifier::resolve_module(root, &name).filter(|_| specifier::is_path(&name));
        let file = specifier::resolve_module(root, &format!("{}/jest-preset", name.trim_end_matches('/'))).or(own)?;
        if !file.starts_with(&self.boundary) && !paths::is_installed(&file) {
            return None;
        }
        let read = self.read(&file, Runner::Jest, &config.home, &[]);
        config.loaded.extend(read.loaded.into_iter().chain([file]));
        config.effects.extend(read.effects);
        Some(read.settings)
    }
}
