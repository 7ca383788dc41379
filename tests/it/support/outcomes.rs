//! What the real runners make of a project, read without the help of `mockmod verify`.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use serde_json::Value;

use super::Project;

const SUITE_LIMIT: Duration = Duration::from_secs(300);

/// For each test file, its tests' outcomes, sorted: `passed`, `failed: TITLE` or `skipped: TITLE`.
/// The runners format titles differently, so a test that passes goes without one.
pub type Outcomes = BTreeMap<String, Vec<String>>;

pub struct SuiteRun {
    pub outcomes: Outcomes,
    pub green: bool,
    pub log: String,
}

impl SuiteRun {
    /// Only tests whose titles say `must fail` may fail.
    #[track_caller]
    pub fn assert_fails_only_as_planned(&self) {
        let unplanned = |outcome: &String| outcome.starts_with("failed") && !outcome.contains("must fail");
        assert!(!self.outcomes.is_empty(), "the sample runs no test:\n{}", self.log);
        assert!(!self.outcomes.values().flatten().any(unplanned), "the sample itself fails:\n{}", self.log);
    }

    #[track_caller]
    pub fn assert_same_as(&self, before: &Self) {
        // A migration may change a file's extension.
        let by_stem = |run: &Self| -> Vec<_> {
            run.outcomes.iter().map(|(file, tests)| (Path::new(file).with_extension(""), tests.clone())).collect()
        };
        assert_eq!((by_stem(self), self.green), (by_stem(before), before.green), "{}", self.log);
        assert!(!self.log.contains("Unhandled Error"), "{}", self.log);
    }
}

impl Project {
    /// Runs the `test` script, which must end in a call of one runner.
    #[track_caller]
    pub fn run_suite(&self) -> SuiteRun {
        let manifest: Value = serde_json::from_str(&self.read("package.json")).unwrap();
        let script = manifest["scripts"]["test"].as_str().unwrap();
        let flags = match script.contains("vitest") {
            true => "--reporter=json --reporter=dot --outputFile.json",
            false => "--json --outputFile",
        };
        let report = tempfile::NamedTempFile::new().unwrap();
        let (green, log) = self.run_within(SUITE_LIMIT, &format!("{script} {flags}='{}'", report.path().display()));
        let report: Value = serde_json::from_slice(&std::fs::read(report.path()).unwrap())
            .unwrap_or_else(|_| panic!("`{script}` wrote no report:\n{log}"));
        let prefix = format!("{}/", self.root().display());
        let outcomes = report["testResults"].as_array().unwrap().iter();
        let outcomes = outcomes.map(|file| (file["name"].as_str().unwrap().replace(&prefix, ""), outcomes_of(file)));
        SuiteRun { outcomes: outcomes.collect(), green, log }
    }

    /// Asserts that `mockmod ARGS` leaves nothing for a person, changes no outcome, and changes no file the second time.
    #[track_caller]
    pub fn assert_same_outcomes_after(&self, args: &[&str]) {
        let before = self.run_suite();
        before.assert_fails_only_as_planned();

        self.mockmod(args).exits(0);
        let migrated = self.tree();
        self.mockmod(args).exits(0);
        assert!(migrated == self.tree(), "a second run changed files");

        self.run_suite().assert_same_as(&before);
    }

    #[track_caller]
    pub fn assert_types_check(&self) {
        self.run("tsc", &["--noEmit", "-p", "."]).exits(0);
    }
}

fn outcomes_of(file: &Value) -> Vec<String> {
    let mut outcomes: Vec<String> = (file["assertionResults"].as_array().unwrap().iter())
        .map(|test| match (test["status"].as_str().unwrap(), test["title"].as_str().unwrap()) {
            ("passed", _) => "passed".into(),
            ("failed", title) => format!("failed: {title}"),
            (_, title) => format!("skipped: {title}"),
        })
        .collect();
    if file["status"] == "failed" && !outcomes.iter().any(|outcome| outcome.starts_with("failed")) {
        outcomes.push("failed to load".into());
    }
    outcomes.sort();
    outcomes
}
