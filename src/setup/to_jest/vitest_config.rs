//! Removes Vitest's configs, and the support files that went with them, once all their tests have moved.

use std::collections::BTreeSet;
use std::path::Path;

use super::target::Targets;
use crate::needs::support::{COMMONJS_SUPPORT, COMMONJS_TYPES};
use crate::paths;
use crate::project::config::Config;
use crate::project::vitest::support::is_support_for_vitest;
use crate::setup::changes::Changes;
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;

const REMOVE_CONFIG: &str = "vitest-config-removal";

/// A config in `unfinished` stays, for the person who converts the rest of it.
pub fn remove(migration: &Migration, targets: &Targets, unfinished: &BTreeSet<usize>, changes: &mut Changes) {
    let layout = migration.layout;
    let (going, staying): (Vec<_>, Vec<_>) =
        migration.old_configs().partition(|(index, _)| migration.is_retired(*index) && targets.contains_key(index));
    let setup_files = |index: usize| migration.suites_of(index).flat_map(|suite| &layout.suites[suite].setup_files);
    let needed = staying.iter().flat_map(|(index, it)| it.file.iter().chain(&it.loaded).chain(setup_files(*index)));
    let needed: BTreeSet<&Path> = needed.map(AsRef::as_ref).collect();
    let is_free = |file: &Path| !needed.contains(file) && migration.may_delete(file);
    for (index, config) in going {
        for file in setup_files(index).filter(|file| is_free(file) && is_support_for_vitest(file)) {
            changes.delete(file, REMOVE_CONFIG);
            if file.ends_with(COMMONJS_SUPPORT) {
                changes.delete(&file.with_file_name(COMMONJS_TYPES), REMOVE_CONFIG);
            }
        }
        let is_vitests = |file: &Path| paths::name(file).starts_with("vitest.");
        let Some(file) = config.file.as_deref().filter(|file| is_free(file) && !unfinished.contains(&index)) else {
            continue;
        };
        if paths::name(file).starts_with("vite.") && config.settings.entries().any(|(key, _)| key != "test") {
            strip_test_section(config, file, changes);
        } else {
            let parts = config.loaded.iter().filter(|it| is_vitests(it) && is_free(it) && it.starts_with(&config.home));
            parts.map(AsRef::as_ref).chain([file]).for_each(|file| changes.delete(file, REMOVE_CONFIG));
        }
    }
}

/// Vite goes on reading this file, for the build.
fn strip_test_section(config: &Config, file: &Path, changes: &mut Changes) {
    let Some(place) = config.literal_of(&config.settings) else { return };
    let mut literal = Literal::at(place);
    literal.remove(&["test"]);
    let text = literal.into_text();
    let is_reference = |line: &&str| line.starts_with("///") && line.contains("vitest");
    let convert = |line: &str| {
        let names = line.strip_prefix("import {").and_then(|rest| rest.split_once('}')).map_or("", |(names, _)| names);
        let is_vites = |name: &&str| ["defineConfig", "mergeConfig"].contains(name) || text.matches(*name).count() > 1;
        let kept: Vec<&str> =
            names.split(',').map(str::trim).filter(|name| !name.is_empty()).filter(is_vites).collect();
        match line.contains("vitest/config") && kept.iter().all(|name| name.ends_with("Config")) && !names.is_empty() {
            true if kept.is_empty() => String::new(),
            true => line.replacen(names.trim(), &kept.join(", "), 1).replace("vitest/config", "vite"),
            false => line.into(),
        }
    };
    let text: String = text.split_inclusive('\n').filter(|line| !is_reference(line)).map(convert).collect();
    changes.write(file, REMOVE_CONFIG, text.trim_start_matches(['\r', '\n']).into());
}
