//! Finding a project's suites, and converting its config, scripts and dependencies.

mod commands;
mod config;
mod discovery;
mod installs;
mod package;
mod reading;
mod runners;
mod side_by_side;
#[cfg(unix)]
mod workspace_builds;

use serde_json::{Value, json};

use crate::support::Project;

const MIGRATE: [&str; 3] = ["migrate", "--to", "vitest"];
const TEST: &str = "test('calls', () => {\n  expect(jest.fn()).not.toHaveBeenCalled();\n});\n";

fn manifest(value: Value) -> String {
    format!("{value:#}\n")
}

/// A Jest project with one test, `src/a.test.js`, and nothing installed.
fn project(scripts: Value) -> Project {
    let package = manifest(json!({ "scripts": scripts, "devDependencies": { "jest": "^30.0.0" } }));
    Project::new().file("package.json", package).file("src/a.test.js", TEST)
}

fn with_config(name: &str, config: &str) -> Project {
    project(json!({ "test": "jest" })).file(name, config)
}

/// Migrates, checks that a second run changes nothing, and returns each diagnostic as `rule path:line`.
#[track_caller]
fn migrate(project: &Project, args: &[&str], code: i32) -> Vec<String> {
    let args = [&MIGRATE[..], &["--format", "json"], args].concat();
    let report = project.mockmod(&args).exits(code).json();
    let again = project.mockmod(&[&args[..], &["--dry-run"]].concat()).json();
    assert_eq!(again["files"], json!([]), "a second run changed files");
    let spell =
        |it: &Value| format!("{} {}:{}", it["rule"].as_str().unwrap(), it["path"].as_str().unwrap(), it["line"]);
    report["diagnostics"].as_array().unwrap().iter().map(spell).collect()
}

fn package(project: &Project, name: &str) -> Value {
    serde_json::from_str(&project.read(name)).unwrap()
}

#[track_caller]
fn assert_has(project: &Project, name: &str, parts: &[&str]) {
    let text = project.read(name);
    let on_one_line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in parts {
        assert!(on_one_line.contains(part), "{name} lacks `{part}`:\n{text}");
    }
}

/// The files that import from `vitest`.
fn moved(project: &Project) -> Vec<String> {
    let imports_vitest = |text: &[u8]| String::from_utf8_lossy(text).contains("from 'vitest';");
    let files = project.tree().into_iter().filter(|(name, text)| imports_vitest(text) && !name.starts_with("vitest."));
    files.map(|(name, _)| name).collect()
}
