//! A cache for resolving.

use std::ffi::OsString;
use std::path::Path;
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::paths;

/// What specifiers have led to, by the importer's folder.
pub(super) struct Answers<T>(RwLock<FxHashMap<OsString, FxHashMap<String, T>>>);

impl<T: Clone> Answers<T> {
    pub fn new() -> Self {
        Self(RwLock::default())
    }

    pub fn get(&self, from: &Path, specifier: &str, find: impl FnOnce() -> T) -> T {
        let folder = paths::parent(from).as_os_str();
        let known =
            self.0.read().unwrap_or_else(PoisonError::into_inner).get(folder).and_then(|it| it.get(specifier).cloned());
        known.unwrap_or_else(|| {
            let found = find();
            let mut answers = self.0.write().unwrap_or_else(PoisonError::into_inner);
            answers.entry(folder.into()).or_default().insert(specifier.into(), found.clone());
            found
        })
    }
}
