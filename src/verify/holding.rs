//! Which files `--keep-green` leaves on their runner.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::compare::{Difference, Kind};
use super::outcomes::Outcomes;
use super::proof::Proof;
use crate::paths::{join, name};

/// What to hold back next: the files that differ, or, when that has not helped, the rest of their packages.
pub fn culprits(before: &Outcomes, proof: &Proof) -> BTreeMap<PathBuf, Difference> {
    let absolute = |path: &String| join(&proof.root, path);
    let files = before.files.iter().map(|file| absolute(&file.path));
    let still_moving: BTreeSet<PathBuf> = files.filter(|file| !proof.held_back.contains_key(file)).collect();
    let package_of = |file: &Path| {
        before.packages.iter().map(absolute).filter(|package| file.starts_with(package)).max().unwrap_or_default()
    };
    // One difference of each file is reason enough.
    let differences = proof.comparison.differences.chunk_by(|a, b| a.path == b.path).filter_map(<[_]>::first);
    let blame = |is_behind: &dyn Fn(&Path, &Path, &Difference) -> bool| {
        let mut blamed = BTreeMap::new();
        for difference in differences.clone() {
            let differing = absolute(&difference.path);
            for file in still_moving.iter().filter(|file| is_behind(file, &differing, difference)) {
                blamed.entry(file.clone()).or_insert_with(|| difference.clone());
            }
        }
        Some(blamed).filter(|blamed| !blamed.is_empty())
    };
    blame(&|file, differing, _| file.parent() == differing.parent() && file.file_stem() == differing.file_stem())
        // A linter or a type check names the files that it objects to.
        .or_else(|| blame(&|file, _, it| it.kind == Kind::ScriptFailed && it.detail.contains(name(file))))
        .or_else(|| blame(&|file, differing, _| file.starts_with(package_of(differing))))
        .or_else(|| blame(&|_, _, _| true))
        .unwrap_or_default()
}
