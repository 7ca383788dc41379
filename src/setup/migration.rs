//! How far this run takes each of the old runner's configs.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::SuiteOutcome;
use super::split::Split;
use super::style::CodeStyle;
use crate::frameworks::Runner;
use crate::needs::Need;
use crate::paths;
use crate::project::config::{Basis, Config, Member};
use crate::project::walk::under;
use crate::project::{Layout, Package, dialect, progress, vitest};
use crate::settings::Settings;
use crate::source::encoding;

/// Configs and suites go by their index in the layout.
pub struct Migration<'m> {
    pub settings: &'m Settings,
    pub layout: &'m Layout,
    pub outcomes: &'m [SuiteOutcome],
    pub from: Runner,
    /// The configs that the new runner gets a config for in this run.
    pub active: BTreeSet<usize>,
    /// Those of them that the old runner no longer needs.
    retired: BTreeSet<usize>,
    /// By the folder of the configs, how its tests are shared out while some stay.
    pub splits: BTreeMap<&'m Path, Split>,
    /// The folders of the packages that it no longer has any use in.
    freed: BTreeSet<&'m Path>,
    /// For each config, its own suites, and the configs that list it among their `projects`.
    suites: Vec<Vec<usize>>,
    roots: Vec<Vec<usize>>,
    loaded: FxHashSet<&'m OsStr>,
}

impl<'m> Migration<'m> {
    pub fn new(settings: &'m Settings, layout: &'m Layout, outcomes: &'m [SuiteOutcome], from: Runner) -> Self {
        let (mut suites, mut roots) = (vec![Vec::new(); layout.configs.len()], vec![Vec::new(); layout.configs.len()]);
        layout.suites.iter().enumerate().for_each(|(index, suite)| suites[suite.config].push(index));
        for (index, config) in layout.configs.iter().enumerate() {
            members(config).for_each(|member| roots[member].push(index));
        }
        let (active, retired, splits, freed) = Default::default();
        let loaded = outcomes.iter().flat_map(|outcome| &outcome.loaded).map(|file| file.as_os_str()).collect();
        let mut migration =
            Self { settings, layout, outcomes, from, active, retired, splits, freed, suites, roots, loaded };
        migration.active = migration.find_active();
        let is_done = |index: &usize| {
            !migration.has_staying(*index) && migration.roots_of(*index).all(|root| !migration.has_staying(root))
        };
        migration.retired = migration.active.iter().copied().filter(is_done).collect();
        let homes = migration.active.difference(&migration.retired).map(|index| layout.configs[*index].home.as_path());
        migration.splits = homes.map(|home| (home, migration.split_of(home))).collect();
        let folders = layout.packages.par_iter().map(|package| package.folder.as_path());
        migration.freed = folders.filter(|folder| migration.leaves_no_use_in(folder)).collect();
        migration
    }

    /// The old runner's configs that have a suite.
    pub fn old_configs(&self) -> impl Iterator<Item = (usize, &'m Config)> {
        let configs = self.layout.configs.iter().enumerate();
        configs.filter(|(index, config)| config.runner == self.from && !self.all_suites(*index).is_empty())
    }

    fn find_active(&self) -> BTreeSet<usize> {
        let moves_now =
            |suite: &usize| self.outcomes[*suite].moved.len() > self.layout.suites[*suite].moved_earlier.len();
        let is_chosen = |config: &Config| self.settings.selects(config.file.as_deref().unwrap_or(&config.home));
        let is_ready = |index| !self.has_staying(index) && !self.misses_tests(index);
        let leading = self.old_configs().filter(|(index, config)| {
            self.all_suites(*index).iter().any(moves_now)
                || (config.basis == Basis::Stated && is_chosen(config) && is_ready(*index))
        });
        let leading: BTreeSet<_> = leading.map(|(index, _)| index).collect();
        // The configs of one folder, and the projects of one config, share files and records, so they move together.
        let homes: BTreeSet<_> = leading.iter().map(|index| &self.layout.configs[*index].home).collect();
        let following = self.old_configs().filter(|(index, config)| {
            let is_near = homes.contains(&config.home) || self.roots_of(*index).any(|root| leading.contains(&root));
            let is_last = || {
                self.old_configs().all(|(other, its)| !config.home.starts_with(&its.home) || !self.has_staying(other))
            };
            is_near && (self.has_moved(*index) || (is_last() && !self.misses_tests(*index)))
        });
        following.map(|(index, _)| index).chain(leading.iter().copied()).collect()
    }

