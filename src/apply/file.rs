//! One file's part in a write. New contents go into a draft beside it, which then takes its place.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// The name is short and numbered, since the file's own may be as long as names get.
pub fn draft_of(file: &Path, index: usize) -> PathBuf {
    file.with_file_name(format!(".mockmod-{index}.tmp"))
}

/// `None` if there is no such file.
pub fn contents(file: &Path) -> io::Result<Option<Vec<u8>>> {
    match fs::symlink_metadata(file) {
        Ok(metadata) if metadata.is_file() => fs::read(file).map(Some),
        Ok(_) => Err(io::Error::other("it is not a regular file")),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

pub fn write_draft(file: &Path, draft: &Path, bytes: &[u8], mode: Option<u32>) -> io::Result<()> {
    if let Some(folder) = file.parent() {
        fs::create_dir_all(folder)?;
    }
    let mut out = File::create_new(draft)?;
    inherit(&out, file, mode)?;
    out.write_all(bytes)
}

/// Removes up to `most` folders above `file`, for as long as they are empty.
pub fn remove_empty_folders(file: &Path, most: usize) {
    for folder in file.ancestors().skip(1).take(most) {
        if fs::remove_dir(folder).is_err_and(|error| error.kind() != ErrorKind::NotFound) {
            break;
        }
    }
}

#[cfg(unix)]
pub fn mode(file: &Path) -> Option<u32> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(file).ok().map(|metadata| metadata.mode() & 0o777)
}

#[cfg(unix)]
fn inherit(draft: &File, file: &Path, mode: Option<u32>) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    if let Ok(old) = fs::metadata(file) {
        // Only root may give a file away, and only a member may give it to a group.
        let _ = fchown(draft, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(draft, None, Some(old.gid())));
    }
    match mode {
        // File systems without modes refuse any change, and show the same mode for every file.
        Some(mode) if draft.metadata()?.mode() & 0o777 != mode => {
            draft.set_permissions(fs::Permissions::from_mode(mode & 0o777))
        }
        _ => Ok(()),
    }
}

#[cfg(not(unix))]
pub fn mode(_file: &Path) -> Option<u32> {
    None
}

#[cfg(not(unix))]
fn inherit(_draft: &File, _file: &Path, _mode: Option<u32>) -> io::Result<()> {
    Ok(())
}
