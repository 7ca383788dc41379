//! Rules that no case can reach: they need a flag, a partial migration, or a project that does not run.

use serde_json::json;

use super::coverage::rules_in;
use crate::support::Project;

const TEST: &str = "test('calls', () => {\n  expect(jest.fn()).not.toHaveBeenCalled();\n});\n";

#[track_caller]
fn assert_fires(project: &Project, args: &[&str], code: i32, rules: &[&str]) {
    let fired = rules_in(&project.mockmod(&[&["migrate", "--format", "json", "--to"], args].concat()).exits(code));
    assert!(rules.iter().all(|rule| fired.contains(*rule)), "expected {rules:?} among {fired:?}");
}

fn sample(test_script: &str) -> Project {
    Project::new().manifest(test_script, &["jest"]).file("src/a.test.js", TEST)
}

#[test]
fn helpers_that_tests_on_both_runners_load_work_under_both() {
    let test = "import { double } from '../double';
import { Till } from '../till';

test('uses both helpers', () => {
  expect(double()()).toBe(2);
  expect(new Till().total).toBe(0);
});
";
    let project = Project::on_jest(&[])
        .file("double.js", "export const double = () => jest.fn(() => 2);\n")
        // Vitest cannot construct an arrow, so `vi` standing in for `jest` is not enough here.
        .file("till.js", "export const Till = jest.fn(() => ({ total: 0 }));\n\nexport const spare = new Till();\n")
        .file("cart/a.test.js", test)
        .file("stock/b.test.js", test);
    assert_fires(&project, &["vitest", "cart"], 0, &["side-by-side", "side-by-side-helper", "side-by-side-copy"]);
    project.run("vitest", &["run", "cart"]).exits(0);
    project.run("jest", &["stock"]).exits(0);
}

#[test]
fn a_helper_that_still_imports_vitest_works_under_jest() {
    let test = "import { expect, test } from 'vitest';
import { double } from '../double';

test('uses the helper', () => {
  expect(double()()).toBe(2);
});
";
    let project = Project::on_vitest(&[])
        .file("double.js", "import { vi } from 'vitest';\n\nexport const double = () => vi.fn(() => 2);\n")
        .file("cart/a.test.js", test)
        .file("stock/b.test.js", test);
    assert_fires(&project, &["jest", "cart"], 0, &["side-by-side-shared-file"]);
    project.run("jest", &["cart"]).exits(0);
}

#[test]
fn a_config_that_finds_no_tests_is_reported_and_nothing_moves() {
    let project = sample("jest").file("jest.config.js", "module.exports = { roots: ['elsewhere'] };\n");
    let before = project.tree();
    assert_fires(&project, &["vitest"], 1, &["config-finds-no-tests"]);
    assert!(project.tree() == before);
}

#[test]
fn a_config_that_cannot_be_loaded_is_reported() {
    let project = sample("jest").file("jest.config.js", "module.exports = require('build-tools').jestConfig();\n");
    assert_fires(&project, &["vitest"], 1, &["config-not-read"]);
    assert!(project.path("jest.config.js").exists());
}

#[test]
fn a_test_script_that_cannot_be_followed_is_reported() {
    assert_fires(&sample("build-tools check"), &["vitest"], 1, &["test-script-unknown"]);
}

#[test]
fn a_file_that_is_or_would_become_unreadable_stays_whole() {
    let (broken, spoiled) = ("jest.fn(;\n", "oldHelper(1);\n");
    let project = sample("jest")
        .file("team/bad.yml", "id: team-bad\nmessage: Bad\nrule: { pattern: oldHelper($A) }\nfix: (($A)\n")
        .file("src/broken.test.js", broken)
        .file("src/spoiled.test.js", spoiled);
    assert_fires(&project, &["vitest", "--rules", "team"], 1, &["unreadable-file", "faulty-rewrite"]);
    assert_eq!([project.read("src/broken.test.js"), project.read("src/spoiled.test.js")], [broken, spoiled]);
}

/// The toolchain has neither of the canvas packages, so no case can run them.
#[test]
fn a_package_gives_way_to_its_twin_in_a_migration_only() {
    let project_on = |runner: &str, canvas: &str| {
        let manifest = json!({ "scripts": { "test": runner }, "devDependencies": { runner: "*", canvas: "*" } });
        Project::new()
            .file("package.json", format!("{manifest:#}\n"))
            .file("a.test.js", format!("import '{canvas}';\n"))
    };
    for (from, to) in [("jest", "vitest"), ("vitest", "jest")] {
        let (old, new) = (format!("{from}-canvas-mock"), format!("{to}-canvas-mock"));
        let project = project_on(from, &old);
        assert_fires(&project, &[to, "--dry-run"], 0, &["package-twin"]);
        let patch = project.mockmod(&["migrate", "--to", to, "--dry-run", "--format", "diff"]).exits(0).stdout;
        for line in [format!("+import '{new}';"), format!("+    \"{new}\": \"^"), format!("-    \"{old}\"")] {
            assert!(patch.contains(&line), "no `{line}` in\n{patch}");
        }
        let repaired = project_on(from, &new).mockmod(&["fix", "--dry-run", "--format", "diff"]).exits(0);
        assert_eq!(repaired.stdout, "");
    }
}

#[cfg(unix)]
#[test]
fn a_linked_config_is_reported_and_left_alone() {
    let config = "export default {};\n";
    let outside = Project::new().file("shared.mjs", config);
    let project = sample("jest");
    std::os::unix::fs::symlink(outside.path("shared.mjs"), project.path("vitest.config.mjs")).unwrap();
    assert_fires(&project, &["vitest"], 1, &["setup-file-not-changed"]);
    assert_eq!(outside.read("shared.mjs"), config);
}
