//! The names by which modules are loaded.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

pub use crate::libraries::package_name;
use oxc_resolver::{ResolveOptions, Resolver};

use crate::paths;

/// Whether it names a file by the way to it, and not a package.
pub fn is_path(specifier: &str) -> bool {
    specifier.starts_with('.') || Path::new(specifier).is_absolute()
}

/// Finds modules as a config does, and remembers what it has seen of the disk.
#[derive(Debug)]
pub struct Finder(Resolver);

impl Default for Finder {
    fn default() -> Self {
        let dotted =
            |extensions: &[&str]| extensions.iter().map(|extension| format!(".{extension}")).collect::<Vec<_>>();
        Self(Resolver::new(ResolveOptions {
            extensions: dotted(&["js", "json", "ts", "cjs", "mjs", "cts", "mts", "jsx", "tsx"]),
            extension_alias: vec![(".js".into(), dotted(&["js", "ts"])), (".mjs".into(), dotted(&["mjs", "mts"]))],
            condition_names: vec!["node".into(), "require".into(), "import".into()],
            ..ResolveOptions::default()
        }))
    }
}

impl Finder {
    /// The file that a config in `folder` gets for a specifier, with symlinks resolved.
    pub fn find(&self, folder: &Path, specifier: &str) -> Option<PathBuf> {
        self.0.resolve(folder, specifier).ok().map(|resolution| resolution.into_path_buf())
    }
}

/// For a single question, where no `Finder` is at hand.
pub fn resolve_module(folder: &Path, specifier: &str) -> Option<PathBuf> {
    // A new resolver reads each package.json on the way, which a path that is spelled in full does not need.
    let file = Some(folder.join(specifier)).filter(|file| is_path(specifier) && file.is_file());
    file.and_then(|file| paths::canonical(&file).ok()).or_else(|| Finder::default().find(folder, specifier))
}

pub fn is_builtin(specifier: &str) -> bool {
    static RESOLVER: LazyLock<Resolver> =
        LazyLock::new(|| Resolver::new(ResolveOptions { builtin_modules: true, ..ResolveOptions::default() }));
    RESOLVER.resolve("/", specifier).is_err_and(|error| matches!(error, oxc_resolver::ResolveError::Builtin { .. }))
}
