//! The packages that a Jest config lists among its set-up files.

use super::draft::{Draft, JestSuite, Script};
use super::setup_files::entry_of;
use crate::needs::Need;
use crate::needs::support::{GLOBAL_JEST, IMPORT_VI};
use crate::project::config::jest;
use crate::project::specifier;
use crate::setup::js::Js;

pub const JEST_DOM: &str = "@testing-library/jest-dom";
/// These only extend `expect` or add hooks.
const NEED_GLOBALS_ONLY: [&str; 6] =
    [JEST_DOM, "@testing-library/react", "jest-extended", "jest-axe", "jest-chain", "jest-styled-components"];

/// What takes the entry's place in `setupFiles`, if anything.
pub fn setup_entry(
    old: &JestSuite,
    entry: &str,
    config: &mut Js,
    setup: &mut Script,
    draft: &mut Draft,
) -> Option<String> {
    let name = specifier::package_name(jest::specifier(entry));
    let mut swap = |twin: &str, range: &str| {
        draft.need(Need::AddPackage { name: twin.into(), range: range.into() });
        draft.need(Need::RemovePackage { name: name.into() });
    };
    match name {
        JEST_DOM if old.version_of(name).is_none_or(|(major, _)| major >= 6) => {
            return Some(format!("{JEST_DOM}/vitest"));
        }
        "jest-canvas-mock" => {
            swap("vitest-canvas-mock", "^1.2.0");
            return Some("vitest-canvas-mock".into());
        }
        // Vitest's `expect` takes a message as it is.
        "jest-expect-message" => {
            draft.need(Need::RemovePackage { name: name.into() });
            return None;
        }
        _ => {}
    }
    if NEED_GLOBALS_ONLY.contains(&name) {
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
