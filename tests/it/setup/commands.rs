//! Commands are followed to the runner that they end in, and converted or reported.

use super::*;

const WORKFLOW: &str = ".github/workflows/ci.yml";

fn workspace(scripts: Value) -> Project {
    let root = json!({ "workspaces": ["packages/*"], "scripts": scripts, "devDependencies": { "jest": "^30.0.0" } });
    ["a", "b"].iter().fold(Project::new().file("package.json", manifest(root)), |project, name| {
        let member = manifest(json!({ "name": name, "scripts": { "test": "jest" } }));
        project.file(&format!("packages/{name}/package.json"), member).file(&format!("packages/{name}/x.test.js"), TEST)
    })
}

/// Each script is named after what it says at first.
#[track_caller]
fn assert_scripts(make: impl FnOnce(Value) -> Project, mut scripts: Value, pairs: &[(&str, &str)]) -> Project {
    pairs.iter().for_each(|(before, _)| scripts[before] = json!(before));
    let project = make(scripts);
    migrate(&project, &[], 0);
    let scripts = &package(&project, "package.json")["scripts"];
    let actual: Vec<_> = pairs.iter().map(|(before, _)| (*before, scripts[before].as_str().unwrap())).collect();
    assert_eq!(actual, pairs);
    project
}

fn has_jest(project: &Project) -> bool {
    package(project, "package.json")["devDependencies"]["jest"].is_string()
}

#[test]
fn flags_are_followed_into_workspaces() {
    let pairs = [
        ("npm test --workspaces -- --ci", "npm test --workspaces"),
        ("npm run test -w a -- -i", "npm run test -w a -- --no-file-parallelism"),
        ("pnpm -r test --ci --bail", "pnpm -r test --bail=1"),
        ("pnpm --filter b exec jest -u", "pnpm --filter b exec vitest run --update=true"),
        ("turbo run test --continue -- --ci -w 2", "turbo run test --continue -- --maxWorkers=2"),
        ("lerna run test --stream -- -- --ci", "lerna run test --stream"),
        ("yarn workspace a test --watchAll", "yarn workspace a test --watch"),
        ("cd packages/a && npm test -- --ci", "cd packages/a && npm test"),
    ];
    assert_scripts(workspace, json!({}), &pairs);
}

