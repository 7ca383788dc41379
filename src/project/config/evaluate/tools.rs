//! The helpers that test tools export for configs, so that these can be read where nothing is installed.

use serde_json::json;

use super::value::Value;
use crate::frameworks::Runner;
use crate::project::config::babel;
use crate::project::config::setting::{Place, UNKNOWN_KEYS};
use crate::project::jest::defaults;
use crate::project::jest::platforms::angular;
use crate::project::pattern::with_star_as_group;
use crate::project::{specifier, vitest};
use crate::text::lists;

/// These are modelled here, and never loaded.
const MODELLED: &str = "babel-jest jest-preset-angular jest jest-config @jest/types ts-jest next @nx/jest @nrwl/jest vite vitest path fs \
    url";
const MAX_MERGE_DEPTH: usize = 8;

pub fn module<'a>(name: &str, place: &Place) -> Option<Value<'a>> {
    let name = name.trim_end_matches(".js").trim_end_matches("/index");
    if matches!(name, "@nx/jest/preset" | "@nrwl/jest/preset") {
        let preset = Value::from_json(&json!({ "preset": defaults::NX }), place);
        preset.put("default", Value::from_json(&json!({ "preset": defaults::NX }), place).at(place));
        preset.put("nxPreset", preset.own("default")?.at(place));
        return Some(preset);
    }
    let package = specifier::package_name(name);
    if package == angular::PRESET && name.ends_with("/jest-preset") {
        return Some(Value::from_json(&angular::preset(), place));
    }
    lists(MODELLED, package).then(|| Value::Foreign(if name == "next/jest" { name } else { package }.into()))
}

pub fn member<'a>(way: &str, key: &str, place: &Place) -> Option<Value<'a>> {
    let json = match (way, key) {
        ("jest-config", "defaults") => defaults::of_jest(Runner::Jest.newest()),
        ("ts-jest", "defaults" | "defaultsESM") => ts_jest_preset(false),
        ("ts-jest", "jsWithTs" | "jsWithTsESM" | "jsWithBabel" | "jsWithBabelESM") => {
            ts_jest_preset(key.contains("Ts"))
        }
        (angular::PRESET, "defaults" | "defaultsESM") => angular::preset(),
        (angular::PRESET, "defaultTransformerOptions") => angular::transformer_options(),
        ("ts-jest", "transform") => ts_jest_preset(false)["transform"].take(),
        ("ts-jest", "TS_TRANSFORM_PATTERN" | "ESM_TS_TRANSFORM_PATTERN") => json!(r"^.+\.m?tsx?$"),
        ("vitest", "configDefaults") => {
            json!({ "include": [vitest::VITEST_INCLUDE], "exclude": vitest::VITEST_EXCLUDE, "coverage": { "exclude": [] } })
        }
        ("vitest", "defaultInclude") => json!([vitest::VITEST_INCLUDE]),
        ("vitest", "defaultExclude") => json!(vitest::VITEST_EXCLUDE),
        ("vitest", "coverageConfigDefaults") => json!({ "exclude": [] }),
        _ => return None,
    };
    Some(Value::from_json(&json, place))
}

