//! The packages that a Jest config lists among its set-up files.

use super::draft::{Draft, JestSuite, Script};
use super::setup_files::entry_of;
use crate::needs::Need;
use crate::needs::support::{GLOBAL_JEST, IMPORT_VI};
use crate::paths;
use crate::project::config::jest;
use crate::project::specifier;
use crate::setup::js::Js;
use crate::source::encoding;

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
    let text = package_text(old, entry);
    let uses = |words: &[&str]| {
        text.as_ref().map_or(name.contains("jest"), |text| words.iter().any(|word| text.contains(word)))
    };
    let needs_jest = !NEED_GLOBALS_ONLY.contains(&name)
        && uses(&["jest.fn", "jest.spyOn", "jest.mock", "jest.setMock", "jest.use", "jest.isMock"]);
    if needs_jest {
        setup.import(IMPORT_VI);
        setup.add(GLOBAL_JEST);
    }
    if NEED_GLOBALS_ONLY.contains(&name)
        || uses(&["expect.extend", "expect.add", "beforeEach(", "afterEach(", "beforeAll(", "afterAll("])
    {
        config.set("test.globals", true);
    }
    Some(entry_of(old, entry))
}

/// The entry file and the scripts beside it; `None` where the package is not installed.
fn package_text(old: &JestSuite, entry: &str) -> Option<String> {
    let file = old.layout.modules.find(&old.options.root, &jest::with_root(entry, &old.options.root))?;
    let folders = ["", "src", "lib", "dist"].map(|name| paths::parent(&file).join(name));
    let files = folders.iter().flat_map(|folder| paths::names_in(folder).into_iter().map(|name| folder.join(name)));
    let scripts = files.filter(|file| {
        paths::is_script(file) && ![".test.", ".spec.", ".d.ts"].iter().any(|sign| paths::name(file).contains(sign))
    });
    Some(scripts.filter_map(|file| encoding::read(&file).ok()).map(|file| file.text).collect())
}
