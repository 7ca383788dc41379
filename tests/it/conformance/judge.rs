//! Judges one case by behaviour: runs it under its real runner, migrates it, and runs it again.

use serde_json::Value;

use super::case::{Case, Files};
use super::text;
use crate::support::{Project, SuiteRun};

/// Panics where the case falls short.
pub fn judge(case: &Case) {
    let project = case.project();
    let original = files_of(&project);
    let before = project.run_suite();
    let steps = case.steps();
    let is_repair = steps.contains(&"fix") && !case.says("unchanged");
    match is_repair {
        true => assert!(!before.green, "the case itself needs no fix"),
        false => before.assert_fails_only_as_planned(),
    }

    let (manual, notes): (Vec<Value>, Vec<Value>) =
        steps.iter().flat_map(|step| diagnostics(case, &project, step)).partition(is_manual);
    let migrated = files_of(&project);
    let again = case.arguments(steps[steps.len() - 1]);
    diagnostics_of(
        &project,
        &again.into_iter().filter(|it| !["--verify", "--no-install"].contains(it)).collect::<Vec<_>>(),
    );
    assert!(migrated == files_of(&project), "a second run changed files again");

    let runner = steps.iter().rev().find_map(|step| step.strip_prefix("to-")).unwrap_or(case.start());
    text::assert_honest(case, &original, &migrated, runner);
    for place in case.list("notes") {
        assert!(notes.iter().any(|it| is_at(it, place)), "no note at {place}: {notes:#?}");
    }
    for rule in case.list("fires") {
        let names_it =
            |note: &Value| note["rule"] == rule || note["help"].to_string().contains(&format!("rules {rule}`"));
        assert!(notes.iter().any(names_it), "{rule} did not fire: {notes:#?}");
    }
    let reports = case.list("reports");
    if !reports.is_empty() && reports.iter().all(|place| manual.iter().any(|it| is_at(it, place))) {
        return;
    }
    assert!(manual.is_empty(), "asks for manual work: {manual:#?}");
    text::assert_installable(case, &original, &migrated, runner);

    let after = project.run_suite();
    match is_repair {
        true => assert_repaired(&before, &after),
        false => after.assert_same_as(&before),
    }
    if case.says("types") {
        project.assert_types_check();
    }
    if case.makes_round_trip() {
        let manual: Vec<Value> = diagnostics(case, &project, "to-jest").into_iter().filter(is_manual).collect();
        assert!(manual.is_empty(), "the way back asks for manual work: {manual:#?}");
        project.run_suite().assert_same_as(&before);
    }
}

fn files_of(project: &Project) -> Files {
    project.tree().into_iter().map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap())).collect()
}

fn diagnostics(case: &Case, project: &Project, step: &str) -> Vec<Value> {
    diagnostics_of(project, &case.arguments(step))
}

fn diagnostics_of(project: &Project, arguments: &[&str]) -> Vec<Value> {
    let run = project.mockmod(arguments);
    assert!(matches!(run.code, Some(0 | 1)), "{arguments:?} failed:\n{}", run.stderr);
    run.json()["diagnostics"].as_array().unwrap().clone()
}

fn is_manual(diagnostic: &Value) -> bool {
    diagnostic["severity"] == "manual"
}

/// `place` is `PATH:LINE`, or a path alone.
fn is_at(diagnostic: &Value, place: &str) -> bool {
    let path = diagnostic["path"].as_str().unwrap();
    place == path || place == format!("{path}:{}", diagnostic["line"])
}

fn assert_repaired(before: &SuiteRun, after: &SuiteRun) {
    let passed = after.outcomes.values().flatten().filter(|outcome| *outcome == "passed").count();
    let tests = |run: &SuiteRun| run.outcomes.values().flatten().count();
    assert!(after.green && passed == tests(after) && passed >= tests(before), "not repaired:\n{}", after.log);
}
