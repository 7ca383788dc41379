//! The environment that tests run in.

use regex::Regex;

use super::draft::{Draft, JestSuite};
use crate::paths::dotted;
use crate::project::config::jest;
use crate::project::config::setting::Setting;
use crate::project::script::flags;
use crate::runners::Runner;
use crate::runners::environments::{HIDDEN_BY_JSDOM, REPLACED_BY_JSDOM};
use crate::setup::Trait;
use crate::setup::js::Js;
use crate::source::encoding;
use crate::text::lists;

const JSDOM_OPTIONS: &str =
    "url html userAgent referrer contentType pretendToBeVisual runScripts resources storageQuota";

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let stated = old.options.texts("testEnvironment").pop().unwrap_or("node");
    let own = jest::environment(stated).map_or_else(|| stand_in(old, stated, draft), |it| it.name);
    if own != "node" {
        config.set("test.environment", own);
    }
    let flags: Vec<_> =
        old.config.calls.iter().flat_map(|(_, call)| flags::parse(&call.arguments, Runner::Jest)).collect();
    let of_flags = flags.iter().filter(|flag| flag.name == "testEnvironment").filter_map(flags::Flag::value);
    let of_files = old
        .outcome
        .traits
        .iter()
        .filter_map(|found| if let Trait::Environment(name) = found { Some(name.as_str()) } else { None });
    let packages: Vec<_> =
        of_flags.chain(of_files).chain([own]).filter_map(|name| jest::environment(name)?.vitest_package).collect();
    draft.packages.extend(&packages);
    let given = old.settings.get("testEnvironmentOptions").into_iter().flat_map(Setting::entries);
    for (section, _) in
        [("jsdom", "jsdom"), ("happyDOM", "happy-dom")].iter().filter(|(_, name)| packages.contains(name))
    {
        let url = old.settings.text_of("testEnvironmentOptions.url").or(old.settings.text_of("testURL"));
        config.set(&format!("test.environmentOptions.{section}.url"), url.unwrap_or("http://localhost/"));
    }
    for (key, value) in given.filter(|(key, _)| !lists("customExportConditions globalsCleanup url", key)) {
        if packages.contains(&"jsdom") && lists(JSDOM_OPTIONS, key) {
            config.set(&format!("test.environmentOptions.jsdom.{key}"), value);
        } else {
            let message = format!("The environment option `{key}` was not carried over");
            draft.dropped(&value.place, message, "If tests depend on it, set the same up in a set-up file.");
        }
    }
}

/// The environment that one of the project's own is built on.
fn stand_in(old: &JestSuite, stated: &str, draft: &mut Draft) -> &'static str {
    let file = jest::own_file(stated, &old.options.root);
    let text = file.as_ref().and_then(|file| encoding::read(file).ok()).unwrap_or_default().text;
    let name = file.map_or(stated.into(), |file| dotted(old.home, &file));
    let place = old.settings.at("testEnvironment");
    if only_restores_node_globals(&text) {
        let message =
            format!("The environment `{name}` only gives back globals of Node's, which Vitest never takes away");
        draft.dropped(place, message, "Delete its file.");
    } else {
        draft.unsupported(
            place,
            format!("Vitest cannot use the Jest environment `{name}`"),
            "Move what it adds into a set-up file, or write it as a Vitest environment: https://vitest.dev/guide/environment",
        );
    }
    if stated.contains("jsdom") || text.contains("jsdom") { "jsdom" } else { "node" }
}

/// Whether all that the class does with `this` is to set such globals, and not to functions or objects of its own.
fn only_restores_node_globals(code: &str) -> bool {
    let Ok(uses) = Regex::new(
        r"\bthis\.(?:global\.(\w+)(?:\s*(?:\?\?|\|\|)?=\s*(?:require\([^)]*\)\.)?[\w.]+;?\s*\n|\s*(?:===?|\))))?",
    ) else {
        return false;
    };
    let names: Vec<_> = uses.captures_iter(code).map(|found| found.get(1).map_or("", |name| name.as_str())).collect();
    let has_hooks = ["handleTestEvent", "process.env", "exportConditions"].iter().any(|word| code.contains(word));
    !names.is_empty()
        && !has_hooks
        && names.iter().all(|name| lists(HIDDEN_BY_JSDOM, name) || lists(REPLACED_BY_JSDOM, name))
}
