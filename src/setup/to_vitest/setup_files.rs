//! What runs before the tests: the project's set-up files, and the code that stands in for Jest's options.

use std::collections::BTreeMap;
use std::path::Path;

use super::draft::{Draft, JestSuite, Script, project_name};
use crate::frameworks::Runner;
use crate::needs::Need;
use crate::needs::support::{GLOBAL_JEST, IMPORT_VI, JEST_WORKER_ID};
use crate::paths;
use crate::project::config::evaluate::Surroundings;
use crate::project::config::{Basis, evaluate};
use crate::project::{jest, specifier};
use crate::setup::Trait;
use crate::setup::js::{Js, quoted};
use crate::source::encoding;

pub const SETUP_FILES: &str = "test.setupFiles";
/// What Vitest puts into `process.env`, and Jest does not.
const VITE_VARIABLES: [(&str, &str); 6] =
    [("BASE_URL", "/"), ("MODE", "test"), ("DEV", "1"), ("PROD", ""), ("SSR", "1"), ("TEST", "true")];

/// Meets the needs that concern the config, and lists the set-up files. `setup` is the generated one so far.
pub fn add(old: &JestSuite, needs: &BTreeMap<Need, String>, mut setup: Script, config: &mut Js, draft: &mut Draft) {
    add_variables(old, &mut setup);
    let mut timers = Script::default();
    // Jest fakes the clock after `setupFiles`, so these can keep the real timers for later.
    let has_early_files = !old.settings.items_of("setupFiles").is_empty();
    super::timers::add(old, config, if has_early_files { &mut timers } else { &mut setup });
    if old.settings.is_on("resetModules") {
        setup.import("import { beforeEach, vi } from 'vitest';");
        setup.add("beforeEach(() => {\n  vi.resetModules();\n});");
    }
    let mut own = Vec::new();
    for key in ["setupFiles", "setupTestFrameworkScriptFile", "setupFilesAfterEnv"] {
        for entry in old.settings.texts_of(key) {
            match old.own_file(entry) {
                Some(file) if key == "setupFiles" && exports_function(old, &file) => {
                    let mut caller = Script::default();
                    caller.import(format!("import setUp from {};", quoted(&paths::dotted(old.home, &file))));
                    caller.add("// Jest called the function that this file exports.\nawait setUp();");
                    own.push(format!("./{}", draft.add_script(script_names(old, "async-setup"), caller)));
                }
                Some(file) => own.push(paths::dotted(old.home, &file)),
                None => own.extend(package_entry(old, entry, config, &mut setup, draft)),
            }
        }
        if !timers.is_empty() {
            own.push(format!("./{}", draft.add_script(script_names(old, "fake-timers"), std::mem::take(&mut timers))));
        }
    }
    let mut files = Vec::new();
    for (need, rule) in needs {
        if matches!(need, Need::Option { .. } | Need::ListItem { .. }) {
            draft.credits.push((None, rule.clone()));
        }
        match need {
            Need::Option { key, value } => _ = config.entry(key, Js::code(value)),
            Need::ListItem { key, value } if key != SETUP_FILES => config.push(key, Js::code(value)),
            Need::ListItem { value, .. } => own.insert(0, value.trim_matches('\'').into()),
            Need::ConfigCode { code } => draft.head.add(code),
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
    add_serializers(old, &mut setup, config);
    if !setup.is_empty() {
        let name = draft.add_script(script_names(old, "setup"), setup);
        let of_code = needs.iter().filter(|(need, _)| matches!(need, Need::SetupCode { .. }));
        draft.credits.extend(of_code.map(|(_, rule)| (Some(name.clone()), rule.clone())));
        files.push(format!("./{name}"));
    }
    files.extend(own);
    if files.len() > 1 {
        config.set("test.sequence.setupFiles", "list");
    }
    files.into_iter().for_each(|file| config.push(SETUP_FILES, file));
}

/// What takes the place of a package in `setupFiles`, if anything.
fn package_entry(
    old: &JestSuite,
    entry: &str,
    config: &mut Js,
    setup: &mut Script,
    draft: &mut Draft,
) -> Option<String> {
    let name = specifier::package_name(jest::specifier(entry));
    let libraries = &old.layout.libraries;
    let twin = libraries.twin(jest::specifier(entry), Runner::Vitest, || old.version_of(name).map(|(major, _)| major));
    if twin.is_some() || libraries.is(name, "built-into-vitest") {
        libraries.swap(name, twin).into_iter().for_each(|need| draft.need(need));
        return twin.map(String::from);
    }
    if libraries.is(name, "needs-globals") {
        config.set("test.globals", true);
    } else if old.layout.modules.find(&old.options.root, &jest::with_root(entry, &old.options.root)).is_some() {
        // What an installed package expects is read from its code, along with the tests.
        return Some(old.outcome.gaps.setup_entries.get(entry).cloned().unwrap_or_else(|| entry_of(old, entry)));
    } else if name.contains("jest") {
        setup.import(IMPORT_VI);
        setup.add(GLOBAL_JEST);
        config.set("test.globals", true);
    }
    Some(entry_of(old, entry))
}

/// Jest takes all of a module's exports for the serializer, and Vitest only its default export.
fn add_serializers(old: &JestSuite, setup: &mut Script, config: &mut Js) {
    let mut count = 0;
    for serializer in old.settings.texts_of("snapshotSerializers") {
        let entry = entry_of(old, serializer);
        let text = old.layout.modules.find(old.home, &entry).map(|file| encoding::text_of(&file)).unwrap_or_default();
        let is_es_module = text.contains("__esModule") || text.lines().any(|line| line.starts_with("export "));
        let is_whole = ["module.exports =", "export =", "export default {"].iter().any(|it| text.contains(it));
        if is_whole || !is_es_module {
            config.push("test.snapshotSerializers", entry);
            continue;
        }
        count += 1;
        let name = if count == 1 { "serializer".into() } else { format!("serializer{count}") };
        setup.import(format!("import * as {name} from {};", quoted(&entry)));
        setup.import("import { expect } from 'vitest';");
        setup.add(format!("expect.addSnapshotSerializer({{ ...{name} }});"));
    }
}

/// From version 28 Jest calls and awaits a function that one of `setupFiles` has as its `module.exports`.
fn exports_function(old: &JestSuite, file: &Path) -> bool {
    let surroundings = Surroundings { cwd: old.home, boundary: file, variables: &[] };
    old.suite.version >= 28
        && encoding::text_of(file).contains("module.exports")
        && evaluate::exports_function(file, surroundings)
}

/// How the new config names a module that the old one names.
pub fn entry_of(old: &JestSuite, entry: &str) -> String {
    let spelled = jest::with_root(entry, &old.options.root);
    let is_path = specifier::is_path(&spelled);
    let file = old.own_file(entry).or(is_path.then(|| old.options.path(entry)));
    // The path of an installed file can hold its version, and its name does not.
    let resolved = |specifier| old.layout.modules.find(old.home, specifier);
    let name = jest::specifier(&spelled);
    if name != spelled && resolved(name).is_some_and(|named| Some(named) == resolved(&spelled)) {
        return name.into();
    }
    file.map_or(spelled, |file| paths::dotted(old.home, &file))
}

/// Names for a generated script, less those of the project's own files.
pub fn script_names<'s>(old: &'s JestSuite, purpose: &'s str) -> impl Iterator<Item = String> + 's {
    let words = [old.config.variant.clone(), project_name(old.settings).filter(|_| old.config.has_projects())];
    let word = |name: String| name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "-");
    let numbers = (2..).map(|count: u32| count.to_string());
    let middles = words.into_iter().flatten().map(word).chain(numbers).map(|middle| middle + ".");
    let record = old.layout.progress.get(old.home);
    let names = [String::new()].into_iter().chain(middles).map(move |middle| format!("vitest.{middle}{purpose}.mjs"));
    let is_for_strays = old.config.basis == Basis::Strays;
    let is_generated = move |name: &String| record.is_some_and(|record| record.generated.contains_key(name));
    names.filter(move |name| is_for_strays || !old.home.join(name).exists() || is_generated(name))
}

fn add_variables(old: &JestSuite, setup: &mut Script) {
    let read = VITE_VARIABLES.iter().filter(|(name, _)| old.outcome.has(&Trait::ReadsEnv((*name).into())));
    let lines: Vec<_> =
        read.map(|(name, value)| format!("if (process.env.{name} === '{value}') delete process.env.{name};")).collect();
    if !lines.is_empty() {
        setup.add(format!("// Vitest's own, which the code would mistake for a setting.\n{}", lines.join("\n")));
    }
    const WORKER: &str = "JEST_WORKER_ID";
    let is_rewritten = |file| old.outcome.moved.contains(file) || old.suite.setup_files.contains(file);
    let mut others = old.outcome.loaded.iter().filter(|file| !is_rewritten(file));
    if old.outcome.has(&Trait::ReadsEnv(WORKER.into())) && others.any(|file| encoding::text_of(file).contains(WORKER)) {
        setup.add(JEST_WORKER_ID);
    }
}
