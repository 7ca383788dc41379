//! Two runs of a suite to the differences between them.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use super::activity::Lost;
use super::outcomes::{Failure, FileOutcome, Outcomes, ScriptOutcome, Status, TestOutcome};
use super::pairing::{pair, words};
use super::warnings::{self, Production, Warning};
use crate::frameworks::Runner;
use crate::text::{clipped, plural};

const FUNCTIONS_NAMED: usize = 3;
const OUTPUT_LINES: usize = 12;
const LONGEST_ERROR: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// A test fails that did not before.
    Broken,
    Missing,
    Skipped,
    /// A file fails, though no test can be blamed.
    FileError,
    UnhandledError,
    UncheckedSnapshot,
    /// A real function ran that a mock or a spy stood in front of.
    MockLost,
    /// A script that passed fails, or leaves out tests, though no test can be blamed.
    ScriptFailed,
}

#[derive(Clone, Debug)]
pub struct Difference {
    pub kind: Kind,
    pub path: String,
    /// The name of the test, function or script, or the key of the snapshot.
    pub name: Option<String>,
    /// The one whose mock was lost.
    pub module: Option<String>,
    /// What the runner said.
    pub error: Option<String>,
    /// The same in full, for the rules that mend it.
    pub detail: String,
}

impl Kind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Broken => "fails",
            Self::Missing => "missing",
            Self::Skipped => "skipped",
            Self::FileError => "the file fails",
            Self::UnhandledError => "unhandled error",
            Self::UncheckedSnapshot => "not checked",
            Self::MockLost => "mock lost",
            Self::ScriptFailed => "the script fails",
        }
    }
}

impl Difference {
    pub fn new(kind: Kind, path: &str, name: Option<String>, failure: Option<&Failure>) -> Self {
        let (error, detail) = failure.map(|it| (it.gist.clone(), it.whole.clone())).unzip();
        Self { kind, path: path.into(), name, module: None, error, detail: detail.unwrap_or_default() }
    }

    fn of_lost_mock(path: &str, Lost { stand_in, functions }: Lost) -> Self {
        let module = stand_in.module.trim_start_matches("./");
        let mut named: Vec<&str> =
            functions.into_iter().filter(|name| !name.is_empty()).take(FUNCTIONS_NAMED).collect();
        named.extend(named.is_empty().then_some("(anonymous)"));
        let gist = format!("The real `{}` of `{module}` ran", named.join("`, `"));
        let users: String = stand_in.users.iter().map(|user| format!("\nIts mock was loaded by `{user}`")).collect();
        let failure = Failure { whole: format!("{gist}{users}"), gist };
        let name = named.first().map(ToString::to_string);
        Self { module: Some(module.into()), ..Self::new(Kind::MockLost, path, name, Some(&failure)) }
    }

    fn of_script(old: &ScriptOutcome, new: &ScriptOutcome) -> Option<Self> {
        let gist = match (old.has_passed, new.has_passed) {
            (true, false) => {
                let lines: Vec<&str> = new.output.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
                let unmet: Vec<&str> = lines.iter().copied().filter(|line| is_unmet_threshold(line)).collect();
                let shown = if unmet.is_empty() { lines } else { unmet };
                shown.rchunks(OUTPUT_LINES).next().unwrap_or_default().join("\n")
            }
            (_, true) if new.files < old.files => {
                format!("It runs {}, and ran {}", plural(new.files, "test file"), old.files)
            }
            _ => return None,
        };
        let path = format!("{}/package.json", new.package);
        let failure = Failure { gist, whole: new.output.clone() };
        Some(Self::new(Kind::ScriptFailed, path.trim_start_matches("./"), Some(new.name.clone()), Some(&failure)))
    }

    /// One line, such as `fails: cart > adds (TypeError: …)`.
    pub fn describe(&self) -> String {
        let name = self.name.as_ref().map(|name| format!(": {name}"));
        let first_line = self.error.as_ref().and_then(|error| error.lines().next());
        let error = first_line.map(|line| format!(" ({})", clipped(line, LONGEST_ERROR)));
        format!("{}{}{}", self.kind.label(), name.unwrap_or_default(), error.unwrap_or_default())
    }
}

#[derive(Debug, Default)]
pub struct Comparison {
    /// In the order of their paths.
    pub differences: Vec<Difference>,
    /// In the same order.
    pub warnings: Vec<Warning>,
    pub passed_before: usize,
    /// Of those, how many pass now, by the runner that they pass under.
    pub still_passing: BTreeMap<Runner, usize>,
    pub failed_before: usize,
    /// Tests of the record that other runner arguments left out.
    pub not_run: usize,
    /// Files of which one run or the other has no record of mocks.
    pub unwatched: usize,
}

impl Comparison {
    pub fn agrees(&self) -> bool {
        self.differences.is_empty()
    }

