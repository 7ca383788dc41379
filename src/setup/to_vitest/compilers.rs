//! What Babel, ts-jest and swc compiled and Vite, left alone, does not.

use super::draft::{Draft, JestSuite};
use super::{babel, jsx, platforms, styles, swc, typescript, whole_program};
use crate::project::config::setting::Setting;
use crate::project::config::tsconfig;
use crate::project::vitest::releases::own_vite;
use crate::setup::js::Js;

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    // It reads the files from the disk, so it comes before every other plugin.
    whole_program::add(old, config, draft);
    babel::add(old, &old.suite.babel, config, draft);
    jsx::add(old, config, draft);
    typescript::add(old, config, draft);
    swc::report_plugins(old, draft);
    styles::add(old, config, draft);
}

/// Whether the project's Vite will compile with Oxc, as it does from version 8, or with esbuild.
pub fn has_oxc(old: &JestSuite) -> bool {
    !platforms::needs_vite_7(old) && old.layout.vite_major(old.home) >= 8
}

/// The same for the Vite that the config can import. Beside one that is too old for it, Vitest has its own.
pub fn imports_oxc(old: &JestSuite) -> bool {
    has_oxc(old) && own_vite(old.layout, old.home).is_none_or(|(major, _)| major >= 8)
}

/// The function with which a plugin runs Vite's compiler, and its option for the language.
pub fn transformer_of_vite(old: &JestSuite) -> (&'static str, &'static str) {
    if imports_oxc(old) { ("transformWithOxc", "lang") } else { ("transformWithEsbuild", "loader") }
}

/// Vite goes by the nearest tsconfig.json, which need not be what Jest went by.
pub fn options_of_vite(old: &JestSuite) -> Option<Setting> {
    tsconfig::nearest(old.home, &old.layout.boundary()).map(|file| tsconfig::compiler_options(&file))
}
