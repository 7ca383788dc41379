//! Migrations that prove themselves, with the real runners.

use super::{UNMOVABLE, migrate};
use crate::support::Project;

const SOUND: &str = "test('mocks', () => {\n  expect(jest.fn(() => 1)()).toBe(1);\n});\n";

#[test]
fn a_migration_in_two_steps_is_green_after_each() {
    let test = "import { double } from '../helper';\n\ntest('calls', () => {\n  expect(double()()).toBe(2);\n});\n";
    let project = Project::on_jest(&[])
        .file("helper.js", "export const double = () => jest.fn(() => 2);\n")
        .file("cart/a.test.js", test)
        .file("stock/b.test.js", test);

    let first = project.mockmod(&migrate(&["cart", "--verify", "--no-install"])).exits(0).stdout;
    assert!(first.contains("Still passing: 2 of 2 tests (1 under Jest, 1 under Vitest)."), "{first}");
    project.run("npm", &["test"]).exits(0);

    let second = project.mockmod(&migrate(&["--verify", "--no-install"])).exits(0).stdout;
    assert!(second.contains("Still passing: 2 of 2 tests (2 under Vitest)."), "{second}");
    assert!(!project.read("package.json").contains("jest"));
}

#[test]
fn a_test_that_breaks_is_named_and_the_record_outlasts_a_second_try() {
    let project = Project::on_jest(&[]).file("a.test.js", UNMOVABLE);
    let report = project.mockmod(&migrate(&["--verify", "--no-install", "--format", "json"])).exits(1).json();
    let diagnostic = &report["diagnostics"][0];
    assert_eq!([&diagnostic["rule"], &diagnostic["path"]], ["outcome-changed", "a.test.js"]);
    assert!(diagnostic["message"].as_str().unwrap().contains("fails: evaluates (ReferenceError: jest is not defined)"));

    let again = project.mockmod(&migrate(&["--verify", "--no-install"])).exits(1).stdout;
    assert!(again.contains("fails: evaluates"), "{again}");
}

#[cfg(unix)]
mod installing {
    use super::*;
    use crate::support::Output;

    /// A project whose package manager is a script that notes its calls and adds to the lock file.
    fn with_pnpm(project: Project, then: &str) -> Project {
        let script = format!(
            "[ $1 = run ] && exec npm \"$@\"; echo \"$*\" >> .mockmod/installs; echo changed >> pnpm-lock.yaml; {then}"
        );
        project.file("pnpm-lock.yaml", "pinned\n").program("node_modules/tools/pnpm", &script)
    }

    fn run(project: &Project, args: &[&str]) -> Output {
        let line = ["-c", r#"PATH="$PWD/node_modules/tools:$PATH" exec "$0" "$@""#, env!("CARGO_BIN_EXE_mockmod")];
        project.run("sh", &[&line, args].concat())
    }

    #[test]
    fn keep_green_leaves_a_file_that_cannot_move_on_jest() {
        let project = with_pnpm(Project::on_jest(&[]).file("a.test.js", SOUND).file("b.test.js", UNMOVABLE), "");
        let report = run(&project, &migrate(&["--keep-green"])).exits(0).stdout;

        assert!(report.contains("Still passing: 2 of 2 tests (1 under Jest, 1 under Vitest)."), "{report}");
        assert!(report.contains("held-back") && report.contains("evaluates"), "{report}");
        assert!(project.read("a.test.js").contains("vi.fn"));
        assert_eq!(project.read("b.test.js"), UNMOVABLE);
        // The second install starts from the versions that were pinned.
        assert_eq!(project.read(".mockmod/installs"), "install --no-frozen-lockfile\n".repeat(2));
        assert_eq!(project.read("pnpm-lock.yaml"), "pinned\nchanged\n");
        project.run("npm", &["test"]).exits(0);
    }

    #[test]
    fn a_failed_install_leaves_every_file_as_it_was() {
        let project = with_pnpm(Project::on_jest(&[]).file("a.test.js", SOUND), "echo no network; exit 1");
        let before = project.tree();
        let error = run(&project, &migrate(&["--verify"])).exits(2).stderr;
        assert!(error.contains("`pnpm install` failed") && error.contains("| no network"), "{error}");
        assert!(project.tree() == before && project.path(super::super::RECORD).exists());
    }
}
