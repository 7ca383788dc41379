//! The compiler that the project's Vite has.

use super::draft::JestSuite;
use crate::project::config::{Setting, tsconfig};
use crate::project::vitest::releases::own_vite;

/// Whether the project's Vite will compile with Oxc, as it does from version 8, or with esbuild.
pub fn has_oxc(old: &JestSuite) -> bool {
    // The plugin for Vue 2.7 takes no Vite after 7.
    old.vue_version() != Some((2, 7)) && old.layout.vite_major(old.home) >= 8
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
