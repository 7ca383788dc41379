//! `globalSetup` and `globalTeardown`, which Vitest takes from one file.

use super::draft::{Draft, JestSuite, Script};
use super::setup_files::{entry_of, script_names};
use crate::setup::js::{Js, quoted};
use crate::source::encoding;

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let entry = |key| old.settings.text_of(key).map(|entry| entry_of(old, entry));
    let text_of = |key| Some(encoding::read(&old.own_file(old.settings.text_of(key)?)?).ok()?.text);
    for key in ["globalSetup", "globalTeardown"] {
        if text_of(key).is_some_and(|text| text.contains("globalConfig.") || text.contains("projectConfig.")) {
            let message = format!("The `{key}` function reads Jest's config, which Vitest does not pass to it");
            let help = "Vitest passes its `TestProject`: read the values from `project.config`.";
            draft.unsupported(old.settings.at(key), message, help);
        }
    }
    let mut script = Script::default();
    match (entry("globalSetup"), entry("globalTeardown")) {
        (None, None) => return,
        // Vitest takes what `setup` returns for a teardown function.
        (Some(setup), None) if text_of("globalSetup").is_some_and(|text| !text.contains("return ")) => {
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
    let name = draft.add_script(script_names(old, "global-setup"), script);
    config.push("test.globalSetup", format!("./{name}"));
}