    pub fn is_better_than(&self, other: &Self) -> bool {
        let score = |it: &Self| {
            let of_tests = it.differences.iter().filter(|it| it.kind != Kind::ScriptFailed).count();
            (it.still_passing.values().sum::<usize>(), std::cmp::Reverse((of_tests, it.differences.len())))
        };
        score(self) > score(other)
    }
}

pub fn compare(root: &Path, before: &Outcomes, after: &Outcomes) -> Comparison {
    let (mut comparison, mut production) = (Comparison::default(), Production::new(root));
    let (old_files, mut new_files) = (by_path(before), by_path(after));
    for (path, old) in &old_files {
        // A file may have changed its extension on the way.
        let renamed = || new_files.keys().find(|new| stem(new) == stem(path) && !old_files.contains_key(*new)).copied();
        let new_path = if new_files.contains_key(path) { Some(*path) } else { renamed() };
        match new_path.and_then(|path| new_files.remove_entry(path)) {
            Some((path, new)) => {
                let known_so_far = comparison.differences.len();
                comparison.add_file(path, old, &new);
                let is_watched = |files: &[&FileOutcome]| matches!(files, [file] if file.activity.is_some() || file.tests.iter().all(|it| it.status == Status::Skipped));
                comparison.unwatched += usize::from(!is_watched(old) || !is_watched(&new));
                // Of a file that several configs run, no run can be told from another.
                if let ([old], [new]) = (old.as_slice(), new.as_slice())
                    && old.error.is_none()
                {
                    let lost = old.activity.iter().zip(&new.activity).flat_map(|(old, new)| old.lost_in(new));
                    comparison.differences.extend(lost.map(|lost| Difference::of_lost_mock(path, lost)));
                    if comparison.differences.len() == known_so_far {
                        comparison.warnings.extend(production.no_longer_run(old, new));
                    }
                }
            }
            None if before.arguments != after.arguments => comparison.not_run += tests_of(old).len(),
            None => comparison.add_file(path, old, &[]),
        }
    }
    for (path, new) in new_files {
        comparison.add_file(path, &[], &new);
    }
    for error in &after.unhandled_errors {
        let was_troubled = before.unhandled_errors.iter().any(|old| old.path == error.path);
        if !was_troubled {
            comparison.add(Kind::UnhandledError, &error.path, None, Some(&error.message));
        }
    }
    // A test that differs is reason enough for its script to fail.
    if comparison.agrees() && before.arguments == after.arguments {
        for old in &before.scripts {
            let new = after.scripts.iter().find(|new| (&new.package, &new.name) == (&old.package, &old.name));
            comparison.differences.extend(new.and_then(|new| Difference::of_script(old, new)));
        }
    }
    comparison.warnings.extend(after.unchecked.iter().map(Warning::unchecked));
    comparison.warnings.sort();
    comparison.differences.sort_by(|a, b| a.path.cmp(&b.path));
    comparison
}

impl Comparison {
    fn add(&mut self, kind: Kind, path: &str, name: Option<String>, error: Option<&Failure>) {
        self.differences.push(Difference::new(kind, path, name, error));
    }

    fn add_file(&mut self, path: &str, old: &[&FileOutcome], new: &[&FileOutcome]) {
        let known_so_far = self.differences.len();
        let (old_tests, new_tests) = (tests_of(old), tests_of(new));
        let runners: Vec<Runner> = new.iter().flat_map(|file| file.tests.iter().map(|_| file.runner)).collect();
        let file_error = new.iter().find_map(|file| file.error.as_ref());
        // Vitest raises this one after the tests have run.
        let blocking_error = file_error.filter(|error| !error.gist.contains("Obsolete snapshots found"));
        let file_failed_before = old.iter().any(|file| file.error.is_some());
        let mut statuses_before = vec![None; new_tests.len()];

        for (test, partner) in old_tests.iter().zip(pair(&old_tests, &new_tests)) {
            if let Some(index) = partner {
                statuses_before[index] = Some(test.status);
            }
            if test.status == Status::Failed {
                self.failed_before += 1;
                let kind = match partner.map(|index| new_tests[index].status) {
                    Some(Status::Passed) => Some(warnings::Kind::NowPasses),
                    Some(Status::Skipped) | None if file_error.is_none() => Some(warnings::Kind::Gone),
                    _ => None,
                };
                self.warnings.extend(kind.map(|kind| Warning { path: path.into(), kind, subject: test.name() }));
            }
            if test.status != Status::Passed {
                continue;
            }
            self.passed_before += 1;
            let name = Some(test.name());
            match partner.map(|index| (new_tests[index].status, index)) {
                Some((Status::Passed, index)) => *self.still_passing.entry(runners[index]).or_default() += 1,
                Some((Status::Failed, index)) => self.add(Kind::Broken, path, name, new_tests[index].error.as_ref()),
                _ if blocking_error.is_some() => self.add(Kind::Broken, path, name, blocking_error),
                Some(_) => self.add(Kind::Skipped, path, name, None),
                None => self.add(Kind::Missing, path, name, None),
            }
        }
        for (test, status_before) in new_tests.iter().zip(statuses_before) {
            let is_new_failure = test.status == Status::Failed && matches!(status_before, None | Some(Status::Skipped));
            if is_new_failure && !file_failed_before {
                self.add(Kind::Broken, path, Some(test.name()), test.error.as_ref());
            }
        }
        if !old.is_empty() && !file_failed_before {
            for key in newly_unchecked(old, new) {
                self.add(Kind::UncheckedSnapshot, path, Some(key.clone()), None);
            }
        }
        // A failing `beforeAll` fails its tests under Jest, and its block under Vitest.
        let was_red = file_failed_before || old_tests.iter().any(|test| test.status == Status::Failed);
        if file_error.is_some() && !was_red && self.differences.len() == known_so_far {
            self.add(Kind::FileError, path, None, file_error);
        }
    }
}

