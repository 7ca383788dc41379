//! Specifiers to modules, as a suite's config has them resolved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxc_resolver::{ResolveOptions, Resolver};

use super::Target;
use super::installed::{Installed, Owner};
use super::lookup::Lookup;
use super::ways::Way;
use crate::frameworks::Behaviour;
use crate::paths;
use crate::project::package::{MANIFEST, Package};
use crate::project::pattern::fill_groups;
use crate::project::specifier;
use crate::project::suite::Suite;

/// Holds what is known of the disk, for all suites.
pub struct Disk {
    resolver: Resolver,
    /// Suites with the same extensions, module folders and conditions share one.
    lookups: Vec<Arc<Lookup>>,
    pub(super) installed: Arc<Installed>,
    /// The project's own packages that have no scope, each with its folder.
    named: Vec<(String, PathBuf)>,
}

impl Disk {
    pub fn new(files: &[PathBuf]) -> Self {
        let manifests = files.iter().filter(|file| paths::name(file) == MANIFEST);
        let packages = manifests.filter_map(|file| Package::read(paths::parent(file)).ok());
        let named = packages.filter_map(|it| Some((it.manifest["name"].as_str()?.into(), it.folder.clone())));
        Self {
            resolver: Resolver::new(ResolveOptions::default()),
            lookups: Vec::new(),
            installed: Arc::default(),
            named: named.filter(|(name, _): &(String, _)| !name.contains('/')).collect(),
        }
    }

    fn lookup_for(&mut self, suite: &Suite) -> Arc<Lookup> {
        self.lookups.iter().find(|lookup| lookup.serves(suite)).cloned().unwrap_or_else(|| {
            let lookup = Arc::new(Lookup::new(suite, &self.resolver));
            self.lookups.push(lookup.clone());
            lookup
        })
    }
}

pub struct SuiteResolver<'a> {
    suite: &'a Suite,
    /// Knows nothing of the suite's aliases.
    pub(super) lookup: Arc<Lookup>,
    installed: Arc<Installed>,
    /// Jest finds a package under its roots by name alone, linked or not.
    pub by_name: BTreeMap<String, PathBuf>,
}

impl<'a> SuiteResolver<'a> {
    pub fn new(suite: &'a Suite, disk: &mut Disk) -> Self {
        let is_seen = |folder: &Path| {
            suite.has(Behaviour::OwnResolver) && suite.roots.iter().any(|it| paths::is_within(folder, it))
        };
        let by_name = disk.named.iter().filter(|(_, folder)| is_seen(folder)).cloned().collect();
        Self { suite, lookup: disk.lookup_for(suite), installed: disk.installed.clone(), by_name }
    }

    pub fn resolve(&self, from: &Path, specifier: &str) -> Target {
        let target = self.as_mapped(from, specifier);
        if let Some(found) = target.file().is_none().then(|| self.find_by_name(from, specifier)).flatten() {
            return found;
        }
        if self.only_served_jest(from, specifier, &target) { self.lookup.find(from, specifier) } else { target }
    }

    pub fn find_by_name(&self, from: &Path, specifier: &str) -> Option<Target> {
        let (name, inside) = specifier.split_once('/').unwrap_or((specifier, ""));
        let path = paths::join(self.by_name.get(name).filter(|_| !specifier::is_builtin(specifier))?, inside);
        Some(self.lookup.find(from, &paths::text(&path))).filter(|it| matches!(it, Target::File(_)))
    }

    /// Whether the config's mapping of this specifier must be left behind.
    pub fn drops_mapping(&self, from: &Path, specifier: &str) -> bool {
        self.only_served_jest(from, specifier, &self.as_mapped(from, specifier))
    }

    /// Whether a package is mapped to a build of its own that Vitest cannot load: one that it does not export, or a
    /// script in a package of ES modules. Vitest does not need it either.
    fn only_served_jest(&self, from: &Path, written: &str, target: &Target) -> bool {
        let Target::Package { specifier, entry: Some(entry) } = target else { return false };
        let in_vite = |specifier: &str| self.lookup.ways.find(Way::Vite, from, specifier);
        let is_script = || self.installed.is_declared_es_module(entry) && !self.installed.scan(entry).is_es_module;
        specifier != written
            && self.suite.has(Behaviour::OwnResolver)
            && Owner::of(entry).is_some_and(|owner| owner.name == specifier::package_name(written))
            && paths::is_script(entry)
            && (is_script() || in_vite(specifier).is_none())
            && in_vite(written).is_some()
    }

    fn as_mapped(&self, from: &Path, specifier: &str) -> Target {
        let mapped = self.mapped(specifier);
        let mut targets = mapped.iter().map(|specifier| self.lookup.find(from, specifier));
        let first = targets.next().unwrap_or_else(|| self.lookup.find(from, specifier));
        let exists = |target: &Target| !matches!(target, Target::Missing(_) | Target::Package { entry: None, .. });
        if exists(&first) { first } else { targets.find(exists).unwrap_or(first) }
    }

    fn mapped(&self, specifier: &str) -> Vec<String> {
        let found = self.suite.aliases.iter().find_map(|it| Some((it, it.pattern.matches(specifier).next()?.1)));
        found.map_or_else(Vec::new, |(alias, groups)| {
            alias.targets.iter().map(|target| fill_groups(target, &groups)).collect()
        })
    }
}
