//! The cases of `tests/conformance`, under the real runners.

mod case;
mod judge;
mod text;

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use rayon::prelude::*;

use crate::support::Project;
use case::Case;

fn judge_each(cases: &[Case]) {
    assert!(!cases.is_empty(), "no case was chosen");
    let fails = |case: &&Case| {
        catch_unwind(|| judge::judge(case)).inspect_err(|_| eprintln!("^ that was {}\n", case.name)).is_err()
    };
    let failed: Vec<&str> = cases.iter().par_bridge().filter(fails).map(|case| case.name.as_str()).collect();
    assert!(failed.is_empty(), "{} of {} cases failed: {failed:#?}", failed.len(), cases.len());
}

#[test]
fn the_first_case_of_each_group_holds() {
    let mut cases = case::all();
    cases.dedup_by_key(|case| case.name.split('/').next().map(String::from));
    judge_each(&cases);
}

#[test]
#[ignore = "takes many minutes; .ci/run runs it"]
fn every_case_holds() {
    let chosen = std::env::var("CASES").unwrap_or_default();
    let mut cases = case::all();
    cases.retain(|case| chosen.split(',').any(|part| case.name.contains(part)));
    judge_each(&cases);
}

#[test]
fn every_rule_fires_in_a_case() {
    let fired: BTreeSet<String> = case::all().par_iter().flat_map_iter(rules_fired).collect();
    let reference = Project::new().mockmod(&["rules", "--format", "markdown"]).exits(0).stdout;
    let rules: Vec<&str> = reference.lines().filter_map(|line| line.strip_prefix("### `")?.strip_suffix('`')).collect();
    assert!(!rules.is_empty());
    let idle: Vec<&str> = rules.into_iter().filter(|rule| !fired.contains(*rule)).collect();
    assert!(idle.is_empty(), "no case in tests/conformance needs these rules: {}", idle.join(" "));
}

fn rules_fired(case: &Case) -> Vec<String> {
    let project = case.project();
    let mut fired = Vec::new();
    for step in case.steps().into_iter().chain(case.makes_round_trip().then_some("to-jest")) {
        let report = project.mockmod(&case.arguments(step)).json();
        let rewrites = report["files"].as_array().unwrap().iter().flat_map(|file| file["rules"].as_array().unwrap());
        let findings = report["diagnostics"].as_array().unwrap().iter().map(|diagnostic| &diagnostic["rule"]);
        fired.extend(rewrites.chain(findings).map(|rule| rule.as_str().unwrap().to_owned()));
    }
    fired
}
