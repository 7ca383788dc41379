//! jest-preset-angular, and the Jest builders of Angular's CLI that build on it.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::around::Around;
use crate::project::config::evaluate::settings_in;
use crate::project::config::{Config, Data, Setting};
use crate::project::jest;
use crate::project::jest::merging::merge;
use crate::project::pattern::escape_glob;
use crate::project::script::tools::{ANGULAR_FILE, AngularTarget, angular_targets};
use crate::project::specifier::package_name;
use crate::{git, paths};

/// No option of Jest. It marks a suite of Angular's, and holds what its entries for `PRESET` came to:
/// `version`, `testBed` (`zone` or `zoneless`, where the config itself sets one up) and `globalMocks`.
pub const KEY: &str = "(angular)";
pub const PRESET: &str = "jest-preset-angular";
const BUILDER: &str = "@angular-builders/jest";
const SCRIPTS_AND_TEMPLATES: &str = r"^.+\.(ts|js|mjs|html|svg)$";
const NEWEST: u32 = 21;

/// The same in every version, as far as a migration cares.
pub fn preset() -> Value {
    let serializers = ["html-comment", "ng-snapshot", "no-ng-attributes"];
    json!({
        "testEnvironment": "jsdom",
        "moduleFileExtensions": ["ts", "html", "js", "json", "mjs"],
        "snapshotSerializers": serializers.map(|name| format!("{PRESET}/build/serializers/{name}")),
        "transform": { SCRIPTS_AND_TEMPLATES: [PRESET, transformer_options()] },
    })
}

pub fn transformer_options() -> Value {
    json!({ "tsconfig": "<rootDir>/tsconfig.spec.json", "stringifyContentPathRegex": r"\.(html|svg)$" })
}

/// A `test` target of angular.json.
struct Target {
    options: Setting,
    root: PathBuf,
    is_devkit: bool,
}

/// The targets that run Jest with this config, or with none where it has no file.
fn targets(config: &Config) -> Vec<Target> {
    let Some(workspace) = git::ancestors(&config.home).find(|folder| folder.join(ANGULAR_FILE).is_file()) else {
        return Vec::new();
    };
    let Some(description) = settings_in(&workspace.join(ANGULAR_FILE), workspace) else { return Vec::new() };
    let target = |found: AngularTarget| {
        let [projects, name, targets, test] = &found.path;
        let project = description.get(projects)?.get(name)?;
        let target = project.get(targets)?.get(test)?;
        Some(Target {
            options: target.get("options").cloned().unwrap_or_else(|| Setting::empty_map(&target.place)),
            root: paths::join(workspace, project.text_of("root").unwrap_or_default()),
            is_devkit: !target.text_of("builder")?.starts_with(BUILDER),
        })
    };
    angular_targets(workspace).0.into_iter().filter(|found| found.config == config.file).filter_map(target).collect()
}

pub(super) fn add_builder(settings: &mut Setting, config: &Config, around: Around) {
    let targets = targets(config);
    let Some(Target { options, root, is_devkit }) = targets.first() else { return };
    let version = around.major(BUILDER).or(around.major("@angular/core")).unwrap_or(NEWEST);
    let is_zoneless = options.get("zoneless").and_then(Setting::as_bool).unwrap_or(version >= 21 && !is_devkit);
    let mocks = match options.get("globalMocks") {
        Some(mocks) => mocks.to_json(),
        None if *is_devkit => json!([]),
        None => json!(["matchMedia"]),
    };
    let tsconfig = paths::join(root, options.text_of("tsConfig").unwrap_or("tsconfig.spec.json"));
    let tests = |target: &Target| format!("{}/**/*.{{spec,test}}.[jt]s?(x)", escape_glob(&paths::text(&target.root)));
    let mut given = json!({
        KEY: { "testBed": if is_zoneless { "zoneless" } else { "zone" }, "globalMocks": mocks },
        "preset": PRESET,
        "testMatch": targets.iter().map(tests).collect::<Vec<_>>(),
    });
    given["transform"] = preset()["transform"].take();
    given["transform"][SCRIPTS_AND_TEMPLATES][1]["tsconfig"] = paths::text(&tsconfig).into();
    merge(settings, &Setting::from_json(&given, &options.place));
}

/// Takes the preset's own entries out of the options, since no other runner can load them, and sums them up.
pub(super) fn recognise(settings: &mut Setting, config: &Config, around: Around) {
    let is_presets =
        |entry: &Setting| entry.plugin_name().is_some_and(|name| package_name(jest::specifier(name)) == PRESET);
    let transformer = settings.get("transform").into_iter().flat_map(Setting::entries).find(|it| is_presets(it.1));
    // Before version 9 the preset had ts-jest do the work.
    let is_older = || around.declares(PRESET) && settings.find("globals.ts-jest.stringifyContentPathRegex").is_some();
    let Some(place) = transformer.map(|it| &it.1.place).or(is_older().then_some(&settings.place)).cloned() else {
        return;
    };
    let mut summary = settings.remove(KEY).map_or_else(|| json!({}), |it| it.to_json());
    let version =
        crate::project::package::version_of(around.packages, &jest::root_of(settings, config), "@angular/core");
    summary["version"] = version.map(|(major, _)| major).into();
    for key in ["setupFiles", "setupFilesAfterEnv"] {
        let Some(mut list) = settings.get(key).cloned() else { continue };
        let (of_preset, others): (Vec<_>, _) = list.items().iter().cloned().partition(is_presets);
        if of_preset.iter().any(|entry| entry.as_text().is_some_and(|name| !name.contains("setup-env"))) {
            summary["testBed"] = "zone".into();
        }
        list.data = Data::List(others);
        settings.set(key, list);
    }
    for key in ["globalSetup", "resolver"] {
        if settings.get(key).is_some_and(is_presets) {
            settings.remove(key);
        }
    }
    if settings.get("testEnvironment").is_some_and(is_presets) {
        settings.set("testEnvironment", Setting::new(Data::Text("jsdom".into()), &place));
    }
    settings.set(KEY, Setting::from_json(&summary, &place));
}
