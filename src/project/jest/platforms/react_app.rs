//! The tools that change Create React App's Jest config without ejecting: CRACO and react-app-rewired.

use std::path::Path;

use serde_json::json;

use super::around::Around;
use crate::paths;
use crate::project::config::babel::OPTIONS_KEY;
use crate::project::config::evaluate::{result_of, settings_in};
use crate::project::config::{Config, Data, Setting, UNKNOWN_KEYS, tsconfig};
use crate::project::jest::defaults::{FRAMEWORK_KEY, REACT_SCRIPTS};
use crate::project::pattern::escape;

pub(super) fn rewire(settings: &mut Setting, config: &Config, around: Around, boundary: &Path) {
    if settings.text_of(FRAMEWORK_KEY) != Some(REACT_SCRIPTS) {
        return;
    }
    let is_config = |name: &String| {
        (around.declares("@craco/craco") && (name.starts_with("craco.config.") || name.starts_with(".cracorc")))
            || (around.declares("react-app-rewired") && name == "config-overrides.js")
    };
    let Some(file) = paths::names_in(&config.home).into_iter().find(is_config).map(|name| config.home.join(name))
    else {
        return;
    };
    let Some(tool) = settings_in(&file, boundary) else { return };
    let key = if paths::name(&file).contains("craco") { "jest.configure" } else { "jest" };
    match tool.find(key) {
        Some(own) if own.is_map() => add_deeply(settings, own),
        Some(function) => {
            let context = json!({ "env": "test", "rootDir": paths::text(&config.home) });
            let mut given = settings.to_json();
            for list in ["setupFiles", "transformIgnorePatterns", "snapshotSerializers", "modulePaths"] {
                if given[list].is_null() {
                    given[list] = if list.ends_with("Patterns") { json!(["/node_modules/"]) } else { json!([]) };
                }
            }
            match result_of(&file, boundary, key, &[given, context]).filter(Setting::is_map) {
                Some(changed) => *settings = changed,
                None => settings.set(UNKNOWN_KEYS, Setting::new(Data::Unknown, &function.place)),
            }
        }
        None => {}
    }
    tool.get("babel").into_iter().for_each(|babel| settings.set(OPTIONS_KEY, babel.clone()));
    for plugin in tool.items_of("plugins").iter().filter_map(|plugin| plugin.get("options")) {
        add_aliases(settings, plugin, &config.home);
    }
}

/// As CRACO merges: lists are joined, and objects are merged key by key.
fn add_deeply(settings: &mut Setting, more: &Setting) {
    for (key, value) in more.entries() {
        let mut merged = settings.get(key).unwrap_or(value).clone();
        match (settings.get(key).map(|own| &own.data), &value.data) {
            (Some(Data::Map(_)), Data::Map(_)) => add_deeply(&mut merged, value),
            (Some(Data::List(own)), Data::List(items)) => merged.data = Data::List([&own[..], &items[..]].concat()),
            _ => merged = value.clone(),
        }
        settings.set(key, merged);
    }
}

/// The options of craco-alias and react-app-alias.
fn add_aliases(settings: &mut Setting, options: &Setting, home: &Path) {
    let mut mapper = json!({});
    let named = options.text_of("tsConfigPath").or(options.text_of("jsConfigPath")).or(options.text_of("tsconfig"));
    let usual =
        options.text_of("source").filter(|source| source.ends_with("config")).map(|name| format!("{name}.json"));
    if let Some(file) = named.map(String::from).or(usual) {
        for (pattern, targets) in tsconfig::path_mappings(&tsconfig::compiler_options(&paths::join(home, file))) {
            mapper[pattern] = targets.into();
        }
    }
    let base = paths::join(home, options.text_of("baseUrl").unwrap_or_default());
    for (name, target) in options.get("aliases").into_iter().flat_map(Setting::entries) {
        if let Some(target) = target.as_text() {
            mapper[format!("^{}(/.*)?$", escape(name))] =
                format!("{}$1", paths::text(&paths::join(&base, target))).into();
        }
    }
    add_deeply(settings, &Setting::from_json(&json!({ "moduleNameMapper": mapper }), &options.place));
}
