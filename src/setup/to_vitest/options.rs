//! The options that say how tests run, and the check that every option is accounted for.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::draft::{Draft, JestSuite};
use crate::embedded::table;
use crate::frameworks::Runner;
use crate::paths::dotted;
use crate::plan::Severity;
use crate::project::config::{Data, Setting, UNKNOWN_KEYS};
use crate::project::jest::JEST_ONLY_OPTIONS;
use crate::project::jest::release::restoring_also_resets;
use crate::project::{jest, specifier};
use crate::setup::js::{Js, quoted};
use crate::source::encoding;
use crate::text::lists;

const NOT_KNOWN: &str = "config-value-unknown";
pub const SERIAL_RUNNER: &str = "jest-serial-runner";

#[derive(serde::Deserialize)]
struct Options {
    converted: String,
    unsupported: BTreeMap<String, String>,
}

static OPTIONS: LazyLock<Options> = table!("rules/frameworks/jest-to-vitest/options.yml");

/// Reports each option that is neither converted nor needless. A key in brackets is a note of the reader's.
pub fn check(settings: &Setting, draft: &mut Draft) {
    for (key, setting) in settings.entries().filter(|(key, _)| !lists(JEST_ONLY_OPTIONS, key) && !key.starts_with('('))
    {
        let name = setting.as_text().map(|name| specifier::package_name(jest::specifier(name)));
        let is_default = match key {
            "testRunner" => matches!(name, Some("jest-circus" | "jest-jasmine2" | "jasmine2")),
            "runner" => matches!(name, Some("jest-runner" | SERIAL_RUNNER)),
            "testResultsProcessor" => name.and_then(super::reporters::named).is_some(),
            "haste" => {
                setting.entries().all(|(key, _)| !key.to_lowercase().contains("platform") && !key.contains("Impl"))
            }
            _ => false,
        };
        let unknown = setting
            .first_unknown()
            .filter(|_| key != "projects" || setting.items().iter().any(|item| matches!(item.data, Data::Unknown)));
        match (unknown, OPTIONS.unsupported.get(key)) {
            _ if is_default || matches!(setting.data, Data::Null) => {}
            (Some(_), _) if key == "maxWorkers" => {
                let message = "`maxWorkers` is computed, and was not carried over".into();
                draft.dropped(&setting.place, message, "Set `test.maxWorkers`.");
            }
            (Some(unknown), _) => {
                let subject = if key == UNKNOWN_KEYS {
                    "This part of the config".into()
                } else {
                    format!("The value of `{key}`")
                };
                let message = format!("{subject} could not be worked out, so the Vitest config lacks it");
                let help = "Carry it over by hand, then delete the Jest config.".into();
                draft.diagnostics.push(unknown.place.diagnostic(NOT_KNOWN, Severity::Manual, message, help));
            }
            (_, Some(help)) if key == "preset" => {
                let message = "This preset could not be read, so the Vitest config lacks its settings".into();
                draft.unsupported(&setting.place, message, help);
            }
            (_, Some(help)) => {
                draft.unsupported(&setting.place, format!("Vitest has nothing like Jest's `{key}`"), help)
            }
            _ if lists(&OPTIONS.converted, key) => {}
            _ => {
                draft.dropped(&setting.place, format!("Vitest has no counterpart to `{key}`"), "No test depends on it.")
            }
        }
    }
}

/// Those that are off are off in Vitest too.
fn copy(settings: &Setting, meanings: &str, config: &mut Js) {
    let options = settings.carried(Runner::Jest, Runner::Vitest, meanings);
    options.filter(|(_, value)| value.as_bool() != Some(false)).for_each(|(key, value)| config.set(key, value));
}

/// Those that hold for a whole run, whatever its projects.
pub fn add_run_options(settings: &Setting, config: &mut Js) {
    let meanings = "workers pass-with-no-tests silent heap-usage shuffle test-locations full-diffs snapshot-format";
    copy(settings, meanings, config);
    let number = |key| settings.get(key).and_then(Setting::as_number);
    if let Some(count) = number("bail").or(settings.is_on("bail").then_some(1.0)).filter(|count| *count > 0.0) {
        config.set("test.bail", count);
    }
    if let Some(seconds) = number("slowTestThreshold") {
        config.set("test.slowTestThreshold", seconds * 1000.0);
    }
}

