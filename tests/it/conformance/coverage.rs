//! No rule goes untried: each fires in a case, or in a run that no case can describe.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use rayon::prelude::*;
use serde_json::Value;

use super::case::{self, Case};
use crate::support::{Output, Project};

/// Rules that no case can reach: the file in `tests/it`, and the test there.
const FIRED_BY_A_TEST: [(&str, &str, &str); 17] = [
    ("config-finds-no-tests", HERE, "a_config_that_finds_no_tests_is_reported_and_nothing_moves"),
    ("config-not-read", HERE, "a_config_that_cannot_be_loaded_is_reported"),
    ("config-value-unknown", "setup/reading.rs", "under_no_exec_it_is_not_run_and_stays_for_a_person"),
    ("config-was-run", "setup/reading.rs", "a_computed_config_is_run_and_the_report_says_so"),
    ("faulty-rewrite", HERE, "a_file_that_is_or_would_become_unreadable_stays_whole"),
    ("held-back", "verify/migrating.rs", "keep_green_leaves_a_file_that_cannot_move_on_jest"),
    ("outcome-changed", "verify/migrating.rs", "a_test_that_breaks_is_named_and_the_record_outlasts_a_second_try"),
    ("outcome-warning", "verify/proving.rs", "what_fails_nothing_is_a_warning"),
    ("package-twin", HERE, "a_package_gives_way_to_its_twin_in_a_migration_only"),
    ("separate-vitest-config", "setup/config.rs", "tests_that_are_on_vitest_already_are_not_put_into_jsdom"),
    ("setup-file-not-changed", HERE, "a_linked_config_is_reported_and_left_alone"),
    ("side-by-side", HERE, "helpers_that_tests_on_both_runners_load_work_under_both"),
    ("side-by-side-copy", HERE, "helpers_that_tests_on_both_runners_load_work_under_both"),
    ("side-by-side-helper", HERE, "helpers_that_tests_on_both_runners_load_work_under_both"),
    ("side-by-side-shared-file", HERE, "a_helper_that_still_imports_vitest_works_under_jest"),
    ("test-script-unknown", HERE, "a_test_script_that_cannot_be_followed_is_reported"),
    ("unreadable-file", HERE, "a_file_that_is_or_would_become_unreadable_stays_whole"),
];
const HERE: &str = "conformance/special_runs.rs";

#[test]
fn every_rule_fires_in_a_case() {
    let mut fired: BTreeSet<String> = case::all().par_iter().flat_map_iter(rules_fired).collect();
    fired.extend(FIRED_BY_A_TEST.map(|(rule, ..)| rule.to_owned()));
    let reference = Project::new().mockmod(&["rules", "--format", "markdown"]).exits(0).stdout;
    let rules: Vec<&str> = reference.lines().filter_map(|line| line.strip_prefix("### `")?.strip_suffix('`')).collect();
    assert!(!rules.is_empty());
    let idle: Vec<&str> = rules.into_iter().filter(|rule| !fired.contains(*rule)).collect();
    assert!(idle.is_empty(), "no case in tests/conformance needs these rules: {}", idle.join(" "));
}

#[test]
fn each_test_that_stands_in_for_a_case_names_its_rule() {
    for (rule, file, test) in FIRED_BY_A_TEST {
        let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it").join(file)).unwrap();
        let body = text.split("#[test]").find(|body| body.contains(&format!("fn {test}()")));
        assert!(body.is_some_and(|body| body.contains(&format!("\"{rule}"))), "{file}: {test} does not check {rule}");
    }
}

/// The rules that changed a file or raised a diagnostic, from a JSON report.
pub fn rules_in(run: &Output) -> BTreeSet<String> {
    let report = run.json();
    let rewrites = report["files"].as_array().unwrap().iter().flat_map(|file| file["rules"].as_array().unwrap());
    let findings = report["diagnostics"].as_array().unwrap().iter().map(|diagnostic| &diagnostic["rule"]);
    rewrites.chain(findings).filter_map(Value::as_str).map(String::from).collect()
}

fn rules_fired(case: &Case) -> Vec<String> {
    // These take the real runners, so it is the judge that holds them to their word.
    if case.says("verify") {
        return case.list("fires").into_iter().map(String::from).collect();
    }
    let project = case.project();
    let steps = case.steps().into_iter().chain(case.makes_round_trip().then_some("to-jest"));
    steps.flat_map(|step| rules_in(&project.mockmod(&case.arguments(step)))).collect()
}
