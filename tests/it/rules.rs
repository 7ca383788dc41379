//! The built-in rules' examples, and users' own rule files.

use crate::support::Project;

const RENAME: &str =
    "id: team-rename\nmessage: Renamed\nrule: { pattern: oldHelper($$$ARGS) }\nfix: newHelper($$$ARGS)\n";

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
fn the_rule_in_the_manual_passes_its_own_examples() {
    let manual = include_str!("../../docs/writing-rules.md");
    let rule = manual.split("```").nth(1).unwrap().strip_prefix("yaml").unwrap();
    let project = Project::new().file("team-rules/clock.yml", rule);
    project.mockmod(&["rules", "--rules", "team-rules", "--test", "team-mock-clock"]).exits(0);
    project.write("team-rules/clock.yml", rule.replace("setSystemTime(0)", "setSystemTime(1)"));
    project.mockmod(&["rules", "--rules", "team-rules", "--test", "team-mock-clock"]).exits(1);
}

#[test]
fn the_rule_reference_is_current() {
    let generated = Project::new().mockmod(&["rules", "--format", "markdown"]).exits(0).stdout;
    let is_current = generated == include_str!("../../docs/rules.md").replace("\r\n", "\n");
    assert!(is_current, "run `cargo run -- rules --format markdown > docs/rules.md`");
}
