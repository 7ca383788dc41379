//! The stored outcomes: `.mockmod/record.json`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, anyhow, bail};
use serde::{Deserialize, Serialize};

use super::outcomes::Outcomes;
use crate::source::encoding;

const VERSION: u32 = 1;
const FOLDER: &str = ".mockmod";

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

#[derive(Deserialize)]
struct Unread {}

pub fn path(root: &Path) -> PathBuf {
    root.join(FOLDER).join("record.json")
}

/// The earlier record stays whole until the new one is.
pub fn save(root: &Path, outcomes: &Outcomes) -> Result<()> {
    let folder = root.join(FOLDER);
    if folder.is_symlink() {
        bail!("{} is a symbolic link; remove it, so that the record stays inside the project", folder.display());
    }
    let replace = |path: PathBuf, bytes: &[u8]| -> io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(&folder)?;
        file.write_all(bytes)?;
        file.persist(path)?;
        Ok(())
    };
    let json = serde_json::to_vec(&Versioned { version: VERSION, content: outcomes })?;
    fs::create_dir_all(&folder)
        .and_then(|()| replace(folder.join(".gitignore"), b"*\n"))
        .and_then(|()| replace(path(root), &json))
        .with_context(|| format!("cannot write {}", path(root).display()))
}

pub fn load(root: &Path) -> Result<Outcomes> {
    let path = path(root);
    if !path.is_file() {
        bail!("there is no record in {}; run `mockmod verify --record` before you migrate", root.display());
    }
    let bytes = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let damaged = |cause: String| {
        anyhow!("{} is damaged: {cause}; make a new record with `mockmod verify --record`", path.display())
    };
    let text = encoding::decode(&bytes).map_err(damaged)?.text;
    let Versioned { version, content: Unread {} } =
        serde_json::from_str(&text).map_err(|error| damaged(error.to_string()))?;
    if version != VERSION {
        bail!("{} has format {version}, and this mockmod reads format {VERSION}; update mockmod", path.display());
    }
    let record: Versioned<Outcomes> = serde_json::from_str(&text).map_err(|error| damaged(error.to_string()))?;
    Ok(record.content)
}
