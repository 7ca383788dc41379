//! Makes suites of the configs, and of the tests that no config claims.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::config::{Basis, Config, Member, Setting};
use super::layout::Layout;
use super::package::{Package, enclosing};
use super::suite::Suite;
use super::{dialect, ownership};
use crate::frameworks::Runner;
use crate::paths;
use crate::settings::Settings;
use crate::source::encoding;

const BROWSER_TEST_FOLDERS: [&str; 3] = ["cypress", "playwright", "e2e"];

pub fn add(layout: &mut Layout, settings: &Settings, samples: &[PathBuf]) {
    let source = settings.task.source();
    let in_use = (0..layout.configs.len()).into_par_iter().filter(|&index| !is_left_over(layout, index, source));
    layout.suites = in_use.flat_map_iter(|index| suites_of(layout, index)).collect();
    add_assumed(layout, samples);
    ownership::settle(layout, source);
    add_observed(layout, settings);
    layout.suites.retain(|suite| layout.configs[suite.config].basis == Basis::Stated || !suite.tests.is_empty());
}

/// A file that a run collected is a test of the nearest suite, whatever the patterns seem to say.
fn add_observed(layout: &mut Layout, settings: &Settings) {
    let known: FxHashSet<PathBuf> = layout.suites.iter().flat_map(|suite| suite.tests.clone()).collect();
    for (file, test) in settings.observed.tests.iter().filter(|(file, _)| !known.contains(*file)) {
        let is_source = layout.scripts.binary_search(file).is_ok();
        let holders = layout.suites.iter_mut().filter(|it| it.runner == test.runner && file.starts_with(&it.home));
        if let Some(suite) = holders.rev().max_by_key(|suite| suite.home.as_os_str().len()).filter(|_| is_source) {
            suite.tests.push(file.clone());
            suite.tests.sort();
        }
    }
}

/// A finished migration keeps the old config while a part of it waits to be converted by hand.
fn is_left_over(layout: &Layout, index: usize, source: Option<Runner>) -> bool {
    let config = &layout.configs[index];
    let runner = config.runner;
    let holders = || layout.packages_of(&config.home);
    let is_called = |runner| holders().any(|package| !package.calls_of(runner).is_empty());
    source.is_none_or(|source| source == runner)
        && layout
            .configs
            .iter()
            .any(|other| other.runner != runner && other.home == config.home && other.file.is_some())
        && !layout.progress.contains_key(&config.home)
        && !is_called(runner)
        && (Runner::ALL.into_iter().any(is_called)
            || holders().all(|package| package.declared(runner.package()).is_none()))
}

fn suites_of(layout: &Layout, index: usize) -> Vec<Suite> {
    let config = &layout.configs[index];
    let reading = config.runner.reading();
    let version = reading.version(&layout.packages, &config.home).unwrap_or(config.runner.newest());
    let describe = |own: &Setting| reading.describe(Suite::new(config, index, version, own.clone()), config, layout);
    config
        .members
        .iter()
        .filter_map(|member| if let Member::Inline(settings) = member { Some(describe(settings)) } else { None })
        .collect()
}

/// A name alone proves little where no config asks for the file: Karma's entry point is called `test.ts`.
fn declares_tests(file: &Path) -> bool {
    let text = encoding::text_of(file);
    !["test.ts", "test.js"].contains(&paths::name(file))
        || ["describe(", "it(", "test("].iter().any(|it| text.contains(it))
}

/// Tests outside every folder with a config get each runner's defaults, for `ownership` to choose from.
fn add_assumed(layout: &mut Layout, samples: &[PathBuf]) {
    let governed: BTreeSet<_> = layout.configs.iter().map(|config| config.home.clone()).collect();
    let is_governed = |path: &Path| path.ancestors().any(|folder| governed.contains(folder));
    let claimed: FxHashSet<_> = layout.suites.iter().flat_map(|suite| &suite.tests).cloned().collect();
    let declares_runner = |package: &&Package| Runner::ALL.iter().any(|it| package.declared(it.package()).is_some());
    let packages = layout.packages.iter().filter(|package| {
        !governed.contains(&package.folder) && (declares_runner(package) || !is_governed(&package.folder))
    });
    let loose = layout.tops.iter().filter(|top| layout.packages_of(top).next().is_none() && !is_governed(top));
    let homes: BTreeSet<_> = packages.map(|package| &package.folder).chain(loose).cloned().collect();
    for (home, runner) in homes.iter().flat_map(|home| Runner::ALL.map(|runner| (home, runner))) {
        let package = enclosing(&layout.packages, home).next();
        layout.configs.push(Config::plain(runner, Basis::Assumed, home.clone(), package));
        let mut suites = suites_of(layout, layout.configs.len() - 1);
        let is_nearest_home = |file: &Path| {
            file.ancestors().find(|folder| homes.contains(*folder) || governed.contains(*folder)) == Some(home)
        };
        let is_for_browser =
            |file: &Path| paths::between(home, file).split('/').any(|name| BROWSER_TEST_FOLDERS.contains(&name));
        for suite in &mut suites {
            suite.tests.retain(|file| {
                is_nearest_home(file)
                    && !claimed.contains(file)
                    && !layout.is_in_sample_folder(file)
                    && !samples.iter().any(|sample| file.starts_with(sample))
                    && declares_tests(file)
                    && (!is_for_browser(file) || dialect::of(file).runner().is_some())
            });
        }
        layout.suites.extend(suites);
    }
}
