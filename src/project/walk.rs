//! Lists a project's files.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use ignore::{WalkBuilder, WalkState};
use rayon::prelude::*;

use crate::{git, paths};

/// Installed packages, and the stores of version control and of tools.
const NEVER_ENTERED: [&str; 8] = ["node_modules", ".git", ".hg", ".sl", ".jj", ".yarn", ".pnpm-store", ".mockmod"];
const SAMPLE_SIZE: usize = 3000;

/// The regular files that git does not ignore, sorted. No symlink is followed.
pub fn files(root: &Path) -> Vec<PathBuf> {
    // A repository does not heed the ignore files of the folders above it.
    let in_repository = git::top(root).is_some();
    let (sender, receiver) = mpsc::channel();
    WalkBuilder::new(root)
        .hidden(false)
        .ignore(false)
        .git_global(false)
        .require_git(in_repository)
        .parents(in_repository)
        .threads(rayon::current_num_threads())
        .filter_entry(|entry| !is_never_entered(entry.file_name()))
        .build_parallel()
        .run(|| {
            Box::new(|entry| {
                let file = entry.ok().filter(|entry| entry.file_type().is_some_and(|kind| kind.is_file()));
                let sent = file.is_none_or(|file| sender.send(file.into_path()).is_ok());
                if sent { WalkState::Continue } else { WalkState::Quit }
            })
        });
    drop(sender);
    let mut files: Vec<_> = receiver.into_iter().collect();
    if in_repository {
        let is_entered = |file: &PathBuf| !file.strip_prefix(root).unwrap_or(file).iter().any(is_never_entered);
        let is_regular = |file: &PathBuf| file.is_file() && paths::canonical(file).is_ok_and(|real| real == *file);
        files.extend(git::tracked_though_ignored(root).into_iter().filter(is_entered).filter(is_regular));
    }
    files.par_sort_unstable();
    files.dedup();
    files
}

/// Some of the files in a folder, ignored or not, sorted.
pub fn sample(folder: &Path) -> Vec<PathBuf> {
    let mut walk = WalkBuilder::new(folder);
    walk.standard_filters(false).sort_by_file_name(Ord::cmp).filter_entry(|entry| !is_never_entered(entry.file_name()));
    walk.build().flatten().take(SAMPLE_SIZE).map(ignore::DirEntry::into_path).collect()
}

pub fn is_never_entered(name: &std::ffi::OsStr) -> bool {
    NEVER_ENTERED.iter().any(|never| name == *never)
}

/// Those of the sorted `files` that are in `folder`, at any depth.
pub fn under<'f>(files: &'f [PathBuf], folder: &Path) -> &'f [PathBuf] {
    let rest = &files[files.partition_point(|file| file.as_path() < folder)..];
    &rest[..rest.partition_point(|file| paths::is_within(file, folder))]
}

pub fn filter(files: &[PathBuf], folder: &Path, keep: impl Fn(&&PathBuf) -> bool + Sync + Send) -> Vec<PathBuf> {
    under(files, folder).par_iter().filter(keep).cloned().collect()
}
