use super::*;

#[test]
fn ignored_files_samples_and_other_runners_specs_are_left_alone() {
    let project = with_config("jest.config.json", r#"{ "testPathIgnorePatterns": ["/fixtures/"] }"#)
        .file(".gitignore", "build\n")
        .file("build/a.test.js", TEST)
        .file("node_modules/x/a.test.js", TEST)
        .file("fixtures/app/package.json", r#"{ "scripts": { "test": "jest" } }"#)
        .file("fixtures/app/a.test.js", TEST)
        .file("e2e/home.spec.js", "import { test } from '@playwright/test';\ntest('home', () => {});\n");
    migrate(&project, &[], 0);
    assert_eq!(moved(&project), ["src/a.test.js"]);
    assert_has(&project, "fixtures/app/package.json", &["jest"]);
    assert_has(&project, "vitest.config.mjs", &["'**/fixtures/**', 'e2e/home.spec.js', 'build/**'"]);
}

#[test]
fn a_mocha_project_is_not_taken_for_one_of_jest() {
    let scripts = json!({ "scripts": { "test": "mocha" }, "devDependencies": { "mocha": "^11.0.0" } });
    let project = Project::new().file("package.json", manifest(scripts)).file("test/a.spec.js", "it('a', () => {});\n");
    let before = project.tree();
    migrate(&project, &[], 0);
    assert!(project.tree() == before);
}

#[test]
fn loose_files_are_rewritten_and_get_no_config() {
    let project = Project::new().file("a.test.js", TEST);
    migrate(&project, &[], 0);
    assert_eq!(moved(&project), Vec::from_iter(project.tree().into_keys()));
}

#[test]
fn jest_code_that_creeps_into_a_vitest_project_is_migrated() {
    let project = project(json!({ "test": "jest" }));
    migrate(&project, &[], 0);
    let config = project.read("vitest.config.mjs");
    project.write("src/b.test.js", TEST);
    project.write("src/c.test.js", "test('has no import', () => {});\n");
    migrate(&project, &[], 0);
    assert_eq!(moved(&project), ["src/a.test.js", "src/b.test.js", "src/c.test.js"]);
    assert_eq!(project.read("vitest.config.mjs"), config);
}

#[test]
fn a_run_inside_one_workspace_leaves_the_roots_jest_for_the_other() {
    let member = manifest(json!({ "scripts": { "test": "jest" } }));
    let root = json!({ "workspaces": ["packages/*"], "devDependencies": { "jest": "^30.0.0" } });
    let project = ["a", "b"].iter().fold(Project::new().file("package.json", manifest(root)), |project, name| {
        project
            .file(&format!("packages/{name}/package.json"), &member)
            .file(&format!("packages/{name}/x.test.js"), TEST)
    });
    let dependencies =
        || Vec::from_iter(package(&project, "package.json")["devDependencies"].as_object().unwrap().keys().cloned());
    migrate(&project, &["packages/a"], 0);
    assert_eq!(moved(&project), ["packages/a/x.test.js"]);
    assert_eq!(dependencies(), ["jest", "vite", "vitest"]);
    migrate(&project, &["packages/b"], 0);
    assert_eq!(dependencies(), ["vite", "vitest"]);
}

#[test]
fn each_config_that_a_script_names_gets_its_own() {
    let project = project(json!({ "test": "jest src", "test:e2e": "jest --config ./test/jest-e2e.json" }))
        .file("test/jest-e2e.json", r#"{ "rootDir": ".", "testRegex": ".e2e-spec.js$" }"#)
        .file("test/app.e2e-spec.js", TEST);
    migrate(&project, &[], 0);
    assert_eq!(package(&project, "package.json")["scripts"]["test:e2e"], "vitest run --config vitest.e2e.config.mjs");
    assert_has(&project, "vitest.e2e.config.mjs", &["include: ['test/**/*.e2e-spec.js']"]);
    assert!(!project.path("test/jest-e2e.json").exists());
}

#[test]
fn a_broken_package_json_is_named() {
    let output = Project::new().file("package.json", "{ \"name\": ").mockmod(&MIGRATE).exits(2);
    assert!(output.stderr.contains("package.json cannot be used: it is not valid JSON"), "{}", output.stderr);
}

#[cfg(unix)]
#[test]
fn no_symbolic_link_is_followed() {
    let outside = Project::new().file("b.test.js", TEST);
    let project = project(json!({ "test": "jest" }));
    std::os::unix::fs::symlink(outside.root(), project.path("src/linked")).unwrap();
    migrate(&project, &[], 0);
    assert_eq!(outside.read("b.test.js"), TEST);
}
