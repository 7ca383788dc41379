//! Coverage: what is measured, how it is reported, and its thresholds.

use std::path::Path;

use super::draft::{Draft, JestSuite};
use super::selection;
use crate::frameworks::Runner;
use crate::paths;
use crate::plan::Severity;
use crate::project::config::Setting;
use crate::project::jest::defaults::REACT_SCRIPTS;
use crate::project::script::{Program, flags};
use crate::project::{escape_glob, jest, negated};
use crate::setup::js::Js;

pub const COVERAGE_PACKAGE: &str = "@vitest/coverage-v8";
const THRESHOLDS: &str = "coverage-thresholds";
const REACT_APP_SOURCES: [&str; 2] = ["src/**/*.{js,jsx,ts,tsx}", "!src/**/*.d.ts"];

/// `members` are the suites that the run covers. A run of only some of the tests cannot meet thresholds.
pub fn add(root: &JestSuite, members: &[JestSuite], is_whole: bool, config: &mut Js, draft: &mut Draft) {
    let settings = root.settings;
    let package = root.layout.packages_of(root.home).take(1);
    let all = package.flat_map(|package| package.scripts().flat_map(|(_, line)| package.calls_in(line)));
    let is_own =
        |name: &str| root.config.variant.is_none() || root.config.calls.iter().any(|(script, _)| script == name);
    let handing_on = all.filter(|call| matches!(&call.program, Program::Script(name) if is_own(name)));
    let scripts = handing_on.chain(root.config.calls.iter().map(|(_, call)| call.clone()));
    let mut flags = scripts.flat_map(|call| flags::parse(&call.arguments, Runner::Jest));
    let is_asked_for =
        settings.is_on("collectCoverage") || flags.any(|flag| flag.name == "collectCoverage" && flag.is_on());
    let descriptions = ["collectCoverageFrom", "coverageThreshold", "coverageReporters", "coverageDirectory"];
    if !is_asked_for && descriptions.iter().all(|key| settings.get(key).is_none()) {
        return;
    }
    draft.packages.insert(COVERAGE_PACKAGE);
    if settings.is_on("collectCoverage") {
        config.set("test.coverage.enabled", true);
    }
    let mut excluded = Vec::new();
    for old in members {
        let usual = if old.is_made_by(REACT_SCRIPTS) { REACT_APP_SOURCES.into() } else { Vec::new() };
        let choices = [old.settings.texts_of("collectCoverageFrom"), settings.texts_of("collectCoverageFrom"), usual];
        for glob in choices.into_iter().find(|globs| !globs.is_empty()).unwrap_or_default() {
            match negated(glob) {
                Some(glob) => excluded.push(from_home(old, glob)),
                None => selection::in_roots(old, &from_home(old, glob))
                    .into_iter()
                    .for_each(|glob| config.push("test.coverage.include", selection::only_scripts(&glob))),
            }
        }
        excluded.extend(selection::ignored(old, "coveragePathIgnorePatterns"));
        if old.outcome.loaded.iter().any(|file| file.iter().any(|part| part == "__mocks__")) {
            excluded.push("**/__mocks__/**".into());
        }
    }
    for glob in excluded.into_iter().filter(|glob| !glob.contains("node_modules")) {
        config.push("test.coverage.exclude", glob);
    }
    // Vitest's own list lacks `lcov`, which is what coverage services read.
    let usual = Js::list(["text", "lcov", "json", "clover"]);
    let stated = settings.get("coverageReporters").map(|reporters| Js::list(reporters.items()));
    config.set("test.coverage.reporter", stated.unwrap_or(usual));
    let folder = root.options.path(settings.text_of("coverageDirectory").unwrap_or("coverage"));
    // Vitest empties this folder, and refuses one that holds the project.
    if folder != root.home.join("coverage") && !root.home.starts_with(&folder) {
        config.set("test.coverage.reportsDirectory", paths::dotted(root.home, &folder));
    }
    if let Some(thresholds) = settings.get("coverageThreshold").filter(|_| is_whole) {
        add_thresholds(root, thresholds, config);
        let message = "Vitest counts branches and lines its own way, so these thresholds may no longer be met".into();
        let help =
            "`migrate --verify` checks them. Or run the tests with coverage, and set the thresholds anew.".into();
        draft.diagnostics.push(thresholds.place.diagnostic(THRESHOLDS, Severity::Note, message, help));
    }
}

fn from_home(old: &JestSuite, glob: &str) -> String {
    let glob = glob.trim_start_matches(jest::ROOT_DIR).trim_start_matches("./");
    let glob = glob.trim_start_matches(&paths::text(&old.options.root)).trim_start_matches('/');
    paths::text(&paths::normalize(&Path::new(&escape_glob(&paths::between(old.home, &old.options.root))).join(glob)))
}

fn add_thresholds(old: &JestSuite, thresholds: &Setting, config: &mut Js) {
    let glob_of = |place: &str| {
        let path = paths::join(old.home, place);
        paths::between(old.home, &path)
            + match () {
                () if path.is_dir() => "/**",
                () if path.exists() || place.contains(['*', '?', '{']) => "",
                // Jest takes a plain path for the start of one.
                () => "*",
            }
    };
    let own = thresholds.entries().filter(|(place, _)| *place != "global");
    let mut all: Vec<(String, Js)> = own.map(|(place, limits)| (glob_of(place), limits.into())).collect();
    // Jest's global thresholds are for the files that no other takes, and Vitest's are for all.
    let taken: Vec<_> = all.iter().map(|(glob, _)| glob.as_str()).collect();
    let global = thresholds.get("global").into_iter().flat_map(|limits| match taken.as_slice() {
        [] => limits.entries().map(|(name, limit)| (name.to_string(), limit.into())).collect(),
        [only] => vec![(format!("!{only}"), limits.into())],
        _ => vec![(format!("!{{{}}}", taken.join(",")), limits.into())],
    });
    all.splice(..0, global.collect::<Vec<_>>());
    if !all.is_empty() {
        config.set("test.coverage.thresholds", Js::Object(all.into_iter().collect()));
    }
}
