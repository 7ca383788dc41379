//! What runs before the tests: the project's set-up files, and the code that stands in for Jest's options.

use std::collections::BTreeMap;
use std::path::Path;

use super::draft::{Draft, Script, Source};
use super::libraries;
use crate::needs::Need;
use crate::needs::support::IMPORT_VI;
use crate::paths;
use crate::project::config::evaluate::{self, Surroundings};
use crate::project::config::jest;
use crate::project::config::setting::Setting;
use crate::project::specifier;
use crate::setup::Trait;
use crate::setup::code::{Js, quoted};
use crate::source::encoding;

pub const SETUP_FILES: &str = "test.setupFiles";
/// What Vitest puts into `process.env`, and Jest does not.
const VITE_VARIABLES: [(&str, &str); 6] =
    [("BASE_URL", "/"), ("MODE", "test"), ("DEV", "1"), ("PROD", ""), ("SSR", "1"), ("TEST", "true")];
const LEGACY_TIMERS: [&str; 6] =
    ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "setImmediate", "clearImmediate"];
const OTHER_TIMERS: [&str; 3] = ["Date", "hrtime", "performance"];

/// Meets the needs that concern the config, and lists the set-up files. `setup` is the generated one so far.
pub fn add(source: &Source, needs: &BTreeMap<Need, String>, mut setup: Script, config: &mut Js, draft: &mut Draft) {
    add_variables(source, &mut setup);
    let mut timers = Script::default();
    // Jest fakes the clock after `setupFiles`, so these can keep the real timers for later.
    let has_early_files = !source.settings.items_of("setupFiles").is_empty();
    add_timers(source, config, if has_early_files { &mut timers } else { &mut setup });
    if source.settings.is_on("resetModules") {
        setup.import("import { beforeEach, vi } from 'vitest';");
        setup.add("beforeEach(() => {\n  vi.resetModules();\n});");
    }
    let mut own = Vec::new();
    for key in ["setupFiles", "setupTestFrameworkScriptFile", "setupFilesAfterEnv"] {
        for entry in source.settings.texts_of(key) {
            match jest::own_file(entry, &source.options.root) {
                Some(file) if key == "setupFiles" && exports_function(source, &file) => {
                    let mut caller = Script::default();
                    caller.import(format!("import setUp from {};", quoted(&paths::dotted(source.home, &file))));
                    caller.add("// Jest called the function that this file exports.\nawait setUp();");
                    own.push(format!("./{}", draft.add_script(script_names(source, "async-setup"), caller)));
                }
                Some(file) => own.push(paths::dotted(source.home, &file)),
                None => own.extend(libraries::setup_entry(source, entry, config, &mut setup, draft)),
            }
        }
        if !timers.is_empty() {
            own.push(format!(
                "./{}",
                draft.add_script(script_names(source, "fake-timers"), std::mem::take(&mut timers))
            ));
        }
    }
    let mut files = Vec::new();
    for (need, rule) in needs {
        if matches!(need, Need::Option { .. } | Need::ListItem { .. }) {
            draft.credits.push((None, rule.clone()));
        }
        match need {
            Need::Option { key, value } => {
                config.entry(key, Js::code(value));
            }
            Need::ListItem { key, value } if key != SETUP_FILES => config.push(key, Js::code(value)),
            Need::ListItem { value, .. } => own.insert(0, value.trim_matches('\'').into()),
            Need::SetupCode { imports, code } => {
                imports.iter().for_each(|import| setup.import(import));
                setup.add(code);
            }
            _ => {
                if let Need::SupportFile { name, setup: true, .. } = need {
                    files.push(format!("./{name}"));
                }
                draft.needs.insert(need.clone(), rule.clone());
            }
        }
    }
    if !setup.is_empty() {
        let name = draft.add_script(script_names(source, "setup"), setup);
        let of_code = needs.iter().filter(|(need, _)| matches!(need, Need::SetupCode { .. }));
        draft.credits.extend(of_code.map(|(_, rule)| (Some(name.clone()), rule.clone())));
        files.push(format!("./{name}"));
    }
    files.extend(own);
    if files.len() > 1 {
        config.set("test.sequence.setupFiles", "list");
    }
    files.into_iter().for_each(|file| config.push(SETUP_FILES, file));
    for serializer in source.settings.texts_of("snapshotSerializers") {
        config.push("test.snapshotSerializers", entry_of(source, serializer));
    }
}

/// From version 28 Jest calls and awaits a function that one of `setupFiles` has as its `module.exports`.
fn exports_function(source: &Source, file: &Path) -> bool {
    let surroundings = Surroundings { cwd: source.home, boundary: file, variables: &[] };
    source.suite.version >= 28
        && encoding::text_of(file).contains("module.exports")
        && evaluate::exports_function(file, surroundings)
}

/// How the new config names a module that the old one names.
pub fn entry_of(source: &Source, entry: &str) -> String {
    let spelled = jest::with_root(entry, &source.options.root);
    let is_path = specifier::is_path(&spelled);
    let file = jest::own_file(entry, &source.options.root).or(is_path.then(|| source.options.path(entry)));
    // The path of an installed file can hold its version, and its name does not.
    let resolved = |specifier| specifier::resolve_module(source.home, specifier);
    let name = jest::specifier(&spelled);
    if name != spelled && resolved(name).is_some_and(|named| Some(named) == resolved(&spelled)) {
        return name.into();
    }
    file.map_or(spelled, |file| paths::dotted(source.home, &file))
}

