//! Rule files that were written for ast-grep, with none of mockmod's keys.

use super::{diagnostics, migrate, migrated, with_rules};
use crate::support::Project;

const NO_SLEEP: &str = "
id: no-sleep
language: TypeScript
severity: error
message: Sleeps for $MS ms
note: Use fake timers.
url: https://example.com/timers
metadata: { owner: platform }
labels: { MS: { style: primary, message: too long } }
rule:
  pattern: sleep($MS)
";

#[test]
fn a_rule_without_a_fix_reports_as_its_severity_says() {
    let run = migrate(&with_rules(NO_SLEEP, "sleep(5);\n")).exits(1);
    assert_eq!(diagnostics(&run), ["a.test.js:1 manual no-sleep: Sleeps for 5 ms"]);
    assert_eq!(run.json()["diagnostics"][0]["help"], "Use fake timers.\nSee https://example.com/timers");
    for severity in ["severity: warning", "severity: info", "severity: hint", ""] {
        let run = migrate(&with_rules(&NO_SLEEP.replace("severity: error", severity), "sleep(5);\n")).exits(0);
        assert_eq!(diagnostics(&run), ["a.test.js:1 note no-sleep: Sleeps for 5 ms"]);
    }
}

#[test]
fn a_rule_that_is_off_or_for_another_language_is_skipped() {
    let python = "id: a\nlanguage: Python\nrule: { any: [kind: function_definition, pattern: sleep($A)] }\n";
    for rule in [&NO_SLEEP.replace("error", "off"), python] {
        assert_eq!(diagnostics(&migrate(&with_rules(rule, "sleep(5);\n")).exits(0)), [""; 0]);
    }
}

#[test]
fn files_and_ignores_choose_the_files() {
    let globs = "files: [./src/**, { glob: 'LIB/*.js', caseInsensitive: true }]\nignores: ['**/e2e/**']\n";
    let project = Project::new().file("team/a.yaml", format!("{NO_SLEEP}{globs}"));
    for folder in ["lib/deep", "other", "src", "src/e2e"] {
        project.write(&format!("{folder}/a.test.js"), "sleep(5);\n");
    }
    let found = diagnostics(&migrate(&project).exits(1));
    assert_eq!(found, ["lib/deep", "src"].map(|it| format!("{it}/a.test.js:1 manual no-sleep: Sleeps for 5 ms")));
}

#[test]
fn an_ignore_comment_spares_its_line_or_the_next_from_the_rules_that_it_names() {
    let test = "// ast-grep-ignore
sleep(1);
sleep(2); // ast-grep-ignore: other, no-sleep
sleep(3);
// ast-grep-ignore: other
sleep(4);
";
    let expected = ["a.test.js:4 manual no-sleep: Sleeps for 3 ms", "a.test.js:6 manual no-sleep: Sleeps for 4 ms"];
    assert_eq!(diagnostics(&migrate(&with_rules(NO_SLEEP, test)).exits(1)), expected);
}

#[test]
fn utils_rewriters_and_transforms_make_a_fix_that_is_written_as_it_stands() {
    let rule = "
id: pairs
language: js
severity: error
utils:
  wrapped:
    any: [kind: identifier, { kind: parenthesized_expression, has: { matches: wrapped } }]
rule:
  pattern: pairs($OWNER, $$$ITEMS)
constraints:
  OWNER: { matches: wrapped }
rewriters:
  - id: pair
    rule: { pattern: '[$KEY, $VALUE]' }
    fix: '$KEY: $VALUE'
transform:
  PAIRS:
    rewrite: { source: $$$ITEMS, rewriters: [pair], joinBy: ', ' }
fix: assign($OWNER, { $PAIRS }, 'as is', $vi)
";
    let test = "pairs((a), [\"b\", 1], [\"c\", 2]);\npairs(1, [\"d\", 3]);\n";
    assert_eq!(migrated(rule, test), "assign((a), { \"b\": 1, \"c\": 2 }, 'as is', $vi);\npairs(1, [\"d\", 3]);\n");
}

#[test]
fn a_fix_can_widen_its_match_and_the_first_of_a_list_is_applied() {
    let rule = "id: a\nlanguage: tsx\nrule: { kind: pair, regex: ^old }\nfix: ";
    let test = "f({old: 1,b: 2});\n";
    assert_eq!(migrated(&format!("{rule}{{ template: '', expandEnd: {{ regex: ',' }} }}"), test), "f({b: 2});\n");
    let list = "[{ title: One, template: one }, { title: Two, template: two }]";
    assert_eq!(migrated(&format!("{rule}{list}"), test), "f({one,b: 2});\n");
}
