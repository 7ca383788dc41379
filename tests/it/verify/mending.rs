//! The rounds of `migrate --verify`. The cases of `tests/conformance/cases/observed` have what each rule mends.

use super::{UNMOVABLE, migrate};
use crate::support::Project;

const TRAILING: &str = "test('lists', () => {\n  expect(JSON.parse('[1]').concat(undefined)).toEqual([1]);\n});\n";

#[test]
fn the_report_says_what_was_mended_and_what_is_left_and_no_vain_repair_stays() {
    let project = Project::on_jest(&[]).file("a.test.js", TRAILING).file("b.test.js", UNMOVABLE);
    let run = project.mockmod(&migrate(&["--verify", "--no-install"])).exits(1);
    assert!(run.stderr.contains("trying `worker-id` on 2 files\nRunning Vitest\nThat did not help"), "{}", run.stderr);
    let (mended, left) = run.stdout.split_once("Mended after a run\n").unwrap().1.split_once("\n\n").unwrap();
    assert!(mended.starts_with("  trailing-undefined: ") && mended.ends_with("\n    a.test.js"), "{mended}");
    assert!(left.starts_with("Code uses the other runner's API (1)\n  b.test.js"), "{left}");
    let setup = project.read("vitest.setup.mjs");
    assert!(setup.contains("withoutUndefinedEnd") && !setup.contains("process.env"), "{setup}");
}

#[test]
fn a_teams_rule_mends_only_the_statement_that_failed() {
    let rule = "id: team/runner-name\nmessage: The runner has another name\nmends: [{ error: \"to be 'old'\" }]\n\
        rule: { pattern: \"'old'\" }\nfix: \"'new'\"\n";
    let test = "test('names', () => {\n  expect(eval('typeof jest') === 'object' ? 'o' + 'ld' : 'new').toBe('old');\n});\n\n\
        test('stays', () => {\n  expect('o' + 'ld').toBe('old');\n});\n";
    let project = Project::on_jest(&[]).file("rules/name.yml", rule).file("a.test.js", test);
    project.mockmod(&migrate(&["--verify", "--no-install", "--rules", "rules"])).exits(0);
    let migrated = project.read("a.test.js");
    assert!(migrated.contains(": 'new').toBe('new')") && migrated.contains("'ld').toBe('old')"), "{migrated}");
}

#[test]
fn a_pattern_that_is_no_regular_expression_is_refused() {
    let rule = "id: team/a\nmessage: A\nmends: [{ error: '(' }]\nrule: { pattern: a }\nfix: b\n";
    let error = Project::new().file("rules/a.yml", rule).mockmod(&["rules", "--rules", "rules"]).exits(2).stderr;
    assert!(error.contains("a.yml") && error.contains("no regular expression"), "{error}");
}

/// Only the round that defines Jest's variable under Vitest reaches `then`.
#[cfg(unix)]
fn project_that_in_a_round(then: &str) -> Project {
    let test = format!(
        "const {{ env, kill, pid, ppid }} = process;
        test('evaluates', () => {{
          if (env[['VI', 'TEST'].join('')] && env[['JEST', 'WORKER', 'ID'].join('_')]) {{ {then} }}
          expect(eval('typeof jest.fn')).toBe('function');
        }}, 60000);"
    );
    Project::on_jest(&[]).file("a.test.js", test)
}

#[cfg(unix)]
#[test]
fn a_crash_in_a_round_leaves_the_project_as_it_was() {
    let project = project_that_in_a_round("kill(ppid, 'SIGKILL');");
    let before = project.tree();
    let error = project.mockmod(&migrate(&["--verify", "--no-install"])).exits(2).stderr;
    assert!(error.contains("Round 1") && error.contains("Vitest ended without results"), "{error}");
    assert!(project.tree() == before);
}

#[cfg(unix)]
#[test]
fn an_interrupt_in_a_round_leaves_the_project_as_it_was_and_no_process() {
    use super::failing_runners::{assert_is_gone, wait_until};

    let project = project_that_in_a_round(
        "require('fs').writeFileSync('.mockmod/worker', `${pid}`); return new Promise(() => {});",
    );
    let before = project.tree();
    let mut command = project.mockmod_command(&migrate(&["--verify", "--no-install"]));
    let running = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    wait_until(|| std::fs::read(project.path(".mockmod/worker")).is_ok_and(|pid| !pid.is_empty()));
    project.run("sh", &["-c", &format!("kill -INT {}", running.id())]).exits(0);
    let error = crate::support::Output::from(running.wait_with_output().unwrap()).exits(2).stderr;
    assert!(error.contains("Vitest was interrupted") && error.contains("The files are as they were"), "{error}");
    assert!(project.tree() == before);
    assert_is_gone(&project, ".mockmod/worker");
}