    /// Whether a config finds no test although its folder has some. Then it was misread, or they are not its own.
    pub fn misses_tests(&self, config: usize) -> bool {
        let has_tests = self.has_moved(config) || self.has_staying(config);
        !has_tests && self.unclaimed_test(&self.layout.configs[config].home).is_some()
    }

    /// A test for the old runner that no suite is known to run.
    pub fn unclaimed_test(&self, folder: &Path) -> Option<PathBuf> {
        let claimed = || self.layout.suites.iter().flat_map(|suite| [&suite.tests, &suite.moved_earlier]);
        let is_claimed = |file: &PathBuf| claimed().any(|tests| tests.binary_search(file).is_ok());
        let files = vitest::collect(folder, &[vitest::VITEST_INCLUDE], &[], &self.layout.scripts);
        let mut unclaimed =
            files.into_iter().filter(|file| !self.layout.is_in_sample_folder(file) && !is_claimed(file));
        unclaimed.find(|file| dialect::of(file).runner() == Some(self.from))
    }

    fn split_of(&self, home: &Path) -> Split {
        let configs = self.old_configs().filter(|(_, config)| config.home == home);
        let suites: Vec<_> = configs.flat_map(|(index, _)| self.suites_of(index)).collect();
        let files = |side: fn(&SuiteOutcome) -> &Vec<PathBuf>| {
            suites.iter().flat_map(|suite| side(&self.outcomes[*suite])).cloned().collect()
        };
        Split::new(&files(|outcome| &outcome.moved), &files(|outcome| &outcome.staying), home)
    }

    pub fn suites_of(&self, config: usize) -> impl Iterator<Item = usize> {
        self.suites[config].iter().copied()
    }

    /// With those of its projects.
    pub fn all_suites(&self, config: usize) -> Vec<usize> {
        let members = members(&self.layout.configs[config]);
        self.suites_of(config).chain(members.flat_map(|member| self.suites_of(member))).collect()
    }

    /// Those of its projects included.
    pub fn outcomes_of(&self, config: usize) -> impl Iterator<Item = &'m SuiteOutcome> + use<'m> {
        let outcomes = self.outcomes;
        self.all_suites(config).into_iter().map(move |suite| &outcomes[suite])
    }

    pub fn roots_of(&self, config: usize) -> impl Iterator<Item = usize> {
        self.roots[config].iter().copied()
    }

    pub fn has_staying(&self, config: usize) -> bool {
        self.outcomes_of(config).any(|outcome| !outcome.staying.is_empty())
    }

    pub fn has_moved(&self, config: usize) -> bool {
        self.outcomes_of(config).any(|outcome| !outcome.moved.is_empty())
    }

    /// Whether any moved test loads this file.
    pub fn is_loaded(&self, file: &Path) -> bool {
        self.loaded.contains(file.as_os_str())
    }

    pub fn is_retired(&self, config: usize) -> bool {
        self.retired.contains(&config)
    }

    /// Whether this run takes the last use of the old runner out of a package.
    pub fn frees(&self, package: &Package) -> bool {
        self.freed.contains(package.folder.as_path())
    }

    /// The nearest package that holds the path.
    pub fn package_of<'p>(&'p self, path: &'p Path) -> Option<&'p Package> {
        self.layout.packages_of(path).next()
    }

    pub fn frees_package_of(&self, path: &Path) -> bool {
        self.package_of(path).is_some_and(|package| self.frees(package))
    }

