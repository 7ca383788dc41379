//! Anchors, templates, edits, cases, order and package data, as a team would write them.

use serde_json::json;

use super::{diagnostics, migrate, migrated, with_rules};
use crate::support::Project;

#[test]
fn an_anchored_pattern_follows_an_alias_and_spares_a_shadowed_name() {
    let rule = "
id: team-slow
stage: first
on: { api: [jest.setTimeout] }
rule: { pattern: $API($MS) }
fix: slow($MS)
";
    let shadowed = "function wait(j, jest) {\n  j.setTimeout(3);\n  jest.setTimeout(4);\n}\n";
    let test = format!(
        "import {{ jest as j }} from '@jest/globals';\nj.setTimeout(1);\n(j.setTimeout as any)(2);\n{shadowed}"
    );
    let project = Project::new().file("team/slow.yml", rule).file("a.test.ts", test);
    migrate(&project).exits(0);
    assert_eq!(project.read("a.test.ts"), format!("slow(1);\nslow(2);\n{shadowed}"));
}

#[test]
fn a_pattern_anchored_on_an_import_matches_that_module_only() {
    let rule = "id: a\non: { import: [kit/*] }\nrule: { pattern: require($MODULE).default }\nfix: load($MODULE)\n";
    let test = "f(require('kit/a').default, require('kit/b'), require('kite').default);\n";
    assert_eq!(migrated(rule, test), "f(load('kit/a'), require('kit/b'), require('kite').default);\n");
}

#[test]
fn messages_hold_the_code_of_metavariables() {
    let rules = "
id: assertion
on: { assertion: [toBe] }
message: $NAME | $OBJECT | $SUBJECT | $EXPECTED | $MATCHER | $EXPECT | $STATEMENT
---
id: declaration
on: { declaration: [test] }
message: $API | $TITLE | $CALLBACK | $TIMEOUT | $TABLE
---
id: pattern
on: { global: [wait] }
rule: { pattern: $API($MS) }
message: $MATCH costs $5
help: Wait less than $MS.
report: manual
at: $MS
";
    let test = "expect(a).not.toBe(b);\nit.each([1])('t', run, 9000);\nwait(\n  1 +\n  2);\n";
    let run = migrate(&with_rules(rules, test)).exits(1);
    let expected = [
        "a.test.js:1 note assertion: toBe | expect(a).not | a | b | expect(a).not.toBe | expect | expect(a).not.toBe(b);",
        "a.test.js:2 note declaration: it.each([1]) | 't' | run | 9000 | [1]",
        "a.test.js:4 manual pattern: wait( 1 + 2) costs $5",
    ];
    assert_eq!(diagnostics(&run), expected);
    assert_eq!(run.json()["diagnostics"][2]["help"], "Wait less than 1 + 2.");
}

#[test]
fn a_template_takes_the_style_and_the_language_of_its_file() {
    let rule = "
id: a
on: { global: [old] }
rule: { pattern: $API($VALUE) }
fix: |
  on('load', ($NEW_EVENT$TS{: Event}) => {
    $vi.fn($VALUE.bind({ at: $NEW_EVENT }));
  })
";
    let project =
        with_rules(rule, "if (a) {\n\tconst event = {b: \"c\"}\n\told(d || e)\n}\n").file("b.test.ts", "old(d);\n");
    migrate(&project).exits(0);
    let tabs = "\ton(\"load\", (event2) => {\n\t\tvi.fn((d || e).bind({at: event2}))\n\t})\n";
    assert_eq!(
        project.read("a.test.js"),
        format!("import {{vi}} from \"vitest\"\n\nif (a) {{\n\tconst event = {{b: \"c\"}}\n{tabs}}}\n")
    );
    let typed = "on('load', (event: Event) => {\n  vi.fn(d.bind({ at: event }));\n});\n";
    assert_eq!(project.read("b.test.ts"), format!("import {{ vi }} from 'vitest';\n\n{typed}"));
}

#[test]
fn each_edit_changes_only_its_part() {
    let before = "  kit.old(a, /* why */ { ms: 1 });\n";
    let in_block = |code: &str| format!("first();\nif (ready) {{\n{code}}}\n");
    for (edits, expected) in [
        ("rename: { $API: fresh }", in_block("  kit.fresh(a, /* why */ { ms: 1 });\n")),
        ("rename: { $API: { old: one, '*': other } }", in_block("  kit.one(a, /* why */ { ms: 1 });\n")),
        ("rename: { $API: { new: one, '*': other } }", in_block("  kit.other(a, /* why */ { ms: 1 });\n")),
        ("replace: { $B: $B.ms, $A: $A.ms }", in_block("  kit.old(a.ms, /* why */ 1);\n")),
        ("replace: { $A: (x ?? y), $OBJECT: (x ?? y) }", in_block("  (x ?? y).old(x ?? y, /* why */ { ms: 1 });\n")),
        ("append: { $MATCH: $A, $B: 'z: 2' }", in_block("  kit.old(a, /* why */ { ms: 1, z: 2 }, a);\n")),
        ("remove: $A", in_block("  kit.old(/* why */ { ms: 1 });\n")),
        ("insert-before: prepare($A);", in_block(&format!("  prepare(a);\n{before}"))),
        ("insert-at-top: prepare($A);", in_block(before).replace("if", "prepare(a);\nif")),
        // With no `$TIMEOUT` here, the first edit is not made either.
        ("rename: { $API: fresh }, remove: $TIMEOUT", in_block(before)),
    ] {
        let rule = "id: a\non: { member: [old] }\nrule: { pattern: '$API($A, $B)' }\nwhere: { $B.ms: {} }\n";
        assert_eq!(migrated(&format!("{rule}edits: [{edits}]\n"), &in_block(before)), expected, "{edits}");
    }
}

