//! Makes suites of the configs, and settles which runner each test file belongs to.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::config::setting::{Data, Setting, UNKNOWN_KEYS};
use super::config::{Basis, Config, Member, jest, vitest};
use super::dialect::{self, Dialect};
use super::layout::Layout;
use super::package::{enclosing, version_of};
use super::pattern::{Globs, Pattern};
use super::script::flags;
use super::suite::Suite;
use crate::paths;
use crate::runners::Runner;
use crate::settings::{Settings, Task};

const BROWSER_TEST_FOLDERS: [&str; 3] = ["cypress", "playwright", "e2e"];

type Dialects = FxHashMap<PathBuf, Dialect>;

pub fn add_suites(layout: &mut Layout, settings: &Settings, samples: &[PathBuf]) {
    let source = if let Task::Migrate { to, .. } = settings.task { Some(to.other()) } else { None };
    for index in 0..layout.configs.len() {
        if !is_left_over(layout, index, source) {
            let suites = suites_of(layout, index);
            layout.suites.extend(suites);
        }
    }
    add_assumed(layout, samples);
    let files: FxHashSet<_> = layout.suites.iter().flat_map(|suite| &suite.tests).collect();
    let dialects: Dialects = files.into_par_iter().map(|file| (file.clone(), dialect::of(file))).collect();
    settle(layout, &dialects, source);
    if let Some(source) = source {
        add_strays(layout, &dialects, source);
    }
    layout.suites.retain(|suite| layout.configs[suite.config].basis == Basis::Stated || !suite.tests.is_empty());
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
        && (is_called(runner.other()) || holders().all(|package| package.declared(runner.package()).is_none()))
}

fn suites_of(layout: &Layout, index: usize) -> Vec<Suite> {
    let config = &layout.configs[index];
    let version = match config.runner {
        Runner::Jest => jest::version(&layout.packages, &config.home),
        Runner::Vitest => {
            version_of(&layout.packages, &config.home, "vitest").map_or(Runner::Vitest.newest(), |(major, _)| major)
        }
    };
    let boundary = layout.boundary();
    let describe = |settings: &Setting| {
        let mut suite = Suite::new(config, index, version, settings.clone());
        if config.runner == Runner::Vitest {
            let moved = take_own_excludes(layout, config, &mut suite.settings);
            let mut suite = vitest::describe(suite, config, &layout.scripts, &boundary);
            let has_moved = |file: &PathBuf| moved.is_match(&paths::between(&config.home, file));
            (suite.moved_earlier, suite.tests) = std::mem::take(&mut suite.tests).into_iter().partition(has_moved);
            return suite;
        }
        let mut callers = layout
            .configs
            .iter()
            .filter(|root| root.members.iter().any(|member| matches!(member, Member::Config(it) if *it == index)));
        suite.native_esm = callers.any(|root| root.calls.iter().any(|(_, call)| call.runs_es_modules()));
        let moved = take_own_ignores(layout, config, &mut suite.settings);
        let mut suite = jest::describe(suite, config, &layout.scripts, &boundary);
        let has_moved = |file: &PathBuf| moved.iter().any(|pattern| pattern.is_match(&paths::text(file)));
        (suite.moved_earlier, suite.tests) = std::mem::take(&mut suite.tests).into_iter().partition(has_moved);
        suite
    };
    config
        .members
        .iter()
        .filter_map(|member| if let Member::Inline(settings) = member { Some(describe(settings)) } else { None })
        .collect()
}

