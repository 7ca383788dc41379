//! Workflows and git hooks that start Vitest by its name.

use std::path::PathBuf;

use crate::paths;
use crate::project::config::Place;
use crate::setup::changes::Changes;
use crate::setup::migration::Migration;

pub fn report(migration: &Migration, changes: &mut Changes) {
    let layout = migration.layout;
    let has_commands = |file: &&PathBuf| {
        ["yml", "yaml", "sh"].contains(&paths::extension(file)) && !paths::name(file).starts_with("pnpm-")
            || paths::parent(file).ends_with(".husky")
    };
    let is_freed = |file: &&PathBuf| !layout.is_in_sample_folder(file) && migration.frees_package_of(file);
    for file in layout.files.iter().filter(|_| !migration.active.is_empty()).filter(has_commands).filter(is_freed) {
        let start = Place::start_of(file, changes.text(file).unwrap_or_default());
        let text = &start.document.text;
        let is_command = |at: &usize| {
            ["npx ", "yarn ", "pnpm ", "exec ", "run: ", "bin/"].iter().any(|word| text[..*at].ends_with(word))
        };
        for at in text.match_indices("vitest").map(|(at, _)| at).filter(is_command) {
            let message = "This still starts Vitest, which is gone".into();
            let help = "Start `jest`, or the package's `test` script.";
            changes.note(&start.with_range(at..at), "still-names-vitest", message, help);
        }
    }
}