    /// Whether the walk found the file, and `mockmod.toml` does not exclude it.
    pub fn may_delete(&self, file: &Path) -> bool {
        self.layout.files.binary_search_by(|it| it.as_path().cmp(file)).is_ok() && !self.settings.excludes(file)
    }

    fn leaves_no_use_in(&self, folder: &Path) -> bool {
        let stated = || self.old_configs().filter(|(_, config)| config.basis != Basis::Strays);
        let has_tests_here = |index: usize| {
            let outcomes = self.suites_of(index).map(|suite| &self.outcomes[suite]);
            outcomes.flat_map(|it| [&it.moved, &it.staying]).any(|tests| !under(tests, folder).is_empty())
        };
        let mut concerned: Vec<_> =
            stated().filter(|(index, config)| config.home.starts_with(folder) || has_tests_here(*index)).collect();
        if concerned.is_empty() {
            concerned = stated().filter(|(_, config)| folder.starts_with(&config.home)).collect();
        }
        !concerned.is_empty() && concerned.iter().all(|(index, _)| self.is_retired(*index))
    }

    /// The file that an earlier run wrote for this config.
    pub fn earlier_target(&self, config: &Config) -> Option<PathBuf> {
        let name = self.layout.progress.get(&config.home)?.targets.get(config.key())?;
        Some(config.home.join(paths::name(Path::new(name))))
    }

    /// Those that `mockmod.toml` does not exclude.
    pub fn packages(&self) -> impl Iterator<Item = &'m Package> {
        self.layout.packages.iter().filter(|package| !self.settings.excludes(&package.manifest_path()))
    }

    /// Whether a config stands in this package, or above it.
    pub fn is_near(&self, config: usize, package: &Package) -> bool {
        let home = &self.layout.configs[config].home;
        paths::is_within(home, &package.folder) || paths::is_within(&package.folder, home)
    }

    /// That of the old config if it is a script, and else that of a test.
    pub fn style_of(&self, index: usize) -> CodeStyle {
        let config = &self.layout.configs[index];
        let suites = self.all_suites(index).into_iter().map(|suite| &self.layout.suites[suite]);
        let test = suites.flat_map(|suite| suite.tests.first().into_iter().chain(suite.moved_earlier.first())).min();
        // An earlier run has edited those, so what it wrote is the better sample.
        let earlier = self.earlier_target(config);
        let samples = earlier.iter().chain(&config.file).filter(|file| paths::is_script(file)).chain(test);
        let sample: Vec<_> = samples.filter_map(|file| encoding::read(file).ok()).map(|decoded| decoded.text).collect();
        let telling = sample.iter().find(|text| text.contains(['\'', '"'])).or(sample.first());
        CodeStyle::of_project(&config.home, &self.layout.boundary(), telling.map_or("", String::as_str))
    }

    /// What a suite is called in the record of progress.
    pub fn suite_key(&self, suite: usize) -> String {
        let config = self.layout.suites[suite].config;
        let position = self.suites_of(config).position(|other| other == suite).unwrap_or_default();
        format!("{}/{position}", self.layout.configs[config].key())
    }

    /// With those of earlier runs. A support file of an earlier run comes without its text.
    pub fn needs_of(&self, suite: usize) -> BTreeMap<Need, String> {
        let record = self.layout.progress.get(&self.layout.suites[suite].home);
        let earlier = record.and_then(|record| record.needs.get(&self.suite_key(suite))).into_iter().flatten().cloned();
        let fresh = &self.outcomes[suite].needs;
        let is_superseded =
            |(need, _): &(Need, String)| fresh.keys().any(|other| other != need && progress::stored(other) == *need);
        earlier.filter(|entry| !is_superseded(entry)).chain(fresh.clone()).collect()
    }
}

fn members(config: &Config) -> impl Iterator<Item = usize> {
    config.members.iter().filter_map(|member| if let Member::Config(index) = member { Some(*index) } else { None })
}
