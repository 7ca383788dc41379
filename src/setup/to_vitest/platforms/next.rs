//! The fonts of Next.js, which only its own compiler can load.

use crate::embedded::snippet;
use crate::needs::support::IMPORT_VI;
use crate::project::jest::defaults::NEXT;
use crate::setup::js::quoted;
use crate::setup::to_vitest::draft::{JestSuite, Script};

/// The stand-in that Next.js has for Jest answers to `then` too, so an import of it would never end.
const FONTS: &str = snippet!("next-fonts.js");

pub fn add(old: &JestSuite, setup: &mut Script) {
    let is_font = |specifier: &&str| specifier.trim_start_matches('@').starts_with("next/font/");
    let is_next = old.is_made_by(NEXT);
    let fonts = old.outcome.specifiers().filter(is_font).filter(|name| is_next && old.suite.alias_of(name).is_none());
    let mocks: Vec<_> = fonts.map(|name| format!("vi.mock({}, fonts);", quoted(name))).collect();
    if !mocks.is_empty() {
        setup.import(IMPORT_VI);
        setup.add(FONTS);
        setup.add(mocks.join("\n"));
    }
}
