//! Removes Jest's configs once all their tests have moved.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::audit::Kept;
use crate::paths;
use crate::project::MANIFEST;
use crate::project::config::{CONVERTED_MARK, Config};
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
    let can_be_marked = |file: &&PathBuf| paths::is_script(file) && !migration.settings.excludes(file);
    for file in unfinished.filter(can_be_marked).collect::<BTreeSet<_>>() {
        // At its end, so that the diagnostics' lines stay right.
        if let Some(text) = changes.text(file) {
            let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
            let marked = format!("{}{newline}{newline}{CONVERTED_MARK}{newline}", text.trim_end());
            changes.write(file, REMOVE_CONFIG, marked);
        }
    }
    for (_, config) in going {
        let manifest = config.home.join(MANIFEST);
        let has_key = config.file.as_ref() == Some(&manifest)
            || migration.package_of(&config.home).is_some_and(|package| package.manifest["jest"].is_string());
        if has_key && staying.iter().all(|(_, other)| other.file != config.file) {
            changes.edit_json(&manifest, REMOVE_CONFIG, |manifest| manifest.remove(&["jest"]));
        }
        for file in files_of(config) {
            let name = paths::name(&file);
            let is_config =
                Some(&file) == config.file.as_ref() || (name.starts_with("jest") && !name.starts_with("jest-preset"));
            let is_own = migration.package_of(&file).is_none_or(|package| config.home.starts_with(&package.folder));
            let is_needed = name == MANIFEST || needed.contains(&file) || kept.files.contains(&file);
            if is_config && is_own && !is_needed && migration.may_delete(&file) && !migration.is_loaded(&file) {
                changes.delete(&file, REMOVE_CONFIG);
            }
        }
    }
}
