//! Keeps the record of a migration that is part done, and the generated files that it vouches for.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::changes::Changes;
use super::migration::Migration;
use crate::paths;
use crate::project::progress::{self, Progress};

pub const SIDE_BY_SIDE: &str = "side-by-side";

/// The new record of each folder whose configs this run touches.
#[derive(Default)]
pub struct Records(BTreeMap<PathBuf, Progress>);

impl Records {
    pub fn of(&mut self, home: &Path) -> &mut Progress {
        self.0.entry(home.to_path_buf()).or_default()
    }

    /// Writes a file that a later run may write anew, as long as nobody edits it.
    pub fn generate(&mut self, changes: &mut Changes, file: &Path, rule: &str, text: String) {
        self.of(paths::parent(file)).generated.insert(paths::name(file).into(), digest(&text));
        changes.write(file, rule, text);
    }

    /// Keeps a file of an earlier run, as it is or with what this run adds to it.
    pub fn keep(&mut self, migration: &Migration, file: &Path) {
        let (home, name) = (paths::parent(file), paths::name(file));
        let earlier = migration.layout.progress.get(home).and_then(|record| record.generated.get(name));
        self.of(home).generated.insert(name.into(), earlier.cloned().unwrap_or_default());
    }

    pub fn save(mut self, migration: &Migration, changes: &mut Changes) {
        for suite in migration.active.iter().flat_map(|config| migration.suites_of(*config)) {
            let lasting = migration.needs_of(suite).into_iter().filter(|(_, rule)| !rule.starts_with(SIDE_BY_SIDE));
            let needs: Vec<_> = lasting.map(|(need, rule)| (progress::stored(&need), rule)).collect();
            let record = self.of(&migration.layout.suites[suite].home);
            record.needs.extend((!needs.is_empty()).then(|| (migration.suite_key(suite), needs)));
        }
        for (home, record) in self.0 {
            let earlier = migration.layout.progress.get(&home).into_iter().flat_map(|record| record.generated.keys());
            for file in earlier.filter(|name| !record.generated.contains_key(*name)).map(|name| home.join(name)) {
                if paths::parent(&file) == home
                    && migration.settings.task.target().is_some_and(|to| paths::name(&file).starts_with(to.package()))
                    && is_pristine(migration, changes, &file)
                {
                    changes.delete(&file, SIDE_BY_SIDE);
                }
            }
            let file = home.join(progress::FILE);
            match serde_json::to_string_pretty(&Progress { version: progress::VERSION, ..record }) {
                Ok(text) if migration.splits.contains_key(home.as_path()) => {
                    changes.write(&file, SIDE_BY_SIDE, text + "\n")
                }
                _ => changes.delete(&file, SIDE_BY_SIDE),
            }
        }
    }
}

/// Whether a file is missing, or is as an earlier run generated it.
pub fn is_pristine(migration: &Migration, changes: &Changes, file: &Path) -> bool {
    let record = migration.layout.progress.get(paths::parent(file));
    let generated = record.and_then(|record| record.generated.get(paths::name(file)));
    changes.text(file).map_or(!file.exists(), |text| generated == Some(&digest(&text)))
}

/// FNV-1a over what a formatter would not change.
fn digest(text: &str) -> String {
    format!("{:016x}", crate::digest::digest(essence(text).as_bytes()))
}

/// Code without its layout, for telling whether two pieces say the same.
pub fn essence(code: &str) -> String {
    code.chars().filter(|letter| !letter.is_whitespace() && !"'\",;".contains(*letter)).collect()
}
