use super::*;

const COMPUTED: &str = "require('fs').writeFileSync(`${require('os').EOL && 'ran'}`, '');
module.exports = {
  testTimeout: Math.max(1, 700),
};
";

#[test]
fn a_config_made_of_several_files_is_read_without_being_run() {
    let base = "export const base = (names: string[]) => ({
      moduleNameMapper: Object.fromEntries(names.map((name) => [`^${name}$`, `<rootDir>/lib/${name}`])),
    });";
    let config = "import { join } from 'node:path';
      import { base } from './jest.base.js';
      const config = { ...base(['db']), setupFiles: [join(import.meta.dirname, 'env.js')] } satisfies object;
      if (process.env.SLOW === '1') config.testTimeout = 60 * 1000;
      export default async () => config;";
    let project = project(json!({ "test": "SLOW=1 jest" }))
        .file("jest.base.ts", base)
        .file("jest.config.mts", config)
        .file("env.js", "");
    assert_eq!(migrate(&project, &["--no-exec"], 0), [""; 0]);
    assert_has(&project, "vitest.config.mjs", &["find: /^db$/", "setupFiles: ['./env.js']", "testTimeout: 60000"]);
    assert!(!project.path("jest.base.ts").exists());
}

#[test]
fn a_computed_config_is_run_and_the_report_says_so() {
    let project = with_config("jest.config.js", "module.exports = {\n  testTimeout: Math.max(1, 700),\n};\n");
    assert_eq!(migrate(&project, &[], 0), ["config-was-run jest.config.js:2"]);
    assert_has(&project, "vitest.config.mjs", &["testTimeout: 700"]);
}

#[test]
fn under_no_exec_it_is_not_run_and_stays_for_a_person() {
    let project = with_config("jest.config.js", COMPUTED);
    let diagnostics = migrate(&project, &["--no-exec"], 1);
    assert!(diagnostics.contains(&"config-value-unknown jest.config.js:3".into()), "{diagnostics:?}");
    assert!(!project.path("ran").exists());
    let mark = "// Converted by mockmod. Carry over what it reported, then delete this file.";
    assert_eq!(project.read("jest.config.js"), format!("{COMPUTED}\n{mark}\n"));
}

#[test]
fn a_config_cannot_read_files_outside_the_project_into_the_report() {
    let outside = Project::new().file("private.json", r#"{ "word": "swordfish" }"#);
    let config = format!("module.exports = {{ globals: require({}) }};", json!(outside.path("private.json")));
    let output = with_config("jest.config.js", &config).mockmod(&[&MIGRATE[..], &["--no-exec"]].concat()).exits(1);
    assert!(!output.stdout.contains("swordfish"));
}

#[test]
fn configs_that_never_end_or_contain_themselves_are_reported() {
    let configs = [
        "const grow = (list) => grow([...list, ...list]); module.exports = { roots: grow(['a']) };",
        "const twice = () => twice() + twice(); module.exports = { rootDir: twice() };",
        "const globals = {}; globals.a = globals; globals.b = globals; module.exports = { globals };",
        "module.exports = require('./jest.config.js');",
        "module.exports = {",
    ];
    for config in configs {
        let diagnostics = migrate(&with_config("jest.config.js", config), &["--no-exec"], 1);
        assert!(diagnostics.contains(&"config-value-unknown jest.config.js:1".into()), "{config}: {diagnostics:?}");
    }
}

#[test]
fn projects_that_cannot_be_worked_out_are_reported() {
    let project = with_config("jest.config.js", "module.exports = { projects: require('tools').projects };");
    project.mockmod(&[&MIGRATE[..], &["--no-exec"]].concat()).exits(1);
    assert_has(&project, "package.json", &[r#""test": "jest""#]);
}

#[test]
fn create_react_apps_defaults_are_known() {
    let package = json!({ "scripts": { "test": "react-scripts test --watchAll=false" }, "dependencies": { "react-scripts": "5.0.1" } });
    let project = Project::new()
        .file("package.json", manifest(package))
        .file("jsconfig.json", r#"{ "compilerOptions": { "baseUrl": "src" } }"#)
        .file("src/setupTests.js", "")
        .file("src/parts/Logo.js", "import s from './a.module.css';\nexport { ReactComponent } from './logo.svg';\n")
        .file("src/a.test.js", format!("import 'parts/Logo';\n{TEST}"));
    migrate(&project, &[], 0);
    assert_has(&project, "package.json", &[r#""test": "vitest run""#, r#""jsdom""#]);
    let parts = [
        "environment: 'jsdom'",
        "'./src/setupTests.js'",
        "mockReset: true",
        "/^(parts)",
        "non-scoped",
        "export const ReactComponent",
    ];
    assert_has(&project, "vitest.config.mjs", &parts);
}

#[test]
fn next_jests_defaults_are_known() {
    let config =
        "const create = require('next/jest')({ dir: './' });\nmodule.exports = create({ testEnvironment: 'jsdom' });\n";
    let project = with_config("jest.config.js", config)
        .file("tsconfig.json", r#"{ "compilerOptions": { "jsx": "preserve", "paths": { "@/*": ["./src/*"] } } }"#)
        .file(".env.test", "A=1\n")
        .file("src/Page.tsx", "import logo from './logo.png';\nexport default () => <img src={logo.src} />;\n")
        .file("src/a.test.js", format!("import '@/Page';\n{TEST}"));
    assert_eq!(migrate(&project, &["--no-exec"], 0), [""; 0]);
    let parts = ["runtime: 'automatic'", "/src/$1`", "fileMock.js", "loadEnvFile('.env.test')"];
    assert_has(&project, "vitest.config.mjs", &parts);
}
