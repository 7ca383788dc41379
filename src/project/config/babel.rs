//! Reads what Babel is told to do for tests.

use std::path::Path;

use super::evaluate::settings_in;
use super::setting::Setting;
use crate::paths;
use crate::project::package::MANIFEST;

/// Each entry is a name, or a name and its options.
#[derive(Clone, Debug, Default)]
pub struct Babel {
    pub presets: Vec<Setting>,
    pub plugins: Vec<Setting>,
}

impl Babel {
    /// The nearest config at or above `folder`.
    pub fn read(folder: &Path, boundary: &Path) -> Self {
        let read = |file: &Path| settings_in(file, boundary);
        let is_config = |name: &String| name.starts_with(".babelrc") || name.starts_with("babel.config.");
        let config = folder.ancestors().take_while(|folder| folder.starts_with(boundary)).find_map(|folder| {
            match paths::names_in(folder).into_iter().find(is_config) {
                Some(name) => read(&folder.join(name)),
                None => read(&folder.join(MANIFEST))?.get("babel").cloned(),
            }
        });
        let mut babel = Self::default();
        config.iter().for_each(|config| babel.add(config));
        babel
    }

    pub fn add(&mut self, config: &Setting) {
        for part in [config].into_iter().chain(config.find("env.test")).chain(config.items_of("overrides")) {
            self.presets.extend(part.items_of("presets").iter().filter(|entry| entry.plugin_name().is_some()).cloned());
            self.plugins.extend(part.items_of("plugins").iter().filter(|entry| entry.plugin_name().is_some()).cloned());
        }
    }

    /// The last entry whose name ends like this.
    pub fn entry(&self, ending: &str) -> Option<&Setting> {
        self.presets
            .iter()
            .chain(&self.plugins)
            .rfind(|entry| entry.plugin_name().is_some_and(|name| name.ends_with(ending)))
    }

    /// What babel-plugin-module-resolver maps, in the form of Jest's `moduleNameMapper`, and its roots.
    pub fn module_resolver(&self, folder: &Path) -> (Vec<(String, String)>, Vec<String>) {
        let Some(options) = self.entry("module-resolver").and_then(Setting::plugin_options) else {
            return Default::default();
        };
        let located = |target: &str| {
            if target.starts_with('.') { paths::text(&paths::join(folder, target)) } else { target.into() }
        };
        let mapping = |(name, target): (&str, &Setting)| {
            let target = located(target.as_text()?);
            Some(match name.starts_with('^') || name.ends_with('$') {
                true => (name.to_string(), target.replace('\\', "$")),
                false => (format!("^{}(/.*)?$", crate::project::pattern::escape(name)), target + "$1"),
            })
        };
        let aliases = options.get("alias").into_iter().flat_map(Setting::entries).filter_map(mapping).collect();
        (aliases, options.texts_of("root").into_iter().filter(|root| !root.contains('*')).map(located).collect())
    }
}
