//! How tests are shared out while both runners are in use.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Moved,
    Staying,
}

/// One runner gets the listed places and the other gets the rest, so that a new file has one runner too.
#[derive(Debug)]
pub struct Split {
    pub listed: Side,
    /// Files and folders.
    pub places: Vec<PathBuf>,
    /// The folder that holds all the tests.
    top: PathBuf,
}

impl Split {
    /// Lists the side that takes fewer words.
    pub fn new(moved: &BTreeSet<PathBuf>, staying: &BTreeSet<PathBuf>, home: &Path) -> Self {
        let (of_moved, of_staying) = (cover(moved, staying, home), cover(staying, moved, home));
        let holds_all = |folder: &&Path| moved.iter().chain(staying).all(|file| file.starts_with(folder));
        let top = moved.first().and_then(|file| file.ancestors().find(holds_all)).unwrap_or(home).to_path_buf();
        if !staying.is_empty() && of_staying.len() < of_moved.len() {
            Self { listed: Side::Staying, places: of_staying, top }
        } else {
            Self { listed: Side::Moved, places: of_moved, top }
        }
    }

    pub fn is_within(&self, folder: &Path) -> bool {
        self.top.starts_with(folder)
    }
}

/// The fewest files and folders below `home` that hold all of `files` and none of `others`.
pub fn cover(files: &BTreeSet<PathBuf>, others: &BTreeSet<PathBuf>, home: &Path) -> Vec<PathBuf> {
    let is_free = |folder: &&Path| {
        !home.starts_with(folder)
            && others.range(folder.to_path_buf()..).next().is_none_or(|other| !other.starts_with(folder))
    };
    let widest = files.iter().map(|file| file.ancestors().take_while(is_free).last().unwrap_or(file).to_path_buf());
    Vec::from_iter(widest.collect::<BTreeSet<_>>())
}
