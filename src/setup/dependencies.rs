//! Adds packages to a `package.json`, and takes out those that nothing uses any more.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::changes::Changes;
use super::migration::Migration;
use crate::project::{DEPENDENCY_LISTS, Package, walk};
use crate::source::encoding;

pub const DEPENDENCIES: &str = "dependencies";

/// The package that declares the old runner for the tests in `home`, or else the nearest.
pub fn holder<'m>(migration: &Migration<'m>, home: &'m Path) -> Option<&'m Package> {
    let packages = || migration.layout.packages_of(home);
    packages().find(|package| package.declared(migration.from.package()).is_some()).or_else(|| packages().next())
}

/// A project that pins its versions gets a pinned one.
pub fn add(package: &Package, name: &str, range: &str, changes: &mut Changes) {
    let ranges =
        package.manifest["devDependencies"].as_object().into_iter().flatten().filter_map(|(_, range)| range.as_str());
    let (pinned, open): (Vec<_>, Vec<_>) =
        ranges.partition(|range| range.starts_with(|letter: char| letter.is_ascii_digit()));
    let range = if pinned.len() > open.len() { range.trim_start_matches('^') } else { range };
    if package.declared(name).is_none() {
        let mut is_added = true;
        edit(package, changes, |manifest| is_added = manifest.set_sorted(&["devDependencies", name], &range.into()));
        if !is_added {
            changes.refuse(&package.manifest_path(), "its `devDependencies` is not an object");
        }
    }
}

pub fn remove(package: &Package, name: &str, changes: &mut Changes) {
    edit(package, changes, |manifest| DEPENDENCY_LISTS.map(|list| manifest.remove(&[list, name])));
}

pub fn edit<T>(package: &Package, changes: &mut Changes, edit: impl FnOnce(&mut super::literal::Literal) -> T) {
    if changes.edit_json(&package.manifest_path(), DEPENDENCIES, edit) {
        changes.mark_dependencies_changed(&package.folder);
    }
}

/// The text of those scripts of a package that are wanted, have one of `words`, and are not deleted by this run.
pub fn remaining_scripts(
    migration: &Migration,
    folder: &Path,
    words: &[&str],
    changes: &Changes,
    is_wanted: impl Fn(&Path) -> bool,
) -> BTreeMap<PathBuf, String> {
    let layout = migration.layout;
    // A package inside it that declares the runner itself answers for its own scripts.
    let declares = |it: &&Package| it.folder == folder || it.declared(migration.from.package()).is_some();
    let is_own = |file: &Path| layout.packages_of(file).find(declares).is_some_and(|it| it.folder == folder);
    let stays = |file: &Path| is_own(file) && !changes.is_deleted(file) && !layout.is_in_sample_folder(file);
    scripts_with(walk::under(&layout.scripts, folder), words, |file| is_wanted(file) && stays(file))
}

/// The text of those of `files` that are wanted and have one of `words`.
pub fn scripts_with(files: &[PathBuf], words: &[&str], is_wanted: impl Fn(&Path) -> bool) -> BTreeMap<PathBuf, String> {
    let files: Vec<_> = files.iter().filter(|file| !words.is_empty() && is_wanted(file)).collect();
    let read = |file: &PathBuf| {
        Some((file.clone(), encoding::read(file).ok()?.text))
            .filter(|(_, text)| words.iter().any(|word| text.contains(word)))
    };
    files.into_par_iter().filter_map(read).collect()
}

/// Whether the code imports or requires the package.
pub fn loads(code: &str, name: &str) -> bool {
    code.match_indices(name).any(|(start, _)| {
        let (before, after) = (&code[..start], &code[start + name.len()..]);
        let line = before.rsplit('\n').next().unwrap_or_default().trim_start();
        let is_loader = |before: &str| {
            ["from", "import", "require(", "import(", "resolve("].iter().any(|word| before.trim_end().ends_with(word))
        };
        before.strip_suffix(['\'', '"']).is_some_and(is_loader)
            && after.starts_with(['\'', '"', '/'])
            && !line.starts_with(['/', '*'])
    })
}