/// Takes out the patterns with which an earlier run kept Jest away from the tests that it moved.
fn take_own_ignores(layout: &Layout, config: &Config, settings: &mut Setting) -> Vec<Pattern> {
    const KEY: &str = "testPathIgnorePatterns";
    let record = layout.progress.get(&config.home);
    let (Some(record), Some(mut list)) = (record, settings.get(KEY).cloned()) else { return Vec::new() };
    let is_own = |item: &Setting| record.ignored.iter().any(|pattern| item.as_text() == Some(pattern));
    let (own, others): (Vec<_>, _) = list.items().iter().cloned().partition(is_own);
    list.data = Data::List(others);
    settings.set(KEY, list);
    let root = super::pattern::escape(&paths::text(&jest::root_of(settings, config)));
    own.iter().filter_map(|item| Pattern::new(&item.as_text()?.replace(jest::ROOT_DIR, &root))).collect()
}

/// As `take_own_ignores`, for the globs that keep Vitest away from the tests that moved to Jest.
fn take_own_excludes(layout: &Layout, config: &Config, settings: &mut Setting) -> Globs {
    let record =
        layout.progress.get(&config.home).filter(|it| it.targets.values().any(|file| file.starts_with("jest.")));
    let own: Vec<&String> = record.into_iter().flat_map(|record| &record.ignored).collect();
    if let (Some(mut test), Some(mut list)) = (settings.get("test").cloned(), settings.find("test.exclude").cloned()) {
        let is_own = |item: &Setting| own.iter().any(|glob| item.as_text() == Some(glob));
        list.data = Data::List(list.items().iter().filter(|item| !is_own(item)).cloned().collect());
        test.set("exclude", list);
        settings.set("test", test);
    }
    Globs::new(own)
}

/// Tests outside every folder with a config get both runners' defaults, for `settle` to choose from.
fn add_assumed(layout: &mut Layout, samples: &[PathBuf]) {
    let governed: BTreeSet<_> = layout.configs.iter().map(|config| config.home.clone()).collect();
    let is_governed = |path: &Path| path.ancestors().any(|folder| governed.contains(folder));
    let claimed: FxHashSet<_> = layout.suites.iter().flat_map(|suite| &suite.tests).cloned().collect();
    let declares_runner =
        |package: &&super::package::Package| ["jest", "vitest"].iter().any(|name| package.declared(name).is_some());
    let packages = layout.packages.iter().filter(|package| {
        !governed.contains(&package.folder) && (declares_runner(package) || !is_governed(&package.folder))
    });
    let loose = layout.tops.iter().filter(|top| layout.packages_of(top).next().is_none() && !is_governed(top));
    let homes: BTreeSet<_> = packages.map(|package| &package.folder).chain(loose).cloned().collect();
    for (home, runner) in homes.iter().flat_map(|home| [(home, Runner::Jest), (home, Runner::Vitest)]) {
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
                    && (!is_for_browser(file) || dialect::of(file).runner().is_some())
            });
        }
        layout.suites.extend(suites);
    }
}

fn settle(layout: &mut Layout, dialects: &Dialects, source: Option<Runner>) {
    let collected_by = |runner| -> FxHashSet<PathBuf> {
        layout.suites.iter().filter(|suite| suite.runner == runner).flat_map(|suite| &suite.tests).cloned().collect()
    };
    let (by_jest, by_vitest) = (collected_by(Runner::Jest), collected_by(Runner::Vitest));
    let mut suites = std::mem::take(&mut layout.suites);
    for suite in &mut suites {
        let config = &layout.configs[suite.config];
        let holders: Vec<_> = layout.packages_of(&config.home).collect();
        let declares = |runner: Runner| holders.iter().any(|package| package.declared(runner.package()).is_some());
        let favourite = match (config.basis, declares(Runner::Jest), declares(Runner::Vitest)) {
            (Basis::Assumed, true, false) => Runner::Jest,
            (Basis::Assumed, false, true) => Runner::Vitest,
            _ => source.unwrap_or(Runner::Jest),
        };
        let has_rival = holders.first().is_some_and(|package| package.uses_other_runner());
        let by_other = if suite.runner == Runner::Jest { &by_vitest } else { &by_jest };
        let owner = |file: &PathBuf| match dialects.get(file).copied().unwrap_or(Dialect::Plain) {
            Dialect::Foreign => None,
            Dialect::Plain if has_rival && !is_asked_for(config, file) => None,
            dialect if by_other.contains(file) => dialect.runner().or(Some(favourite)),
            Dialect::Imports(runner) if source == Some(suite.runner) => Some(runner),
            dialect if config.basis == Basis::Assumed => dialect.runner().or(Some(favourite)),
            _ => Some(suite.runner),
        };
        for file in std::mem::take(&mut suite.tests) {
            match owner(&file) {
                Some(runner) if runner == suite.runner => suite.tests.push(file),
                Some(_) if source == Some(suite.runner) => suite.moved_earlier.push(file),
                _ => {}
            }
        }
        suite.moved_earlier.sort();
    }
    layout.suites = suites;
}