pub fn call<'a>(way: &str, arguments: &[Value<'a>], place: &Place) -> Option<Value<'a>> {
    match way.rsplit_once('.').unwrap_or((way, "")) {
        (_, "defineConfig" | "defineProject" | "defineWorkspace") => arguments.first().cloned(),
        ("vite" | "vitest" | "jest" | "jest-config", "mergeConfig")
        | ("deepmerge", "")
        | ("webpack-merge", "merge")
            if arguments.len() == 2 =>
        {
            Some(merge(arguments.first()?, arguments.get(1)?, MAX_MERGE_DEPTH))
        }
        ("babel", "env") => Some(match arguments.first() {
            None => Value::text("test"),
            Some(names) => {
                let names = names.slots().unwrap_or_else(|| vec![names.clone().at(place)]);
                Value::Bool(names.iter().any(|name| name.value.to_text().as_deref() == Some("test")))
            }
        }),
        ("babel-jest", "createTransformer") => {
            Some(Value::object([(babel::OPTIONS_KEY.to_string(), arguments.first()?.clone().at(place))]))
        }
        (angular::PRESET, "createCjsPreset" | "createEsmPreset") => {
            let preset = Value::from_json(&angular::preset(), place);
            let (_, entry) = preset.own("transform")?.entries()?.pop()?;
            let options = entry.value.slots()?.pop()?.value;
            arguments.iter().filter_map(Value::entries).flatten().for_each(|(key, slot)| options.put(&key, slot));
            Some(preset)
        }
        ("ts-jest", "pathsToModuleNameMapper") => paths_to_mapper(arguments.first()?, arguments.get(1), place),
        ("ts-jest", name) if name.starts_with("create") && name.ends_with("Preset") => {
            let preset = Value::from_json(&ts_jest_preset(name.contains("JsWithTs")), place);
            let transform = preset.own("transform")?;
            for (pattern, slot) in transform.entries()? {
                let entry = [slot.value].into_iter().chain(arguments.first().cloned());
                transform.put(&pattern, Value::list(entry, place).at(place));
            }
            Some(preset)
        }
        // It returns a function that returns the config; a config that is no function serves as well.
        ("next/jest()", "") => {
            let config = arguments.first().cloned().unwrap_or_else(|| Value::object([]));
            config.put(defaults::FRAMEWORK_KEY, Value::text(defaults::NEXT).at(place));
            Some(config)
        }
        ("@nx/jest" | "@nrwl/jest", "getJestProjects" | "getJestProjectsAsync") => {
            Some(Value::list([Value::text("<rootDir>/*/**/jest.config.{js,ts,cjs,cts,mjs}")], place))
        }
        _ => None,
    }
}

fn ts_jest_preset(with_js: bool) -> serde_json::Value {
    let pattern = if with_js { r"^.+\.[tj]sx?$" } else { r"^.+\.tsx?$" };
    json!({ "transform": { pattern: "ts-jest" } })
}

/// Lists are joined, and objects are merged key by key.
fn merge<'a>(base: &Value<'a>, over: &Value<'a>, depth: usize) -> Value<'a> {
    match (base, over) {
        (Value::List(first), Value::List(second)) => {
            Value::of_slots([&first.borrow()[..], &second.borrow()[..]].concat())
        }
        (Value::Object(_), Value::Object(object)) if depth > 0 => {
            let slots = base.entries().into_iter().flatten().collect();
            let merged = Value::Object(std::rc::Rc::new(super::value::Object {
                slots: std::cell::RefCell::new(slots),
                literal: object.literal.clone(),
            }));
            for (key, mut slot) in over.entries().into_iter().flatten() {
                if let Some(old) = base.own(&key) {
                    slot.value = merge(&old, &slot.value, depth - 1);
                }
                merged.put(&key, slot);
            }
            merged
        }
        // What is unknown may have any key.
        (Value::Foreign(_) | Value::Unknown, Value::Object(object)) if let Some(place) = &object.literal => {
            merge(&Value::object([(UNKNOWN_KEYS.to_string(), Value::Unknown.at(place))]), over, depth)
        }
        _ => over.clone(),
    }
}

fn paths_to_mapper<'a>(paths: &Value<'a>, options: Option<&Value<'a>>, place: &Place) -> Option<Value<'a>> {
    let option = |name| options.and_then(|options| options.own(name));
    let prefix = option("prefix")
        .filter(|prefix| !prefix.is_nullish())
        .map_or(Some(String::new()), |prefix| prefix.to_text())?;
    let separator = if prefix.is_empty() || prefix.ends_with('/') { "" } else { "/" };
    let drops_js = option("useESM").and_then(|flag| flag.truth()) == Some(true);
    let mapper = Value::object([]);
    for (name, targets) in paths.entries()? {
        let targets: Option<Vec<_>> = targets.value.slots()?.iter().map(|target| target.value.to_text()).collect();
        let targets = targets?.into_iter().map(|target| format!("{prefix}{separator}{}", target.replace('*', "$1")));
        let targets = Value::list(targets.map(Value::text), place).at(place);
        let pattern = with_star_as_group(&name);
        if drops_js && name.contains('*') {
            mapper.put(&format!(r"^{pattern}\.js$"), targets.clone());
        }
        mapper.put(&format!("^{pattern}$"), targets);
    }
    if drops_js {
        mapper.put(r"^(\.{1,2}/.*)\.js$", Value::text("$1").at(place));
    }
    Some(mapper)
}
