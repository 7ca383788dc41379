//! Edits the `tsconfig.json` files of a package.

use std::path::{Path, PathBuf};

use super::changes::Changes;
use super::literal::Literal;
use super::migration::Migration;
use crate::paths;
use crate::project::walk;

pub const TSCONFIG_TYPES: &str = "tsconfig-types";
pub const TYPES: [&str; 2] = ["compilerOptions", "types"];

/// Those of the package in `folder`, and none of the packages inside it.
pub fn files_of<'m>(migration: &Migration<'m>, folder: &'m Path) -> impl Iterator<Item = &'m PathBuf> {
    let layout = migration.layout;
    walk::under(&layout.files, folder).iter().filter(move |file| {
        let is_own = || layout.packages_of(file).next().is_some_and(|package| package.folder == folder);
        ["tsconfig", "jsconfig"].iter().any(|name| paths::name(file).starts_with(name))
            && paths::extension(file) == "json"
            && is_own()
            && !layout.is_in_sample_folder(file)
            && !migration.settings.excludes(file)
    })
}

pub fn types_in(tsconfig: &Literal) -> Option<Vec<String>> {
    Some(tsconfig.node(&TYPES)?.members.into_iter().filter_map(|item| item.text).collect())
}

/// Takes the files that this run deletes out of `files` and `include`.
pub fn forget_deleted(file: &Path, changes: &mut Changes) {
    let Some(mut tsconfig) = changes.text(file).map(Literal::json) else { return };
    for list in ["files", "include"].map(|key| [key]) {
        let is_gone = |item: &super::literal::Node| {
            item.text.as_ref().is_some_and(|path| changes.is_deleted(&paths::join(paths::parent(file), path)))
        };
        // An empty list would be an error of its own.
        if tsconfig.node(&list).is_some_and(|node| !node.members.iter().all(is_gone)) {
            tsconfig.remove_items(&list, is_gone);
        }
    }
    changes.write(file, TSCONFIG_TYPES, tsconfig.into_text());
}
