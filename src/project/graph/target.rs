//! Where a specifier leads.

use std::path::{Path, PathBuf};

use crate::project::specifier;

/// Ids depend on the order in which threads met the modules, so nothing that is printed may be sorted by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(pub(super) usize);

/// One module, however it is spelled.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Target {
    /// A file of the project, or of a package that is linked into it.
    File(PathBuf),
    /// `entry` is the file that `require()` gets, if the package is installed.
    Package { specifier: String, entry: Option<PathBuf> },
    /// Without `node:`.
    Builtin(String),
    /// A relative path that leads to no file.
    Missing(PathBuf),
}

impl Target {
    /// The file behind it, in the project or installed.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Package { entry: Some(path), .. } => Some(path),
            _ => None,
        }
    }

    /// `a` for `a/b`, and `@a/b` for `@a/b/c`.
    pub fn package_name(&self) -> Option<&str> {
        self.package_specifier().map(specifier::package_name)
    }

    pub fn package_specifier(&self) -> Option<&str> {
        if let Self::Package { specifier, .. } = self { Some(specifier) } else { None }
    }
}

/// A package or a builtin that is loaded somewhere below a package, or a file of its own that a test mocks.
#[derive(Debug)]
pub struct InnerLoad {
    pub module: ModuleId,
    /// The packages on the way, if all of it is `import`s. `None` if any step is a `require()`.
    pub imported_through: Option<Vec<String>>,
}
