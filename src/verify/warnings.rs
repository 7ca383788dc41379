//! Changes that fail nothing, and that a reviewer should still know of.

use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::activity::is_own;
use super::outcomes::{FileOutcome, Unchecked};
use crate::paths;
use crate::project::graph::is_in_mocks_folder;
use crate::source::encoding;
use crate::text::plural;

/// The helpers that compilers put into a file have these names too.
const COMPILERS_OWN: [&str; 7] = ["", "ownKeys", "get", "step", "next", "adopt", "verb"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    NowPasses,
    /// A test that failed before is not in the run.
    Gone,
    NoLongerRuns,
    Unchecked,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Warning {
    pub path: String,
    pub kind: Kind,
    /// The test, the functions with their module, or the scripts.
    pub subject: String,
}

impl Warning {
    pub fn describe(&self) -> String {
        match self.kind {
            Kind::NowPasses => format!("now passes a test that failed before: {}", self.subject),
            Kind::Gone => format!("no longer has a test that failed before: {}", self.subject),
            Kind::NoLongerRuns => format!("no longer runs {}", self.subject),
            Kind::Unchecked => format!("was not run{}", self.subject),
        }
    }

    pub fn unchecked(Unchecked { path, files, scripts }: &Unchecked) -> Self {
        let others = (*files > 1).then(|| format!(", like {} of its suite", plural(files - 1, "more test file")));
        let names: Vec<String> = scripts.iter().map(|name| format!("`{name}`")).collect();
        let scripts = (!names.is_empty()).then(|| format!("; try {}", names.join(" or ")));
        Self { path: path.clone(), kind: Kind::Unchecked, subject: others.into_iter().chain(scripts).collect() }
    }
}

/// Tells the functions of production code from those of tests, and from the helpers that compilers add.
pub struct Production<'a> {
    root: &'a Path,
    /// Empty for a file of the tests.
    sources: FxHashMap<String, String>,
}

impl<'a> Production<'a> {
    pub fn new(root: &'a Path) -> Self {
        Self { root, sources: FxHashMap::default() }
    }

    pub fn no_longer_run(&mut self, old: &FileOutcome, new: &FileOutcome) -> Vec<Warning> {
        let Some((before, after)) = old.activity.as_ref().zip(new.activity.as_ref()) else { return Vec::new() };
        let mut warnings = Vec::new();
        // The new runner may run the same function from another build.
        let of_new_files = after.ran.iter().filter(|(module, _)| !before.ran.contains_key(*module));
        let moved: BTreeSet<&str> = of_new_files.flat_map(|(_, names)| names).map(String::as_str).collect();
        // Jest runs a module to learn its shape, and what it runs for that is no part of the test.
        for module in before.ran.keys().filter(|it| is_own(it) && !before.mocks(it) && it[2..] != old.path) {
            let lost = before.beyond(after, module).filter(|name| !moved.contains(name) && self.declares(module, name));
            let names: BTreeSet<&str> = lost.collect();
            if !names.is_empty() {
                let names: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
                let subject = format!("{} of {}", names.join(", "), &module[2..]);
                warnings.push(Warning { path: new.path.clone(), kind: Kind::NoLongerRuns, subject });
            }
        }
        warnings
    }

    fn declares(&mut self, module: &str, name: &str) -> bool {
        let source = self.sources.entry(module.into()).or_insert_with(|| {
            let file = paths::join(self.root, module);
            let text = encoding::text_of(&file);
            let is_of_tests = is_in_mocks_folder(&file) || ["jest", "vitest", "vi."].iter().any(|it| text.contains(it));
            if is_of_tests { String::new() } else { text }
        });
        let is_word = |letter: char| letter.is_alphanumeric() || "_$".contains(letter);
        let is_declaration = |(at, _): (usize, &str)| {
            let (before, after) = (&source[..at], &source[at + name.len()..]);
            let line = after.lines().next().unwrap_or_default().trim_end();
            let is_method =
                before.trim_end_matches([' ', '\t']).ends_with('\n') && line.starts_with('(') && line.ends_with('{');
            let is_bound = ["const ", "let "].iter().any(|it| before.ends_with(it))
                && (line.contains("=>") || line.contains("function"));
            let has_keyword =
                ["function ", "async ", "static ", "public ", "private "].iter().any(|it| before.ends_with(it));
            !after.starts_with(is_word) && (is_method || is_bound || has_keyword && line.starts_with(['(', '<']))
        };
        !COMPILERS_OWN.contains(&name) && source.match_indices(name).any(is_declaration)
    }
}
