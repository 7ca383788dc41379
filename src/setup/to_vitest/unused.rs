//! Removes Jest's packages, but for those that something which stays needs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::jest_dom::has_jest_dom_twin;
use super::mentions::STILL_NAMED;
use crate::needs::Need;
use crate::paths;
use crate::project::config::{Place, Setting};
use crate::project::dialect::{Dialect, of_text};
use crate::project::{PNPM_WORKSPACE, Package, installed_loads, package, specifier, walk};
use crate::setup::changes::Changes;
use crate::setup::dependencies;
use crate::setup::migration::Migration;
use crate::text::lists;

/// A test that loads one of these loads Vitest afterwards.
const REWRITTEN: &str = "@jest/globals @jest/types expect jest-mock ts-jest jest jest-preset-angular";
/// The packages that have settings in `package.json`, each with its key.
const OWN_KEYS: [(&str, &str); 2] = [("jest-junit", "jest-junit"), ("jest-sonar-reporter", "jestSonar")];
const OVERRIDES: [&[&str]; 3] = [&["overrides"], &["resolutions"], &["pnpm", "overrides"]];

/// What stays in one package.
struct Remains<'r> {
    migration: &'r Migration<'r>,
    package: &'r Package,
    /// The scripts that name a candidate, but for the tests.
    scripts: BTreeMap<PathBuf, String>,
    /// The packages that the moved tests load.
    loaded: BTreeSet<&'r str>,
}

/// Returns whether Jest's types must stay, for TypeScript that no runner loads.
pub fn remove(migration: &Migration, package: &Package, needs: &BTreeSet<&Need>, changes: &mut Changes) -> bool {
    let libraries = &migration.layout.libraries;
    let is_jests = |name: &str| libraries.is(name, "goes-with-jest");
    let is_asked = |name: &str| needs.contains(&Need::RemovePackage { name: name.into() });
    let plugins = plugins_of_configs(migration, package);
    let is_candidate = |name: &&str| is_jests(name) || is_asked(name) || plugins.contains(name);
    let candidates: BTreeSet<_> = package.dependencies().filter(is_candidate).collect();
    if candidates.is_empty() {
        return false;
    }
    let remains = Remains::of(migration, package, &candidates, changes);
    let keeps_types = remains.uses_types();
    let has_old_jest_dom = !has_jest_dom_twin(migration.layout, &package.folder);
    let (mut kept, mut going): (Vec<&str>, Vec<&str>) = candidates.iter().partition(|name| {
        needs.contains(&Need::KeepPackage { name: name.to_string() })
            || package.manifest["peerDependencies"][name].is_string()
            || (**name == "@types/jest" && keeps_types)
            || (**name == "@types/testing-library__jest-dom" && has_old_jest_dom)
            || remains.load(name, is_asked(name))
    });
    let staying = package.dependencies().filter(|name| !going.contains(name));
    let peers: BTreeSet<_> = staying.flat_map(|name| required_peers(&package.folder, name)).collect();
    kept.extend(going.extract_if(.., |name| peers.contains(*name)));
    for name in &going {
        dependencies::remove(package, name, changes);
        for (_, key) in OWN_KEYS.iter().filter(|(owner, _)| owner == name) {
            dependencies::edit(package, changes, |manifest| manifest.remove(&[key]));
        }
    }
    if going.contains(&"jest") {
        let parts = remains.parts_in_use(&going);
        parts.iter().for_each(|name| add_part(migration, package, name, changes));
        let is_gone = |name: &str| {
            (going.contains(&name) || is_jests(name) || libraries.is(name, "comes-with-jest"))
                && !kept.contains(&name)
                && !parts.contains(name)
        };
        remove_overrides(package, &|name| going.contains(&name) || (is_jests(name) && is_gone(name)), changes);
        report_patches(migration, package, &|name| name.contains("jest") && is_gone(name), changes);
    }
    keeps_types
}

/// Reporters and the like, which only Jest loaded.
fn plugins_of_configs<'m>(migration: &Migration<'m>, package: &Package) -> BTreeSet<&'m str> {
    let configs = migration.old_configs().filter(|(index, _)| migration.is_near(*index, package));
    let entries = configs.flat_map(|(_, config)| {
        ["reporters", "watchPlugins", "testResultsProcessor"].into_iter().flat_map(|key| config.settings.items_of(key))
    });
    entries.filter_map(Setting::plugin_name).map(specifier::package_name).filter(|name| name.contains("jest")).collect()
}

fn required_peers(folder: &Path, name: &str) -> Vec<String> {
    let Some(Package { manifest, .. }) = package::installed(folder, name) else { return Vec::new() };
    let peers = manifest["peerDependencies"].as_object().into_iter().flat_map(|peers| peers.keys());
    peers.filter(|peer| manifest["peerDependenciesMeta"][peer]["optional"] != true).cloned().collect()
}

impl<'r> Remains<'r> {
    fn of(migration: &'r Migration<'r>, package: &'r Package, candidates: &BTreeSet<&str>, changes: &Changes) -> Self {
        let layout = migration.layout;
        let is_near = |(suite, _): &(usize, _)| migration.is_near(layout.suites[*suite].config, package);
        let outcomes: Vec<_> = migration.outcomes.iter().enumerate().filter(is_near).map(|(_, it)| it).collect();
        let tests: BTreeSet<_> = outcomes.iter().flat_map(|outcome| &outcome.moved).map(PathBuf::as_path).collect();
        let words = Vec::from_iter(candidates.iter().copied().chain(["jest", "pretty-format"]));
        Self {
            scripts: dependencies::remaining_scripts(migration, &package.folder, &words, changes, |it| {
                !tests.contains(it)
            }),
            loaded: outcomes.iter().flat_map(|outcome| outcome.specifiers()).map(specifier::package_name).collect(),
            migration,
            package,
        }
    }

