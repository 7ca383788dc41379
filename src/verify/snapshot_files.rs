//! Keeps snapshot files as they are. Even in CI, Vitest saves one anew if it has an obsolete entry.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

pub struct SnapshotFiles(Vec<(PathBuf, Vec<u8>)>);

impl SnapshotFiles {
    pub fn among(files: &[PathBuf]) -> Self {
        let snapshots = files.iter().filter(|file| file.extension().is_some_and(|extension| extension == "snap"));
        Self(snapshots.filter_map(|file| Some((file.clone(), fs::read(file).ok()?))).collect())
    }

    pub fn put_back(self) -> Result<()> {
        let changed = self.0.into_iter().filter(|(file, bytes)| !fs::read(file).is_ok_and(|now| now == *bytes));
        changed.into_iter().try_for_each(|(file, bytes)| {
            fs::write(&file, bytes)
                .with_context(|| format!("the runner changed {}, which cannot be put back", file.display()))
        })
    }
}
