//! Style sheets, which Jest never read and for which Vite loads the app's tools even where it leaves them empty.

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use crate::paths;
use crate::project::package::Package;
use crate::setup::js::Js;
use crate::source::encoding;

/// Each extension, with the packages that Vite compiles it with and the oldest version that it can use.
const PREPROCESSORS: [(&str, &[&str], (u32, u32)); 5] = [
    ("scss", &["sass", "sass-embedded"], (1, 70)),
    ("sass", &["sass", "sass-embedded"], (1, 70)),
    ("less", &["less"], (4, 0)),
    ("styl", &["stylus"], (0, 54)),
    ("stylus", &["stylus"], (0, 54)),
];

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let is_postcss = |name: &String| name.starts_with("postcss.config.") || name.starts_with(".postcssrc");
    let has_postcss = |package: &Package| {
        package.manifest["postcss"].is_object() || paths::names_in(&package.folder).iter().any(is_postcss)
    };
    if paths::names_in(old.home).iter().any(is_postcss) || old.layout.packages_of(old.home).any(has_postcss) {
        // Not every bundler's PostCSS config suits Vite.
        config.set("css.postcss", Js::empty());
    }
    let lacks_compiler = |(_, names, oldest): &&(&str, &[&str], (u32, u32))| {
        !names.iter().any(|name| old.declares(name) && old.version_of(name).is_some_and(|version| version >= *oldest))
    };
    let extensions: Vec<_> =
        PREPROCESSORS.iter().filter(lacks_compiler).map(|it| it.0).filter(|it| is_loaded(old, it)).collect();
    if !extensions.is_empty() {
        let hooks = format!(
            "resolveId: (id) => (/\\.({})$/.test(id) ? '\\0styles' : undefined),\n  \
             load: (id) => (id === '\\0styles' ? 'export default new Proxy({{}}, {{ get: (_, name) => name }});' : undefined)",
            extensions.join("|")
        );
        Plugin::new("emptyStyles", "Vite would ask for a compiler for these style sheets, which no test reads.", hooks)
            .add(config, draft);
    }
}

/// Whether Vite gets such a style sheet, by an import that no alias takes or in a component.
fn is_loaded(old: &JestSuite, extension: &str) -> bool {
    let ending = format!(".{extension}");
    let reaches_vite = |specifier: &str| {
        let is_proxied = |target: &String| target == "identity-obj-proxy" && !old.declares(target);
        let keeps_file = |target: &String| target.contains('$') || is_proxied(target);
        specifier.ends_with(&ending) && old.suite.alias_of(specifier).is_none_or(|it| it.targets.iter().any(keeps_file))
    };
    let attributes = ['"', '\''].map(|quote| format!("lang={quote}{extension}{quote}"));
    let mut components = old.outcome.loaded.iter().filter(|file| paths::extension(file) == "vue");
    old.outcome.specifiers().any(reaches_vite)
        || components.any(|file| attributes.iter().any(|it| encoding::text_of(file).contains(it)))
}
