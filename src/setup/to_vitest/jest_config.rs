//! Removes Jest's configs once all their tests have moved.

use std::collections::BTreeSet;

use super::audit::Kept;
use crate::paths;
use crate::project::config::{CONVERTED_MARK, Config};
use crate::project::package::MANIFEST;
use crate::setup::changes::Changes;
use crate::setup::migration::Migration;

const REMOVE_CONFIG: &str = "jest-config-removal";

pub fn remove(migration: &Migration, kept: &Kept, changes: &mut Changes) {
    let files_of = |config: &Config| config.file.iter().chain(&config.loaded).cloned().collect::<Vec<_>>();
    let (going, staying): (Vec<_>, Vec<_>) =
        migration.old_configs().partition(|(index, _)| migration.is_retired(*index) && !kept.configs.contains(index));
    let vitest = migration.layout.configs.iter().filter(|config| config.runner != migration.from);
    let needed: BTreeSet<_> = staying.iter().map(|(_, config)| *config).chain(vitest).flat_map(files_of).collect();
    let unfinished =
        staying.iter().filter(|(index, _)| migration.is_retired(*index)).filter_map(|(_, config)| config.file.as_ref());
    for file in
        unfinished.filter(|file| paths::is_script(file) && !migration.settings.excludes(file)).collect::<BTreeSet<_>>()
    {
        // At its end, so that the diagnostics' lines stay right.
        if let Some(text) = changes.text(file) {
            let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
            changes.write(
                file,
                REMOVE_CONFIG,
                format!("{}{newline}{newline}{CONVERTED_MARK}{newline}", text.trim_end()),
            );
        }
    }
    for (_, config) in going {
        let manifest = config.home.join(MANIFEST);
        let has_key = config.file.as_ref() == Some(&manifest)
            || migration
                .layout
                .packages_of(&config.home)
                .next()
                .is_some_and(|package| package.manifest["jest"].is_string());
        if has_key && staying.iter().all(|(_, other)| other.file != config.file) {
            changes.edit_json(&manifest, REMOVE_CONFIG, |manifest| manifest.remove(&["jest"]));
        }
        for file in files_of(config) {
            let name = paths::name(&file);
            let is_config =
                Some(&file) == config.file.as_ref() || (name.starts_with("jest") && !name.starts_with("jest-preset"));
            let is_own = migration
                .layout
                .packages_of(&file)
                .next()
                .is_none_or(|package| config.home.starts_with(&package.folder));
            let is_listed = migration.layout.files.binary_search(&file).is_ok() && !migration.settings.excludes(&file);
            if is_config
                && is_own
                && is_listed
                && name != MANIFEST
                && !needed.contains(&file)
                && !kept.files.contains(&file)
                && !migration.is_loaded(&file)
            {
                changes.delete(&file, REMOVE_CONFIG);
            }
        }
    }
}
