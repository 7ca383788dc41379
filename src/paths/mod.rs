//! Paths as people and other tools read them.

mod kinds;

use std::io;
use std::path::{Component, Path, PathBuf};

pub use kinds::{SCRIPT_EXTENSIONS, extension, is_declaration, is_installed, is_script, is_typescript, name};

/// The absolute path with symlinks resolved, without the `\\?\` of Windows, which git and Node refuse.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    let resolved = path.canonicalize()?;
    let plain = resolved.to_str().and_then(|text| text.strip_prefix(r"\\?\"));
    Ok(match plain.map(|text| (text, text.strip_prefix(r"UNC\"))) {
        Some((_, Some(share))) => format!(r"\\{share}").into(),
        Some((text, None)) => text.into(),
        None => resolved,
    })
}

/// The way from the folder `base` to `path`, both absolute.
pub fn relative(base: &Path, path: &Path) -> PathBuf {
    let shared = path.components().zip(base.components()).take_while(|(left, right)| left == right).count();
    if shared == 0 {
        return path.to_path_buf();
    }
    base.components().skip(shared).map(|_| Component::ParentDir).chain(path.components().skip(shared)).collect()
}

/// [`relative`], with `/` on every system. The bytes are exact even where a name is not UTF-8.
pub fn slashed_bytes(base: &Path, path: &Path) -> Vec<u8> {
    let mut bytes = relative(base, path).into_os_string().into_encoded_bytes();
    if cfg!(windows) {
        bytes.iter_mut().filter(|byte| **byte == b'\\').for_each(|byte| *byte = b'/');
    }
    if bytes.is_empty() { b".".to_vec() } else { bytes }
}

pub fn slashed(base: &Path, path: &Path) -> String {
    String::from_utf8_lossy(&slashed_bytes(base, path)).into_owned()
}

/// `path` if it is a folder, else the folder that holds it.
pub fn folder_of(path: &Path) -> &Path {
    if path.is_dir() { path } else { path.parent().unwrap_or(path) }
}

pub fn parent(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// The sorted names in a folder; none where it cannot be read.
pub fn names_in(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    names
}

/// With `/` on every system.
pub fn text(path: &Path) -> String {
    let text = path.to_string_lossy();
    if cfg!(windows) { text.trim_start_matches(r"\\?\").replace('\\', "/") } else { text.into_owned() }
}

/// Takes out `.` and `..` without asking the disk.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => {
                normal.pop();
            }
            _ => normal.push(part),
        }
    }
    normal
}

/// The reverse of [`slashed`], [`between`] and [`dotted`].
pub fn join(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    normalize(&base.join(path))
}

/// With `/`, and empty where the two are the same.
pub fn between(from: &Path, to: &Path) -> String {
    text(&relative(from, to))
}

/// As an import would spell it: `.`, `./a` or `../a`.
pub fn dotted(from: &Path, to: &Path) -> String {
    match between(from, to) {
        path if path.is_empty() => ".".into(),
        path if path == ".." || path.starts_with("../") => path,
        path => format!("./{path}"),
    }
}

/// As `Path::starts_with`, which is many times slower, for paths that have no `.` or `..` and no doubled separator.
pub fn is_within(path: &Path, folder: &Path) -> bool {
    let folder = folder.as_os_str().as_encoded_bytes();
    let is_separator = |byte: &u8| std::path::is_separator(char::from(*byte));
    let rest = path.as_os_str().as_encoded_bytes().strip_prefix(folder);
    rest.is_some_and(|rest| rest.first().is_none_or(is_separator) || folder.last().is_some_and(is_separator))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_lead_down_up_and_nowhere() {
        let from_src = |path| slashed(Path::new("/app/src"), Path::new(path));
        assert_eq!(from_src("/app/src/a/b.js"), "a/b.js");
        assert_eq!(from_src("/app/src-old/b.js"), "../src-old/b.js");
        assert_eq!(from_src("/app/src"), ".");
    }

    #[test]
    fn a_folder_holds_whole_names_only() {
        let paths = ["/", "/app", "/app/src", "/app/src/a.js", "/app/src-old", "/ap"].map(Path::new);
        for (path, folder) in paths.iter().flat_map(|path| paths.iter().map(move |folder| (path, folder))) {
            assert_eq!(is_within(path, folder), path.starts_with(folder), "{path:?} in {folder:?}");
        }
    }
}
