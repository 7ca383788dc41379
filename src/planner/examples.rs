//! Runs a rule's examples as small projects, with all the other rules, and says where they go wrong.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::frameworks::Runner;
use crate::observed::Symptom;
use crate::plan::{Diagnostic, Severity};
use crate::project::Layout;
use crate::rules::{Example, Rule, Rules};
use crate::settings::{RuleSet, Settings};

/// One message for each example that fails.
pub fn check(rule: &Rule, rules: &Rules) -> Vec<String> {
    let lists = [("example", &rule.examples, true), ("untouched example", &rule.untouched, false)];
    let fault = rule.check().err().filter(|_| rule.runs_on_files);
    let mut failures = Vec::from_iter(fault.map(|(line, cause)| format!("rule `{}`, line {line}: {cause}", rule.id)));
    if rule.is_built_in && rule.rewrites() && rule.untouched.is_empty() {
        failures.push(format!("rule `{}` has no example that it must leave alone", rule.id));
    }
    for (title, examples, must_fire) in lists {
        for (index, example) in examples.iter().enumerate() {
            if let Err(cause) = run(rule, example, must_fire, rules) {
                failures.push(format!("rule `{}`, {title} {}: {cause}", rule.id, index + 1));
            }
        }
    }
    failures
}

impl Example {
    /// The whole project, on this runner unless it brings a `package.json`.
    pub fn files_for(&self, runner: Runner) -> BTreeMap<String, String> {
        let (name, version) = (runner.package(), runner.newest());
        let manifest =
            serde_json::json!({ "scripts": { "test": name }, "devDependencies": { name: format!("^{version}.0.0") } });
        let own = [("package.json".into(), format!("{manifest:#}\n")), (self.path().into(), self.from.clone())];
        own.into_iter().chain(self.files.clone()).collect()
    }
}

fn run(rule: &Rule, example: &Example, must_fire: bool, rules: &Rules) -> Result<()> {
    let (task, runner) = RuleSet::task(rule.set);
    let scratch = tempfile::tempdir()?;
    let root = scratch.path().canonicalize()?;
    for (path, text) in &example.files_for(runner) {
        let is_inside = Path::new(path).components().all(|part| matches!(part, std::path::Component::Normal(_)));
        ensure!(is_inside, "the path `{path}` leaves the example's folder");
        std::fs::create_dir_all(root.join(path).parent().unwrap_or(&root))?;
        std::fs::write(root.join(path), text)?;
    }
    let settings = Settings {
        runner_version: example.runner_version,
        may_run_project_code: false,
        symptoms: symptoms(rule, example, &root),
        ..Settings::for_folder(task, &root)
    };
    let layout = Layout { libraries: rules.libraries.clone(), ..Layout::discover(&settings)? };
    let plan = super::plan_with(&settings, rules, &layout, &|_, _| {});

    let result = |path: &str| match plan.changes.iter().find(|change| change.path == root.join(path)) {
        Some(change) => String::from_utf8_lossy(change.after.as_deref().unwrap_or_default()).into_owned(),
        None => std::fs::read_to_string(root.join(path)).unwrap_or_default(),
    };
    if let Some(failure) =
        plan.diagnostics.iter().find(|it| it.rule != rule.id && it.message.contains("left unchanged"))
    {
        bail!("{}", failure.message);
    }
    let is_unexpected = |it: &&Diagnostic| {
        it.rule != rule.id && it.severity == Severity::Manual && example.to.is_some() && example.reports.is_empty()
    };
    if let Some(other) = plan.diagnostics.iter().find(is_unexpected) {
        bail!("rule `{}` asks for manual work: {}", other.rule, other.message);
    }
    if let Some(expected) = &example.to {
        let actual = without_unshown_import(&result(example.path()), expected);
        ensure!(actual.trim() == expected.trim(), "expected\n{}\nbut got\n{}", expected.trim(), actual.trim());
    }
    for (path, expected) in &example.results {
        let (expected, found) = (expected.trim(), result(path));
        ensure!(found.contains(expected), "expected {path} to hold\n{expected}\nbut got\n{found}");
    }
    let reports = plan.diagnostics.iter().filter(|diagnostic| diagnostic.rule == rule.id);
    let lines: Vec<usize> = reports.map(|diagnostic| diagnostic.position.line).collect();
    ensure!(lines == example.reports, "expected reports at lines {:?}, but got {lines:?}", example.reports);
    // A rule that only asks something of the set-up shows in the results alone.
    let has_results = must_fire && !example.results.is_empty();
    let fired = has_results || !lines.is_empty() || plan.changes.iter().any(|change| change.rules.contains(&rule.id));
    let outcome = if fired { "fired" } else { "did not fire" };
    ensure!(fired == must_fire, "the rule {outcome}, giving\n{}", result(example.path()).trim());
    Ok(())
}

/// As if every line of the example were in the error's stack.
fn symptoms(rule: &Rule, example: &Example, root: &Path) -> BTreeSet<Symptom> {
    let found = example.error.iter().flat_map(|error| rule.symptoms_in(error, &root.join(example.path())));
    let lines: Vec<String> = example.from.lines().map(|line| line.trim().into()).collect();
    found.map(|symptom| Symptom { lines: lines.clone(), ..symptom }).collect()
}

/// An example need not show the import of the runner's API, which nearly every one would have.
fn without_unshown_import(actual: &str, expected: &str) -> String {
    let modules = Runner::ALL.map(|runner| regex::escape(&runner.framework().api.module)).join("|");
    let import = regex::Regex::new(&format!(r#"(?m)^import (type )?\{{[^}}]*\}} from ['"]({modules})['"];?\n\n?"#));
    match import {
        Ok(import) if !import.is_match(&format!("{expected}\n")) => import.replace(actual, "").into_owned(),
        _ => actual.into(),
    }
}
