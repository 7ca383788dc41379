//! Installed packages, which Jest loads as it loads any module and Vitest leaves to Node.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::{Draft, JestSuite, Script, WRITE_CONFIG};
use super::plugin::Plugin;
use crate::embedded::snippet;
use crate::needs::{Need, support};
use crate::paths;
use crate::project::graph::Gaps;
use crate::project::{Pattern, escape, package, specifier};
use crate::setup::js::{Js, quoted};

const INLINE: &str = "test.server.deps.inline";
const IGNORED: &str = "transformIgnorePatterns";
const IMPORT_CREATE_REQUIRE: &str = "import { createRequire } from 'node:module';";

/// Closes the gaps that lie inside packages.
pub fn add(old: &JestSuite, needs: &mut BTreeMap<Need, String>, config: &mut Js, draft: &mut Draft) {
    let gaps = &old.outcome.gaps;
    gaps.inlined.iter().for_each(|name| config.push(INLINE, gaps.inline_entry(name)));
    compiled_but_not_installed(old).into_iter().for_each(|name| config.push(INLINE, name));
    for (need, _) in needs.extract_if(.., |need, _| matches!(need, Need::Compile { .. })) {
        if let Need::Compile { package } = need {
            config.push(INLINE, gaps.inline_entry(&package));
        }
    }
    if gaps.takes_browser_builds {
        config.push("resolve.conditions", "browser");
    }
    if !gaps.pinned.is_empty() {
        pin(gaps, config, draft);
    }
    super::node_files::add(old, config, draft);
    // From version 7 the package has no `transpileModule`.
    let can_compile = || old.version_of("typescript").is_some_and(|(major, _)| major < 7);
    let endings = match gaps.requires_typescript && can_compile() {
        true => Some(snippet!("typescript-hook.js")),
        false => gaps.resolves_typescript.then_some(snippet!("typescript-endings.js")),
    };
    let endings = endings.map(|code| Need::setup_code(&[IMPORT_CREATE_REQUIRE], code));
    for need in endings.into_iter().chain(gaps.maps_requires.then(support::commonjs)) {
        needs.entry(need).or_insert_with(|| WRITE_CONFIG.into());
    }
    for name in &gaps.unbuilt {
        let message = format!("`{name}` is not built, so mockmod cannot see which mocks must reach into it");
        draft.unsupported(&old.settings.place, message, "Undo this run, build the workspace, and migrate again.");
    }
    for (requirer, required) in &gaps.unloadable {
        draft.unsupported(
            old.settings.at(IGNORED),
            format!(
                "`{requirer}` loads `{required}` with `require()`, and Node cannot load that without Jest's compiler"
            ),
            &format!("Mock `{requirer}`, or map it to a build with imports, and list both in `server.deps.inline`."),
        );
    }
}

/// Such a package cannot be looked into, but the config says that it needs compiling.
fn compiled_but_not_installed<'s>(old: &'s JestSuite) -> BTreeSet<&'s str> {
    let ignored: Vec<_> = old.options.patterns(IGNORED).iter().filter_map(|pattern| Pattern::new(pattern)).collect();
    let is_compiled = |name: &str| {
        let file = format!("{}/node_modules/{name}/index.js", paths::text(&old.options.root));
        !ignored.iter().any(|pattern| pattern.is_match(&file))
    };
    if is_compiled("any-package") {
        return BTreeSet::new();
    }
    let is_package = |specifier: &&str| !specifier.starts_with(['.', '/']) && old.suite.alias_of(specifier).is_none();
    let names = old.outcome.specifiers().filter(is_package).map(specifier::package_name);
    let is_absent =
        |name: &str| !old.outcome.gaps.packages.contains(name) && package::installed(old.home, name).is_none();
    names.filter(|name| is_compiled(name) && is_absent(name)).collect()
}

/// An alias would need a line for each of a package's entries, and could not tell its copies apart.
fn pin(gaps: &Gaps, config: &mut Js, draft: &mut Draft) {
    let names: Vec<String> = gaps.pinned.iter().map(|name| escape(name).replace('/', r"\/")).collect();
    let why = "Imports get the build of these packages that require() gets, as they did under Jest.";
    let body = format!("if (/^({})(\\/|$)/.test(id)) return createRequire(importer).resolve(id);", names.join("|"));
    draft.head.import(IMPORT_CREATE_REQUIRE);
    Plugin::new("commonjsBuilds", why, format!("resolveId(id, importer) {{\n    {body}\n  }}")).add(config, draft);
}

/// Each that no transformer has taken stands for its name, as the usual ones have it.
pub fn stub_assets(old: &JestSuite, setup: &Script, needs: &mut BTreeMap<Need, String>) {
    let extensions = old.outcome.gaps.required_assets.difference(&setup.served_extensions);
    let list: Vec<String> = extensions.map(|extension| quoted(&format!(".{extension}"))).collect();
    if list.is_empty() {
        return;
    }
    let code = snippet!("required-assets.txt").replace("{extensions}", &list.join(", "));
    let need = Need::setup_code(&[IMPORT_CREATE_REQUIRE, "import { basename } from 'node:path';"], &code);
    needs.entry(need).or_insert_with(|| WRITE_CONFIG.into());
}
