//! Installed packages, which Jest loads as it loads any module and Vitest leaves to Node.

use std::collections::BTreeSet;

use super::draft::JestSuite;
use crate::paths;
use crate::project::config::jest;
use crate::project::package::{self, Package};
use crate::project::pattern::Pattern;
use crate::project::specifier;
use crate::setup::js::Js;

const INLINE: &str = "test.server.deps.inline";

/// Returns whether a package would `require()` something that the config maps.
pub fn add(old: &JestSuite, config: &mut Js) -> bool {
    let patterns = old.options.patterns("transformIgnorePatterns");
    let ignored: Vec<_> = patterns.iter().filter_map(|pattern| Pattern::new(pattern)).collect();
    let is_compiled = |name: &str| {
        let file = format!("{}/node_modules/{name}/index.js", paths::text(&old.options.root));
        !ignored.iter().any(|pattern| pattern.is_match(&file))
    };
    let is_selective = !is_compiled("any-package");
    let is_package = |specifier: &&str| !specifier.starts_with(['.', '/']) && old.suite.alias_of(specifier).is_none();
    let mut requires_mapped = false;
    for name in old.outcome.specifiers().filter(is_package).map(specifier::package_name).collect::<BTreeSet<_>>() {
        let package = package::installed(old.home, name);
        let is_native =
            package.as_ref().is_some_and(|package| package.is_es_module() && !package.manifest["exports"].is_null());
        let loads_mapped = package.as_ref().is_some_and(|package| loads_mapped(old, package));
        let has_es_entry = package.as_ref().is_some_and(|package| {
            package.is_es_module() || package.manifest["exports"].to_string().contains("\"import\"")
        });
        if (is_selective && is_compiled(name) && !is_native) || (loads_mapped && has_es_entry) {
            config.push(INLINE, name);
        }
        requires_mapped |= loads_mapped && !has_es_entry;
    }
    requires_mapped
}

/// Whether the config puts another module in the place of one that the package depends on.
fn loads_mapped(old: &JestSuite, package: &Package) -> bool {
    let lists = ["dependencies", "peerDependencies", "optionalDependencies"]
        .iter()
        .filter_map(|list| package.manifest[list].as_object());
    lists.flat_map(|list| list.keys()).any(|name| {
        let alias = old.suite.alias_of(name);
        // A mapping to a package's own CommonJS build only served Jest.
        let is_other =
            |target: &String| !target.contains('$') && specifier::package_name(jest::specifier(target)) != name;
        alias.and_then(|alias| alias.targets.first()).is_some_and(is_other)
    })
}
