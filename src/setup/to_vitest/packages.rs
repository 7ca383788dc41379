//! The dependencies, and the types that TypeScript loads from them.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::audit::Kept;
use super::coverage::COVERAGE_PACKAGE;
use super::draft::Draft;
use super::jest_dom::{JEST_DOM, has_jest_dom_twin};
use super::{peers, unused};
use crate::frameworks::Runner;
use crate::needs::Need;
use crate::project::config::Basis;
use crate::project::installer::Installer;
use crate::project::vitest::releases;
use crate::project::{Package, jest, version_in};
use crate::setup::changes::Changes;
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;
use crate::setup::tsconfig::{TSCONFIG_TYPES, TYPES};
use crate::setup::{dependencies, tsconfig};

const JEST_TYPES: [&str; 4] = ["jest", "@types/jest", "@jest/globals", "ts-jest"];
/// The jsdom that each major version of Jest's environment brings, up to the one named. Later ones compute styles and
/// print markup otherwise.
const JSDOM: [(u32, u32); 5] = [(24, 15), (27, 16), (28, 19), (29, 20), (u32::MAX, 26)];

pub fn update(migration: &Migration, drafts: &BTreeMap<usize, Draft>, kept: &Kept, changes: &mut Changes) {
    let mut holders = BTreeMap::new();
    let homes = drafts.par_iter().map(|(index, _)| &migration.layout.configs[*index].home);
    let moving = homes.filter_map(|home| dependencies::holder(migration, home));
    let installers: BTreeMap<_, _> = moving.map(|package| (&package.folder, Installer::of(&package.folder))).collect();
    for (index, draft) in drafts {
        let config = &migration.layout.configs[*index];
        let runner = ["vitest", "vite"].into_iter().filter(|_| config.basis != Basis::Strays);
        for name in runner.chain(draft.packages.iter().copied()) {
            add_known(migration, &config.home, name, changes);
        }
    }
    // A range that a plugin needs has the last word.
    for (index, draft) in drafts {
        let config = &migration.layout.configs[*index];
        let Some(holder) = dependencies::holder(migration, &config.home) else { continue };
        for need in draft.needs.keys() {
            if let Need::AddPackage { name, range } = need {
                add(migration, holder, name, range, changes);
            }
        }
        if config.basis != Basis::Strays {
            if let Some(npm) = installers.get(&holder.folder).filter(|installer| installer.program == "npm") {
                peers::settle(migration, holder, &npm.folder, changes);
            }
            if let Some(yarn) = installers.get(&holder.folder).filter(|installer| installer.is_classic_yarn()) {
                peers::share_vite(migration, holder, &yarn.folder, &range_of(migration, holder, "vite"), changes);
            }
            holders.insert(&holder.folder, holder);
        }
    }
    // One note is enough, and the outermost package comes first.
    holders.values().find_map(|holder| peers::note_versions(migration, holder, changes));
    for package in migration.packages() {
        let is_near = |index: &usize| migration.is_near(*index, package);
        let needs: BTreeSet<_> =
            drafts.iter().filter(|(index, _)| is_near(index)).flat_map(|(_, draft)| draft.needs.keys()).collect();
        let is_free = drafts.keys().any(is_near) && migration.frees(package);
        let keeps_types = !is_free || (!kept.has_jest(package) && unused::remove(migration, package, &needs, changes));
        // The walk passes over a link, and an edit of it is refused with a diagnostic.
        let linked = Some(package.folder.join("tsconfig.json")).filter(|file| file.is_symlink());
        let files = tsconfig::files_of(migration, &package.folder).chain(&linked);
        for file in files.filter(|_| is_free || !needs.is_empty()) {
            let has_twin = has_jest_dom_twin(migration.layout, &package.folder);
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
        above.filter_map(|package| package.declared(name).filter(|_| package.has_member(&holder.folder))).next();
    if inherited.is_none() || holder.declared("jest").is_some() {
        dependencies::add(holder, name, inherited.unwrap_or(range), changes);
    }
}

fn range_of(migration: &Migration, holder: &Package, name: &str) -> String {
    let (layout, libraries) = (migration.layout, &migration.layout.libraries);
    let beside_old_vite = libraries.range("vitest@4.0").filter(|_| releases::has_old_vite(layout, &holder.folder));
    // The coverage provider must be the very version that Vitest is.
    let declared = layout.packages_of(&holder.folder).find_map(|package| package.range_of("vitest"));
    let declared = declared.filter(|range| version_in(range).is_some());
    match name {
        "vitest" | COVERAGE_PACKAGE => declared
            .or(beside_old_vite.map(String::from))
            .unwrap_or(libraries.range_of("vitest", layout.target_version)),
        "vite" => releases::own_vite(layout, &holder.folder)
            .map_or(libraries.range_of(name, releases::new_vite(layout).major), |(major, minor)| {
                format!("^{major}.{minor}.0")
            }),
        "jsdom" => libraries.range_of(name, jsdom_major(migration, holder)),
        _ => libraries.range(name).unwrap_or("latest").into(),
    }
}

fn jsdom_major(migration: &Migration, holder: &Package) -> u32 {
    let (packages, folder) = (&migration.layout.packages, &holder.folder);
    let declared = |name| migration.layout.packages_of(folder).find_map(|it| version_in(&it.range_of(name)?));
    let jest = declared("jest-environment-jsdom")
        .map_or_else(|| jest::version(packages, folder).unwrap_or(Runner::Jest.newest()), |(major, _)| major);
    match JSDOM.iter().find(|(newest, _)| jest <= *newest) {
        // From 26, it takes only canvas 3, and before that only 2.
        _ if jest >= 30 && declared("canvas").is_some_and(|(major, _)| major < 3) => 25,
        Some(&(_, jsdom)) if declared("canvas").is_none_or(|(major, _)| major < 3) => jsdom,
        _ => JSDOM[JSDOM.len() - 1].1,
    }
}
