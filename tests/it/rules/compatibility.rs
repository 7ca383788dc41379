//! Rule files that teams wrote for mockmod 0.2 must keep working. Never edit the data here to make a test pass.

use super::{migrate, migrated};
use crate::support::Project;

const RULES: &str = include_str!("rules-0.2.yml");

#[test]
fn rules_with_every_key_of_that_release_pass_their_examples() {
    let project = Project::new().file("team/rules.yml", RULES);
    let ids: Vec<&str> = RULES.lines().filter_map(|line| line.strip_prefix("id: ")).collect();
    assert!(!ids.is_empty());
    for id in ids {
        let run = project.mockmod(&["rules", "--rules", "team", "--test", id]).exits(0);
        assert!(!run.stdout.starts_with("0 of"), "`{id}` has no example");
    }
}

#[test]
fn every_action_of_that_release_can_be_named() {
    let rule = |action: &str| format!("id: team-{action}\nmessage: A\non: {{ global: [unused] }}\naction: {action}\n");
    let rules: Vec<String> = include_str!("actions-0.2.txt").lines().map(rule).collect();
    let test = "abort('no user');\n";
    let abort = rule("fail-to-throw").replace("team-", "abort-").replace("unused", "abort");
    assert_eq!(migrated(&format!("{}---\n{abort}", rules.join("---\n")), test), "throw new Error('no user');\n");
}

#[test]
fn rules_without_after_run_by_path_and_a_subfolder_names_their_set() {
    let rename = |from: &str, to: &str| format!("id: {to}\nmessage: A\non: {{ global: [{from}] }}\nfix: {to}\n");
    let project = Project::new()
        .file("team/a.yml", format!("{}---\n{}", rename("z", "y"), rename("y", "x")))
        .file("team/jest-to-vitest/b.yml", rename("x", "w"))
        .file("team/vitest-to-jest/c.yml", rename("w", "v"))
        .file("a.test.js", "z();\n");
    migrate(&project).exits(0);
    assert_eq!(project.read("a.test.js"), "w();\n");
}
