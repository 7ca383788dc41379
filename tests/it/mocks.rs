//! Mocks keep their meaning: whole projects under real Jest before, and real Vitest after.

use crate::support::Project;

const TO_VITEST: &[&str] = &["migrate", "--to", "vitest"];

/// Git ignores `node_modules`, so a fixture keeps its stand-ins for installed packages in `packages`.
fn with_packages(project: Project) -> Project {
    std::fs::rename(project.path("packages"), project.path("node_modules")).unwrap();
    project
}

#[test]
fn the_sample_project_keeps_its_outcomes() {
    Project::on_jest(&[]).fixture("sample").assert_same_outcomes_after(TO_VITEST);
}

#[test]
fn factories_spies_and_resets_keep_their_outcomes() {
    let project = with_packages(Project::on_jest(&["jest-environment-jsdom"]).fixture("module-mocks"));
    project.assert_same_outcomes_after(TO_VITEST);
}

#[test]
fn manual_mocks_still_apply() {
    with_packages(Project::on_jest(&[]).fixture("manual-mocks")).assert_same_outcomes_after(TO_VITEST);
}

#[test]
fn a_ts_jest_suite_keeps_its_order_and_its_types() {
    let project =
        Project::with_runners().manifest("jest", &["@types/jest", "jest", "ts-jest"]).fixture("ts-jest-mocks");
    project.assert_same_outcomes_after(TO_VITEST);
    project.assert_types_check();
}

#[test]
fn a_commonjs_suite_keeps_its_requires_and_its_outcomes() {
    let project = Project::with_runners().manifest("jest", &["jest"]).fixture("commonjs");
    let source = project.read("lib/stamp.js");
    project.assert_same_outcomes_after(TO_VITEST);
    assert_eq!(project.read("lib/stamp.js"), source);
    assert!(project.read("test/dynamic.test.js").contains("require('../lib/host')"));
}

#[test]
fn what_lies_behind_a_large_barrel_still_shapes_a_factory() {
    let test = "import './index';\njest.mock('./db', () => ({ connect: jest.fn(() => pool) }));\n";
    let project = Project::new().file("db.js", "export const connect = 1;\n").file("a.test.js", test);
    project.write("index.js", (0..300).map(|part| format!("export * from './part{part}';\n")).collect::<String>());
    for part in 0..300 {
        project
            .write(&format!("part{part}.js"), "import { connect } from './db';\nexport const a = () => connect();\n");
    }
    project.write("part299.js", "import { connect, URL } from './db';\nexport const a = () => new connect(URL);\n");
    project.mockmod(TO_VITEST).exits(0);
    let migrated = project.read("a.test.js");
    assert!(migrated.contains("vi.fn(function () { return pool; }), URL: undefined }"), "{migrated}");
}

#[test]
fn a_shared_set_up_file_with_a_partial_mock_works_on_both_runners() {
    let setup = "jest.mock('./clock', () => ({ ...jest.requireActual('./clock'), now: () => 1 }));\n";
    let test = "import { now, ZONE } from '../clock';\ntest('is mocked', () => expect(now() + ZONE).toBe('1UTC'));\n";
    let project = Project::on_jest(&[])
        .file("jest.config.js", "module.exports = { setupFilesAfterEnv: ['./setup.js'] };\n")
        .file("setup.js", setup)
        .file("clock.js", "export const ZONE = 'UTC';\nexport const now = () => 0;\n")
        .file("first/a.test.js", test)
        .file("second/b.test.js", test);
    project.mockmod(&["migrate", "--to", "vitest", "first"]).exits(0);
    assert_eq!(project.read("setup.js"), setup);
    project.run("vitest", &["run"]).exits(0);
    project.run("jest", &[]).exits(0);

    project.mockmod(TO_VITEST).exits(0);
    assert!(!project.tree().keys().any(|name| name.starts_with("vitest.shared")));
    project.run("vitest", &["run"]).exits(0);
}
