//! The cases of `tests/conformance`, under the real runners.

mod case;
mod coverage;
mod judge;
mod special_runs;
mod text;

use std::panic::catch_unwind;

use rayon::prelude::*;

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
