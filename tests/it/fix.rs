//! `mockmod fix` on whole suites, under the real runners.

use crate::support::Project;

/// Every test file fails before, and every test passes after.
#[track_caller]
fn assert_repaired(project: &Project) {
    let before = project.run_suite();
    assert!(!before.outcomes.is_empty(), "{}", before.log);
    for (file, outcomes) in &before.outcomes {
        assert!(outcomes.iter().any(|outcome| outcome.starts_with("failed")), "{file} needs no repair");
    }
    let production = |project: &Project| {
        project.tree().into_iter().filter(|(name, _)| name.starts_with("shop/")).collect::<Vec<_>>()
    };
    let untouched = production(project);

    project.mockmod(&["fix"]).exits(0);

    let after = project.run_suite();
    assert!(after.green && after.outcomes.values().flatten().all(|outcome| outcome == "passed"), "{}", after.log);
    assert!(after.outcomes.keys().eq(before.outcomes.keys()));
    assert!(production(project) == untouched);
    project.mockmod(&["fix", "--check"]).exits(0);
}

fn without(project: Project, folder: &str) -> Project {
    std::fs::remove_dir_all(project.path(folder)).unwrap();
    project
}

#[test]
fn broken_jest_mocks_are_repaired() {
    assert_repaired(&without(Project::on_jest(&[]).fixture("broken-mocks"), "vitest"));
}

#[test]
fn broken_vitest_mocks_are_repaired() {
    assert_repaired(&without(Project::on_vitest(&[]).fixture("broken-mocks"), "jest"));
}

#[test]
fn a_migration_makes_the_repairs_when_it_is_asked_to() {
    let project = without(Project::on_jest(&[]).fixture("broken-mocks"), "vitest");
    let preview = project.mockmod(&["migrate", "--to", "vitest", "--dry-run", "--quiet"]);
    assert!(preview.stdout.contains("--fix"), "{}", preview.stdout);

    project.mockmod(&["migrate", "--to", "vitest", "--fix"]).exits(0);

    let after = project.run_suite();
    assert!(after.green, "{}", after.log);
}

#[test]
fn healthy_suites_get_no_change_and_no_diagnostic() {
    let on_jest =
        ["runner", "snapshots", "timers", "typed"].map(|name| Project::new().manifest("jest", &["jest"]).fixture(name));
    let on_vitest = Project::new().manifest("vitest run", &["vitest"]).fixture("vitest-shop");
    for project in on_jest.into_iter().chain([on_vitest]) {
        let report = project.mockmod(&["fix", "--check", "--format", "json"]).exits(0).json();
        assert!(report["summary"]["scanned"].as_u64() > Some(0));
        assert_eq!(report["diagnostics"], serde_json::json!([]));
    }
}
