//! Reads what Babel is told to do for tests.

use std::path::{Path, PathBuf};

use super::evaluate::settings_in;
use super::setting::{Data, Setting};
use crate::paths;
use crate::project::package::MANIFEST;
use crate::project::{jest, specifier};

/// No option of Jest. Under it stand the options of Babel that a transformer or a framework has built in.
pub const OPTIONS_KEY: &str = "(babel)";
/// Bounds configs and presets that name each other.
const MAX_DEPTH: usize = 4;

/// Each entry is a name, or a name and its options. A plugin of the project's own is named by its absolute path.
#[derive(Clone, Debug, Default)]
pub struct Babel {
    pub presets: Vec<Setting>,
    pub plugins: Vec<Setting>,
}

impl Babel {
    /// What applies in `folder`, where the transformer passes the options in `given`.
    pub fn read(folder: &Path, boundary: &Path, given: &[&Setting]) -> Self {
        let option = |key: &str| given.iter().find_map(|options| options.get(key));
        let is_off = |key: &str| option(key).and_then(Setting::as_bool) == Some(false);
        let nearest = |read: &dyn Fn(&Path) -> Option<Setting>| {
            folder.ancestors().take_while(|folder| folder.starts_with(boundary)).find_map(read)
        };
        let named = |folder: &Path, start: &str| {
            let name = paths::names_in(folder).into_iter().find(|name| name.starts_with(start))?;
            settings_in(&folder.join(name), boundary)
        };
        let of_project = match option("configFile").and_then(Setting::as_text) {
            Some(file) => settings_in(&paths::join(folder, jest::with_root(file, folder)), boundary),
            None if is_off("configFile") => None,
            None => nearest(&|folder| named(folder, "babel.config.")),
        };
        let of_manifest = |folder: &Path| settings_in(&folder.join(MANIFEST), boundary)?.get("babel").cloned();
        let of_folder = |folder: &Path| named(folder, ".babelrc").or_else(|| of_manifest(folder));
        let of_files = if is_off("babelrc") { None } else { nearest(&of_folder) };
        let mut babel = Self::default();
        for config in of_project.iter().chain(&of_files).chain(given.iter().copied()) {
            babel.add(config, boundary, MAX_DEPTH);
        }
        babel
    }

    fn add(&mut self, config: &Setting, boundary: &Path, depth: usize) {
        let Some(depth) = depth.checked_sub(1) else { return };
        let own_config = |entry: &Setting| settings_in(&own_file(entry)?, boundary).filter(Setting::is_map);
        for part in [config].into_iter().chain(config.find("env.test")).chain(config.items_of("overrides")) {
            if let Some(base) = part.get("extends").and_then(own_config) {
                self.add(&base, boundary, depth);
            }
            for preset in part.items_of("presets").iter().filter_map(named) {
                match own_config(&preset) {
                    Some(own) => self.add(&own, boundary, depth),
                    None => self.presets.push(preset),
                }
            }
            self.plugins.extend(part.items_of("plugins").iter().filter_map(named));
        }
    }

    /// The last entry whose name ends like this.
    pub fn entry(&self, ending: &str) -> Option<&Setting> {
        let mut entries = self.presets.iter().chain(&self.plugins);
        entries.rfind(|entry| entry.plugin_name().is_some_and(|name| name.ends_with(ending)))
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

/// The file of the project's that an entry names.
fn own_file(entry: &Setting) -> Option<PathBuf> {
    let file = specifier::resolve_module(paths::parent(entry.place.path()), entry.plugin_name()?)?;
    (!paths::is_installed(&file)).then_some(file)
}

/// The entry with a name that holds wherever it is used: `require('name')` becomes `name`, and a path absolute.
fn named(entry: &Setting) -> Option<Setting> {
    let first = entry.items().first()?;
    let required = || first.place.text().strip_prefix("require(")?.split(['\'', '"']).nth(1);
    let name = first.as_text().or_else(required)?;
    let name = match name.starts_with('.') {
        true => paths::text(&paths::join(paths::parent(first.place.path()), name)),
        false => jest::specifier(name).into(),
    };
    let name = Setting::new(Data::Text(name), &first.place);
    Some(match entry.plugin_options() {
        Some(options) => Setting::new(Data::List(vec![name, options.clone()]), &entry.place),
        None => name,
    })
}
