//! What a proof sees beyond pass and fail: lost mocks, warnings, and the project's own scripts.

use serde_json::{Value, json};

use super::migrate;
use crate::support::Project;

const NOTIFIES: &str = "import fs from 'node:fs';
import { notify } from './notify';
import { printer } from './printer';

jest.mock('./mail');
jest.mock('node:os', () => ({ hostname: () => 'test' }));
jest.mock('pager', () => ({ page: jest.fn() }));

test('notifies', () => {
  jest.spyOn(printer, 'print').mockImplementation(() => {});
  jest.spyOn(fs, 'rmSync').mockImplementation(() => {});
  expect(notify()).toBe('done');
});
";

fn fields<const N: usize>(items: &Value, names: [&str; N]) -> Vec<[String; N]> {
    let of = |item: &Value| names.map(|name| item[name].as_str().unwrap_or("-").to_string());
    items.as_array().unwrap().iter().map(of).collect()
}

#[test]
fn each_kind_of_mock_is_missed_although_the_test_still_passes() {
    let source = "import fs from 'node:fs';
        import { hostname } from 'node:os';
        import { page } from 'pager';
        import { send } from './mail';
        import { printer } from './printer';
        export const notify = () => [hostname(), send(), page(), printer.print(), fs.rmSync('none', { force: true }), 'done'].pop();";
    let project = Project::on_jest(&[])
        .file("node_modules/pager/index.js", "exports.page = function page() {};")
        .file("src/mail.js", "export function send() {}")
        .file("src/printer.js", "export const printer = { print() {} };")
        .file("src/notify.js", source)
        .file("src/notify.test.js", NOTIFIES);
    project.mockmod(&migrate(&["--verify", "--no-install"])).exits(0);

    let migrated = project.read("src/notify.test.js");
    let unmocked: Vec<&str> = migrated.lines().filter(|line| !line.contains("vi.")).collect();
    project.write("src/notify.test.js", unmocked.join("\n"));
    let report = project.mockmod(&["verify", "--format", "json"]).exits(1).json();
    let mut lost = fields(&report["differences"], ["kind", "path", "module", "name"]);
    lost.sort();
    let expected = [
        ("node:fs", "rmSync"),
        ("node:os", "hostname"),
        ("pager", "page"),
        ("src/mail.js", "send"),
        ("src/printer.js", "print"),
    ];
    assert_eq!(lost, expected.map(|(module, name)| ["mock-lost", "src/notify.test.js", module, name]));
    assert_eq!(report["summary"]["stillPassing"], json!({ "vitest": 1 }));
}

#[test]
fn keep_green_holds_back_a_file_whose_mock_no_repair_brings_back() {
    // Nothing can read this call, so it stays Jest's and does nothing under Vitest.
    let test = "eval('typeof jest === \"object\" && jest.doMock(\"./mail\")');
        test('sends', () => { require('./mail').send(); });\n";
    let project = Project::on_jest(&[])
        .file("mail.js", "exports.send = function send() {};")
        .file("a.test.js", test)
        .file("b.test.js", "test('mocks', () => { jest.fn(); });\n");
    let run = project.mockmod(&migrate(&["--keep-green", "--no-install"])).exits(0);
    assert!(run.stderr.contains("trying `mock-behind-require`"), "{}", run.stderr);
    assert!(run.stdout.contains("The real `send` of `mail.js` ran"), "{}", run.stdout);
    assert_eq!(project.read("a.test.js"), test);
    assert!(project.read("b.test.js").contains("vi.fn"));
}

