//! `migrate --to jest` on whole suites, under the real runners.

use crate::support::Project;

const TO_JEST: [&str; 3] = ["migrate", "--to", "jest"];
const ADDS: &str =
    "import { expect, test, vi } from 'vitest';\n\ntest('adds', () => expect(vi.fn(() => 2)()).toBe(2));\n";

#[test]
fn a_vitest_project_behaves_the_same_under_jest() {
    let project = Project::on_vitest(&["jsdom", "@testing-library/jest-dom"]).fixture("vitest-shop");
    project.assert_same_outcomes_after(&TO_JEST);
    project.assert_types_check();
    assert!(!project.read("package.json").contains("vitest") && !project.path("vitest.config.ts").exists());
}

#[test]
fn the_way_back_removes_the_support_code_of_the_way_out() {
    let test = "jest.mock('os', () => ({ ...jest.requireActual('os'), hostname: () => 'build-7' }));\n\n\
        test('is mocked', () => expect(require('./host')()).toEqual(['build-7', 'mocked']));\n";
    let project = Project::on_jest(&[])
        .file("__mocks__/axios.js", "exports.get = () => 'mocked';\n")
        .file("host.js", "module.exports = () => [require('os').hostname(), require('axios').get()];\n")
        .file("host.test.js", test);
    project.mockmod(&["migrate", "--to", "vitest"]).exits(0);
    assert!(project.path("vitest.commonjs.mjs").exists() && project.path("vitest.setup.mjs").exists());

    project.assert_same_outcomes_after(&TO_JEST);

    let is_vitests =
        |(name, text): &(String, Vec<u8>)| name.contains("vitest") || String::from_utf8_lossy(text).contains("vitest");
    assert_eq!(project.tree().into_iter().find(is_vitests).map(|(name, _)| name), None);
}

#[test]
fn both_runners_work_side_by_side_until_the_last_test_has_moved() {
    let project = Project::on_vitest(&[])
        .file("vitest.config.mjs", "export default { test: { setupFiles: ['./setup.js'] } };\n")
        .file("setup.js", "import { afterEach, vi } from 'vitest';\n\nafterEach(() => vi.useRealTimers());\n")
        .file("cart/a.test.js", ADDS)
        .file("till/b.test.js", ADDS);
    project.mockmod(&["migrate", "--to", "jest", "cart"]).exits(0);
    assert!(project.read("package.json").contains("\"jest && vitest run\""));
    let jest = project.run("jest", &["--verbose"]).exits(0).stderr;
    assert!(jest.contains("a.test.js") && !jest.contains("b.test.js"), "{jest}");
    let vitest = project.run("vitest", &["run", "--reporter=verbose"]).exits(0).stdout;
    assert!(vitest.contains("b.test.js") && !vitest.contains("a.test.js"), "{vitest}");

    project.mockmod(&TO_JEST).exits(0);

    let names: Vec<String> = project.tree().into_keys().collect();
    assert_eq!(names, ["cart/a.test.js", "jest.config.cjs", "package.json", "setup.js", "till/b.test.js"]);
    let after = project.run_suite();
    assert!(after.green && after.outcomes.len() == 2, "{}", after.log);
}

#[test]
fn a_package_that_comes_only_as_an_es_module_is_compiled() {
    let project = Project::on_vitest(&[])
        .file("node_modules/shout/package.json", r#"{ "type": "module", "exports": { "import": "./index.js" } }"#)
        .file("node_modules/shout/index.js", "export default (text) => text + import.meta.url.slice(-3);\n")
        .file("a.test.js", "import shout from 'shout';\nimport { expect, test } from 'vitest';\n\ntest('shouts', () => expect(shout('a')).toBe('a.js'));\n");
    project.assert_same_outcomes_after(&TO_JEST);
}

#[test]
fn a_project_with_decorators_gets_a_transform_that_knows_them() {
    let test = "import { expect, test, vi } from 'vitest';\nimport { Till } from './till';\n\n\
        const hostname = vi.hoisted(() => vi.fn(() => 'build-7'));\nvi.mock('node:os', () => ({ hostname }));\n\n\
        test('is tagged', () => expect(Till).toHaveProperty('tag', 'build-7'));\n";
    let project = Project::on_vitest(&[])
        .file("tsconfig.json", r#"{ "compilerOptions": { "experimentalDecorators": true, "module": "esnext" } }"#)
        .file("till.ts", "import { hostname } from 'node:os';\nconst tag = (target: any) => void (target.tag = hostname());\n@tag\nexport class Till {}\n")
        .file("till.test.ts", test);
    project.assert_same_outcomes_after(&TO_JEST);
}

#[test]
fn a_config_that_is_only_a_sample_stays() {
    let sample = "export default { test: { coverage: { lines: 60 } } };\n";
    let project = Project::new()
        .manifest("vitest run", &["vitest"])
        .file("a.test.js", ADDS)
        .file("test/configs/vitest.config.js", sample)
        .file("test/configs/vitest.config.all.js", sample);
    project.mockmod(&TO_JEST).exits(0);
    let names: Vec<String> = project.tree().into_keys().collect();
    let samples = ["test/configs/vitest.config.all.js", "test/configs/vitest.config.js"];
    assert_eq!(names, [&["a.test.js", "jest.config.cjs", "package.json"], &samples[..]].concat());
}

#[test]
fn an_excluded_folder_stays_excluded_whatever_its_name_holds() {
    let exclude = "['**/node_modules/**', '**/.git/**', 'github/**', '{node_modules,built}/**']";
    let fails = ADDS.replace("toBe(2)", "toBe(3)");
    let project = Project::on_vitest(&[])
        .file("vitest.config.mjs", format!("export default {{ test: {{ exclude: {exclude} }} }};\n"))
        .file("a.test.js", ADDS)
        .file("github/b.test.js", &fails)
        .file("built/c.test.js", &fails);
    project.assert_same_outcomes_after(&TO_JEST);
}

#[test]
fn an_alias_with_a_look_ahead_and_numbered_titles_carry_over() {
    let config = "const alias = [{ find: /^(text)(?=\\/|$)/, replacement: `${import.meta.dirname}/src/$1` }];\n\
                  export default { test: { alias } };\n";
    let test = "import { expect, test } from 'vitest';\nimport { upper } from 'text/upper';\n\n\
                test.each([{ word: 'a' }])('row %# has $word', ({ word }) => expect(upper(word)).toBe('A'));\n";
    let project = Project::on_vitest(&[])
        .file("vitest.config.mjs", config)
        .file("src/text/upper.js", "export const upper = (text) => text.toUpperCase();\n")
        .file("a.test.js", test);
    project.assert_same_outcomes_after(&TO_JEST);
}
