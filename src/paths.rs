//! Paths as people and other tools read them.

use std::io;
use std::path::{Component, Path, PathBuf};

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
pub fn relative(path: &Path, base: &Path) -> PathBuf {
    let shared = path.components().zip(base.components()).take_while(|(left, right)| left == right).count();
    if shared == 0 {
        return path.to_path_buf();
    }
    base.components().skip(shared).map(|_| Component::ParentDir).chain(path.components().skip(shared)).collect()
}

/// [`relative`], with `/` on every system. The bytes are exact even where a name is not UTF-8.
pub fn slashed_bytes(path: &Path, base: &Path) -> Vec<u8> {
    let mut bytes = relative(path, base).into_os_string().into_encoded_bytes();
    if cfg!(windows) {
        bytes.iter_mut().filter(|byte| **byte == b'\\').for_each(|byte| *byte = b'/');
    }
    if bytes.is_empty() { b".".to_vec() } else { bytes }
}

pub fn slashed(path: &Path, base: &Path) -> String {
    String::from_utf8_lossy(&slashed_bytes(path, base)).into_owned()
}

/// The reverse of [`slashed`].
pub fn joined(base: &Path, way: impl AsRef<Path>) -> PathBuf {
    way.as_ref().components().fold(base.to_path_buf(), |path, step| match step {
        Component::CurDir => path,
        Component::ParentDir => path.parent().map_or(path.clone(), Path::to_path_buf),
        _ => path.join(step),
    })
}

/// `path` if it is a folder, else the folder that holds it.
pub fn folder_of(path: &Path) -> &Path {
    if path.is_dir() { path } else { path.parent().unwrap_or(path) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_lead_down_up_and_nowhere() {
        let from_src = |path| slashed(Path::new(path), Path::new("/app/src"));
        assert_eq!(from_src("/app/src/a/b.js"), "a/b.js");
        assert_eq!(from_src("/app/src-old/b.js"), "../src-old/b.js");
        assert_eq!(from_src("/app/src"), ".");
    }
}
