//! What git knows about the project's files. Nothing here changes a repository.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};

/// The top of the work tree that holds `path`.
pub fn top(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| {
        let marker = folder.join(".git");
        marker.is_file() || marker.join("HEAD").exists()
    })
}

/// `path` and the folders above it, nearest first, and none beyond its repository.
pub fn ancestors(path: &Path) -> impl Iterator<Item = &Path> {
    let top = top(path);
    path.ancestors().take_while(move |folder| top.is_none_or(|top| folder.starts_with(top)))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Committed,
    /// Modified, staged or untracked.
    Uncommitted,
    /// Ignored, or in no repository.
    Outside,
}

/// Each file is judged by its own repository, which may be a submodule.
pub fn standings<'a>(files: impl Iterator<Item = &'a Path>) -> Result<Vec<(&'a Path, Standing)>> {
    let mut statuses = BTreeMap::new();
    let mut found = Vec::new();
    for file in files {
        let Some(top) = top(file) else {
            found.push((file, Standing::Outside));
            continue;
        };
        if !statuses.contains_key(top) {
            statuses.insert(top, status(top)?);
        }
        // git names a whole folder where all of it is untracked or ignored.
        let listed = statuses.get(top).and_then(|status| file.ancestors().find_map(|path| status.get(path)));
        found.push((file, listed.copied().unwrap_or(Standing::Committed)));
    }
    Ok(found)
}

fn status(top: &Path) -> Result<BTreeMap<PathBuf, Standing>> {
    let options = ["--porcelain", "-z", "--no-renames", "--untracked-files=normal", "--ignored=matching"];
    let listing = run(top, &[&["status", "--ignore-submodules=all"], &options[..]].concat())?;
    let entries = listing.split(|byte| *byte == 0).filter_map(|entry| entry.split_at_checked(3));
    let standing = |code: &[u8]| if code == b"!! " { Standing::Outside } else { Standing::Uncommitted };
    Ok(entries.map(|(code, name)| (join(top, name), standing(code))).collect())
}

/// The files that differ from where `HEAD` and `revision` parted, uncommitted and untracked ones included.
pub fn changed_since(top: &Path, revision: &str) -> Result<BTreeSet<PathBuf>> {
    let commit = run(top, &["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{revision}^{{commit}}")]);
    let Ok(commit) = commit else {
        // Where git itself is at fault, this says how.
        run(top, &["rev-parse", "--git-dir"])?;
        bail!("git knows no revision `{revision}`\ncheck its spelling, or fetch it");
    };
    let Ok(base) = run(top, &["merge-base", String::from_utf8_lossy(&commit).trim(), "HEAD"]) else {
        bail!("`{revision}` and HEAD have no commit in common\nin a shallow clone, run `git fetch --unshallow`");
    };
    let base = String::from_utf8_lossy(&base);
    let changed = run(top, &["diff", "--name-only", "-z", "--no-renames", "--no-ext-diff", base.trim(), "--"])?;
    let untracked = run(top, &["ls-files", "-z", "--others", "--exclude-standard"])?;
    let names = changed.split(|byte| *byte == 0).chain(untracked.split(|byte| *byte == 0));
    Ok(names.filter(|name| !name.is_empty()).map(|name| join(top, name)).collect())
}

/// The files in `folder` that git tracks although an ignore file names them.
pub fn tracked_though_ignored(folder: &Path) -> Vec<PathBuf> {
    let listing = run(folder, &["ls-files", "-z", "--cached", "--ignored", "--exclude-standard"]).unwrap_or_default();
    listing.split(|byte| *byte == 0).filter(|name| !name.is_empty()).map(|name| join(folder, name)).collect()
}

fn run(top: &Path, arguments: &[&str]) -> Result<Vec<u8>> {
    let output = Command::new("git")
        // A file-system monitor is a program that the repository's config names.
        .args(["--no-optional-locks", "-c", "core.fsmonitor=false"])
        .args(arguments)
        .current_dir(top)
        // Inside a hook, these point at one repository whatever the folder.
        .env_remove("GIT_DIR")
        .env_remove("GIT_WORK_TREE")
        .env_remove("GIT_INDEX_FILE")
        .stdin(Stdio::null())
        .output()
        .context("git could not be started")?;
    if !output.status.success() {
        bail!("git failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    }
    Ok(output.stdout)
}

#[cfg(unix)]
fn join(top: &Path, name: &[u8]) -> PathBuf {
    top.join(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name))
}

#[cfg(not(unix))]
fn join(top: &Path, name: &[u8]) -> PathBuf {
    top.join(&*String::from_utf8_lossy(name))
}
