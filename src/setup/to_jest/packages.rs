//! The dependencies, and the types that TypeScript loads from them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::draft::Draft;
use crate::needs::Need;
use crate::paths;
use crate::project::{Layout, Package, package, specifier, walk};
use crate::setup::changes::Changes;
use crate::setup::js::Js;
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;
use crate::setup::tsconfig::{TSCONFIG_TYPES, TYPES};
use crate::setup::{SuiteOutcome, dependencies, tsconfig};

/// Packages that Vitest may have been the only user of.
const COMPANIONS: [&str; 3] = ["vite", "jsdom", "vite-tsconfig-paths"];

pub fn update(migration: &Migration, drafts: &BTreeMap<usize, Draft>, changes: &mut Changes) {
    for (index, draft) in drafts {
        let config = &migration.layout.configs[*index];
        let Some(holder) = dependencies::holder(migration, &config.home) else { continue };
        let has_typescript = migration.outcomes_of(*index).flat_map(|it| &it.moved).any(|it| paths::is_typescript(it));
        let types = (draft.packages.contains("jest") && has_typescript).then_some("@types/jest");
        for name in draft.packages.iter().copied().chain(types) {
            // This environment is released together with its DOM.
            let of_dom = holder.range_of("happy-dom").filter(|_| name.starts_with("@happy-dom"));
            // A preset takes only the Babel of its own major version.
            let babel = holder.range_of("@babel/core").and_then(|range| package::version_in(&range));
            let of_babel = babel.filter(|(major, _)| *major > 7 && name.starts_with("@babel/"));
            let range = (of_dom.or(of_babel.map(|(major, _)| format!("^{major}.0.0"))))
                .unwrap_or_else(|| range_of(migration.layout, name));
            dependencies::add(holder, name, &range, changes);
        }
        for need in &draft.needs {
            if let Need::AddPackage { name, range } = need {
                dependencies::add(holder, name, range, changes);
            }
        }
    }
    for package in migration.packages() {
        let is_near = |index: &usize| migration.is_near(*index, package);
        let near: Vec<&Draft> = drafts.iter().filter(|(index, _)| is_near(index)).map(|(_, draft)| draft).collect();
        let is_free = !near.is_empty() && migration.frees(package);
        if is_free {
            remove_unused(migration, package, &near.iter().flat_map(|draft| &draft.needs).collect(), changes);
        }
        let mut moved = migration.outcomes.iter().flat_map(|outcome| walk::under(&outcome.moved, &package.folder));
        let has_typescript = moved.any(|file| paths::is_typescript(file));
        // From version 6, TypeScript loads no types that are not listed.
        let lists_all = package::version_of(&migration.layout.packages, &package.folder, "typescript")
            .is_some_and(|(major, _)| major >= 6);
        for file in tsconfig::files_of(migration, &package.folder).filter(|_| !near.is_empty()) {
            let must_list = lists_all && paths::name(file) == "tsconfig.json";
            changes
                .edit_json(file, TSCONFIG_TYPES, |tsconfig| update_types(tsconfig, has_typescript, must_list, is_free));
            tsconfig::forget_deleted(file, changes);
        }
    }
}

/// Jest's own packages are released together.
fn range_of(layout: &Layout, name: &str) -> String {
    let released_with = if name == "@types/jest" { name } else { "jest" };
    let libraries = &layout.libraries;
    libraries.range(name).map_or_else(|| libraries.range_of(released_with, layout.target_version), String::from)
}

fn update_types(tsconfig: &mut Literal, has_typescript: bool, must_list: bool, is_free: bool) {
    let Some(types) = tsconfig::types_in(tsconfig) else {
        let stands_alone = tsconfig.node(&["compilerOptions"]).is_some() && tsconfig.node(&["extends"]).is_none();
        if has_typescript && must_list && stands_alone {
            tsconfig.set(&TYPES, &Js::list(["jest"]));
        }
        return;
    };
    let twins = types.iter().filter_map(|name| name.strip_suffix("/vitest"));
    let is_lacking = |name: &&str| !types.iter().any(|it| it == name || it == "cypress" || it == "mocha");
    for name in twins.chain(has_typescript.then_some("jest")).filter(is_lacking) {
        tsconfig.insert(&TYPES, usize::MAX, &name.into());
    }
    tsconfig.remove_items(&TYPES, |item| {
        is_free && item.text.as_deref().is_some_and(|name| name.split('/').any(|part| part == "vitest"))
    });
}

fn remove_unused(migration: &Migration, package: &Package, needs: &BTreeSet<&Need>, changes: &mut Changes) {
    let is_vitests = |name: &str| name == "vitest" || name.starts_with("@vitest/") && !name.contains("eslint");
    let is_asked = |name: &str| needs.contains(&Need::RemovePackage { name: name.into() });
    let candidates: Vec<&str> =
        package.dependencies().filter(|name| is_vitests(name) || is_asked(name) || COMPANIONS.contains(name)).collect();
    let is_untouched = |file: &Path| !migration.is_loaded(file);
    let others = dependencies::remaining_scripts(migration, &package.folder, &candidates, changes, is_untouched);
    let current = |file, text: &String| changes.text(file).unwrap_or_else(|| text.clone());
    let others: Vec<String> = others.iter().map(|(file, text)| current(file, text)).collect();
    let is_vite_config = |file: &Path| paths::name(file).starts_with("vite.config") && !changes.is_deleted(file);
    let is_for_vite = |name: &str| name.contains("vite") && !name.contains("vitest") && !COMPANIONS.contains(&name);
    let builds_with_vite = walk::under(&migration.layout.scripts, &package.folder).iter().any(|it| is_vite_config(it))
        || package.dependencies().any(is_for_vite);
    for name in candidates {
        let mut specifiers = migration.outcomes.iter().flat_map(SuiteOutcome::specifiers);
        let is_loaded = specifiers.any(|it| specifier::package_name(it) == name);
        let is_run = package.scripts().any(|(_, line)| line.split_whitespace().any(|word| word == name));
        let serves_build = name == "vite" && builds_with_vite;
        let is_in_use = COMPANIONS.contains(&name)
            && (is_loaded || is_run || serves_build || package.manifest["dependencies"][name].is_string());
        if !is_in_use && !others.iter().any(|text| dependencies::loads(text, name)) {
            dependencies::remove(package, name, changes);
        }
    }
}
