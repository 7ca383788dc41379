//! The packages that a Jest config lists among its set-up files.

use std::path::Path;

use super::draft::{Draft, JestSuite, Script};
use super::setup_files::entry_of;
use crate::frameworks::Runner;
use crate::needs::support::{GLOBAL_JEST, IMPORT_VI};
use crate::project::layout::Layout;
use crate::project::package::version_of;
use crate::project::{jest, specifier};
use crate::setup::js::Js;

pub const JEST_DOM: &str = "@testing-library/jest-dom";

/// What takes the entry's place in `setupFiles`, if anything.
pub fn setup_entry(
    old: &JestSuite,
    entry: &str,
    config: &mut Js,
    setup: &mut Script,
    draft: &mut Draft,
) -> Option<String> {
    let name = specifier::package_name(jest::specifier(entry));
    let libraries = &old.layout.libraries;
    let twin = libraries.twin(jest::specifier(entry), Runner::Vitest, || old.version_of(name).map(|(major, _)| major));
    if twin.is_some() || libraries.is(name, "built-into-vitest") {
        libraries.swap(name, twin).into_iter().for_each(|need| draft.need(need));
        return twin.map(String::from);
    }
    if libraries.is(name, "needs-globals") {
        config.set("test.globals", true);
    } else if old.layout.modules.find(&old.options.root, &jest::with_root(entry, &old.options.root)).is_some() {
        // What an installed package expects is read from its code, along with the tests.
        return Some(old.outcome.gaps.setup_entries.get(entry).cloned().unwrap_or_else(|| entry_of(old, entry)));
    } else if name.contains("jest") {
        setup.import(IMPORT_VI);
        setup.add(GLOBAL_JEST);
        config.set("test.globals", true);
    }
    Some(entry_of(old, entry))
}

/// Whether the jest-dom that the package in `folder` has is one with an entry for Vitest.
pub fn has_jest_dom_twin(layout: &Layout, folder: &Path) -> bool {
    let version = || version_of(&layout.packages, folder, JEST_DOM).map(|(major, _)| major);
    layout.libraries.twin(JEST_DOM, Runner::Vitest, version).is_some()
}
