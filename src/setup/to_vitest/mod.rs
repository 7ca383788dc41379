//! The set-up for a move from Jest to Vitest.

mod arguments;
mod audit;
mod babel;
mod command;
mod conversion;
mod convert;
mod coverage;
mod custom_environment;
mod custom_resolver;
mod draft;
mod effects;
mod environment;
mod eslint;
mod externals;
mod filters;
mod global_setup;
mod in_ci;
mod jest_config;
mod jest_dom;
mod jsx;
mod mentions;
mod merge;
mod name_pattern;
mod node_files;
mod options;
mod packages;
mod peers;
mod platforms;
mod plugin;
mod redirects;
mod reporters;
mod resolution;
mod scripts;
mod selection;
mod setup_files;
mod sharing;
mod steps;
mod styles;
mod swc;
mod target;
mod task_runners;
mod timers;
mod tools;
mod transformers;
mod typescript;
mod unused;
mod verdicts;
mod vite;
mod whole_program;
mod writing;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rayon::prelude::*;

use self::draft::Draft;
use self::scripts::Scripts;
use self::verdicts::Verdicts;
use super::changes::Changes;
use super::migration::Migration;
use super::record::Records;

pub fn migrate(migration: &Migration, changes: &mut Changes) {
    let mut records = Records::default();
    let mut targets = target::choose(migration);
    let mut drafts: BTreeMap<usize, Draft> = BTreeMap::new();
    let mut unfinished = BTreeSet::new();
    for round in rounds(migration, &targets) {
        let prepare = |&index: &usize| {
            let home = &migration.layout.configs[index].home;
            let beside = drafts.iter().filter(|(other, _)| migration.layout.configs[**other].home == *home);
            writing::prepare(migration, index, &targets, beside.flat_map(|(_, draft)| draft.scripts.clone()).collect())
        };
        let prepared: Vec<_> = round.par_iter().map(prepare).collect();
        for (index, prepared) in round.into_iter().zip(prepared) {
            let mut draft = writing::write(migration, index, &mut targets, prepared, &mut records, changes);
            if changes.report_all(std::mem::take(&mut draft.diagnostics))
                || changes.text(&targets[&index].file).is_none()
            {
                unfinished.insert(index);
            }
            drafts.insert(index, draft);
        }
    }
    let verdicts = Verdicts::new(migration, &targets);
    let mut converted = steps::convert(migration, &verdicts, changes);
    let ignores = sharing::ignore_moved(migration, &mut records, changes);
    converted.extend(Scripts { migration, verdicts: &verdicts, ignores: &ignores }.convert(&mut records, changes));
    converted.extend(task_runners::convert_nx(migration, &verdicts, changes));

    let kept = audit::check(migration, &targets, &verdicts, &converted, unfinished, changes);
    task_runners::remove_unused(migration, &kept, changes);
    jest_config::remove(migration, &kept, changes);
    if !targets.is_empty() {
        mentions::convert(migration, &kept, changes);
    }
    packages::update(migration, &drafts, &kept, changes);
    records.save(migration, changes);
}

/// The configs of one round need nothing of each other. Those of one folder share their generated scripts, and one
/// with projects names the files that these were given.
fn rounds(migration: &Migration, targets: &target::Targets) -> Vec<Vec<usize>> {
    let (roots, plain): (Vec<usize>, Vec<usize>) =
        targets.keys().partition(|index| migration.layout.configs[**index].has_projects());
    let mut rounds: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    let mut counts: BTreeMap<&Path, usize> = BTreeMap::new();
    for index in plain {
        let count = counts.entry(&migration.layout.configs[index].home).or_default();
        rounds.entry(*count).or_default().push(index);
        *count += 1;
    }
    rounds.into_values().chain(roots.into_iter().map(|root| vec![root])).collect()
}