/// Vitest passes the function the same two arguments.
pub fn add_snapshot_resolver(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let Some(name) = old.settings.text_of("snapshotResolver") else { return };
    let entry = quoted(&super::setup_files::entry_of(old, name));
    let text = jest::own_file(name, &old.options.root).map(|file| encoding::text_of(&file)).unwrap_or_default();
    if text.contains("export default") {
        draft.head.import(format!("import snapshots from {entry};"));
    } else {
        draft.head.import("import { createRequire } from 'node:module';");
        draft.head.add(format!("const snapshots = createRequire(import.meta.url)({entry});"));
    }
    config.set("test.resolveSnapshotPath", Js::code("snapshots.resolveSnapshotPath"));
}

pub fn add_limits(settings: &Setting, config: &mut Js) {
    copy(settings, "test-time-limit hook-time-limit concurrency", config);
}

/// `root` has the settings of the config whose project the suite is, or the suite's own.
pub fn add_suite_options(old: &JestSuite, root: &Setting, config: &mut Js, draft: &mut Draft) {
    let settings = old.settings;
    super::environment::add(old, config, draft);
    let resets = settings.is_on("resetMocks") || (settings.is_on("restoreMocks") && restoring_also_resets(old.suite));
    if settings.is_on("clearMocks") || (old.layout.target_version >= 5 && !resets) {
        config.set("test.clearMocks", settings.is_on("clearMocks"));
    }
    if resets {
        config.set("test.mockReset", true);
    }
    copy(settings, "restore-mocks", config);
    add_limits(settings, config);
    add_limits(root, config);
    if root.is_on("workerThreads") {
        config.set("test.pool", "threads");
    }
    if settings.text_of("runner") == Some(SERIAL_RUNNER) || root.is_on("detectOpenHandles") {
        config.set("test.fileParallelism", false);
    }
    let globals = settings.get("globals").into_iter().flat_map(Setting::entries);
    let for_tests = globals.filter(|(name, _)| !name.ends_with("-jest"));
    let defined: Vec<_> = for_tests.map(|(name, value)| (name, definition(old, value, draft))).collect();
    if !defined.is_empty() {
        config.set("define", Js::object(defined));
    }
    allow_outer_files(old, config);
    for glob in super::selection::ignored(old, "watchPathIgnorePatterns") {
        config.push("server.watch.ignored", glob);
    }
}

/// Under a DOM, Vite serves no set-up file from outside the package, unless a workspace that it knows holds both.
fn allow_outer_files(old: &JestSuite, config: &mut Js) {
    let packages: Vec<_> = old.layout.packages_of(old.home).collect();
    let served = packages.iter().find(|package| package.workspaces().is_some()).or(packages.first());
    let served = served.map_or(old.home, |package| &package.folder);
    let has_outer_packages = packages.last().is_some_and(|outermost| outermost.folder != served);
    let is_outside = old.outcome.loaded.iter().any(|file| !file.starts_with(served))
        || (has_outer_packages && !old.suite.setup_packages.is_empty() && !served.join("node_modules").is_dir());
    if is_outside && config.get("test.environmentOptions").is_some() {
        config.push("server.fs.allow", dotted(old.home, &old.layout.boundary()));
    }
}

/// Vite takes a string for code.
fn definition(old: &JestSuite, value: &Setting, draft: &mut Draft) -> Js {
    let Data::Text(text) = &value.data else { return value.into() };
    // The version changes with each release, so it is read as the Jest config read it.
    let package = old.layout.packages_of(old.home).find(|package| old.config.loaded.contains(&package.manifest_path()));
    let code = match package.filter(|package| package.manifest["version"] == **text) {
        Some(package) => {
            let path = quoted(&dotted(old.home, &package.manifest_path()));
            draft.head.import(format!("import pkg from {path} with {{ type: 'json' }};"));
            "pkg.version".into()
        }
        None => quoted(text),
    };
    Js::code(format!("JSON.stringify({code})"))
}
