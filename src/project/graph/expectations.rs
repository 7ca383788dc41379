//! What an installed package expects of the test runner, by its code.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use regex::bytes::Regex;

use super::Graph;
use super::installed::{Expectations, Owner};
use super::scan::{ScannedLoad, pattern};
use super::ways::Way;
use crate::project::specifier::{is_builtin, is_path, package_name};
use crate::source::encoding;

const MAX_FILES: usize = 40;
const TEST_WORDS: [&str; 9] = ["jest", "mock", "test", "stub", "fake", "double", "spy", "matcher", "snapshot"];

fn is_for_tests(name: &str) -> bool {
    TEST_WORDS.iter().any(|word| name.contains(word))
}

/// Whether it is Jest itself, or needs nothing because it looks which runner is there.
pub fn is_jests_own(name: &str) -> bool {
    const PARTS: &str = "jest expect ts-jest vitest jest-mock jest-matcher-utils jest-snapshot jest-diff jest-util";
    crate::text::lists(PARTS, name) || name.starts_with("@jest/") || name.starts_with("@testing-library/")
}

impl Graph<'_> {
    /// Of a package's entry, its nearest files, and the helpers for tests that these load.
    pub fn expectations(&self, entry: &Path) -> Arc<Expectations> {
        self.installed.expectations.get(entry, |entry| {
            let mut files = self.own_files(entry, MAX_FILES);
            for file in files.clone() {
                for load in self.installed.scan(&file).loads.iter().filter(|it| !is_path(&it.specifier)) {
                    let name = package_name(&load.specifier);
                    let way = if load.is_require { Way::Require } else { Way::Import };
                    let is_helper = is_for_tests(name) && !is_jests_own(name);
                    let helper = is_helper.then(|| self.resolver.lookup.ways.find(way, &file, &load.specifier));
                    files.extend(helper.flatten().into_iter().flat_map(|it| self.own_files(&it, MAX_FILES)));
                }
            }
            let mut found = Expectations::default();
            BTreeSet::from_iter(files).iter().for_each(|file| self.read_expectations(file, &mut found));
            found
        })
    }

    /// Only a file whose text suggests it is parsed, since a package's files can be large.
    fn read_expectations(&self, file: &Path, found: &mut Expectations) {
        static SIGN: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"jest\.\w+\(|(after|before)(Each|All)\(|expect\.\w+\(|describe\("));
        static SHARES_STATE: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"\.(extend|addEqualityTesters|getState|setState)\b"));
        let code = encoding::read_bytes(file).unwrap_or_default();
        for load in &self.installed.scan(file).loads {
            // Jest's `expect` works anywhere, but tests no longer share its matchers and state.
            if load.specifier == "@jest/globals" || load.specifier == "expect" && SHARES_STATE.is_match(&code) {
                found.requires_api |= load.is_require;
                found.imported_api.extend(load.names.iter().cloned());
            }
        }
        if !SIGN.is_match(&code) {
            return;
        }
        let facts = self.facts(self.file(file));
        // A library that looks for Jest does well without it. A helper for tests would not do its job.
        let can_do_without = facts.probes_api && Owner::of(file).is_none_or(|owner| !is_for_tests(&owner.name));
        if facts.globals.contains("jest") && !can_do_without {
            found.jest.extend(facts.api.iter().filter(|path| path.starts_with("jest.")).cloned());
        }
        let is_global = |path: &String| path.split('.').next().is_some_and(|it| facts.globals.contains(it));
        found.globals |=
            facts.api.iter().any(|path| is_global(path) && !path.starts_with("jest") && !path.starts_with("vi"));
    }

    /// The specifier of a package's entry for Vitest, if it has one that finds what it imports.
    pub fn entry_for_vitest(&self, from: &Path, specifier: &str) -> Option<String> {
        let (twin, ways) = (format!("{}/vitest", package_name(specifier)), &self.resolver.lookup.ways);
        let entry = ways.find(Way::Vite, from, &twin).filter(|_| twin != specifier)?;
        let manifest = self.installed.manifest(&Owner::of(&entry)?.folder);
        // A package that it does not declare is there by chance, and in any version.
        let is_there = |load: &ScannedLoad| {
            let name = package_name(&load.specifier);
            let is_declared = ["dependencies", "peerDependencies"].iter().any(|list| !manifest[list][name].is_null());
            let has_names = |file: Arc<Path>| {
                !self.is_plain_commonjs(&file) || load.names.iter().all(|name| self.shows_export(&file, name))
            };
            is_path(name)
                || is_builtin(name)
                || name == "vitest"
                || is_declared
                || ways.find(Way::Vite, &entry, &load.specifier).is_some_and(has_names)
        };
        self.installed.scan(&entry).loads.iter().all(is_there).then_some(twin)
    }
}
