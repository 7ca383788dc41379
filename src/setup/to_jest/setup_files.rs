//! What runs before the tests, and what the rewritten files ask of the config.

use super::draft::{Draft, VitestSuite};
use super::options::add_mapping;
use crate::embedded::snippet;
use crate::frameworks::Runner;
use crate::libraries::package_name;
use crate::needs::Need;
use crate::paths;
use crate::project::vitest::support::{self, Replacement};
use crate::project::{jest, vitest};
use crate::setup::js::{Js, quoted};

const SETUP_FILES: &str = "setupFilesAfterEnv";

/// `stem` sets this suite's generated files apart from those of the others in its folder.
pub fn add(old: &VitestSuite, stem: &str, config: &mut Js, draft: &mut Draft) {
    let mut blocks: Vec<String> = Vec::new();
    let generated = format!("{stem}.generated-setup.cjs");
    for (need, rule) in &old.needs {
        match need {
            Need::Option { key, value } => match key.strip_prefix("moduleNameMapper.") {
                Some(pattern) => add_mapping(config, pattern, Js::code(value)),
                None => _ = config.entry(key, Js::code(value)),
            },
            Need::ListItem { key, value } => config.push(key, Js::code(value)),
            Need::SetupCode { imports, code } => {
                blocks.extend(imports.iter().chain([code]).cloned());
                draft.credits.push((old.suite.home.join(&generated), rule.clone()));
            }
            Need::SupportFile { name, text, setup } => {
                draft.files.entry(old.suite.home.join(name)).or_insert((text.clone(), rule.clone()));
                if *setup {
                    config.push(SETUP_FILES, old.location(&old.suite.home.join(name)));
                }
            }
            _ => _ = draft.needs.insert(need.clone()),
        }
    }
    let retries = old.option("retry").and_then(|retry| retry.get("count").unwrap_or(retry).as_number());
    blocks.extend(retries.filter(|count| *count > 0.0).map(|count| format!("jest.retryTimes({count});")));
    if !blocks.is_empty() {
        config.push(SETUP_FILES, draft.add_file(old, &generated, &(blocks.join("\n\n") + "\n")));
    }
    for entry in old.suite.settings.texts_of("test.setupFiles") {
        if old.suite.setup_packages.iter().any(|name| name == entry) {
            add_package(old, entry, config, draft);
            continue;
        }
        let file = jest::own_file(entry, old.root()).unwrap_or_else(|| paths::join(old.root(), entry));
        let Some(replacements) = support::replacements(&file) else {
            config.push(SETUP_FILES, old.location(&file));
            continue;
        };
        for replacement in replacements {
            match replacement {
                Replacement::Nothing => {}
                Replacement::SetupPackage(name) => add_package(old, &name, config, draft),
                Replacement::Switch(key) => config.set(key, true),
            }
        }
    }
    for entry in old.suite.settings.texts_of("test.snapshotSerializers") {
        let file = jest::own_file(entry, old.root());
        config.push("snapshotSerializers", file.map_or(entry.into(), |file| old.location(&file)));
    }
}

fn add_package(old: &VitestSuite, entry: &str, config: &mut Js, draft: &mut Draft) {
    let twin = old.libraries.twin(entry, Runner::Jest, || None);
    config.push(SETUP_FILES, twin.unwrap_or(entry));
    draft.needs.extend(twin.into_iter().flat_map(|_| old.libraries.swap(package_name(entry), twin)));
}

/// A Vitest file may export `setup` and `teardown`, or return its teardown. Jest wants one function for each.
pub fn add_global_setup(old: &VitestSuite, stem: &str, config: &mut Js, draft: &mut Draft) {
    let spelled = |entry: &str| {
        let file = vitest::own_file(entry, old.root());
        file.map_or(entry.into(), |file| paths::dotted(&old.suite.home, &file))
    };
    let entries = old.suite.settings.texts_of("test.globalSetup");
    if entries.is_empty() {
        return;
    }
    let loads: Vec<String> = entries.into_iter().map(|entry| format!("require({})", quoted(&spelled(entry)))).collect();
    let setup = snippet!("jest-global-setup.txt").replace("{loads}", &loads.join(", ")) + "\n";
    let teardown =
        "module.exports = async () => {\n  for (const teardown of globalThis.teardowns) await teardown?.();\n};\n";
    config.set("globalSetup", draft.add_file(old, &format!("{stem}.global-setup.cjs"), &setup));
    config.set("globalTeardown", draft.add_file(old, &format!("{stem}.global-teardown.cjs"), teardown));
}
