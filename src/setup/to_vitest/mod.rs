//! The set-up for a move from Jest to Vitest.

mod babel;
mod command;
mod convert;
mod draft;
mod effects;
mod environment;
mod eslint;
mod externals;
mod in_ci;
mod jest_config;
mod libraries;
mod mentions;
mod merge;
mod options;
mod packages;
mod peers;
mod plugin;
mod reporting;
mod resolution;
mod scripts;
mod selection;
mod setup_files;

mod target;
mod transformers;
mod transforms;

use std::collections::{BTreeMap, BTreeSet};

use self::draft::Draft;
use super::changes::Changes;
use super::migration::Migration;
use super::record::Records;
use crate::plan::Severity;

const WRITE_CONFIG: &str = "vitest-config";

pub fn migrate(migration: &Migration, changes: &mut Changes) {
    let mut records = Records::default();
    let mut targets = target::choose(migration);
    let mut drafts: BTreeMap<usize, Draft> = BTreeMap::new();
    let mut unfinished = BTreeSet::new();
    // A config with projects names their files, so those come first.
    let mut order = Vec::from_iter(targets.keys().copied());
    order.sort_by_key(|index| migration.layout.configs[*index].has_projects());
    for index in order {
        let home = &migration.layout.configs[index].home;
        let beside = drafts.iter().filter(|(other, _)| migration.layout.configs[**other].home == *home);
        let mut draft =
            Draft { scripts: beside.flat_map(|(_, draft)| draft.scripts.clone()).collect(), ..Draft::default() };
        target::write(migration, index, &mut targets, &mut draft, &mut records, changes);
        let needs_person =
            draft.diagnostics.iter().any(|it| it.severity == Severity::Manual && changes.is_enabled(&it.rule));
        if needs_person || changes.text(&targets[&index].file).is_none() {
            unfinished.insert(index);
        }
        std::mem::take(&mut draft.diagnostics).into_iter().for_each(|diagnostic| changes.report(diagnostic));
        drafts.insert(index, draft);
    }
    for (_, config) in
        migration.old_configs().filter(|(index, _)| !migration.active.contains(index) && migration.misses_tests(*index))
    {
        if migration.settings.selects(&config.home) {
            let message =
                "This Jest config finds no tests, though there are some beside it, so nothing was migrated".into();
            let help =
                "Compare with `jest --listTests`. If that finds them, write `roots` and `testMatch` out in the config.";
            changes.manual(&config.settings.place, "config-finds-no-tests", message, help);
        }
    }
    let by_flag = jest_config::ignore_moved(migration, &mut records, changes);
    let switched = scripts::convert(migration, &targets, &by_flag, &mut records, changes);
    jest_config::remove(migration, &unfinished, changes);
    mentions::convert(migration, &targets, &switched, changes);
    packages::update(migration, &drafts, changes);
    records.save(migration, changes);
}
