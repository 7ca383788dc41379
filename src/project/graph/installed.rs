//! The files of installed packages, each read once for all suites.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::scan::{Lexed, Scanned};
use super::state::State;
use crate::paths;
use crate::project::package::Package;

const MODULES: &str = "node_modules";

pub(super) struct ByPath<T>(RwLock<FxHashMap<std::ffi::OsString, Arc<T>>>);

impl<T> Default for ByPath<T> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<T> ByPath<T> {
    pub fn get(&self, path: &Path, read: impl FnOnce(&Path) -> T) -> Arc<T> {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner).get(path.as_os_str()).cloned();
        known.unwrap_or_else(|| {
            let found = Arc::new(read(path));
            self.0.write().unwrap_or_else(PoisonError::into_inner).insert(path.into(), found.clone());
            found
        })
    }
}

/// What a file expects of the test runner.
#[derive(Debug, Default)]
pub struct Expectations {
    /// The members of the global `jest` that it uses, such as `jest.fn`.
    pub jest: BTreeSet<String>,
    /// Whether it uses `expect`, `afterEach` or their like as globals.
    pub globals: bool,
    /// Whether it takes Jest's API from `@jest/globals` or `expect` with `require()`.
    pub requires_api: bool,
    /// What it takes from those with `import`.
    pub imported_api: BTreeSet<String>,
}

impl Expectations {
    pub fn loads_api(&self) -> bool {
        self.requires_api || !self.imported_api.is_empty()
    }
}

#[derive(Default)]
pub(super) struct Installed {
    scanned: ByPath<Scanned>,
    lexed: ByPath<Lexed>,
    manifests: ByPath<Value>,
    pub states: ByPath<State>,
    pub expectations: ByPath<Expectations>,
}

impl Installed {
    pub fn scan(&self, file: &Path) -> Arc<Scanned> {
        self.scanned.get(file, Scanned::of)
    }

    pub fn lex(&self, file: &Path) -> Arc<Lexed> {
        self.lexed.get(file, Lexed::of)
    }

    /// Null for a folder that has none.
    pub fn manifest(&self, folder: &Path) -> Arc<Value> {
        self.manifests.get(folder, |folder| Package::read(folder).map(|it| it.manifest).unwrap_or_default())
    }

    /// Whether Node takes it for an ES module by its name or by the nearest `package.json`.
    pub fn is_declared_es_module(&self, file: &Path) -> bool {
        let folders = file.ancestors().skip(1).take_while(|folder| !folder.ends_with(MODULES));
        match paths::extension(file) {
            "js" => {
                folders.map(|it| self.manifest(it)).find(|it| !it.is_null()).is_some_and(|it| it["type"] == "module")
            }
            extension => extension == "mjs",
        }
    }
}

/// One copy of an installed package.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Owner {
    pub name: String,
    pub folder: PathBuf,
}

impl Owner {
    pub fn of(file: &Path) -> Option<Self> {
        let modules = file.ancestors().find(|folder| paths::name(folder) == MODULES)?;
        let mut parts = file.strip_prefix(modules).ok()?.iter().filter_map(|part| part.to_str());
        let first = parts.next()?;
        let name = if first.starts_with('@') { format!("{first}/{}", parts.next()?) } else { first.into() };
        Some(Self { folder: paths::join(modules, &name), name })
    }
}
