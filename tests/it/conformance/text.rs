//! What must hold of a migrated project's files, whatever its tests say.

use regex::Regex;
use serde_json::Value;

use super::case::{Case, Files, code_of, packages_needed};

fn matches<'t>(pattern: &str, text: &'t str) -> Vec<&'t str> {
    Regex::new(&format!("(?-u){pattern}")).unwrap().find_iter(text).map(|found| found.as_str()).collect()
}

fn count(pattern: &str, text: &str) -> usize {
    matches(pattern, text).len()
}

/// Nothing was changed, dropped or silenced to make the suite pass.
pub fn assert_honest(case: &Case, before: &Files, after: &Files, runner: &str) {
    for (name, text) in before {
        let is_production = count("^(src|lib)/", name) > 0
            && count(r"(\b|_)(tests?|spec|mocks|snapshots)(\b|_)", name) == 0
            && count(r"\b(jest|vitest|expect)\b", text) == 0;
        if is_production || case.says("unchanged") || case.list("leaves").contains(&name.as_str()) {
            assert_eq!(after.get(name), Some(text), "{name} must stay as it is");
        }
    }
    let assertions = |files| count(r"\b(expect(\.soft)?|assert(\.\w+)?)\(", &code_of(files));
    assert!(assertions(after) >= assertions(before), "an assertion was dropped");
    if case.steps() == ["fix"] {
        let matchers = |files| matches(r"(\.(not|resolves|rejects))*\.to[A-Z]\w*", &code_of(files)).concat();
        assert_eq!(matchers(after), matchers(before), "a matcher was changed");
    }

    let all: String = after.values().map(String::as_str).collect();
    let (from, to) = if runner == "vitest" { ("jest", "vi") } else { ("vi", "jest") };
    let alias = format!(r#"\b{from}\s*=\s*(\{{\s*\.\.\.)?{to}[\s;,]|\b{to} as {from}\b|['"]{from}['"],\s*{to}\)"#);
    let package_needs_alias =
        case.files.iter().any(|(name, text)| name.starts_with("node_modules/") && count(r"\bjest\.", text) > 0);
    assert!(package_needs_alias || count(&alias, &all) == 0, "the old runner's object was aliased, not migrated");
    assert_eq!(count("dangerouslyIgnore|@ts-nocheck", &all), 0, "errors were silenced");
    for text in [case.list("keeps"), case.list("gains")].concat() {
        assert!(all.contains(text), "no file has: {text}");
    }
}

/// A fresh install of the migrated project would have what it needs.
pub fn assert_installable(case: &Case, before: &Files, after: &Files, runner: &str) {
    let manifest: Value = serde_json::from_str(&after["package.json"]).unwrap();
    let script = manifest["scripts"]["test"].as_str().unwrap();
    assert!(count(&format!(r"\b{runner}\b"), script) > 0, "`{script}` does not run {runner}");

    let mut needed = &packages_needed(after) - &packages_needed(before);
    needed.insert(runner.into());
    if runner == "vitest" && case.start() != "vitest" {
        // Only a peer of Vitest, and Yarn installs no peers.
        needed.insert("vite".into());
        if before.values().any(|text| count(r#"collectCoverage['"]?: *true|--coverage"#, text) > 0) {
            needed.insert("@vitest/coverage-v8".into());
        }
    }
    for name in needed {
        let is_listed = ["devDependencies", "dependencies"].iter().any(|list| manifest[list][&name].is_string());
        assert!(is_listed, "{name} is not in package.json");
    }
    let loads_jest_types =
        after.get("tsconfig.json").is_some_and(|it| count(r#"(?u)"types":\s*\[[^\]]*"jest""#, it) > 0);
    assert!(runner == "jest" || !loads_jest_types, "tsconfig.json still loads Jest's types");
}
