use super::*;

#[test]
fn the_config_is_written_in_the_projects_style() {
    let config = "module.exports = {\r\n\tresetModules: true,\r\n\ttestEnvironment: \"jsdom\"\r\n}\r\n";
    let project = with_config("jest.config.js", config);
    migrate(&project, &["--runner-version", "4"], 0);
    let expected = "import { defineConfig } from \"vitest/config\"

export default defineConfig({
\ttest: {
\t\tenvironment: \"jsdom\",
\t\tenvironmentOptions: { jsdom: { url: \"http://localhost/\" } },
\t\tsetupFiles: [\"./vitest.setup.mjs\"]
\t}
})
";
    assert_eq!(project.read("vitest.config.mjs"), expected.replace('\n', "\r\n"));
    assert!(project.read("vitest.setup.mjs").ends_with("beforeEach(() => {\r\n\tvi.resetModules()\r\n})\r\n"));
}

#[test]
fn a_vitest_config_that_is_there_gains_the_settings_and_keeps_its_own() {
    let own = "// Ours.\nexport default {\n  test: {\n    setupFiles: './own.js', // First.\n  },\n};\n";
    let project =
        with_config("jest.config.json", r#"{ "setupFiles": ["./env.js"], "testPathIgnorePatterns": ["/old/"] }"#)
            .file("vitest.config.js", own);
    migrate(&project, &[], 0);
    let parts = [
        "import { configDefaults } from 'vitest/config';",
        "// Ours.",
        "['./own.js', './env.js'], // First.",
        "'**/old/**'",
    ];
    assert_has(&project, "vitest.config.js", &parts);
    assert!(!project.path("vitest.config.mjs").exists());
}

#[test]
fn tests_that_are_on_vitest_already_are_not_put_into_jsdom() {
    let own = "export default { test: { include: ['api/*.test.js'] } };\n";
    let project = with_config("jest.config.json", r#"{ "roots": ["src"], "testEnvironment": "jsdom" }"#)
        .file("vitest.config.js", own)
        .file("api/a.test.js", "import { test } from 'vitest';\n");
    assert_eq!(migrate(&project, &[], 0), ["separate-vitest-config vitest.config.js:1"]);
    assert_eq!(project.read("vitest.config.js"), own);
    assert_has(&project, "vitest.migrated.config.mjs", &["environment: 'jsdom'"]);
}

#[test]
fn text_in_the_config_stays_text() {
    let config = json!({ "globals": { "a b": "'\"\n`${x}" }, "moduleNameMapper": { "^a/\n$": "<rootDir>/`${x}" } });
    let project = with_config("jest.config.json", &config.to_string()).file(".prettierrc", "singleQuote: true");
    migrate(&project, &[], 0);
    let parts = [r#"'a b': JSON.stringify('\'"\n`${x}')"#, r"/^a\/\u000a$/", r"/\`\${x}`"];
    assert_has(&project, "vitest.config.mjs", &parts);
    project.run("node", &["--check", "vitest.config.mjs"]).exits(0);
}

#[test]
fn what_the_config_does_as_it_loads_is_carried_over() {
    let config = "const { config } = require('dotenv');
require('nock').disableNetConnect();
config({ path: '.env.test' });
module.exports = () => {
  process.env.TZ = 'UTC';
  return {};
};
";
    let project = with_config("jest.config.js", config);
    migrate(&project, &["--no-exec"], 0);
    let parts = ["import { config } from 'dotenv';", "config({ path: '.env.test' });", "process.env.TZ = 'UTC';"];
    assert_has(&project, "vitest.config.mjs", &parts);
    assert_eq!(project.read("vitest.setup.mjs"), "import nock from 'nock';\n\nnock.disableNetConnect();\n");
}

#[test]
fn the_jest_config_stays_where_no_new_one_is_written() {
    let project = with_config("jest.config.json", "{}");
    project.mockmod(&[&MIGRATE[..], &["--skip", "vitest-config"]].concat()).exits(0);
    assert!(project.path("jest.config.json").exists());
}

#[test]
fn a_skipped_step_changes_nothing() {
    let project = with_config("jest.config.json", "{}");
    let before = project.read("package.json");
    migrate(&project, &["--skip", "dependencies", "--skip", "test-scripts", "--skip", "jest-config-removal"], 0);
    assert_eq!(project.read("package.json"), before);
    assert!(project.path("jest.config.json").exists() && project.path("vitest.config.mjs").exists());
}

#[test]
fn a_config_that_is_kept_for_a_person_is_not_converted_twice() {
    let project = Project::new()
        .file(
            "package.json",
            r#"{ "scripts": { "test": "jest -c config/jest.config.js" }, "devDependencies": { "jest": "^30.0.0" } }"#,
        )
        .file("config/jest.config.js", "module.exports = { rootDir: '..', resolver: './resolver.js' };\n")
        .file("resolver.js", "module.exports = (path) => path;\n")
        .file("a.test.js", "test('a', () => {});\n");
    project.mockmod(&["migrate", "--to", "vitest"]).exits(1);
    let migrated = project.tree();
    assert!(project.read("config/jest.config.js").contains("Converted by mockmod"));
    project.mockmod(&["migrate", "--to", "vitest"]).exits(0);
    assert!(migrated == project.tree());
}
