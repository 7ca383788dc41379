//! Reporters.

use std::path::PathBuf;

use super::conversion::Context;
use super::draft::{Draft, JestSuite};
use super::tools::TOOLS;
use crate::paths;
use crate::project::config::{Config, Setting};
use crate::project::script::Call;
use crate::project::script::shell::quote;
use crate::project::specifier::package_name;
use crate::project::{Layout, jest};
use crate::setup::js::Js;

pub const SONAR: &str = "vitest-sonar-reporter";

/// Vitest's reporter for one of Jest's, or for a processor of results; an empty name for one that is part of the default.
pub fn named(name: &str) -> Option<&'static str> {
    TOOLS.reporters.get(package_name(jest::specifier(name))).map(String::as_str)
}

fn entries(settings: &Setting) -> impl Iterator<Item = &Setting> {
    let processor = settings.get("testResultsProcessor").filter(|it| it.as_text().and_then(named).is_some());
    settings.items_of("reporters").iter().chain(processor)
}

/// Those of a config's reporters that write a file.
pub fn writing_files(config: &Config) -> Vec<&'static str> {
    let names = entries(&config.settings).filter_map(|entry| named(entry.plugin_name()?));
    names.filter(|name| ["json", "junit", SONAR].contains(name)).collect()
}

/// For a reporter that a flag names.
pub fn flags(name: &str, call: &Call, context: &Context) -> Option<Vec<String>> {
    let new = named(name)?;
    let listed = entries(&context.config.settings).find(|entry| entry.plugin_name() == Some(name));
    let file =
        file_of(name, listed.and_then(Setting::plugin_options), &call.variables(), context.layout, context.config);
    let file = file.map(|file| format!("--outputFile.{new}={}", quote(&paths::between(&context.config.home, &file))));
    Some((!new.is_empty()).then(|| format!("--reporter={new}")).into_iter().chain(file).collect())
}

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let verbose = if old.layout.target_version >= 4 { "tree" } else { "verbose" };
    let default = if old.settings.is_on("verbose") { verbose } else { "default" };
    let mut reporters = Vec::new();
    if old.settings.items_of("reporters").is_empty() {
        reporters.push(default.into());
    }
    let variables = old.config.calls.iter().flat_map(|(_, call)| call.variables()).collect::<Vec<_>>();
    for entry in entries(old.settings) {
        let Some(name) = entry.plugin_name() else { continue };
        match named(name) {
            Some("") => {}
            Some("default") => reporters.push(default.into()),
            Some(new) => {
                draft.packages.extend((new == SONAR).then_some(SONAR));
                let file = file_of(name, entry.plugin_options(), &variables, old.layout, old.config);
                let options = file.map(|file| Js::object([("outputFile", paths::between(old.home, &file))]));
                reporters.push(options.map_or(new.into(), |options| Js::List(vec![new.into(), options])));
            }
            None => {
                let help = "Add one with the same purpose to `test.reporters`: https://vitest.dev/guide/reporters";
                draft.dropped(&entry.place, format!("Vitest cannot use the Jest reporter `{name}`"), help)
            }
        }
    }
    if reporters.is_empty() {
        reporters.push(default.into());
    }
    if reporters != ["default".into()] {
        config.set("test.reporters", Js::List(reporters));
    }
}

/// The file that a reporter of Jest's writes. It heeds variables, then its options, then its key in `package.json`.
fn file_of(
    name: &str,
    options: Option<&Setting>,
    variables: &[(String, String)],
    layout: &Layout,
    config: &Config,
) -> Option<PathBuf> {
    let root = jest::root_of(&config.settings, config);
    let path = |text: &str| paths::join(&config.home, jest::with_root(text, &root));
    let package = layout.packages_of(&config.home).next();
    let option = |section: &str, key: &str, variable: &str| {
        let set = variables.iter().find(|(name, value)| name == variable && !value.contains('$')).map(|it| &*it.1);
        set.or_else(|| options?.text_of(key)).or_else(|| package?.manifest[section][key].as_str())
    };
    let (folder, file) = match package_name(jest::specifier(name)) {
        section @ "jest-junit" => match option(section, "outputFile", "JEST_JUNIT_OUTPUT_FILE") {
            Some(file) => return Some(path(file)),
            None => (
                option(section, "outputDirectory", "JEST_JUNIT_OUTPUT_DIR").unwrap_or_default(),
                option(section, "outputName", "JEST_JUNIT_OUTPUT_NAME").unwrap_or("junit.xml"),
            ),
        },
        section @ "jest-sonar" => (
            (option(section, "outputDirectory", "JEST_SONAR_OUTPUT_DIR"))
                .unwrap_or(config.settings.text_of("coverageDirectory").unwrap_or("coverage")),
            option(section, "outputName", "JEST_SONAR_OUTPUT_NAME").unwrap_or("sonar-report.xml"),
        ),
        "jest-json-reporter" => ("", option("jestJsonReporter", "outputFile", "").unwrap_or("test-results.json")),
        "jest-sonar-reporter" => (
            option("jestSonar", "reportPath", "").unwrap_or_default(),
            option("jestSonar", "reportFile", "").unwrap_or("test-report.xml"),
        ),
        _ => return None,
    };
    Some(path(folder).join(file))
}