#[test]
fn what_fails_nothing_is_a_warning() {
    let test = "import { polish } from './shoe';

        const isJest = 'JEST_WORKER_ID' in Object(Reflect.get(process, 'env')) && !Reflect.get(process, 'env').VITEST;
        test('is lax', async () => { await expect(Promise.reject('no')).rejects.toThrow('no'); });
        if (isJest) test('is lost', () => { throw new Error(polish()); });";
    let scripts = json!({ "test": "jest src", "test:slow": "jest slow" });
    let project = Project::on_jest(&[])
        .file("package.json", json!({ "scripts": scripts, "devDependencies": { "jest": "*" } }).to_string())
        .file("src/shoe.js", "export function polish() {}\n")
        .file("src/shoe.test.js", test)
        .file("slow/a.test.js", "test('waits', () => {});\n");
    let report = project.mockmod(&migrate(&["--verify", "--no-install", "--format", "json"])).exits(0).json();
    let warnings: Vec<_> = fields(&report["diagnostics"], ["rule", "path", "message"]);
    let expected = [
        ("slow/a.test.js", "This file was not run; try `test:slow`"),
        ("src/shoe.test.js", "This file no longer has a test that failed before: is lost"),
        ("src/shoe.test.js", "This file no longer runs `polish` of src/shoe.js"),
        ("src/shoe.test.js", "This file now passes a test that failed before: is lax"),
    ];
    assert_eq!(warnings, expected.map(|(path, message)| ["outcome-warning", path, message]));
}

#[test]
fn a_script_must_stay_green_and_keep_running_every_file() {
    let project = Project::on_vitest(&[])
        .manifest("vitest run && node check.cjs", &["vitest"])
        .file("check.cjs", "")
        .file("a.test.js", "import { test } from 'vitest';\ntest('a', () => {});");
    project.mockmod(&["verify", "--record"]).exits(0);
    let differences = |project: &Project| {
        fields(
            &project.mockmod(&["verify", "--format", "json"]).exits(1).json()["differences"],
            ["kind", "cause", "error"],
        )
    };

    project.write("check.cjs", "console.log('a.test.js is not formatted'); process.exit(1);");
    let [[kind, cause, error]] = &differences(&project)[..] else { panic!("not one difference") };
    assert!(kind == "script-failed" && cause == "script" && error.contains("is not formatted"), "{error}");

    let project = project.manifest("true || vitest run", &["vitest"]);
    assert_eq!(differences(&project), [["script-failed", "script", "It runs 0 test files, and ran 1"]]);
}

#[test]
fn the_thresholds_that_a_workflow_checks_count_and_its_other_commands_do_not_run() {
    let scripts = json!({ "test": "vitest run", "ci": "vitest run --coverage && touch published" });
    let config = "export default { test: { coverage: { thresholds: { branches: 100 } } } };";
    let project = Project::on_vitest(&[])
        .file("package.json", json!({ "scripts": scripts, "devDependencies": { "vitest": "*" } }).to_string())
        .file(".github/workflows/ci.yml", "jobs:\n  test:\n    steps:\n      - run: npm run ci\n")
        .file("vitest.config.mjs", config)
        .file("sign.js", "export const sign = (number) => (number < 0 ? '-' : '+');")
        .file(
            "sign.test.js",
            "import { test } from 'vitest';\nimport { sign } from './sign';\ntest('a', () => { sign(1); sign(-1); });",
        );
    let before = project.tree();
    project.mockmod(&["verify", "--record"]).exits(0);
    assert!(project.tree() == before, "a run left files behind");

    project.write("sign.test.js", project.read("sign.test.js").replace("sign(-1);", ""));
    let report = project.mockmod(&["verify", "--format", "json"]).exits(1).json();
    assert_eq!(fields(&report["differences"], ["name", "cause"]), [["ci", "coverage-threshold"]]);
}

#[test]
fn tests_keep_their_node_options_and_see_no_probe() {
    let test = "test('sees', () => { expect(process.env.NODE_OPTIONS).toBe('--no-warnings'); });";
    let project = Project::on_jest(&[]).manifest("NODE_OPTIONS=--no-warnings jest", &["jest"]).file("a.test.js", test);
    let recorded = project.mockmod(&["verify", "--record"]).exits(0);
    assert_eq!(recorded.stdout, "Recorded 1 file: 1 passed, 0 failed, 0 skipped.\n");
}
