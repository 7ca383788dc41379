//! Two runs of a suite to the differences between them.

use std::collections::BTreeMap;

use serde::Serialize;

use super::outcomes::{FileOutcome, Outcomes, Status, TestOutcome};
use super::pairing::{pair, words};
use crate::runners::Runner;
use crate::text::clipped;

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
}

#[derive(Clone, Debug)]
pub struct Difference {
    pub kind: Kind,
    pub path: String,
    /// The name of the test, or the key of the snapshot.
    pub name: Option<String>,
    /// What the runner said.
    pub error: Option<String>,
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
        }
    }
}

impl Difference {
    /// One line, such as `fails: cart > adds (TypeError: …)`.
    pub fn describe(&self) -> String {
        let name = self.name.as_ref().map(|name| format!(": {name}"));
        let error = self
            .error
            .as_ref()
            .and_then(|error| error.lines().next())
            .map(|line| format!(" ({})", clipped(line, LONGEST_ERROR)));
        format!("{}{}{}", self.kind.label(), name.unwrap_or_default(), error.unwrap_or_default())
    }
}

#[derive(Debug, Default)]
pub struct Comparison {
    /// In the order of their paths.
    pub differences: Vec<Difference>,
    pub passed_before: usize,
    /// Of those, how many pass now, by the runner that they pass under.
    pub still_passing: BTreeMap<Runner, usize>,
    pub failed_before: usize,
    /// Tests of the record that other runner arguments left out.
    pub not_run: usize,
}

impl Comparison {
    pub fn agrees(&self) -> bool {
        self.differences.is_empty()
    }
}

pub fn compare(before: &Outcomes, after: &Outcomes) -> Comparison {
    let mut comparison = Comparison::default();
    let (old_files, mut new_files) = (by_path(before), by_path(after));
    for (path, old) in &old_files {
        // A file may have changed its extension on the way.
        let renamed = || new_files.keys().find(|new| stem(new) == stem(path) && !old_files.contains_key(*new)).copied();
        let new_path = if new_files.contains_key(path) { Some(*path) } else { renamed() };
        match new_path.and_then(|path| new_files.remove_entry(path)) {
            Some((path, new)) => comparison.add_file(path, old, &new),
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
    comparison.differences.sort_by(|a, b| a.path.cmp(&b.path));
    comparison
}

impl Comparison {
    fn add(&mut self, kind: Kind, path: &str, name: Option<String>, error: Option<&String>) {
        self.differences.push(Difference { kind, path: path.into(), name, error: error.cloned() });
    }

    fn add_file(&mut self, path: &str, old: &[&FileOutcome], new: &[&FileOutcome]) {
        let known_so_far = self.differences.len();
        let (old_tests, new_tests) = (tests_of(old), tests_of(new));
        let runners: Vec<Runner> = new.iter().flat_map(|file| file.tests.iter().map(|_| file.runner)).collect();
        let file_error = new.iter().find_map(|file| file.error.as_ref());
        // Vitest raises this one after the tests have run.
        let blocking_error = file_error.filter(|error| !error.contains("Obsolete snapshots found"));
        let file_failed_before = old.iter().any(|file| file.error.is_some());
        let mut statuses_before = vec![None; new_tests.len()];

        for (test, partner) in old_tests.iter().zip(pair(&old_tests, &new_tests)) {
            if let Some(index) = partner {
                statuses_before[index] = Some(test.status);
            }
            self.failed_before += usize::from(test.status == Status::Failed);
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

fn stem(path: &str) -> &str {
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
        compare(&run(before), &run(after)).differences.iter().map(|difference| difference.kind).collect()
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
        let comparison = compare(&run(json!([file("a.js", &[("t", "passed")])])), &after);
        assert_eq!((comparison.agrees(), comparison.not_run), (true, 1));
    }
}
