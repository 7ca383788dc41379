//! Projects that lean on what differs between the runners outside module mocking, run before and after.

use crate::support::Project;

const TO_VITEST: [&str; 3] = ["migrate", "--to", "vitest"];

#[test]
fn callbacks_hooks_limits_and_matchers_keep_their_outcomes() {
    Project::on_jest(&["jest-environment-jsdom"]).fixture("runner").assert_same_outcomes_after(&TO_VITEST);
}

#[test]
fn timers_keep_their_outcomes() {
    Project::on_jest(&[]).fixture("timers").assert_same_outcomes_after(&TO_VITEST);
}

/// In CI, Vitest fails for a key that it cannot find and for one that no test asks for.
#[test]
fn every_snapshot_is_still_checked() {
    Project::on_jest(&[]).fixture("snapshots").assert_same_outcomes_after(&TO_VITEST);
}

#[test]
fn types_still_check() {
    let project = Project::on_jest(&["jest-extended"]).fixture("typed");
    project.assert_types_check();
    project.assert_same_outcomes_after(&TO_VITEST);
    project.assert_types_check();
}

#[test]
fn only_a_snapshot_that_no_test_can_have_is_removed() {
    const SNAPSHOTS: &str = "src/__snapshots__/a.test.js.snap";
    let migrated = |more: &str, exit: i32| {
        let project = Project::new()
            .manifest("jest", &["jest"])
            .file(
                "src/a.test.js",
                format!("describe('a', () => test('b', () => expect(1).toMatchSnapshot()));\n{more}"),
            )
            .file(SNAPSHOTS, "exports[`a b 1`] = `1`;\n\nexports[`gone away 1`] = `2`;\n");
        project.mockmod(&TO_VITEST).exits(exit);
        project.read(SNAPSHOTS)
    };
    assert!(migrated("", 0).ends_with("snapshot.html\n\nexports[`a > b 1`] = `1`;\n"));
    assert!(migrated("import { declareTests } from 'stories';\ndeclareTests();\n", 1).contains("gone away 1"));
}