#[test]
fn a_workflow_keeps_its_layout_and_its_quotes() {
    let workflow = |[coverage, serial, shard, quoted, direct]: [&str; 5]| {
        format!(
            "jobs:\n  test:\n    steps:\n      - run: npm test{coverage}\n        working-directory: packages/a\n      \
            - run: >\n          npm test -w b --\n          {serial}\n      - run: |\n          cd packages/b\n          \
            npx {direct} \\\n{shard}\n      - run: \"npm test -ws -- {quoted}\"\n"
        )
    };
    let shard = "            --shard=${{ matrix.shard }}/4";
    let before = [" -- --ci", "--runInBand", &format!("            --ci \\\n{shard}"), r#"-t \"1 2\""#, "jest"];
    let project = workspace(json!({})).file(WORKFLOW, workflow(before));
    migrate(&project, &[], 0);
    assert_eq!(
        project.read(WORKFLOW),
        workflow(["", "--no-file-parallelism", shard, r#"-t \"1 (?:> )?2\""#, "vitest run"])
    );
}

#[test]
fn flags_keep_their_meaning() {
    let pairs = [
        ("jest -u src -o lib", "vitest run --update=true src --changed=HEAD lib"),
        ("npm test -- --coverage", "npm test"),
        ("npm test -- --coverage=false", "npm test -- --no-coverage"),
        ("npm run watch -- --watchAll=false", "npm run watch -- --no-watch"),
        ("npm test -- --findRelatedTests a.js", "vitest related --run --coverage a.js"),
        ("jest --json > out.json && echo", "vitest run --reporter=json --outputFile.json=out.json && echo"),
        (
            "JEST_JUNIT_OUTPUT_DIR=out jest --reporters=jest-junit",
            "JEST_JUNIT_OUTPUT_DIR=out vitest run --reporter=junit --outputFile.junit=out/junit.xml",
        ),
        ("node --inspect-brk node_modules/.bin/jest -i", "vitest run --inspect-brk --no-file-parallelism"),
        (
            "node -r ts-node/register -r dotenv/config node_modules/.bin/jest",
            "vitest run --execArgv=--require=dotenv/config",
        ),
        ("bun run jest", "bun run vitest run"),
        ("npm exec jest -- -i", "npm exec -- vitest run --no-file-parallelism"),
        ("concurrently \"tsc -w\" \"jest --watch\"", "concurrently \"tsc -w\" \"vitest --watch\""),
    ];
    assert_scripts(project, json!({ "test": "jest --coverage", "watch": "jest --watch" }), &pairs);
}

#[test]
fn a_global_set_up_still_gets_the_variables_of_a_file() {
    let make = |scripts| {
        project(scripts)
            .file("jest.config.json", r#"{ "globalSetup": "./up.js" }"#)
            .file("up.js", "module.exports = () => {};\n")
    };
    let pair = ("node --env-file .env node_modules/.bin/jest", "node --env-file=.env node_modules/.bin/vitest run");
    assert_scripts(make, json!({}), &[pair]);
}

#[test]
fn a_variable_that_makes_the_config_another_gives_another_config() {
    let config = "module.exports = { testMatch: [process.env.SLOW ? '**/*.slow.js' : '**/*.test.js'] };\n";
    let project = project(json!({ "test": "jest", "slow": "SLOW=1 npm test", "zoned": "TZ=UTC jest" }))
        .file("jest.config.js", config)
        .file("src/b.slow.js", TEST);
    migrate(&project, &[], 0);
    let expected = json!({
        "test": "vitest run",
        "slow": "SLOW=1 npm test -- --config vitest.slow.config.mjs",
        "zoned": "TZ=UTC vitest run",
    });
    assert_eq!(package(&project, "package.json")["scripts"], expected);
    assert_has(&project, "vitest.slow.config.mjs", &["*.slow.js"]);
}

#[test]
fn reports_are_written_where_they_were() {
    let config = r#"{ "reporters": ["default", ["jest-sonar", { "outputDirectory": "out" }]], "testResultsProcessor": "jest-junit" }"#;
    let project = with_config("jest.config.json", config);
    migrate(&project, &[], 0);
    let reporters =
        ["['vitest-sonar-reporter', { outputFile: 'out/sonar-report.xml' }]", "['junit', { outputFile: 'junit.xml' }]"];
    assert_has(&project, "vitest.config.mjs", &reporters);
    assert_has(&project, "package.json", &["vitest-sonar-reporter"]);
}

#[test]
fn a_flag_that_cannot_be_kept_is_reported() {
    let project = project(json!({ "test": "jest", "show": "jest --showConfig", "count": "jest --json | jq" }));
    assert_eq!(migrate(&project, &[], 1), ["script-flag-dropped package.json:4", "script-flag-dropped package.json:5"]);
}

#[test]
fn jest_and_its_config_stay_for_a_command_that_cannot_be_followed() {
    for line in ["node tools/x.js jest", "node tools/run.js", "house-tool check"] {
        let project = project(json!({ "test": line, "watch": "jest --watch" }))
            .file("jest.config.js", "module.exports = {};\n")
            .file("tools/run.js", "require('jest').run();\n");
        assert_eq!(migrate(&project, &[], 1), ["test-script-unknown package.json:3"], "{line}");
        assert_eq!(package(&project, "package.json")["scripts"], json!({ "test": line, "watch": "vitest --watch" }));
        assert!(has_jest(&project) && project.path("jest.config.js").exists(), "{line}");
    }
}

#[test]
fn a_wrapper_that_knows_nothing_of_jest_stays() {
    let make = |scripts| project(scripts).file("with-db.sh", "#!/bin/sh\nstart-db\nexec \"$@\"\n");
    assert_scripts(make, json!({}), &[("./with-db.sh jest --ci", "./with-db.sh vitest run")]);
}

#[test]
fn flags_are_followed_into_a_shell_script() {
    let make =
        |scripts| project(scripts).file("test.sh", "set -e\nif ! ./node_modules/.bin/jest \"$@\"; then exit 1; fi\n");
    let project = assert_scripts(make, json!({}), &[("sh test.sh -i", "sh test.sh --no-file-parallelism")]);
    assert_has(&project, "test.sh", &["if ! npx vitest run \"$@\"; then"]);
}

#[test]
fn the_script_of_an_ejected_app_goes() {
    let script = "process.env.PUBLIC_URL = '';\nrequire('../config/env');\nconst jest = require('jest');\n\
        let argv = process.argv.slice(2);\njest.run(argv);\n";
    let make = |scripts| project(scripts).file("scripts/test.js", script).file("config/env.js", "");
    let project =
        assert_scripts(make, json!({}), &[("node scripts/test.js", "vitest --execArgv=--require=./config/env.js")]);
    assert!(!has_jest(&project) && !project.path("scripts/test.js").exists());
}

#[test]
fn a_base_config_with_tests_that_nothing_was_seen_to_run_stays() {
    let project = project(json!({ "slow": "jest -c jest.slow.config.js" }))
        .file("jest.config.js", "module.exports = {};\n")
        .file("jest.slow.config.js", "module.exports = { ...require('./jest.config'), testMatch: ['**/*.slow.js'] };\n")
        .file("b.slow.js", TEST);
    assert_eq!(migrate(&project, &[], 1), ["config-finds-no-tests jest.config.js:1"]);
    assert!(has_jest(&project) && project.path("jest.config.js").exists());
}

#[test]
fn a_step_that_starts_only_jest_is_reported_while_both_runners_are_in_use() {
    let project =
        project(json!({ "test": "jest" })).file("src/b.test.js", TEST).file(WORKFLOW, "steps:\n  - run: npx jest\n");
    assert_eq!(migrate(&project, &["src/b.test.js"], 1), [format!("command-not-converted {WORKFLOW}:2")]);
}

#[test]
fn nx_targets_run_vitest() {
    let defaults = json!({ "cache": true, "options": { "passWithNoTests": true }, "configurations": { "ci": { "codeCoverage": true } } });
    let settings = json!({ "plugins": ["@nx/jest/plugin"], "targetDefaults": { "@nx/jest:jest": defaults } });
    let target = json!({ "executor": "@nx/jest:jest", "options": { "jestConfig": "libs/a/jest.config.js" } });
    let make = |scripts| {
        let add = |project: Project, name: &str| {
            project
                .file(&format!("libs/{name}/jest.config.js"), "module.exports = {};\n")
                .file(&format!("libs/{name}/x.test.js"), TEST)
        };
        ["a", "b"]
            .into_iter()
            .fold(Project::new(), add)
            .file(
                "package.json",
                manifest(json!({ "scripts": scripts, "devDependencies": { "@nx/jest": "21.0.0", "jest": "^30.0.0" } })),
            )
            .file("nx.json", manifest(settings))
            .file("libs/a/project.json", manifest(json!({ "name": "a", "targets": { "test": target } })))
            .file("libs/b/project.json", manifest(json!({ "name": "b" })))
    };
    let pair = ("nx affected -t test --ci --parallel=2 --codeCoverage", "nx affected -t test --parallel=2 --coverage");
    let project = assert_scripts(make, json!({}), &[pair]);
    let expected = json!({
        "executor": "nx:run-commands",
        "options": { "command": "vitest run --passWithNoTests --root libs/a" },
        "configurations": { "ci": { "command": "vitest run --passWithNoTests --coverage --root libs/a" } },
    });
    assert_eq!(package(&project, "libs/a/project.json")["targets"]["test"], expected);
    let expected = json!({ "command": "vitest run", "options": { "cwd": "{projectRoot}" } });
    assert_eq!(package(&project, "libs/b/project.json")["targets"]["test"], expected);
    assert_eq!(package(&project, "nx.json"), json!({ "plugins": [], "targetDefaults": { "test": { "cache": true } } }));
    assert!(!project.read("package.json").contains("jest"));
}

#[test]
fn a_tracked_test_is_migrated_though_an_ignore_file_names_it() {
    let project = project(json!({ "test": "jest" })).file(".gitignore", "lib\n").file("lib/b.test.js", TEST);
    project.run("git", &["init", "-q"]).exits(0);
    project.run("git", &["add", "-f", "."]).exits(0);
    project.run("git", &["-c", "user.name=a", "-c", "user.email=a@example.com", "commit", "-qm", "a"]).exits(0);
    migrate(&project, &[], 0);
    assert!(project.read("lib/b.test.js").contains("vi.fn"));
}

#[test]
fn a_shell_script_needs_no_extension_and_a_comment_is_no_script() {
    let make = |scripts| project(scripts).file("script/test", "#!/bin/sh\nnpx jest --ci \"$@\"\n");
    let pairs = [("script/test -u", "script/test --update=true"), ("// jest --roots x", "// jest --roots x")];
    assert_has(&assert_scripts(make, json!({}), &pairs), "script/test", &["npx vitest run \"$@\""]);
}

#[cfg(unix)]
#[test]
fn a_linked_tsconfig_that_loads_the_types_of_jest_is_reported() {
    let project =
        project(json!({ "test": "jest" })).file("shared.json", r#"{ "compilerOptions": { "types": ["jest"] } }"#);
    std::os::unix::fs::symlink("shared.json", project.path("tsconfig.json")).unwrap();
    assert_eq!(migrate(&project, &[], 1), ["setup-file-not-changed tsconfig.json:1"]);
}
