//! The file that holds what a write replaces, for as long as the write lasts.
//!
//! Its first line is JSON that lists the entries. The old contents follow, end to end.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

use crate::digest::digest;
use crate::paths;

pub const NAME: &str = ".mockmod-journal";
const VERSION: u32 = 1;

/// What it takes to undo one file's change.
#[derive(Debug, Serialize, Deserialize)]
pub struct Entry {
    /// From the journal's folder, so that the project may be moved.
    #[serde(with = "any_path")]
    way: PathBuf,
    old_length: Option<usize>,
    pub old_mode: Option<u32>,
    pub new_digest: Option<u64>,
    /// How many of the folders above the file the write creates.
    pub new_folders: usize,
}

impl Entry {
    pub fn new(home: &Path, file: &Path, old: Option<&[u8]>, new: Option<&[u8]>) -> Self {
        Self {
            way: paths::relative(home, file),
            old_length: old.map(<[u8]>::len),
            old_mode: super::file::mode(file),
            new_digest: new.map(digest),
            new_folders: file.ancestors().skip(1).take_while(|folder| !folder.exists()).count(),
        }
    }

    pub fn file(&self, home: &Path) -> PathBuf {
        paths::join(home, &self.way)
    }
}

/// An entry with the file's old contents.
pub type Record<'a> = (Entry, Option<&'a [u8]>);

/// Locked while it is open, which tells a write under way from one that was killed.
pub struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    pub fn create(home: &Path) -> Result<Self> {
        let path = home.join(NAME);
        let mut options = File::options();
        // It holds the contents of files that may be private.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        Self::locked(options.write(true).create_new(true).open(&path)?, path)
    }

    pub fn open(home: &Path) -> Result<Self> {
        let path = home.join(NAME);
        Self::locked(File::open(&path)?, path)
    }

    fn locked(file: File, path: PathBuf) -> Result<Self> {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => bail!("another mockmod is writing to this project"),
            // Some file systems have no locks.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Self { path, file }),
        }
    }

    pub fn stands_in(folder: &Path) -> bool {
        fs::symlink_metadata(folder.join(NAME)).is_ok_and(|metadata| metadata.is_file())
    }

    pub fn write(&self, records: &[Record]) -> io::Result<()> {
        let mut out = BufWriter::new(&self.file);
        let entries: Vec<&Entry> = records.iter().map(|(entry, _)| entry).collect();
        serde_json::to_writer(&mut out, &Head { version: VERSION, entries })?;
        out.write_all(b"\n")?;
        records.iter().filter_map(|(_, old)| *old).try_for_each(|old| out.write_all(old))?;
        out.flush()
    }

    /// A journal that was cut short has no records: no file is touched before it is whole.
    pub fn read<'a>(&self, buffer: &'a mut Vec<u8>) -> Result<Vec<Record<'a>>> {
        (&self.file).read_to_end(buffer)?;
        let Some((head, mut contents)) = memchr::memchr(b'\n', buffer).and_then(|end| buffer.split_at_checked(end + 1))
        else {
            return Ok(Vec::new());
        };
        let head: Head<Entry> = serde_json::from_slice(head).context("it is damaged")?;
        if head.version != VERSION {
            bail!("it comes from another version of mockmod");
        }
        let records = head.entries.into_iter().map(|entry| match entry.old_length {
            Some(length) => contents.split_off(..length).map(|old| (entry, Some(old))),
            None => Some((entry, None)),
        });
        Ok(records.collect::<Option<_>>().unwrap_or_default())
    }

    pub fn remove(&self) -> io::Result<()> {
        fs::remove_file(&self.path)
    }
}

#[derive(Serialize, Deserialize)]
struct Head<E> {
    version: u32,
    entries: Vec<E>,
}

/// serde refuses a `Path` that is not UTF-8, but takes any `OsStr`.
mod any_path {
    use std::ffi::OsString;
    use std::path::{Path, PathBuf};

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
        path.as_os_str().serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<PathBuf, D::Error> {
        OsString::deserialize(deserializer).map(PathBuf::from)
    }
}
