//! Merges what a preset or a framework gives into a Jest config.

use std::path::Path;

use serde_json::json;

use super::defaults::{self, FRAMEWORK_KEY};
use super::setting::{Data, Setting};
use super::{Config, Reader, jest, tsconfig};
use crate::paths;
use crate::project::package::{Package, version_of};
use crate::project::specifier;
use crate::runners::Runner;

impl Reader<'_> {
    /// A preset that is merged leaves the config, so one that remains could not be read.
    pub(super) fn merge_preset(&mut self, settings: &mut Setting, config: &mut Config, packages: &[Package]) {
        let root = jest::root_of(settings, config);
        if let Some((name, place)) =
            settings.get("preset").and_then(|preset| Some((preset.as_text()?.to_string(), preset.place.clone())))
        {
            let known = defaults::preset(&name).map(|preset| Setting::from_json(&preset, &place));
            if let Some(mut preset) = known.or_else(|| self.read_preset(&name, &root, config)) {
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
                    return self.merge_preset(settings, config, packages);
                }
            }
        }
        let Some(framework) = settings.text_of(FRAMEWORK_KEY).map(String::from) else { return };
        let mut given = defaults::preset(&framework).unwrap_or_default();
        let options = tsconfig::nearest(&root, &self.boundary).map(|file| tsconfig::compiler_options(&file));
        let first_of = |stem: &str| {
            let files = ["js", "ts", "tsx", "jsx"].map(|extension| format!("{stem}.{extension}"));
            files
                .iter()
                .filter(|file| root.join(file).is_file())
                .map(|file| format!("<rootDir>/{file}"))
                .take(1)
                .collect()
        };
        let has_setup = settings.get("setupFilesAfterEnv").is_some();
        match framework.as_str() {
            defaults::REACT_SCRIPTS => {
                given["setupFilesAfterEnv"] = if has_setup { json!([]) } else { first_of("src/setupTests") };
                given["resetMocks"] =
                    version_of(packages, &root, &framework).is_none_or(|(major, _)| major >= 4).into();
            }
            // It leaves a project's own config alone.
            defaults::KCD_SCRIPTS if config.file.is_some() => return,
            defaults::KCD_SCRIPTS => {
                given["setupFilesAfterEnv"] = first_of("tests/setup-env");
                let is_for_browser = ["react", "preact", "webpack", "rollup"]
                    .iter()
                    .any(|name| packages.iter().any(|it| it.folder == root && it.declared(name).is_some()));
                given["testEnvironment"] = if is_for_browser { "jsdom" } else { "node" }.into();
            }
            defaults::NEXT | defaults::NX => {
                for (pattern, targets) in options.iter().flat_map(tsconfig::path_mappings) {
                    given["moduleNameMapper"][pattern] = targets.into();
                }
            }
            _ => {}
        }
        let has_base_url = [defaults::NEXT, defaults::REACT_SCRIPTS].contains(&framework.as_str());
        if let Some(base) = options.as_ref().and_then(tsconfig::base_url).filter(|_| has_base_url) {
            given["modulePaths"] = json!([paths::text(&base)]);
        }
        let given = Setting::from_json(&given, settings.at(FRAMEWORK_KEY));
        // A framework's own mappings are tried first, unlike a preset's.
        if let (Some(mut mapper), Some(own)) =
            (given.get("moduleNameMapper").cloned(), settings.get("moduleNameMapper"))
        {
            let of_assets = mapper.entries().filter(|(pattern, _)| pattern.starts_with("^.+"));
            mapper.data = Data::Map(
                of_assets.chain(own.entries()).map(|(pattern, target)| (pattern.into(), target.clone())).collect(),
            );
            settings.set("moduleNameMapper", Setting { place: own.place.clone(), ..mapper });
        }
        merge(settings, &given);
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

/// As Jest merges: a few lists are joined, a few maps are merged, and otherwise the config wins.
fn merge(settings: &mut Setting, preset: &Setting) {
    for (key, given) in preset.entries() {
        let mut merged = settings.get(key).unwrap_or(given).clone();
        match (key, settings.get(key)) {
            ("setupFiles" | "setupFilesAfterEnv" | "modulePathIgnorePatterns" | "modulePaths", Some(own)) => {
                merged.data = Data::List([given.items(), own.items()].concat());
            }
            ("moduleNameMapper" | "transform" | "globals", Some(own)) => {
                given
                    .entries()
                    .filter(|(name, _)| own.get(name).is_none())
                    .for_each(|(name, value)| merged.set(name, value.clone()));
            }
            ("testMatch", None) if settings.get("testRegex").is_some() => continue,
            _ => {}
        }
        settings.set(key, merged);
    }
}
