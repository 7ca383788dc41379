//! The built-in rules' examples, and users' own rule files.

mod ast_grep;
mod compatibility;
mod facts;
mod language;
mod manual;

use crate::support::{Output, Project};

const RENAME: &str =
    "id: team-rename\nmessage: Renamed\nrule: { pattern: oldHelper($$$ARGS) }\nfix: newHelper($$$ARGS)\n";

/// Migrates to Vitest with the rules in `team/`, and reports as JSON.
fn migrate(project: &Project) -> Output {
    project.mockmod(&["migrate", "--to", "vitest", "--rules", "team", "--format", "json"])
}

fn with_rules(rules: &str, test: &str) -> Project {
    Project::new().file("team/rules.yml", rules).file("a.test.js", test)
}

#[track_caller]
fn migrated(rules: &str, test: &str) -> String {
    let project = with_rules(rules, test);
    migrate(&project).exits(0);
    project.read("a.test.js")
}

/// Each diagnostic, as `path:line severity rule: message`.
fn diagnostics(run: &Output) -> Vec<String> {
    let line = |diagnostic: &serde_json::Value| {
        let [path, severity, rule, message] =
            ["path", "severity", "rule", "message"].map(|key| diagnostic[key].as_str().unwrap());
        format!("{path}:{} {severity} {rule}: {message}", diagnostic["line"])
    };
    run.json()["diagnostics"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn every_example_of_a_built_in_rule_holds() {
    let run = Project::new().mockmod(&["rules", "--test"]).exits(0);
    assert!(run.stdout.contains("examples passed"), "{}", run.stdout);
}

#[test]
fn a_team_rule_rewrites_around_the_built_in_ones_and_keeps_comments() {
    let project = Project::new()
        .file("team/rename.yml", RENAME)
        .file("a.test.js", "oldHelper(oldHelper(jest.fn()), // why\n);\n// mockmod-ignore\noldHelper(1);\n");
    project.mockmod(&["migrate", "--to", "vitest", "--rules", "team"]).exits(0);
    let expected = "newHelper(newHelper(vi.fn()), // why\n);\n// mockmod-ignore\noldHelper(1);\n";
    assert_eq!(project.read("a.test.js"), format!("import {{ vi }} from 'vitest';\n\n{expected}"));
}

#[test]
fn a_result_that_does_not_parse_is_never_written() {
    let project =
        Project::new().file("team/bad.yml", RENAME.replace("newHelper(", "((")).file("a.test.js", "oldHelper(1);\n");
    let run = project.mockmod(&["migrate", "--to", "vitest", "--rules", "team"]).exits(1);
    assert!(run.stdout.contains("team-rename"), "{}", run.stdout);
    assert_eq!(project.read("a.test.js"), "oldHelper(1);\n");
}

#[test]
fn a_rule_that_writes_code_past_the_nesting_limit_leaves_the_file_whole() {
    let deep = RENAME.replace("newHelper($$$ARGS)", &format!("a{}{}", "(a".repeat(400_000), ")".repeat(400_000)));
    let project = Project::new().file("team/deep.yml", deep).file("a.test.js", "oldHelper(1);\n");
    let run = project.mockmod(&["migrate", "--to", "vitest", "--rules", "team"]).exits(1);
    assert!(run.stdout.contains("levels deep"), "{}", run.stdout);
    assert_eq!(project.read("a.test.js"), "oldHelper(1);\n");
}

#[test]
fn a_use_of_the_api_that_a_team_rule_deletes_and_writes_again_is_migrated() {
    let rule = "id: team-spy\nmessage: Quiet\nstage: early\nrule: { pattern: 'j.spyOn(console, $KEY)' }\nfix: j.fn()\n";
    let test = "import { jest as j } from '@jest/globals';\n\nconst log = j.spyOn(console, 'log');\n";
    let project = Project::new().file("team/spy.yml", rule).file("a.test.js", test);
    project.mockmod(&["migrate", "--to", "vitest", "--rules", "team"]).exits(0);
    assert_eq!(project.read("a.test.js"), "import { vi } from 'vitest';\n\nconst log = vi.fn();\n");
}

#[test]
fn an_ignore_comment_inside_an_ignored_statement_spares_no_less() {
    let ignored = "// mockmod-ignore\n{\n  // mockmod-ignore\n  oldHelper(1);\n  oldHelper(2);\n}\n";
    let project = Project::new().file("team/a.yml", RENAME).file("a.test.js", format!("{ignored}oldHelper(3);\n"));
    project.mockmod(&["migrate", "--to", "vitest", "--rules", "team"]).exits(0);
    assert_eq!(project.read("a.test.js"), format!("{ignored}newHelper(3);\n"));
}

#[test]
fn a_bad_rule_file_is_refused_with_its_path_line_and_cause() {
    let faults = [
        (format!("{RENAME}fixx: a\n"), "bad.yml:5", "fixx"),
        (RENAME.replace("fix: newHelper($$$ARGS)", "fix: $OTHER"), "bad.yml:4", "$OTHER"),
        (RENAME.replace("fix: newHelper($$$ARGS)", "action: nothing"), "bad.yml:4", "nothing"),
        (RENAME.replace("pattern: oldHelper($$$ARGS)", "kind: no_such_kind"), "bad.yml:3", "no_such_kind"),
        (RENAME.replace("team-rename", "jest-object"), "bad.yml:1", "jest-object"),
        (format!("{RENAME}where: {{ $OTHER: {{ is: string }} }}\n"), "bad.yml:3", "$OTHER"),
        (format!("{RENAME}edits: [remove: $OTHER]\n"), "bad.yml:3", "$OTHER"),
        (format!("{RENAME}cases: [{{ files: [src/**], report: note }}]\n"), "bad.yml:3", "belongs to its rule"),
        (format!("{RENAME}after: [nothing]\n"), "bad.yml:1", "`nothing`, and there is no such rule"),
        (format!("{RENAME}after: [jest-object]\n"), "bad.yml:1", "of a later stage"),
    ];
    for (text, place, cause) in faults {
        let project = Project::new().file("team/bad.yml", text);
        let run = project.mockmod(&["migrate", "--to", "vitest", "--rules", "team"]).exits(2);
        assert!(run.stderr.contains(place) && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn only_and_skip_choose_among_rules() {
    let project = Project::new().file("a.test.js", "test('a', () => jest.fn());\n");
    project.mockmod(&["migrate", "--to", "vitest", "--only", "no-such-rule"]).exits(2);
    project.mockmod(&["migrate", "--to", "vitest", "--only", "jest-object"]).exits(0);
    assert_eq!(project.read("a.test.js"), "import { vi } from 'vitest';\n\ntest('a', () => vi.fn());\n");
}

#[test]
fn rules_that_would_call_each_other_without_end_are_refused() {
    let utils = "id: a\nutils: { b: { matches: c }, c: { matches: b } }\nrule: { kind: number, matches: b }\n";
    let down_and_up = utils
        .replace("{ matches: c }", "{ has: { matches: c } }")
        .replace("c: { matches: b }", "c: { inside: { matches: b } }");
    let rewriters = "
id: a
rule: { pattern: f($A) }
rewriters:
  - { id: b, rule: { pattern: $B, kind: number }, transform: { C: { rewrite: { source: $B, rewriters: [b] } } }, fix: $C }
transform: { D: { rewrite: { source: $A, rewriters: [b] } } }
fix: $D
";
    let after = "id: a\non: { global: [f] }\nafter: [b]\n---\nid: b\non: { global: [f] }\nafter: [a]\n";
    let test = "jest.fn(f(1));\n";
    for (rules, cause) in [
        (utils, "would never end"),
        (&down_and_up, "would never end"),
        (rewriters, "the rewriter `b`"),
        (after, "wait for each other"),
    ] {
        let project = with_rules(rules, test);
        let run = migrate(&project).exits(2);
        assert!(run.stderr.contains("rules.yml:") && run.stderr.contains(cause), "{}", run.stderr);
        assert_eq!(project.read("a.test.js"), test);
    }
}

#[test]
fn a_misspelt_api_path_is_named_with_its_correction() {
    let rule = "id: team-spy\non: { api: [jest.spyon] }\nreport: note\n";
    let warned = migrate(&with_rules(rule, "")).exits(0).stderr;
    assert!(["rules.yml:1", "`jest.spyon`", "Is it `jest.spyOn`?"].iter().all(|it| warned.contains(it)), "{warned}");
    for path in ["jest.spyOn", "jest.*", "jest.seedDatabase"] {
        assert_eq!(migrate(&with_rules(&rule.replace("jest.spyon", path), "")).exits(0).stderr, "");
    }
}
