//! Puts a preset's options behind a config's own.

use crate::project::config::{Data, Setting};

/// As Jest merges: a few lists are joined, a few maps are merged, and otherwise the config wins.
pub(super) fn merge(settings: &mut Setting, preset: &Setting) {
    for (key, given) in preset.entries() {
        let mut merged = settings.get(key).unwrap_or(given).clone();
        match (key, settings.get(key)) {
            ("setupFiles" | "setupFilesAfterEnv" | "modulePathIgnorePatterns" | "modulePaths", Some(own)) => {
                merged.data = Data::List([given.items(), own.items()].concat());
            }
            ("moduleNameMapper" | "transform" | "globals", Some(own)) => {
                let added = given.entries().filter(|(name, _)| own.get(name).is_none());
                added.for_each(|(name, value)| merged.set(name, value.clone()));
            }
            ("testMatch", None) if settings.get("testRegex").is_some() => continue,
            _ => {}
        }
        settings.set(key, merged);
    }
}
