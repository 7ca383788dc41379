//! Converted configs under the real runners.

use super::*;

#[track_caller]
fn assert_same_outcomes(fixture: &str) {
    Project::on_jest(&["ts-jest"]).fixture(&format!("setup/{fixture}")).assert_same_outcomes_after(&MIGRATE);
}

#[test]
fn modules_resolve_and_compile_as_before() {
    assert_same_outcomes("resolution");
}

#[test]
fn projects_keep_their_own_set_up() {
    assert_same_outcomes("projects");
}
