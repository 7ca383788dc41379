//! Records and comparisons, with the real runners.

use serde_json::json;

use super::{RECORD, RECORD_OF_VERSION_1};
use crate::support::Project;

const ROWS: &str = include_str!("samples/rows.js");

#[test]
fn a_suite_agrees_with_itself_under_the_other_runner() {
    let project = Project::on_jest(&[]).file("src/sizes.test.js", ROWS);
    let recorded = project.mockmod(&["verify", "--record"]).exits(0);
    assert_eq!(recorded.stdout, "Recorded 1 file: 2 passed, 1 failed, 0 skipped.\n");
    assert_eq!(project.read(".mockmod/.gitignore"), "*\n");

    let project = project.manifest("vitest --watch --globals --update", &["vitest"]);
    let report = project.mockmod(&["verify", "--format", "json"]).exits(0).json();
    let summary =
        json!({ "differences": 0, "passedBefore": 2, "stillPassing": { "vitest": 2 }, "failedBefore": 1, "notRun": 0 });
    assert_eq!(report["summary"], summary);
}

#[test]
fn each_kind_of_loss_is_named_against_a_record_of_version_1() {
    let snapshots = "exports[`an old test 1`] = `0`;\n\nexports[`the price 1`] = `1`;\n";
    let project = Project::on_vitest(&[])
        .file(RECORD, RECORD_OF_VERSION_1)
        .file("src/__snapshots__/cart.test.js.snap", snapshots)
        .file("src/cart.test.js", include_str!("samples/losses.js"))
        .file("src/tax.test.js", include_str!("samples/late-rejection.js"));
    let before = project.tree();

    let report = project.mockmod(&["verify", "--format", "json"]).exits(1).json();
    let found: Vec<_> = (report["differences"].as_array().unwrap().iter())
        .map(|found| ["kind", "path", "name", "cause"].map(|field| found[field].as_str().unwrap_or("-")))
        .collect();
    let expected = [
        ["broken", "src/cart.test.js", "cart > adds", "runner-api"],
        ["skipped", "src/cart.test.js", "cart > removes", "skipped"],
        ["broken", "src/cart.test.js", "prints", "snapshot"],
        ["unchecked-snapshot", "src/cart.test.js", "the price 1", "unchecked-snapshot"],
        ["missing", "src/stock.test.js", "counts", "missing"],
        ["unhandled-error", "src/tax.test.js", "-", "unhandled-error"],
    ];
    assert_eq!(found, expected);
    assert!(project.tree() == before, "a snapshot was written");

    let pretty = project.mockmod(&["verify", "--", "src/cart"]).exits(1).stdout;
    let group = "Code uses the other runner's API (1)\n  src/cart.test.js\n    fails: cart > adds\n      ReferenceError: jest is";
    assert!(pretty.contains(group) && pretty.contains("docs/causes.md#runner-api"), "{pretty}");
    assert!(pretty.contains("Not run with these arguments: 2 tests.") && !pretty.contains("counts"), "{pretty}");
}

#[test]
fn each_package_of_a_workspace_runs_with_its_own_runner() {
    let manifest =
        |runner: &str| json!({ "scripts": { "test": runner }, "devDependencies": { runner: "*" } }).to_string();
    let project = Project::with_runners()
        .file("package.json", r#"{ "workspaces": ["packages/*"], "scripts": { "test": "npm test --workspaces" } }"#)
        .file("packages/old/package.json", manifest("jest"))
        .file("packages/old/a.test.js", "test('a', () => {});")
        .file("packages/new/package.json", manifest("vitest"))
        .file("packages/new/b.test.js", "import { test } from 'vitest';\ntest('b', () => {});");
    project.mockmod(&["verify", "--record"]).exits(0);
    project.write("packages/old/a.test.js", "import 'nothing';");

    let report = project.mockmod(&["verify", "--format", "markdown"]).exits(1).stdout;
    assert!(report.contains("Still passing: 1 of 2 tests (1 under Vitest)."), "{report}");
    assert!(report.contains("- `packages/old/a.test.js`: `fails: a ("), "{report}");
}

#[test]
fn a_record_that_cannot_be_used_is_refused_with_its_cause() {
    let project = Project::new().manifest("jest", &["jest"]);
    let error = || project.mockmod(&["verify"]).exits(2).stderr;
    assert!(error().contains("run `mockmod verify --record`"));
    project.write(RECORD, &RECORD_OF_VERSION_1[..200]);
    assert!(error().contains("record.json is damaged"));
    project.write(RECORD, r#"{ "version": 2 }"#);
    assert!(error().contains("has format 2"));
}

#[test]
fn options_that_contradict_a_proof_are_refused() {
    let error = |args: &[&str]| Project::new().mockmod(args).exits(2).stderr;
    assert!(error(&["verify", "--", "-u"]).contains("would update snapshots"));
    assert!(error(&["migrate", "--to", "vitest", "--keep-green", "--no-exec"]).contains("cannot be used with"));
    assert!(error(&["migrate", "--to", "vitest", "--verify", "--dry-run"]).contains("cannot be used with"));
    assert!(error(&["migrate", "--to", "vitest", "--no-install"]).contains("--verify"));
}
