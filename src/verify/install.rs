//! Installs a migration's packages, and remembers the lock files as they were.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use super::{Options, process};
use crate::plan::FileChange;
use crate::project::installer::Installer;

#[derive(Default)]
pub struct Installs {
    used: BTreeSet<Installer>,
    original_lock_files: BTreeMap<PathBuf, Option<Vec<u8>>>,
}

impl Installs {
    /// Installs for `packages`, and again wherever an earlier attempt did.
    pub fn run(&mut self, packages: &[PathBuf], options: &Options) -> Result<()> {
        self.used.extend(packages.iter().map(|package| Installer::of(package)));
        for installer in &self.used {
            for path in installer.lock_files() {
                self.original_lock_files.entry(path).or_insert_with_key(|path| fs::read(path).ok());
            }
            // In CI, pnpm and Yarn refuse to update a lock file unless they are told to.
            let flags = (installer.program == "pnpm").then(|| "--no-frozen-lockfile".to_string());
            let mut command = process::shell(&installer.command(), flags.as_slice(), &installer.folder);
            command.env("YARN_ENABLE_IMMUTABLE_INSTALLS", "false");
            let name = format!("`{}`", installer.command());
            let _progress = (options.progress)(&format!("Running {name}"));
            let finished = process::run(&name, command, options.timeout, &mut || {})?;
            if !finished.status.success() {
                let what_happened = format!("{name} failed ({}); --no-install leaves it out", finished.status);
                return Err(finished.error(&what_happened));
            }
        }
        Ok(())
    }

    /// The changes that put the lock files back, so that the next install keeps the versions that were pinned.
    pub fn undo(&self) -> Vec<FileChange> {
        let restore = |(path, original): (&PathBuf, &Option<Vec<u8>>)| FileChange {
            path: path.clone(),
            before: fs::read(path).ok(),
            after: original.clone(),
            rules: Vec::new(),
        };
        self.original_lock_files.iter().map(restore).filter(|change| change.before != change.after).collect()
    }

    pub fn commands(&self) -> Vec<String> {
        self.used.iter().map(Installer::command).collect()
    }
}
