use super::*;

const CONFIG: &str = "module.exports = {\n  setupFilesAfterEnv: ['./setup.js'],\n};\n";
const ORDERED: &str = "afterEach(() => {});\nafterEach(() => {});\ntest('runs', () => {});\n";

fn add_tests(project: Project) -> Project {
    let project = project
        .file("jest.config.js", CONFIG)
        .file("setup.js", "global.spy = jest.fn();\n")
        .file("src/cart/order.test.js", ORDERED);
    let names = ["src/a.test.js", "src/cart/b.test.js", "src/pay/c.test.js", "src/pay/d.test.js"];
    names.iter().fold(project, |project, name| project.file(name, TEST))
}

fn sample() -> Project {
    add_tests(project(json!({ "test": "jest --coverage", "test:pay": "jest pay", "watch": "jest --watch" })))
}

/// The files that Vitest and Jest would run.
fn listed(project: &Project) -> [String; 2] {
    [project.run("vitest", &["list", "--filesOnly"]), project.run("jest", &["--listTests"])].map(|output| {
        let listing = output.exits(0).stdout;
        let mut names: Vec<_> =
            listing.lines().map(|line| line.rsplit('/').next().unwrap().replace(".test.js", "")).collect();
        names.sort();
        names.join(" ")
    })
}

#[test]
fn each_file_has_one_runner_and_the_suite_is_green_after_each_step() {
    let project = add_tests(Project::on_jest(&[]));
    migrate(&project, &["src/cart"], 0);
    project.write("src/cart/new.test.js", "import { test } from 'vitest';\ntest('runs', () => {});\n");
    assert_eq!(listed(&project), ["b new order", "a c d"]);
    project.run("npm", &["test"]).exits(0);

    migrate(&project, &["src/a.test.js", "src/pay/c.test.js"], 0);
    assert_eq!(listed(&project), ["a b c new order", "d"]);

    migrate(&project, &["src/pay"], 0);
    let run = project.run_suite();
    assert!(run.green && run.outcomes.len() == 6, "{}", run.log);
}

#[test]
fn any_order_of_steps_ends_as_a_single_run_does() {
    let single = sample();
    migrate(&single, &[], 0);
    for steps in
        [&["src/cart", "src/pay", "src"][..], &["src/pay/d.test.js", "src/cart", "src/a.test.js", "src/pay/c.test.js"]]
    {
        let project = sample();
        steps.iter().for_each(|step| drop(migrate(&project, &[step], 0)));
        let texts = |project: &Project| {
            Vec::from_iter(project.tree().into_iter().map(|(name, text)| (name, String::from_utf8(text))))
        };
        assert_eq!(texts(&project), texts(&single));
    }
}

#[test]
fn scripts_run_both_runners_meanwhile() {
    let project = sample();
    migrate(&project, &["src/cart"], 0);
    let expected = json!({
        "test": "vitest run --coverage && jest --coverage",
        "test:pay": "vitest run pay --passWithNoTests && jest pay --passWithNoTests",
        "watch": "jest --watch",
    });
    assert_eq!(package(&project, "package.json")["scripts"], expected);
    assert_has(&project, "jest.config.js", &["testPathIgnorePatterns: ['/node_modules/', '<rootDir>/src/cart/'],"]);
}

#[test]
fn edits_made_between_the_steps_survive() {
    let project = sample();
    migrate(&project, &["src/cart"], 0);
    project.write("vitest.config.mjs", project.read("vitest.config.mjs").replace("test: {", "test: {\n    retry: 2,"));
    project.write("package.json", project.read("package.json").replace("run --coverage &&", "run --ui &&"));
    migrate(&project, &["src/pay"], 0);
    assert_has(&project, "vitest.config.mjs", &["retry: 2", "'src/a.test.js'"]);
    assert!(!project.read("vitest.config.mjs").contains("include"));
    migrate(&project, &[], 0);
    assert_has(&project, "vitest.config.mjs", &["retry: 2", "hooks: 'list'"]);
    assert!(!project.read("vitest.config.mjs").contains("src/"));
    assert_eq!(package(&project, "package.json")["scripts"]["test"], "vitest run --ui");
}

#[test]
fn a_new_jest_test_in_a_moved_folder_moves_with_the_next_run() {
    let project = sample();
    migrate(&project, &["src/cart"], 0);
    let config = project.read("vitest.config.mjs");
    project.write("src/cart/late.test.js", TEST);
    migrate(&project, &["src/cart"], 0);
    assert!(moved(&project).contains(&"src/cart/late.test.js".into()));
    assert_eq!(project.read("vitest.config.mjs"), config);
}

#[test]
fn one_of_several_projects_can_move_first() {
    let steps = |steps: &[&str]| {
        let project = project(json!({ "test": "jest" }))
            .file("jest.config.json", r#"{ "projects": ["<rootDir>/apps/*", { "roots": ["<rootDir>/src"] }] }"#)
            .file("apps/web/jest.config.js", "module.exports = { testEnvironment: 'jsdom' };\n")
            .file("apps/web/a.test.js", TEST);
        steps.iter().for_each(|step| drop(migrate(&project, &[step], 0)));
        project
    };
    let project = steps(&["apps/web"]);
    assert_has(&project, "vitest.config.mjs", &["projects: ['apps/web/vitest.config.mjs']"]);
    assert_has(&project, "apps/web/jest.config.js", &["'<rootDir>/a"]);
    assert!(steps(&["apps/web", "src"]).tree() == steps(&["."]).tree());
    assert!(steps(&["src", "apps"]).tree() == steps(&["."]).tree());
}

#[test]
fn where_the_config_cannot_take_the_patterns_the_script_does() {
    let project = project(json!({ "test": "react-scripts test" })).file("src/b.test.js", TEST);
    migrate(&project, &["src/b.test.js"], 0);
    let script = r"vitest run && react-scripts test --testPathIgnorePatterns=/node_modules/ --testPathIgnorePatterns='<rootDir>/src/b\.test\.js$'";
    assert_eq!(package(&project, "package.json")["scripts"]["test"], script);
    migrate(&project, &[], 0);
    assert_eq!(package(&project, "package.json")["scripts"]["test"], "vitest");
}

#[test]
fn a_record_of_the_first_version_is_still_read() {
    let project = Project::new().fixture("setup/half-way");
    migrate(&project, &[], 0);
    assert_eq!(package(&project, "package.json")["scripts"]["test"], "vitest run");
    assert_has(&project, "vitest.config.mjs", &["hooks: 'list'"]);
    assert!(!project.read("vitest.config.mjs").contains("include") && !project.path("mockmod.progress.json").exists());
}