#[test]
fn the_first_case_that_applies_is_taken_unless_it_continues() {
    let rule = "
id: a
on: { global: [old] }
rule: { pattern: $API($A) }
edits: [rename: { $API: fresh }]
cases:
  - where: { $A: { equals: both } }
    edits: [append: { $MATCH: more }]
    continue: true
  - where: { $A: { is: string } }
    edits: [replace: { $A: text($A) }]
  - where: { $A: { is: [string, object] } }
    edits: [replace: { $A: other($A) }]
";
    let expected = "f(fresh(text('both'), more), fresh(text('one')), fresh(other({})), old(1));\n";
    assert_eq!(migrated(rule, "f(old('both'), old('one'), old({}), old(1));\n"), expected);
}

#[test]
fn a_guess_is_made_and_noted_in_the_report() {
    let project =
        with_rules("id: a\non: { member: [done] }\nfix: end\nguess: $OBJECT is a stream\n", "\nout.done();\n");
    let run = migrate(&project).exits(0);
    assert_eq!(diagnostics(&run), ["a.test.js:2 note a: This rewrite rests on a guess: out is a stream"]);
    assert_eq!(project.read("a.test.js"), "\nout.end();\n");
}

#[test]
fn after_decides_the_order_whatever_the_files_are_called() {
    let (one, two) = ("id: one\non: { global: [a] }\nfix: b\n", "id: two\non: { global: [b] }\nfix: c\n");
    for (one_after, two_after, expected) in [("", "one", "c();\n"), ("two", "", "b();\n")] {
        for [one_path, two_path] in [["team/a.yml", "team/z.yml"], ["team/z.yml", "team/a.yml"]] {
            let project = Project::new()
                .file(one_path, format!("{one}after: [{one_after}]\n"))
                .file(two_path, format!("{two}after: [{two_after}]\n"))
                .file("a.test.js", "a();\n");
            migrate(&project).exits(0);
            assert_eq!(project.read("a.test.js"), expected, "`one` is in {one_path}");
        }
    }
}

#[test]
fn a_team_rule_runs_before_a_built_in_one_unless_it_waits_for_it() {
    let rule = "id: a\non: { api: [jest.now] }\nfix: getRealSystemTime\n";
    assert!(migrated(rule, "f(jest.now());\n").ends_with("f(vi.getRealSystemTime());\n"));
    assert_eq!(migrated(&format!("{rule}after: [timers-now]\n"), "f(jest.now());\n"), "f(Date.now());\n");
}

#[test]
fn a_teams_package_data_swaps_and_removes_its_packages() {
    let packages = "
packages:
  '@acme/jest-kit': { twin: { vitest: '@acme/vitest-kit' }, twin-from: 2 }
  '@acme/vitest-kit': { range: ^3.1.0 }
  '@acme/reporter': { is: [goes-with-jest] }
";
    let project_with = |kit: &str| {
        let dependencies = json!({ "jest": "^30.0.0", "@acme/jest-kit": kit, "@acme/reporter": "^1.0.0" });
        let config = json!({ "setupFiles": ["@acme/jest-kit"] });
        let manifest = json!({ "scripts": { "test": "jest" }, "jest": config, "devDependencies": dependencies });
        let project =
            with_rules(packages, "import '@acme/jest-kit';\n").file("package.json", format!("{manifest:#}\n"));
        migrate(&project).exits(0);
        project
    };
    let project = project_with("^2.0.0");
    assert_eq!(project.read("a.test.js"), "import '@acme/vitest-kit';\n");
    assert!(project.read("vitest.config.mjs").contains("['@acme/vitest-kit']"));
    let manifest = project.read("package.json");
    assert!(manifest.contains(r#""@acme/vitest-kit": "^3.1.0""#), "{manifest}");
    assert!(!manifest.contains("jest-kit") && !manifest.contains("reporter"), "{manifest}");
    assert_eq!(project_with("^1.0.0").read("a.test.js"), "import '@acme/jest-kit';\n");
}

#[test]
fn a_rule_without_an_id_can_ask_for_a_mark_that_its_own_document_gives() {
    let rule = "
packages: { '@acme/*': { is: [ours] }, '@acme/listed': {} }
on: { import: ['*'] }
where: { $MODULE: { package: ours } }
message: $MODULE is ours
";
    let run = migrate(&with_rules(rule, "import '@acme/a/inner';\nimport '@acme/listed';\nimport 'b';\n")).exits(0);
    assert_eq!(diagnostics(&run), ["a.test.js:1 note rules: '@acme/a/inner' is ours"]);
}

#[test]
fn a_template_names_the_api_of_the_runner_that_the_code_is_for() {
    let rules = "id: team-stub\nmessage: Stubbed\non: { global: [stub] }\nrule: { pattern: $API() }\nfix: $vi.fn()\n";
    assert_eq!(migrated(rules, "stub();\n"), "import { vi } from 'vitest';\n\nvi.fn();\n");
    let on_jest = with_rules(rules, "stub();\n");
    on_jest.mockmod(&["fix", "--rules", "team"]).exits(0);
    assert_eq!(on_jest.read("a.test.js"), "jest.fn();\n");
}
