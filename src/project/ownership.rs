//! Settles which runner each test file belongs to.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::config::{Basis, Config, UNKNOWN_KEYS};
use super::dialect::{self, Dialect};
use super::layout::Layout;
use super::pattern::Pattern;
use super::script::flags;
use super::suite::Suite;
use crate::frameworks::{Behaviour, Runner};
use crate::paths;

type Dialects = FxHashMap<PathBuf, Dialect>;

/// `source` is the runner that a migration starts from.
pub fn settle(layout: &mut Layout, source: Option<Runner>) {
    let files: FxHashSet<_> = layout.suites.iter().flat_map(|suite| &suite.tests).collect();
    let dialects: Dialects = files.into_par_iter().map(|file| (file.clone(), dialect::of(file))).collect();
    share_out(layout, &dialects, source);
    if let Some(source) = source {
        add_strays(layout, &dialects, source);
    }
}

fn share_out(layout: &mut Layout, dialects: &Dialects, source: Option<Runner>) {
    let collected_by = |runner| -> FxHashSet<PathBuf> {
        layout.suites.iter().filter(|suite| suite.runner == runner).flat_map(|suite| &suite.tests).cloned().collect()
    };
    let collected = Runner::ALL.map(|runner| (runner, collected_by(runner)));
    let mut suites = std::mem::take(&mut layout.suites);
    for suite in &mut suites {
        let config = &layout.configs[suite.config];
        let holders: Vec<_> = layout.packages_of(&config.home).collect();
        let declares = |runner: &Runner| holders.iter().any(|package| package.declared(runner.package()).is_some());
        let favourite = match (config.basis, &Vec::from_iter(Runner::ALL.into_iter().filter(declares))[..]) {
            (Basis::Assumed, [only]) => *only,
            _ => source.unwrap_or_default(),
        };
        let has_rival = holders.first().is_some_and(|package| package.uses_other_runner());
        let is_shared =
            |file: &PathBuf| collected.iter().any(|(by, files)| *by != suite.runner && files.contains(file));
        let owner = |file: &PathBuf| match dialects.get(file).copied().unwrap_or(Dialect::Plain) {
            Dialect::Foreign => None,
            Dialect::Plain if has_rival && !is_asked_for(config, file) => None,
            dialect if is_shared(file) => dialect.runner().or(Some(favourite)),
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
        let mut parts = [Some(&host.settings), host.settings.get("test")].into_iter().flatten();
        let is_known = parts.all(|part| part.is_map() && part.get(UNKNOWN_KEYS).is_none());
        let lacks_globals = host.has(Behaviour::GlobalsAreOptIn)
            && is_known
            && !has_flag
            && host.settings.option(host.runner, "globals").is_none_or(|value| value.as_bool() == Some(false));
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
