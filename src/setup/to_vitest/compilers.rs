//! What Babel, ts-jest and swc compiled and Vite, left alone, does not.

use super::draft::{Draft, JestSuite};
use super::{babel, jsx, platforms, typescript};
use crate::paths;
use crate::project::config::setting::Setting;
use crate::project::config::tsconfig;
use crate::setup::js::Js;

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    babel::add(old, &old.suite.babel, config, draft);
    jsx::add(old, config, draft);
    typescript::add(old, config, draft);
    let is_postcss = |name: &String| name.starts_with("postcss.config.") || name.starts_with(".postcssrc");
    let has_postcss = |package: &crate::project::package::Package| {
        package.manifest["postcss"].is_object() || paths::names_in(&package.folder).iter().any(is_postcss)
    };
    if paths::names_in(old.home).iter().any(is_postcss) || old.layout.packages_of(old.home).any(has_postcss) {
        // Vite would load the app's PostCSS config as it starts, and not every bundler's suits it.
        config.set("css.postcss", Js::empty());
    }
}

/// Whether the project's Vite will compile with Oxc, as it does from version 8, or with esbuild.
pub fn has_oxc(old: &JestSuite) -> bool {
    !platforms::needs_vite_7(old) && old.layout.vite_major(old.home) >= 8
}

/// The function with which a plugin runs Vite's compiler, and its option for the language.
pub fn transformer_of_vite(old: &JestSuite) -> (&'static str, &'static str) {
    if has_oxc(old) { ("transformWithOxc", "lang") } else { ("transformWithEsbuild", "loader") }
}

/// Vite goes by the nearest tsconfig.json, which need not be what Jest went by.
pub fn options_of_vite(old: &JestSuite) -> Option<Setting> {
    tsconfig::nearest(old.home, &old.layout.boundary()).map(|file| tsconfig::compiler_options(&file))
}
