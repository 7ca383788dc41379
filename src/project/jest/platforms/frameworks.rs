//! The defaults of Next.js, Nx, and the tools that have a `test` command of their own.

use std::path::Path;

use serde_json::json;

use super::around::Around;
use crate::paths;
use crate::project::config::{Config, Data, Setting, tsconfig};
use crate::project::jest;
use crate::project::jest::defaults::{self, FRAMEWORK_KEY};
use crate::project::jest::merging::merge;

pub(super) fn add(settings: &mut Setting, config: &Config, around: Around, boundary: &Path) {
    recognise_next(settings);
    let Some(framework) = settings.text_of(FRAMEWORK_KEY).map(String::from) else { return };
    let root = jest::root_of(settings, config);
    let mut given = defaults::preset(&framework).unwrap_or_default();
    let options = tsconfig::nearest(&root, boundary).map(|file| tsconfig::compiler_options(&file));
    let first_of = |stem: &str| {
        let files = ["js", "ts", "tsx", "jsx"].map(|extension| format!("{stem}.{extension}"));
        files.iter().filter(|file| root.join(file).is_file()).map(|file| format!("<rootDir>/{file}")).take(1).collect()
    };
    let has_setup = settings.get("setupFilesAfterEnv").is_some();
    match framework.as_str() {
        defaults::REACT_SCRIPTS => {
            given["setupFilesAfterEnv"] = if has_setup { json!([]) } else { first_of("src/setupTests") };
            given["resetMocks"] = around.major(&framework).is_none_or(|major| major >= 4).into();
            if around.declares("react-native-web") {
                given["moduleNameMapper"]["^react-native$"] = "react-native-web".into();
            }
        }
        // It leaves a project's own config alone.
        defaults::KCD_SCRIPTS if config.file.is_some() => return,
        defaults::KCD_SCRIPTS => {
            given["setupFilesAfterEnv"] = first_of("tests/setup-env");
            let is_for_browser = ["react", "preact", "webpack", "rollup"].iter().any(|name| around.declares(name));
            given["testEnvironment"] = if is_for_browser { "jsdom" } else { "node" }.into();
        }
        defaults::NEXT | defaults::NX => {
            for (pattern, targets) in options.iter().flat_map(tsconfig::path_mappings) {
                given["moduleNameMapper"][pattern] = targets.into();
            }
        }
        _ => {}
    }
    let has_base_url = [defaults::NEXT, defaults::REACT_SCRIPTS].contains(&framework.as_str());
    if let Some(base) = options.as_ref().and_then(tsconfig::base_url).filter(|_| has_base_url) {
        given["modulePaths"] = json!([paths::text(&base)]);
    }
    let given = Setting::from_json(&given, settings.at(FRAMEWORK_KEY));
    // A framework's own mappings are tried first, unlike a preset's.
    if let (Some(mut mapper), Some(own)) = (given.get("moduleNameMapper").cloned(), settings.get("moduleNameMapper")) {
        let of_assets = mapper.entries().filter(|(pattern, _)| pattern.starts_with("^.+"));
        mapper.data = Data::Map(
            of_assets.chain(own.entries()).map(|(pattern, target)| (pattern.into(), target.clone())).collect(),
        );
        settings.set("moduleNameMapper", Setting { place: own.place.clone(), ..mapper });
    }
    merge(settings, &given);
}

/// A config that Node had to run names the files of Next.js by their paths, and no longer `next/jest`.
fn recognise_next(settings: &mut Setting) {
    let is_of_next = |entry: &Setting| entry.plugin_name().is_some_and(|name| name.contains("/next/dist/build/"));
    let transformer = settings.get("transform").into_iter().flat_map(Setting::entries).find(|it| is_of_next(it.1));
    let Some(place) = transformer.map(|(_, entry)| entry.place.clone()) else { return };
    settings.set(FRAMEWORK_KEY, Setting::new(Data::Text(defaults::NEXT.into()), &place));
    if let Some(mut mapper) = settings.get("moduleNameMapper").cloned() {
        let own = mapper.entries().filter(|(_, target)| !is_of_next(target));
        mapper.data = Data::Map(own.map(|(pattern, target)| (pattern.into(), target.clone())).collect());
        settings.set("moduleNameMapper", mapper);
    }
}