/// Names for a generated script, less those of the project's own files.
fn script_names<'s>(source: &'s Source, purpose: &'s str) -> impl Iterator<Item = String> + 's {
    let words = [
        source.config.variant.clone(),
        super::convert::project_name(source.settings).filter(|_| source.config.has_projects()),
    ];
    let word = |name: String| name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "-");
    let middles = words
        .into_iter()
        .flatten()
        .map(word)
        .chain((2..).map(|count: u32| count.to_string()))
        .map(|middle| middle + ".");
    let record = source.layout.progress.get(source.home);
    let names = [String::new()].into_iter().chain(middles).map(move |middle| format!("vitest.{middle}{purpose}.mjs"));
    let is_for_strays = source.config.basis == crate::project::config::Basis::Strays;
    names.filter(move |name| {
        is_for_strays
            || !source.home.join(name).exists()
            || record.is_some_and(|record| record.generated.contains_key(name))
    })
}

fn add_variables(source: &Source, setup: &mut Script) {
    let read = VITE_VARIABLES.iter().filter(|(name, _)| source.has(&Trait::ReadsEnv((*name).into())));
    let lines: Vec<_> =
        read.map(|(name, value)| format!("if (process.env.{name} === '{value}') delete process.env.{name};")).collect();
    if !lines.is_empty() {
        setup.add(format!("// Vitest's own, which the code would mistake for a setting.\n{}", lines.join("\n")));
    }
    const WORKER: &str = "JEST_WORKER_ID";
    let is_rewritten = |file| source.outcome.moved.contains(file) || source.suite.setup_files.contains(file);
    let mut others = source.outcome.loaded.iter().filter(|file| !is_rewritten(file));
    if source.has(&Trait::ReadsEnv(WORKER.into())) && others.any(|file| encoding::text_of(file).contains(WORKER)) {
        setup.add(format!("// The code under test reads this.\nprocess.env.{WORKER} = process.env.VITEST_POOL_ID;"));
    }
}

fn add_timers(source: &Source, config: &mut Js, setup: &mut Script) {
    let settings = source.settings;
    let mode = settings.text_of("timers").unwrap_or("real");
    if settings.is_on("fakeTimers.enableGlobally") || mode != "real" {
        setup.import(IMPORT_VI);
        setup.add("vi.useFakeTimers();");
    }
    // Vitest leaves these two alone unless it is asked.
    let spared: Vec<_> = settings
        .texts_of("fakeTimers.doNotFake")
        .into_iter()
        .filter(|name| !["nextTick", "queueMicrotask"].contains(name))
        .collect();
    if settings.is_on("fakeTimers.legacyFakeTimers")
        || mode == "legacy"
        || (mode == "fake" && source.suite.version < 27)
    {
        config.set("test.fakeTimers.toFake", Js::list(LEGACY_TIMERS));
    } else if !spared.is_empty() && source.layout.target_version >= 5 {
        config.set("test.fakeTimers.toNotFake", Js::list(settings.texts_of("fakeTimers.doNotFake")));
        config.push("test.fakeTimers.toNotFake", "nextTick");
    } else if !spared.is_empty() {
        config.set(
            "test.fakeTimers.toFake",
            Js::list(LEGACY_TIMERS.into_iter().chain(OTHER_TIMERS).filter(|name| !spared.contains(name))),
        );
    }
    let number = |key| settings.find(key).and_then(Setting::as_number);
    if settings.is_on("fakeTimers.advanceTimers") || number("fakeTimers.advanceTimers").is_some() {
        config.set("test.fakeTimers.shouldAdvanceTime", true);
    }
    for (from, to) in [
        ("fakeTimers.advanceTimers", "advanceTimeDelta"),
        ("fakeTimers.timerLimit", "loopLimit"),
        ("fakeTimers.now", "now"),
    ] {
        number(from).into_iter().for_each(|value| config.set(&format!("test.fakeTimers.{to}"), value));
    }
}

pub fn add_global_setup(source: &Source, config: &mut Js, draft: &mut Draft) {
    let entry = |key| source.settings.text_of(key).map(|entry| entry_of(source, entry));
    let text_of = |key| {
        source
            .settings
            .text_of(key)
            .and_then(|entry| encoding::read(&jest::own_file(entry, &source.options.root)?).ok())
    };
    for key in ["globalSetup", "globalTeardown"] {
        if text_of(key)
            .is_some_and(|file| ["globalConfig.", "projectConfig."].iter().any(|use_| file.text.contains(use_)))
        {
            let message = format!("The `{key}` function reads Jest's config, which Vitest does not pass to it");
            draft.unsupported(
                source.settings.at(key),
                message,
                "Vitest passes its `TestProject`: read the values from `project.config`.",
            );
        }
    }
    let mut script = Script::default();
    match (entry("globalSetup"), entry("globalTeardown")) {
        (None, None) => return,
        // Vitest takes what `setup` returns for a teardown function.
        (Some(setup), None) if text_of("globalSetup").is_some_and(|file| !file.text.contains("return ")) => {
            return config.push("test.globalSetup", setup);
        }
        (Some(setup), None) => {
            script.import(format!("import start from {};", quoted(&setup)));
            script.add("export async function setup() {\n  await start();\n}");
        }
        (setup, teardown) => {
            let exports = [("setup", setup), ("teardown", teardown)].into_iter();
            let lines = exports
                .filter_map(|(name, entry)| Some(format!("export {{ default as {name} }} from {};", quoted(&entry?))));
            script.add(lines.collect::<Vec<_>>().join("\n"));
        }
    }
    let name = draft.add_script(script_names(source, "global-setup"), script);
    config.push("test.globalSetup", format!("./{name}"));
}