    /// Those that have no nearer copy of the package.
    fn users_of(&self, name: &str) -> impl Iterator<Item = (&PathBuf, &String)> {
        self.scripts.iter().filter(move |(file, _)| {
            let mut holders = self.migration.layout.packages_of(file);
            holders.find(|holder| holder.declared(name).is_some()).is_none_or(|it| it.folder == self.package.folder)
        })
    }

    fn uses_types(&self) -> bool {
        self.users_of("@types/jest").any(|(file, text)| {
            paths::is_typescript(file)
                && !paths::name(file).contains(".d.")
                && !self.migration.is_loaded(file)
                && of_text(text) == Dialect::Uses(self.migration.from)
        })
    }

    /// `is_replaced` says that the rules take it out of whatever the tests load.
    fn load(&self, name: &str, is_replaced: bool) -> bool {
        let is_rewritten = is_replaced || lists(REWRITTEN, name);
        // Shipped code also names a preset or a transformer in a string, for its users' Jest to load.
        let is_shipped =
            self.package.manifest["dependencies"][name].is_string() && self.package.manifest["private"] != true;
        let names_it = |text: &str| ['\'', '"'].iter().any(|quote| text.contains(&format!("{quote}{name}{quote}")));
        (self.loaded.contains(name) && !is_rewritten)
            || self.users_of(name).any(|(file, text)| {
                (is_shipped && !is_replaced && names_it(text))
                    || (dependencies::loads(text, name) && !(is_rewritten && self.migration.is_loaded(file)))
            })
    }

    /// Those that the project's code or its test helpers load, and that nobody lists.
    fn parts_in_use(&self, going: &[&str]) -> BTreeSet<&str> {
        let parts: Vec<&str> = self.migration.layout.libraries.marked("comes-with-jest").collect();
        let for_tests =
            |name: &&&str| self.package.manifest["devDependencies"][name].is_string() && !going.contains(name);
        let suites = self.migration.layout.suites.iter().filter(|it| self.migration.is_near(it.config, self.package));
        let set_up: Vec<_> =
            suites.flat_map(|suite| &suite.setup_packages).map(|it| specifier::package_name(it)).collect();
        let helpers = self.loaded.iter().chain(&set_up).filter(for_tests);
        let of_helpers: BTreeSet<_> =
            helpers.flat_map(|name| installed_loads::unlisted(&self.package.folder, name, &parts)).collect();
        let is_listed =
            |name: &str| self.migration.layout.packages_of(&self.package.folder).any(|it| it.declared(name).is_some());
        let parts = parts.iter().copied().filter(|name| !is_listed(name));
        parts.filter(|name| of_helpers.contains(name) || self.load(name, false)).collect()
    }
}

fn add_part(migration: &Migration, package: &Package, name: &str, changes: &mut Changes) {
    let version = |name| package::version_of(&migration.layout.packages, &package.folder, name);
    let of_jest = version("jest").map_or(migration.from.newest(), |(major, _)| major);
    let (major, minor) = version(name).filter(|(major, _)| *major == of_jest).unwrap_or((of_jest, 0));
    dependencies::add(package, name, &format!("^{major}.{minor}.0"), changes);
}

/// npm refuses an override that refers to a package which is not listed.
fn remove_overrides(package: &Package, is_gone: &dyn Fn(&str) -> bool, changes: &mut Changes) {
    for path in OVERRIDES {
        let section = path.iter().fold(&package.manifest, |value, key| &value[key]);
        for (key, value) in section.as_object().into_iter().flatten() {
            if is_gone(key) || value.as_str().and_then(|it| it.strip_prefix('$')).is_some_and(is_gone) {
                dependencies::edit(package, changes, |manifest| {
                    manifest.remove(&[path, &[key]].concat());
                    manifest.node(path).is_some_and(|node| node.members.is_empty()) && manifest.remove(path)
                });
            }
        }
    }
}

/// pnpm and patch-package fail on a patch whose package is not installed.
fn report_patches(migration: &Migration, package: &Package, is_gone: &dyn Fn(&str) -> bool, changes: &mut Changes) {
    let workspace = package.folder.join(PNPM_WORKSPACE);
    let mut patches = Vec::new();
    let of_manifest = (package.manifest_path(), package.manifest["pnpm"].clone());
    for (file, settings) in [of_manifest, (workspace.clone(), package::yaml_in(&workspace))] {
        for key in settings["patchedDependencies"].as_object().into_iter().flat_map(|patched| patched.keys()) {
            let start = Place::read(&file);
            let section = start.document.text.find("patchedDependencies").unwrap_or_default();
            let offset = section + start.document.text.get(section..).and_then(|it| it.find(key)).unwrap_or_default();
            let name = key.rsplit_once('@').filter(|(name, _)| !name.is_empty()).map_or(key.as_str(), |(name, _)| name);
            patches.push((name.to_string(), start.with_range(offset..offset)));
        }
    }
    for file in walk::under(&migration.layout.files, &package.folder.join("patches")) {
        patches.extend(paths::name(file).rsplit_once('+').map(|(name, _)| (name.replace('+', "/"), Place::read(file))));
    }
    for (name, place) in patches.iter().filter(|(name, _)| is_gone(name)) {
        let message =
            format!("`{name}` goes with Jest, and an install fails on a patch for a package that is not there");
        changes.manual(place, STILL_NAMED, message, "Remove the patch, and check whether a test relied on it.");
    }
}
