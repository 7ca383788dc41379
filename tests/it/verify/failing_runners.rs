//! Runners that are missing, crash, hang or are interrupted. Shell scripts stand in for them.

use std::process::Stdio;
use std::time::Duration;

use super::{RECORD, RECORD_OF_VERSION_1};
use crate::support::{Output, Project};

/// Starts a worker that ignores SIGTERM, and waits.
const HANGS: &str = "echo collecting; (trap '' TERM; exec sleep 60) & echo $! > pid; mv pid worker; wait";

fn project() -> Project {
    Project::new()
        .manifest("jest", &["jest"])
        .file("a.test.js", "test('a', () => { jest.fn(); });\n")
        .file(RECORD, RECORD_OF_VERSION_1)
}

#[track_caller]
fn assert_left_nothing(project: &Project) {
    assert_is_gone(project, "worker");
    assert_eq!(project.read(RECORD), RECORD_OF_VERSION_1);
}

#[track_caller]
pub fn assert_is_gone(project: &Project, file_with_pid: &str) {
    let is_gone = || {
        let state = project.run("ps", &["-o", "stat=", "-p", project.read(file_with_pid).trim()]).stdout;
        state.trim().is_empty() || state.trim().starts_with('Z')
    };
    wait_until(is_gone);
}

#[track_caller]
pub fn wait_until(holds: impl Fn() -> bool) {
    let mut tries = (0..6000).inspect(|_| std::thread::sleep(Duration::from_millis(20)));
    assert!(tries.any(|_| holds()), "waited in vain");
}

#[test]
fn a_missing_runner_is_named_with_the_command_that_installs_it() {
    let project = project().file("pnpm-lock.yaml", "");
    let output: Output = project.mockmod_command(&["verify"]).env("PATH", project.root()).output().unwrap().into();
    assert!(output.exits(2).stderr.contains("Jest is not installed; run `pnpm install` first"));
}

#[test]
fn a_crash_shows_the_output_and_keeps_the_record() {
    let project =
        project().program("node_modules/.bin/jest", "sleep 60 & echo $! > worker; echo out of memory >&2; exit 134");
    let error = project.mockmod(&["verify", "--record"]).exits(2).stderr;
    assert!(
        error.contains("Jest ended without results (exit status: 134)") && error.contains("| out of memory"),
        "{error}"
    );
    assert_left_nothing(&project);
}

#[test]
fn a_hang_is_ended_with_all_its_processes() {
    let project = project().program("node_modules/.bin/jest", HANGS);
    let error = project.mockmod(&["verify", "--record", "--timeout", "8"]).exits(2).stderr;
    assert!(error.contains("`npm run test` did not finish within 8 s") && error.contains("| collecting"), "{error}");
    assert_left_nothing(&project);
}

#[test]
fn an_interrupt_ends_the_runner_with_all_its_processes() {
    let project = project().program("node_modules/.bin/jest", HANGS);
    let running = project.mockmod_command(&["verify", "--record"]).stderr(Stdio::piped()).spawn().unwrap();
    wait_until(|| project.path("worker").exists());
    project.run("sh", &["-c", &format!("kill -INT {}", running.id())]).exits(0);
    let error = Output::from(running.wait_with_output().unwrap()).exits(2).stderr;
    assert!(error.contains("`npm run test` was interrupted") && error.contains("| collecting"), "{error}");
    assert_left_nothing(&project);
}

#[test]
fn arguments_reach_the_runner_as_they_are() {
    let project = project().program("node_modules/.bin/jest", r#"for last; do :; done; printf %s "$last" > last"#);
    let argument = "a b; $(touch made) 'c' \"d\" *";
    project.mockmod(&["verify", "--", "-t", argument]).exits(2);
    assert_eq!(project.read("last"), argument);
}
