//! Coverage and reporters.

use std::path::Path;

use super::draft::{Draft, Source};
use super::selection;
use crate::paths;
use crate::project::config::jest;
use crate::project::config::setting::Setting;
use crate::project::pattern::{escape_glob, negated};
use crate::project::script::{Program, flags};
use crate::runners::Runner;
use crate::setup::code::Js;

pub const COVERAGE_PACKAGE: &str = "@vitest/coverage-v8";

/// `members` are the suites that the run covers. A run of only some of the tests cannot meet thresholds.
pub fn add_coverage(root: &Source, members: &[Source], is_whole: bool, config: &mut Js, draft: &mut Draft) {
    let settings = root.settings;
    let all = root
        .layout
        .packages_of(root.home)
        .take(1)
        .flat_map(|package| package.scripts().flat_map(|(_, line)| package.calls_in(line)));
    let is_own =
        |name: &str| root.config.variant.is_none() || root.config.calls.iter().any(|(script, _)| script == name);
    let handing_on = all.filter(|call| matches!(&call.program, Program::Script(name) if is_own(name)));
    let scripts = handing_on.chain(root.config.calls.iter().map(|(_, call)| call.clone()));
    let mut flags = scripts.flat_map(|call| flags::parse(&call.arguments, Runner::Jest));
    let is_asked_for =
        settings.is_on("collectCoverage") || flags.any(|flag| flag.name == "collectCoverage" && flag.is_on());
    let is_described = ["collectCoverageFrom", "coverageThreshold", "coverageReporters", "coverageDirectory"]
        .iter()
        .any(|key| settings.get(key).is_some());
    if !is_asked_for && !is_described {
        return;
    }
    draft.packages.insert(COVERAGE_PACKAGE);
    if settings.is_on("collectCoverage") {
        config.set("test.coverage.enabled", true);
    }
    let mut excluded = Vec::new();
    for source in members {
        let stated = [source.settings, settings]
            .map(|settings| settings.texts_of("collectCoverageFrom"))
            .into_iter()
            .find(|globs| !globs.is_empty());
        for glob in stated.unwrap_or_default() {
            match negated(glob) {
                Some(glob) => excluded.push(from_home(source, glob)),
                None => selection::in_roots(source, &from_home(source, glob))
                    .into_iter()
                    .for_each(|glob| config.push("test.coverage.include", selection::only_scripts(&glob))),
            }
        }
        excluded.extend(selection::ignored(source, "coveragePathIgnorePatterns"));
        if source.outcome.loaded.iter().any(|file| file.iter().any(|part| part == "__mocks__")) {
            excluded.push("**/__mocks__/**".into());
        }
    }
    for glob in excluded.into_iter().filter(|glob| !glob.contains("node_modules")) {
        config.push("test.coverage.exclude", glob);
    }
    // Vitest's own list lacks `lcov`, which is what coverage services read.
    let usual = Js::list(["text", "lcov", "json", "clover"]);
    config.set(
        "test.coverage.reporter",
        settings.get("coverageReporters").map_or(usual, |reporters| Js::list(reporters.items())),
    );
    let folder = root.options.path(settings.text_of("coverageDirectory").unwrap_or("coverage"));
    // Vitest empties this folder, and refuses one that holds the project.
    if folder != root.home.join("coverage") && !root.home.starts_with(&folder) {
        config.set("test.coverage.reportsDirectory", paths::dotted(root.home, &folder));
    }
    if let Some(thresholds) = settings.get("coverageThreshold").filter(|_| is_whole) {
        add_thresholds(root, thresholds, config);
    }
}

fn from_home(source: &Source, glob: &str) -> String {
    let glob = glob.trim_start_matches(jest::ROOT_DIR).trim_start_matches("./");
    let glob = glob.trim_start_matches(&paths::text(&source.options.root)).trim_start_matches('/');
    paths::text(&paths::normalize(
        &Path::new(&escape_glob(&paths::between(source.home, &source.options.root))).join(glob),
    ))
}

fn add_thresholds(source: &Source, thresholds: &Setting, config: &mut Js) {
    let glob_of = |place: &str| {
        let path = paths::join(source.home, place);
        paths::between(source.home, &path)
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

/// Vitest's reporter for one of Jest's; an empty name for one that is part of the default.
pub fn reporter_named(name: &str) -> Option<&'static str> {
    Some(match jest::specifier(name) {
        "default" => "default",
        "jest-junit" => "junit",
        "github-actions" | "jest-github-actions-reporter" => "github-actions",
        "jest-silent-reporter" | "jest-dot-reporter" => "dot",
        "summary" => "",
        _ => return None,
    })
}

pub fn add_reporters(source: &Source, config: &mut Js, draft: &mut Draft) {
    let verbose = if source.layout.target_version >= 4 { "tree" } else { "verbose" };
    let default = if source.settings.is_on("verbose") { verbose } else { "default" };
    let mut reporters = Vec::new();
    for entry in source.settings.items_of("reporters") {
        let Some(name) = entry.plugin_name() else { continue };
        match reporter_named(name) {
            Some("") => {}
            Some("default") => reporters.push(default.into()),
            Some("junit") => reporters.push(junit(source, entry.plugin_options())),
            Some(name) => reporters.push(name.into()),
            None => draft.dropped(
                &entry.place,
                format!("Vitest cannot use the Jest reporter `{name}`"),
                "Add one with the same purpose to `test.reporters`: https://vitest.dev/guide/reporters",
            ),
        }
    }
    if reporters.is_empty() {
        reporters.push(default.into());
    }
    if reporters != ["default".into()] {
        config.set("test.reporters", Js::List(reporters));
    }
}

fn junit(source: &Source, options: Option<&Setting>) -> Js {
    let package = source.layout.packages_of(source.home).next();
    let option = |key: &str| {
        options.and_then(|options| options.text_of(key)).or_else(|| package?.manifest["jest-junit"][key].as_str())
    };
    let path = |text: &str| paths::join(source.home, &jest::with_root(text, &source.options.root));
    let in_folder =
        || path(option("outputDirectory").unwrap_or_default()).join(option("outputName").unwrap_or("junit.xml"));
    let file = option("outputFile").map_or_else(in_folder, path);
    Js::List(vec!["junit".into(), Js::object([("outputFile", paths::between(source.home, &file))])])
}
