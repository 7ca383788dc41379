//! Decides how much of the disk is the project, and which of its packages are only samples.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::config::standard_file;
use super::package::{MANIFEST, Package};
use crate::frameworks::Runner;
use crate::settings::Settings;
use crate::{git, paths};

const SAMPLE_FOLDERS: &[&str] =
    &["fixtures", "__fixtures__", "fixture", "__testfixtures__", "test-fixtures", "testdata", "__mocks__"];
/// A package in one of these is a sample, unless it is a workspace.
const SAMPLE_PACKAGE_FOLDERS: &[&str] =
    &["test", "tests", "__tests__", "e2e", "spec", "template", "templates", "vendor", "third_party"];

/// The folders to walk, none inside another.
pub fn tops(settings: &Settings) -> Vec<PathBuf> {
    let folders: BTreeSet<_> = settings.paths.iter().map(|path| paths::folder_of(path)).collect();
    let tops: BTreeSet<_> = folders.into_iter().map(|folder| top_of(folder, &settings.cwd)).collect();
    let mut tops = Vec::from_iter(tops);
    tops.dedup_by(|inner, outer| inner.starts_with(outer));
    tops
}

/// The nearest package, or one above it whose runner or workspaces take that one in.
fn top_of(folder: &Path, cwd: &Path) -> PathBuf {
    let mut holders = git::ancestors(folder).filter(|folder| folder.join(MANIFEST).is_file());
    let Some(mut top) = holders.next() else {
        return if folder.starts_with(cwd) && cwd.parent().is_some() { cwd } else { folder }.to_path_buf();
    };
    for outer in holders {
        let Ok(package) = Package::read(outer) else { break };
        let inner = paths::between(outer, top);
        let is_workspace = package.workspaces().is_some_and(|workspaces| workspaces.is_match(&inner));
        if is_workspace || (has_runner(outer) && !has_runner(top) && !is_sample_folder(outer, top)) {
            top = outer;
        }
    }
    top.to_path_buf()
}

fn has_runner(folder: &Path) -> bool {
    let package = Package::read(folder).ok();
    Runner::ALL.into_iter().any(|runner| {
        standard_file(folder, runner).is_some()
            || package.as_ref().is_some_and(|package| !package.calls_of(runner).is_empty())
    })
}

fn passes_through(top: &Path, path: &Path, names: &[&str]) -> bool {
    path.strip_prefix(top).is_ok_and(|rest| rest.iter().any(|part| names.iter().any(|name| part == *name)))
}

pub fn is_sample_folder(top: &Path, path: &Path) -> bool {
    passes_through(top, path, SAMPLE_FOLDERS)
}

/// Whether a package, or a folder with a config, is input for the tests of the package above it.
pub fn is_sample(outer: &Package, folder: &Path) -> bool {
    let is_workspace =
        || outer.workspaces().is_some_and(|workspaces| workspaces.is_match(&paths::between(&outer.folder, folder)));
    is_sample_folder(&outer.folder, folder)
        || (folder.join(MANIFEST).is_file()
            && (passes_through(&outer.folder, folder, SAMPLE_PACKAGE_FOLDERS)
                || paths::name(folder).ends_with("template"))
            && !is_workspace())
}
