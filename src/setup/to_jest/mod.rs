//! The set-up for a move from Vitest to Jest.

mod draft;
mod es_modules;
mod mentions;
mod options;
mod packages;
mod production;
mod scripts;
mod setup_files;
mod sharing;
mod target;
mod transform;
mod vitest_config;

use std::collections::{BTreeMap, BTreeSet};

use super::changes::Changes;
use super::migration::Migration;
use super::record::Records;

pub fn migrate(migration: &Migration, changes: &mut Changes) {
    let mut records = Records::default();
    let targets = target::choose(migration);
    let (mut drafts, mut unfinished) = (BTreeMap::new(), BTreeSet::new());
    for &index in targets.keys() {
        let mut draft = target::write(migration, index, &targets, &mut records, changes);
        if changes.report_all(std::mem::take(&mut draft.diagnostics)) {
            unfinished.insert(index);
        }
        drafts.insert(index, draft);
    }
    production::check(migration, changes);
    let excluded_by_flag = sharing::exclude_moved(migration, &mut records, changes);
    scripts::convert(migration, &targets, &excluded_by_flag, &mut records, changes);
    vitest_config::remove(migration, &targets, &unfinished, changes);
    mentions::report(migration, changes);
    packages::update(migration, &drafts, changes);
    records.save(migration, changes);
}
