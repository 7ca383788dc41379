//! The pages on rules say what the binary does, and leave nothing out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;
use serde_json::Value;

use super::{migrate, with_rules};
use crate::support::Project;

const GUIDE: &str = include_str!("../../../docs/writing-rules.md");
const REFERENCE: &str = include_str!("../../../docs/rule-reference.md");

#[test]
fn every_rule_in_the_guide_passes_its_own_examples() {
    let blocks: Vec<&str> = GUIDE.split("```").filter_map(|block| block.strip_prefix("yaml")).collect();
    let project = Project::new().file("team/guide.yml", blocks.join("---"));
    let test = |id: &str| project.mockmod(&["rules", "--rules", "team", "--test", id]);
    for id in blocks.iter().flat_map(|block| block.lines()).filter_map(|line| line.strip_prefix("id: ")) {
        let run = test(id).exits(0);
        assert!(!run.stdout.starts_with("0 of"), "`{id}` has no example");
        assert_eq!(run.stderr, "");
    }
    project.write("team/guide.yml", blocks[0].replace("setSystemTime(0)", "setSystemTime(1)"));
    test("team-mock-clock").exits(1);
}

#[test]
fn the_reference_has_every_key_and_value_that_the_binary_takes() {
    let fact = |fact: &str| format!("on: {{ file: true }}\nwhere: {{ $FILE: {{ {fact} }} }}");
    for (heading, rule) in [
        ("", "unknown: 1".into()),
        ("Keys", "set: unknown".into()),
        ("Keys", "stage: unknown".into()),
        ("Keys", "report: unknown".into()),
        ("Keys", "imports: [unknown: 1]".into()),
        ("Conditions", "when: { unknown: 1 }".into()),
        ("Conditions", "when: { role: [unknown] }".into()),
        ("Triggers", "on: { unknown: 1 }".into()),
        ("Triggers", "on: { declaration: [unknown] }".into()),
        ("Facts", fact("unknown: 1")),
        ("Facts", fact("code-uses: { unknown: 1 }")),
        ("Facts", fact("has: { unknown: 1 }")),
        ("Values of `is`", fact("is: unknown")),
        ("Values of `position`", fact("position: unknown")),
        ("Values of `suite`", fact("suite: unknown")),
        ("Edits", "edits: [unknown: 1]".into()),
        ("Needs", "needs: [unknown: 1]".into()),
        ("Mends", "mends: [unknown: 1]".into()),
        ("Mends", "mends: [fact: unknown]".into()),
        ("Examples", "examples: [unknown: 1]".into()),
        ("ast-grep's keys", "severity: unknown".into()),
        ("Packages", "packages: { a: { unknown: 1 } }".into()),
    ] {
        let error = migrate(&with_rules(&rule, "")).exits(2).stderr;
        let (_, known) = error.split_once("expected one of").unwrap_or_else(|| panic!("{error}"));
        assert_listed(heading, found(r"([\w-]+)", known.split(" at line").next().unwrap()));
    }
}

#[test]
fn the_reference_has_every_given_variable_import_and_support() {
    let given = found(r#"const GIVEN: &str =\s+"([^"]+)""#, &read("src/rules/found.rs")).concat();
    assert_listed("Given variables", given.split_whitespace().map(|name| format!("${name}")).collect());
    let globals = found(r"const SAME_EXPORTS[^=]+=([^;]+)", &read("src/actions/jest_to_vitest/api.rs")).concat();
    let types = ["stubs", "waiting", "mocks"].map(|name| read(format!("support/jest/jest.{name}.d.cts"))).concat();
    for names in [found(r"(\w+)", &globals), found(r"function (\w+)", &types)] {
        assert_listed("Templates", names.iter().map(|name| format!("${name}")).collect());
    }
    assert_listed("Needs", found(r#""([\w-]+)" => Some"#, &read("src/needs/support.rs")));
}

#[test]
fn the_reference_has_every_mark_of_the_package_data() {
    let documents = built_in_documents();
    let packages = documents.iter().filter_map(|it| it["packages"].as_object()).flat_map(|it| it.values());
    let marks = packages.filter_map(|it| it["is"].as_array()).flatten();
    assert_listed("Marks", marks.map(|mark| mark.as_str().unwrap().into()).collect());
}

#[test]
fn the_reference_has_every_action_with_the_rule_that_shows_it() {
    let mut documents = built_in_documents();
    // Of two rules with one action, a user's rule gets the one whose id sorts first.
    documents.sort_by(|a, b| b["id"].as_str().cmp(&a["id"].as_str()));
    let by_action: BTreeMap<&str, &str> = documents
        .iter()
        .filter_map(|rule| Some((rule["as-action"].as_str().or(rule["action"].as_str())?, rule["id"].as_str()?)))
        .collect();
    let entry = |(action, id)| if action == id { format!("`{action}`") } else { format!("`{action}` ({id})") };
    let expected: BTreeSet<String> = by_action.into_iter().map(entry).collect();
    let listed = BTreeSet::from_iter(found(r"[|,] (`[\w-]+`(?: \([\w-]+\))?)", section("Actions")));
    let differing: Vec<_> = expected.symmetric_difference(&listed).collect();
    assert!(!expected.is_empty() && differing.is_empty(), "docs/rule-reference.md is wrong about {differing:?}");
}

#[test]
fn the_rule_reference_is_current() {
    let generated = Project::new().mockmod(&["rules", "--format", "markdown"]).exits(0).stdout;
    let is_current = generated == read("docs/rules.md").replace("\r\n", "\n");
    assert!(is_current, "run `cargo run -- rules --format markdown > docs/rules.md`");
}

/// Each name must stand in code, under that heading. With no heading it must start a piece of code, anywhere.
#[track_caller]
fn assert_listed(heading: &str, names: Vec<String>) {
    let code = found(r"`([^`\n]+)`", section(heading)).join("\n");
    let listed = found(if heading.is_empty() { r"(?m)^([\w-]+)" } else { r"([$\w-]+)" }, &code);
    let missing: BTreeSet<_> = names.iter().filter(|name| !listed.contains(name)).collect();
    assert!(!names.is_empty() && missing.is_empty(), "docs/rule-reference.md lacks {missing:?} under `{heading}`");
}

/// The text up to the next heading of the same level or a higher one.
fn section(heading: &str) -> &'static str {
    if heading.is_empty() {
        return REFERENCE;
    }
    let start = Regex::new(&format!(r"(?mR)^(#+) {heading}$")).unwrap().captures(REFERENCE).expect(heading);
    let rest = &REFERENCE[start.get_match().end()..];
    Regex::new(&format!("\n#{{1,{}}} ", start[1].len())).unwrap().split(rest).next().unwrap()
}

/// The first group of each match.
fn found(pattern: &str, text: &str) -> Vec<String> {
    Regex::new(pattern).unwrap().captures_iter(text).map(|it| it[1].to_string()).collect()
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn built_in_documents() -> Vec<Value> {
    let paths =
        ignore::Walk::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("rules")).map(|it| it.unwrap().into_path());
    paths.filter(|path| path.is_file()).flat_map(|path| ast_grep_config::from_multiple(&read(path)).unwrap()).collect()
}