/// A test that did not pass may not have reached its snapshots, and is reported by itself.
fn newly_unchecked<'a>(old: &[&FileOutcome], new: &[&'a FileOutcome]) -> Vec<&'a String> {
    let old_keys: Vec<_> = old.iter().flat_map(|file| &file.unchecked_snapshots).map(|key| words(key)).collect();
    let unfinished: Vec<String> =
        tests_of(new).iter().filter(|test| test.status != Status::Passed).map(|test| test.name()).collect();
    let is_explained = |key: &[&str]| {
        old_keys.iter().any(|old| old == key) || unfinished.iter().any(|name| key.starts_with(&words(name)))
    };
    new.iter().flat_map(|file| &file.unchecked_snapshots).filter(|key| !is_explained(&words(key))).collect()
}

fn by_path(outcomes: &Outcomes) -> BTreeMap<&str, Vec<&FileOutcome>> {
    let mut files: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for file in &outcomes.files {
        files.entry(&file.path).or_default().push(file);
    }
    files
}

fn tests_of<'a>(files: &[&'a FileOutcome]) -> Vec<&'a TestOutcome> {
    files.iter().flat_map(|file| &file.tests).collect()
}

pub fn is_unmet_threshold(line: &str) -> bool {
    line.contains("threshold") && ["not meet", "not met", "exceed"].iter().any(|words| line.contains(words))
}

pub fn stem(path: &str) -> &str {
    path.rsplit_once('.').map_or(path, |(stem, _)| stem)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn run(files: Value) -> Outcomes {
        let outcomes = json!({ "arguments": [], "packages": ["."], "files": files, "unhandledErrors": [] });
        serde_json::from_value(outcomes).unwrap()
    }

    fn file(path: &str, tests: &[(&str, &str)]) -> Value {
        let tests: Vec<_> =
            tests.iter().map(|(title, status)| json!({ "titles": [title], "status": status })).collect();
        json!({ "path": path, "runner": "jest", "tests": tests })
    }

    fn kinds(before: Value, after: Value) -> Vec<Kind> {
        compare(Path::new(""), &run(before), &run(after)).differences.iter().map(|difference| difference.kind).collect()
    }

    #[test]
    fn only_a_change_for_the_worse_counts() {
        let statuses = ["passed", "failed", "skipped"];
        let found = statuses.map(|old| {
            statuses.map(|new| kinds(json!([file("a.js", &[("t", old)])]), json!([file("a.js", &[("t", new)])])).pop())
        });
        let expected = [[None, Some(Kind::Broken), Some(Kind::Skipped)], [None; 3], [None, Some(Kind::Broken), None]];
        assert_eq!(found, expected);
    }

    #[test]
    fn a_file_may_change_its_extension() {
        let tests = [("t", "passed")];
        assert_eq!(kinds(json!([file("a.js", &tests)]), json!([file("a.jsx", &tests)])), []);
        assert_eq!(kinds(json!([file("a.js", &tests)]), json!([file("b.js", &tests)])), [Kind::Missing]);
    }

    #[test]
    fn a_file_that_both_runners_take_must_pass_under_both() {
        let after = json!([file("a.js", &[("t", "failed")]), file("a.js", &[("t", "passed")])]);
        assert_eq!(kinds(json!([file("a.js", &[("t", "passed")])]), after), [Kind::Broken]);
    }

    #[test]
    fn a_snapshot_that_was_obsolete_already_does_not_count() {
        let with_keys = |keys: &[&str]| {
            let mut file = file("a.js", &[("t", "passed")]);
            file["uncheckedSnapshots"] = json!(keys);
            json!([file])
        };
        assert_eq!(kinds(with_keys(&["a b 1"]), with_keys(&["a > b 1", "t 1"])), [Kind::UncheckedSnapshot]);
    }

    #[test]
    fn other_arguments_leave_files_out_without_losing_them() {
        let mut after = run(json!([]));
        after.arguments = vec!["src/b".into()];
        let comparison = compare(Path::new(""), &run(json!([file("a.js", &[("t", "passed")])])), &after);
        assert_eq!((comparison.agrees(), comparison.not_run), (true, 1));
    }
}
