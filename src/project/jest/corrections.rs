//! Mappings for the specifiers that Jest was seen to resolve in a way that its config does not show.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::frameworks::Runner;
use crate::observed::Observed;
use crate::paths;
use crate::project::config::Setting;
use crate::project::graph::{Disk, SuiteResolver};
use crate::project::layout::Layout;
use crate::project::pattern::{Pattern, escape};
use crate::project::suite::{Alias, Suite};

/// The options with which a project decides by code where a specifier leads.
const OPAQUE_OPTIONS: [&str; 2] = ["resolver", "haste"];
const MAPPER: &str = "moduleNameMapper";

pub fn map_as_observed(layout: &mut Layout, observed: &Observed) {
    if observed.resolutions.is_empty() {
        return;
    }
    let mut disk = Disk::new(&layout.files);
    let has_run = |suite: &Suite| suite.tests.iter().all(|test| observed.tests.contains_key(test));
    let homes: Vec<PathBuf> = layout.suites.iter().map(|suite| suite.home.clone()).collect();
    for suite in layout.suites.iter_mut().filter(|suite| suite.runner == Runner::Jest) {
        // The run does not say which of a folder's suites a file was loaded for.
        if homes.iter().filter(|home| home.starts_with(&suite.home)).count() > 1 {
            continue;
        }
        let (mappings, is_complete) = mappings(suite, observed, &mut disk);
        if is_complete && !mappings.is_empty() && has_run(suite) {
            OPAQUE_OPTIONS.iter().for_each(|key| _ = suite.settings.remove(key));
        }
        mappings.into_iter().for_each(|(specifier, file)| add(suite, specifier, file));
    }
}

/// With whether they cover every difference. One mapping cannot serve a specifier that leads to several files.
fn mappings<'o>(suite: &Suite, observed: &'o Observed, disk: &mut Disk) -> (Vec<(&'o str, &'o Path)>, bool) {
    let resolver = SuiteResolver::new(suite, disk);
    let is_opaque = OPAQUE_OPTIONS.iter().any(|key| suite.settings.get(key).is_some());
    let (mut mappings, mut is_complete) = (Vec::new(), true);
    for (specifier, loads) in observed.resolutions.iter().filter(|(specifier, _)| !Path::new(specifier).is_absolute()) {
        let loads = || loads.iter().filter(|(from, _)| from.starts_with(&suite.home));
        let differs = |(from, file): &(PathBuf, PathBuf)| match resolver.resolve(from, specifier).file() {
            Some(expected) => is_opaque && expected != file && !paths::is_installed(file),
            None => is_opaque || !specifier.starts_with('.') && !paths::is_installed(file),
        };
        if loads().any(differs) {
            match Vec::from_iter(loads().map(|(_, file)| file).collect::<BTreeSet<_>>()).as_slice() {
                [file] => mappings.push((specifier.as_str(), file.as_path())),
                _ => is_complete = false,
            }
        }
    }
    (mappings, is_complete)
}

/// In front of the config's own, since the first that matches counts.
fn add(suite: &mut Suite, specifier: &str, file: &Path) {
    let (source, target) = (format!("^{}$", escape(specifier)), paths::text(file));
    let Some(pattern) = Pattern::new(&source) else { return };
    let mut mapper = Setting::from_json(&serde_json::json!({ source.as_str(): target }), &suite.settings.place);
    let own = suite.settings.get(MAPPER).into_iter().flat_map(Setting::entries);
    own.filter(|(key, _)| *key != source).for_each(|(key, value)| mapper.set(key, value.clone()));
    suite.settings.set(MAPPER, mapper);
    suite.aliases.insert(0, Alias { pattern, targets: vec![target] });
}
