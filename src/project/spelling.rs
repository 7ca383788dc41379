//! Paths as configs spell them.

use std::path::{Component, Path, PathBuf};

use oxc_resolver::{ResolveOptions, Resolver};

pub use crate::source::{SCRIPT_EXTENSIONS, extension, is_script};

pub fn name(file: &Path) -> &str {
    file.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

pub fn is_installed(file: &Path) -> bool {
    file.iter().any(|part| part == "node_modules")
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

pub fn join(base: &Path, path: &str) -> PathBuf {
    normalize(&base.join(path))
}

/// With `/`, and empty where the two are the same.
pub fn between(from: &Path, to: &Path) -> String {
    text(&crate::paths::relative(to, from))
}

/// As an import would spell it: `.`, `./a` or `../a`.
pub fn dotted(from: &Path, to: &Path) -> String {
    match between(from, to) {
        path if path.is_empty() => ".".into(),
        path if path == ".." || path.starts_with("../") => path,
        path => format!("./{path}"),
    }
}

/// `@scope/name` of `@scope/name/part`.
pub fn package_name(specifier: &str) -> &str {
    let end = specifier.match_indices('/').nth(usize::from(specifier.starts_with('@')));
    end.map_or(specifier, |(index, _)| &specifier[..index])
}

/// The file that a config in `folder` gets for a specifier, with symlinks resolved.
pub fn resolve_module(folder: &Path, specifier: &str) -> Option<PathBuf> {
    let dotted = |extensions: &[&str]| extensions.iter().map(|extension| format!(".{extension}")).collect::<Vec<_>>();
    let resolver = Resolver::new(ResolveOptions {
        extensions: dotted(&["js", "json", "ts", "cjs", "mjs", "cts", "mts", "jsx", "tsx"]),
        extension_alias: vec![(".js".into(), dotted(&["js", "ts"])), (".mjs".into(), dotted(&["mjs", "mts"]))],
        condition_names: vec!["node".into(), "require".into(), "import".into()],
        ..ResolveOptions::default()
    });
    resolver.resolve(folder, specifier).ok().map(|resolution| resolution.into_path_buf())
}

pub fn is_builtin(specifier: &str) -> bool {
    let resolver = Resolver::new(ResolveOptions { builtin_modules: true, ..ResolveOptions::default() });
    resolver.resolve("/", specifier).is_err_and(|error| matches!(error, oxc_resolver::ResolveError::Builtin { .. }))
}
