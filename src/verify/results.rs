//! Reads what a runner wrote: its JSON report, which has one shape under both, and our reporter's events.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::outcomes::{Failure, FileOutcome, Status, TestOutcome, UnhandledError};
use super::probe::Event;
use super::process::without_colour;
use crate::frameworks::Runner;

const MESSAGE_LINES: usize = 8;
const LINE_CHARACTERS: usize = 300;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    test_results: Vec<ReportedFile>,
    #[serde(default)]
    snapshot: Snapshots,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct Snapshots {
    unchecked_keys_by_file: Vec<UncheckedKeys>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct UncheckedKeys {
    file_path: PathBuf,
    keys: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ReportedFile {
    name: PathBuf,
    status: String,
    message: Option<String>,
    assertion_results: Vec<ReportedTest>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ReportedTest {
    ancestor_titles: Vec<String>,
    title: String,
    status: String,
    failure_messages: Option<Vec<Option<String>>>,
}

impl Report {
    pub fn files(&self, runner: Runner, events: &[Event], name_of: &dyn Fn(&Path) -> String) -> Vec<FileOutcome> {
        let outcome_of = |file: &ReportedFile| {
            let tests: Vec<_> = file.assertion_results.iter().map(ReportedTest::outcome).collect();
            let reported_error = events.iter().find_map(|event| match event {
                Event::FileError { path, message } if *path == file.name => Some(message.as_str()),
                _ => None,
            });
            let fails_by_itself = file.status == "failed" && tests.iter().all(|test| test.status != Status::Failed);
            let error = reported_error.or(fails_by_itself.then(|| file.message.as_deref().unwrap_or_default()));
            let unchecked = self.snapshot.unchecked_keys_by_file.iter().filter(|entry| entry.file_path == file.name);
            FileOutcome {
                path: name_of(&file.name),
                runner,
                error: error.map(failure),
                activity: None,
                tests,
                unchecked_snapshots: unchecked.flat_map(|entry| entry.keys.clone()).collect(),
            }
        };
        self.test_results.iter().map(outcome_of).collect()
    }
}

pub fn unhandled_errors(events: &[Event], package: &Path, name_of: &dyn Fn(&Path) -> String) -> Vec<UnhandledError> {
    let error_of = |event: &Event| match event {
        Event::Unhandled { path, message } => {
            Some(UnhandledError { path: name_of(path.as_deref().unwrap_or(package)), message: failure(message) })
        }
        _ => None,
    };
    events.iter().filter_map(error_of).collect()
}

impl ReportedTest {
    fn outcome(&self) -> TestOutcome {
        let status = match self.status.as_str() {
            "passed" => Status::Passed,
            "failed" => Status::Failed,
            _ => Status::Skipped,
        };
        let first_failure = self.failure_messages.iter().flatten().flatten().next();
        TestOutcome {
            titles: self.ancestor_titles.iter().chain([&self.title]).cloned().collect(),
            status,
            error: first_failure.filter(|_| status == Status::Failed).map(|message| failure(message)),
        }
    }
}

fn failure(message: &str) -> Failure {
    Failure { gist: gist(message), whole: without_colour(message) }
}

/// The first lines of a message, without its stack and Jest's heading.
fn gist(message: &str) -> String {
    let plain = without_colour(message);
    let lines = plain.lines().map(str::trim).filter(|line| !line.is_empty() && *line != "● Test suite failed to run");
    let lines = lines.take_while(|line| !line.starts_with("at ")).take(MESSAGE_LINES);
    lines.map(|line| line.chars().take(LINE_CHARACTERS).collect()).collect::<Vec<String>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verify::probe::well_formed;

    #[test]
    fn half_a_surrogate_pair_does_not_lose_the_report() {
        let json = br#"{"testResults":[{"name":"a","status":"passed","assertionResults":
            [{"ancestorTitles":["\\ud83d"],"title":"cut \ud83d","status":"todo"}]}]}"#;
        let report: Report = serde_json::from_str(&well_formed(json)).unwrap();
        let files = report.files(Runner::Jest, &[], &|_| "a".into());
        assert_eq!(files[0].tests[0].titles, ["\\ud83d", "cut \u{FFFD}"]);
        assert_eq!(files[0].tests[0].status, Status::Skipped);
    }

    #[test]
    fn a_message_loses_its_heading_colour_and_stack() {
        let message = "  \u{1b}[1m● \u{1b}[22mTest suite failed to run\n\n    Cannot find module 'x'\n      at a.js:1";
        assert_eq!(gist(message), "Cannot find module 'x'");
    }
}