/// Whether a script runs the file, as far as the paths that it passes to the runner say.
fn is_asked_for(config: &Config, file: &Path) -> bool {
    let path = paths::text(file);
    let asks = |call: &super::script::Call| {
        let flags = flags::parse(&call.arguments, config.runner);
        let filters = flags.iter().filter(|flag| ["", "testPathPatterns"].contains(&flag.name.as_str()));
        let mut filters =
            filters.flat_map(|flag| &flag.values).filter(|word| !["run", "watch"].contains(&&*word.text)).peekable();
        let matches =
            |text: &str| Pattern::new(text.trim_start_matches("./")).is_none_or(|pattern| pattern.is_match(&path));
        filters.peek().is_none() || filters.any(|word| matches(&word.text))
    };
    config.basis == Basis::Stated && (config.calls.is_empty() || config.calls.iter().any(|(_, call)| asks(call)))
}

/// Code for the old runner that has found its way into a suite of the new one is migrated too.
fn add_strays(layout: &mut Layout, dialects: &Dialects, source: Runner) {
    let mut strays = Vec::new();
    let mut returning = FxHashSet::default();
    for host in layout.suites.iter_mut().filter(|suite| suite.runner != source) {
        let own = &layout.configs[host.config];
        let has_flag =
            own.calls.iter().flat_map(|(_, call)| &call.arguments).any(|word| word.text.starts_with("--globals"));
        let is_known = [Some(&host.settings), host.settings.get("test")]
            .into_iter()
            .flatten()
            .all(|part| part.is_map() && part.get(UNKNOWN_KEYS).is_none());
        let lacks_globals = host.runner == Runner::Vitest
            && is_known
            && !has_flag
            && host.settings.find("test.globals").is_none_or(|value| value.as_bool() == Some(false));
        let is_stray = |file: &PathBuf| match dialects.get(file) {
            Some(Dialect::Plain) => lacks_globals && dialect::relies_on_globals(file),
            dialect => dialect.and_then(|dialect| dialect.runner()) == Some(source),
        };
        let tests: Vec<_>;
        (tests, host.tests) = std::mem::take(&mut host.tests).into_iter().partition(is_stray);
        if tests.is_empty() {
            continue;
        }
        if layout.progress.contains_key(&host.home) {
            returning.extend(tests);
            continue;
        }
        let mut config = Config::plain(source, Basis::Strays, host.home.clone(), host.package);
        config.variant = layout.configs[host.config].variant.clone();

        strays.push(Suite {
            tests,
            roots: host.roots.clone(),
            aliases: host.aliases.clone(),
            module_folders: host.module_folders.clone(),
            extensions: host.extensions.clone(),
            environment: host.environment.clone(),
            ..Suite::new(&config, layout.configs.len(), source.newest(), config.settings.clone())
        });
        layout.configs.push(config);
    }
    // While the old runner is still there, such files are its own.
    for suite in layout.suites.iter_mut().filter(|suite| suite.runner == source) {
        suite.tests.extend(suite.moved_earlier.extract_if(.., |file| returning.contains(file)));
        suite.tests.sort();
    }
    layout.suites.extend(strays);
}
