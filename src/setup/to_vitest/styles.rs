//! Style sheets, which Jest never read and for which Vite loads the app's tools even where it leaves them empty.

use std::path::PathBuf;

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use super::tools::TOOLS;
use crate::paths;
use crate::project::{Alias, Package};
use crate::setup::js::Js;
use crate::source::encoding;

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let is_postcss = |name: &String| name.starts_with("postcss.config.") || name.starts_with(".postcssrc");
    let has_postcss = |package: &Package| {
        package.manifest["postcss"].is_object() || paths::names_in(&package.folder).iter().any(is_postcss)
    };
    if paths::names_in(old.home).iter().any(is_postcss) || old.layout.packages_of(old.home).any(has_postcss) {
        // Not every bundler's PostCSS config suits Vite.
        config.set("css.postcss", Js::empty());
    }
    add_class_names(old, config, draft);
    let has = |name: &str, oldest| old.declares(name) && old.version_of(name).is_some_and(|version| version >= oldest);
    let lacking = TOOLS.preprocessors.iter().filter(|(_, names, oldest)| !names.iter().any(|name| has(name, *oldest)));
    let extensions: Vec<_> =
        lacking.map(|(extension, ..)| extension.as_str()).filter(|it| is_loaded(old, it)).collect();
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

/// Vitest gives a CSS module's classes hashed names. A transformer gave them their own, or none.
fn add_class_names(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let has_module_block = |file: &PathBuf| {
        let opens_module = |line: &str| line.starts_with("<style") && line.contains(" module");
        paths::extension(file) == "vue" && encoding::text_of(file).lines().any(opens_module)
    };
    let is_module = |name: &&str| name.contains(".module.") && old.suite.alias_of(name).is_none_or(keeps_file);
    let endings = old.outcome.specifiers().filter(is_module).filter_map(|name| name.rsplit_once(".module."));
    let mut styles = endings.map(|(_, ending)| ending).filter(|ending| is_style(ending));
    let transformer = styles.find_map(|ending| old.options.transformer(&format!("module.{ending}"))?.plugin_name());
    if transformer.is_some_and(|name| exports_no_classes(old, name)) {
        let hooks = "resolveId: (id) => (/^[^?]+\\.module\\.(s?css|sass|less|styl)$/.test(id) ? '\\0classless' : undefined),\n  \
                     load: (id) => (id === '\\0classless' ? 'export default {};' : undefined)";
        Plugin::new("classlessStyles", "Under Jest a CSS module had no classes.", hooks.into()).add(config, draft);
    } else if transformer.is_some() || old.outcome.loaded.iter().any(has_module_block) {
        config.set("test.css.modules.classNameStrategy", "non-scoped");
    }
}

fn is_style(extension: &str) -> bool {
    extension == "css" || TOOLS.preprocessors.iter().any(|it| it.0 == extension)
}

/// Whether the alias leads to a file of the same name, and not to a stub.
fn keeps_file(alias: &Alias) -> bool {
    alias.targets.iter().any(|target| target.contains('$'))
}

fn exports_no_classes(old: &JestSuite, transformer: &str) -> bool {
    let output = || super::transformers::output_of(old, &old.own_file(transformer)?, "module.css");
    let is_empty =
        |code: String| code.is_empty() || matches!(code.strip_prefix("module.exports="), Some("{}" | "\"\"" | "null"));
    transformer.contains("jest-transform-stub") || output().is_some_and(is_empty)
}

/// Whether Vite gets such a style sheet, by an import that no alias takes or in a component.
fn is_loaded(old: &JestSuite, extension: &str) -> bool {
    let ending = format!(".{extension}");
    let reaches_vite = |specifier: &str| {
        let is_proxied = |target: &String| target == "identity-obj-proxy" && !old.declares(target);
        specifier.ends_with(&ending)
            && old.suite.alias_of(specifier).is_none_or(|it| keeps_file(it) || it.targets.iter().any(is_proxied))
    };
    let attributes = ['"', '\''].map(|quote| format!("lang={quote}{extension}{quote}"));
    let mut components = old.outcome.loaded.iter().filter(|file| paths::extension(file) == "vue");
    old.outcome.specifiers().any(reaches_vite)
        || components.any(|file| attributes.iter().any(|it| encoding::text_of(file).contains(it)))
}
