//! What the code under test takes from Vite. It is never rewritten, so what Jest cannot load is reported.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::transform::serves_query;
use crate::project::config::Place;
use crate::project::graph::is_in_mocks_folder;
use crate::project::vitest;
use crate::setup::changes::Changes;
use crate::setup::dependencies;
use crate::setup::migration::Migration;
use crate::source::{Kind, LoadKind, encoding};
use crate::{paths, source};

const VITE_ONLY: &str = "vite-only-code";

pub fn check(migration: &Migration, changes: &mut Changes) {
    let layout = migration.layout;
    let (mut files, mut rewritten) = (BTreeSet::<PathBuf>::new(), BTreeSet::new());
    for index in migration.active.iter().flat_map(|config| migration.suites_of(*config)) {
        let (suite, outcome) = (&layout.suites[index], &migration.outcomes[index]);
        let (root, globs) = (suite.roots.first().unwrap_or(&suite.home), suite.settings.texts_of("test.includeSource"));
        let with_own_tests = vitest::collect(root, &globs, &vitest::VITEST_EXCLUDE, &layout.scripts);
        files.extend(outcome.loaded.iter().cloned().chain(with_own_tests));
        rewritten.extend(outcome.moved.iter().chain(&suite.setup_files));
    }
    let scripts = files.par_iter().filter(|file| paths::is_script(file));
    let found: Vec<_> = scripts.flat_map_iter(|file| findings(file, rewritten.contains(file))).collect();
    for (place, message, help) in found {
        changes.manual(&place, VITE_ONLY, message, help);
    }
}

fn findings(file: &Path, is_rewritten: bool) -> Vec<(Place, String, &'static str)> {
    let text = encoding::text_of(file);
    // The rules see to manual mocks and helpers too.
    let is_rewritten = is_rewritten || is_in_mocks_folder(file) || dependencies::loads(&text, "vitest");
    let may_have_any =
        ["import.meta", "await", "?", ".vue", ".svelte", "virtual:"].iter().any(|word| text.contains(word));
    let Some(parsed) = may_have_any.then(|| source::Source::parse(file, text).ok()).flatten() else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for node in parsed.root().descendants() {
        let load = node.as_load().filter(|load| load.kind != LoadKind::Type).and_then(|load| load.specifier());
        let needs_vite = |it: &str| {
            let is_component = it.ends_with(".vue") || it.ends_with(".svelte");
            is_component || it.contains('?') && !serves_query(it) || it.starts_with("virtual:") && !is_rewritten
        };
        let (message, help) = match (node.kind(), node.accessed(), load) {
            (_, _, Some(specifier)) if needs_vite(&specifier) => (
                format!("Only Vite can load `{specifier}`"),
                "Add a `transform` or a `moduleNameMapper` entry for it to the Jest config.",
            ),
            _ if is_rewritten => continue,
            (Kind::ImportMeta, Some((_, "glob")), _) => {
                ("Jest has no `import.meta.glob`".into(), "Import each file by its name, or mock this module.")
            }
            (Kind::ImportMeta, Some((_, "vitest")), _) if found.is_empty() => {
                ("Jest does not run the tests inside a source file".into(), "Move them to a test file.")
            }
            (Kind::AwaitExpression, ..) if node.enclosing_function().is_none() => (
                "Jest loads this file as CommonJS, which cannot await at its top level".into(),
                "Move the `await` into a function, or mock this module.",
            ),
            _ => continue,
        };
        found.push((Place::start_of(file, parsed.text.clone()).with_range(node.start()..node.end()), message, help));
    }
    found
}
