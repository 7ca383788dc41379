//! The dependencies, and the types that TypeScript loads from them.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::coverage::COVERAGE_PACKAGE;
use super::draft::Draft;
use super::libraries::JEST_DOM;
use super::peers;
use crate::needs::Need;
use crate::paths;
use crate::project::config::Basis;
use crate::project::dialect::{Dialect, of_text};
use crate::project::installer::Installer;
use crate::project::package::{self, Package, version_in};
use crate::setup::changes::Changes;
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;
use crate::setup::tsconfig::{self, TSCONFIG_TYPES, TYPES};
use crate::setup::{Trait, dependencies};
use crate::text::lists;

/// Of no use without Jest. Besides these, every package whose name starts as one of `JEST_FAMILIES` does.
const JEST_PACKAGES: &str = "jest jest-cli jest-config jest-circus jest-jasmine2 jest-resolve ts-jest babel-jest \
    babel-preset-jest esbuild-jest jest-esbuild es-jest @swc/jest @swc-node/jest @sucrase/jest-plugin jest-junit \
    jest-serial-runner jest-pnp-resolver jest-ts-webcompat-resolver ts-jest-resolver jest-fixed-jsdom \
    @happy-dom/jest-environment @edge-runtime/jest-environment @jest/globals @jest/types @types/jest \
    @types/testing-library__jest-dom jest-silent-reporter jest-github-actions-reporter";
const JEST_FAMILIES: [&str; 3] = ["jest-environment-jsdom", "jest-environment-node", "jest-watch-"];
const JEST_TYPES: [&str; 4] = ["jest", "@types/jest", "@jest/globals", "ts-jest"];
/// For each major version of Vitest: its range, Vite's, and the oldest Node that both accept.
pub const RELEASES: [(u32, &str, &str, u32); 3] =
    [(5, "^5.1.2", "^8.4.4", 22), (4, "^4.1.12", "^8.4.4", 20), (3, "^3.2.4", "^7.3.8", 20)];
const OTHER_RANGES: [(&str, &str); 7] = [
    ("jsdom", "^26.1.0"),
    ("happy-dom", "^21.0.4"),
    ("@edge-runtime/vm", "^5.0.0"),
    ("@babel/core", "^7.29.7"),
    ("@babel/preset-flow", "^7.27.1"),
    ("@vitejs/plugin-vue", "^6.0.1"),
    ("typescript", "^5.9.3"),
];

pub fn update(migration: &Migration, drafts: &BTreeMap<usize, Draft>, changes: &mut Changes) {
    let mut holders = BTreeMap::new();
    let moving = drafts
        .par_iter()
        .filter_map(|(index, _)| dependencies::holder(migration, &migration.layout.configs[*index].home));
    let installers: BTreeMap<_, _> = moving.map(|package| (&package.folder, Installer::of(&package.folder))).collect();
    for (index, draft) in drafts {
        let config = &migration.layout.configs[*index];
        let Some(holder) = dependencies::holder(migration, &config.home) else { continue };
        let runner = ["vitest", "vite"].into_iter().filter(|_| config.basis != Basis::Strays);
        for name in runner.chain(draft.packages.iter().copied()) {
            add_known(migration, &config.home, name, changes);
        }
        for need in draft.needs.keys() {
            if let Need::AddPackage { name, range } = need {
                add(migration, holder, name, range, changes);
            }
        }
        if config.basis != Basis::Strays {
            if let Some(npm) = installers.get(&holder.folder).filter(|installer| installer.program == "npm") {
                peers::lift_types(migration, holder, changes);
                peers::allow_older_peers(migration, holder, &npm.folder, changes);
            }
            holders.insert(&holder.folder, holder);
        }
    }
    // One note is enough, and the outermost package comes first.
    holders.values().find_map(|holder| peers::note_too_old(migration, holder, changes));
    for package in migration.packages() {
        let is_near = |index: &usize| migration.is_near(*index, package);
        let needs: BTreeSet<_> =
            drafts.iter().filter(|(index, _)| is_near(index)).flat_map(|(_, draft)| draft.needs.keys()).collect();
        let is_free = drafts.keys().any(is_near) && migration.frees(package);
        let keeps_types = !is_free || remove_unused(migration, package, &needs, changes);
        for file in tsconfig::files_of(migration, &package.folder).filter(|_| is_free || !needs.is_empty()) {
            let has_twin = package::version_of(&migration.layout.packages, &package.folder, JEST_DOM)
                .is_none_or(|(major, _)| major >= 6);
            changes.edit_json(file, TSCONFIG_TYPES, |tsconfig| update_types(tsconfig, &needs, keeps_types, has_twin));
            tsconfig::forget_deleted(file, changes);
        }
    }
}

