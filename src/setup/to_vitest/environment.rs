//! The environment that tests run in.

use super::draft::{Draft, JestSuite};
use crate::frameworks::Runner;
use crate::project::config::Setting;
use crate::project::jest;
use crate::project::script::flags;
use crate::setup::Trait;
use crate::setup::js::Js;
use crate::text::lists;

const JSDOM_OPTIONS: &str =
    "url html userAgent referrer contentType pretendToBeVisual runScripts resources storageQuota";

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let stated = old.options.texts("testEnvironment").pop().unwrap_or("node");
    let own = jest::environment(stated)
        .map_or_else(|| super::custom_environment::add(old, stated, config, draft), |it| &it.name);
    if own != "node" {
        config.set("test.environment", own);
    }
    let flags: Vec<_> =
        old.config.calls.iter().flat_map(|(_, call)| flags::parse(&call.arguments, Runner::Jest)).collect();
    let of_flags = flags.iter().filter(|flag| flag.name == "testEnvironment").filter_map(flags::Flag::value);
    let traits = old.outcome.traits.iter();
    let of_files = traits.filter_map(|it| if let Trait::Environment(name) = it { Some(name.as_str()) } else { None });
    let packages: Vec<_> = of_flags
        .chain(of_files)
        .chain([own])
        .filter_map(|name| jest::environment(name)?.vitest_package.as_deref())
        .collect();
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