fn update_types(tsconfig: &mut Literal, needs: &BTreeSet<&Need>, keeps_jest: bool, has_twin: bool) {
    let Some(types) = tsconfig::types_in(tsconfig) else { return };
    let is_jest_dom =
        |name: &str| name.trim_end_matches("/jest-globals") == JEST_DOM || name.ends_with("testing-library__jest-dom");
    let is_for_tests =
        types.iter().any(|name| JEST_TYPES.contains(&name.as_str()) || name.starts_with("vitest") || is_jest_dom(name));
    let twin = (has_twin && types.iter().any(|name| is_jest_dom(name))).then(|| format!("{JEST_DOM}/vitest"));
    let needed =
        needs.iter().filter_map(|need| if let Need::Types { name } = need { Some(name.clone()) } else { None });
    for name in twin.into_iter().chain(needed).collect::<BTreeSet<_>>() {
        if !types.contains(&name) && (is_for_tests || !types.iter().any(|name| name == "cypress")) {
            tsconfig.insert(&TYPES, usize::MAX, &name.into());
        }
    }
    let is_removed = |name: &str| needs.contains(&Need::RemovePackage { name: name.into() });
    let is_jests = |name: &str| JEST_TYPES.contains(&name) || (has_twin && is_jest_dom(name)) || is_removed(name);
    tsconfig.remove_items(&TYPES, |item| !keeps_jest && item.text.as_deref().is_some_and(is_jests));
}

/// Adds a package that goes with Vitest, for the tests in `home`.
pub fn add_known(migration: &Migration, home: &std::path::Path, name: &str, changes: &mut Changes) {
    if let Some(holder) = dependencies::holder(migration, home) {
        add(migration, holder, name, &range_of(migration, holder, name), changes);
    }
}

/// A package that the workspace's root has is not added again, unless this one had a Jest of its own.
fn add(migration: &Migration, holder: &Package, name: &str, range: &str, changes: &mut Changes) {
    let above = migration.layout.packages_of(&holder.folder).skip(1);
    let inherited =
        above.filter_map(|package| package.declared(name).filter(|_| package.workspaces().is_some())).next();
    if inherited.is_none() || holder.declared("jest").is_some() {
        dependencies::add(holder, name, inherited.unwrap_or(range), changes);
    }
}

fn range_of(migration: &Migration, holder: &Package, name: &str) -> String {
    let major = migration.layout.target_version;
    let release = RELEASES.iter().find(|release| release.0 == major);
    // The coverage provider must be the very version that Vitest is.
    let declared = migration
        .layout
        .packages_of(&holder.folder)
        .find_map(|package| package.declared("vitest"))
        .filter(|range| version_in(range).is_some());
    match name {
        "vitest" | COVERAGE_PACKAGE => {
            declared.or(release.map(|release| release.1)).map_or(format!("^{major}.0.0"), String::from)
        }
        "vite" => {
            let present = package::version_of(&migration.layout.packages, &holder.folder, name)
                .filter(|(major, _)| (6..8).contains(major));
            present.map_or(release.unwrap_or(&RELEASES[0]).2.into(), |(major, minor)| format!("^{major}.{minor}.0"))
        }
        _ => OTHER_RANGES.iter().find(|entry| entry.0 == name).map_or("latest", |entry| entry.1).into(),
    }
}

/// Returns whether Jest's types must stay, for TypeScript that no runner loads.
fn remove_unused(migration: &Migration, package: &Package, needs: &BTreeSet<&Need>, changes: &mut Changes) -> bool {
    let is_jests =
        |name: &&str| lists(JEST_PACKAGES, name) || JEST_FAMILIES.iter().any(|start| name.starts_with(start));
    let is_asked = |name: &&str| needs.contains(&Need::RemovePackage { name: name.to_string() });
    let candidates: Vec<_> = package.dependencies().filter(|name| is_jests(name) || is_asked(name)).collect();
    if candidates.is_empty() {
        return false;
    }
    let others =
        dependencies::untouched_scripts(migration, &package.folder, &[&candidates[..], &["jest"]].concat(), changes);
    let is_own = |file: &std::path::Path, name: &str| {
        migration
            .layout
            .packages_of(file)
            .find(|holder| holder.declared(name).is_some())
            .is_some_and(|holder| holder.folder == package.folder)
    };
    let uses_jest = |text: &str| of_text(text) == Dialect::Uses(migration.from);
    let keeps_types = others.iter().any(|(file, text)| {
        paths::is_typescript(file)
            && !paths::name(file).contains(".d.")
            && is_own(file, "@types/jest")
            && uses_jest(text)
    });
    let has_trait = |wanted: &Trait| migration.outcomes.iter().any(|outcome| outcome.traits.contains(wanted));
    for name in candidates {
        let is_api = ["@jest/globals", "ts-jest", "jest"].contains(&name) || is_asked(&name);
        let is_loaded = [Trait::Imports(name.into()), Trait::Requires(name.into())].iter().any(has_trait);
        let is_kept = needs.contains(&Need::KeepPackage { name: name.into() })
            || package.manifest["peerDependencies"][name].is_string()
            || (is_loaded && !is_api)
            || (name == "@types/jest" && keeps_types)
            || (name == "@types/testing-library__jest-dom"
                && package::version_of(&migration.layout.packages, &package.folder, JEST_DOM)
                    .is_some_and(|(major, _)| major < 6))
            || others.iter().any(|(file, text)| is_own(file, name) && dependencies::loads(text, name));
        if !is_kept {
            dependencies::remove(package, name, changes);
            if name == "jest-junit" {
                dependencies::edit(package, changes, |manifest| manifest.remove(&[name]));
            }
        }
    }
    keeps_types
}
