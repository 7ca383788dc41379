//! Runs every runner of a project once, and gathers the outcomes.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::Options;
use super::invocation::Invocation;
use super::outcomes::Outcomes;
use super::process::{self, Finished};
use super::results::{self, Event, Report};
use crate::paths;
use crate::runners::Runner;

const COMMAND_NOT_FOUND: i32 = if cfg!(windows) { 9009 } else { 127 };

pub fn run_all(root: &Path, invocations: &[Invocation], options: &Options) -> Result<Outcomes> {
    let mut outcomes = Outcomes { arguments: options.arguments.clone(), ..Outcomes::default() };
    let mut run_so_far: Vec<&Invocation> = Vec::new();
    for invocation in invocations {
        // A workspace's root may run the tests of its packages, through `projects`.
        let is_below = |earlier: &&Invocation| {
            invocation.folder != earlier.folder && invocation.folder.starts_with(&earlier.folder)
        };
        let package = paths::slashed(root, &invocation.folder);
        let is_covered = run_so_far.iter().all(|earlier| earlier.folder != invocation.folder)
            && run_so_far.iter().any(is_below)
            && outcomes
                .files
                .iter()
                .any(|file| file.runner == invocation.runner && Path::new(&file.path).starts_with(&package));
        if !is_covered {
            run_one(root, invocation, options, &mut outcomes)?;
            run_so_far.push(invocation);
        }
        if !outcomes.packages.contains(&package) {
            outcomes.packages.push(package);
        }
    }
    outcomes.files.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(outcomes)
}

fn run_one(root: &Path, invocation: &Invocation, options: &Options, outcomes: &mut Outcomes) -> Result<()> {
    let scratch = tempfile::tempdir().context("cannot create a temporary folder")?;
    let (report_file, events_file) = (scratch.path().join("report.json"), scratch.path().join("events.jsonl"));
    let mut arguments = flags(invocation.runner, scratch.path(), &report_file)?;
    arguments.extend(options.arguments.iter().cloned());
    let mut command = invocation.command(&arguments)?;
    // Both runners then refuse to write a snapshot.
    command.env("CI", "true").env_remove("UPDATE_SNAPSHOT").env("MOCKMOD_EVENTS", &events_file);

    let name = match paths::slashed(root, &invocation.folder).as_str() {
        "." => invocation.runner.title().to_string(),
        folder => format!("{} in {folder}", invocation.runner.title()),
    };
    let read_events = || results::events(&fs::read(&events_file).unwrap_or_default());
    let progress = (options.progress)(&format!("Running {name}"));
    let mut known_length = 0;
    let finished = process::run(&name, command, options.timeout, &mut || {
        let length = fs::metadata(&events_file).map_or(0, |metadata| metadata.len());
        if std::mem::replace(&mut known_length, length) != length {
            let (done, total) = files_done(&read_events());
            progress(done, total);
        }
    })?;

    let Some(report) = fs::read(&report_file).ok().and_then(|bytes| Report::parse(&bytes).ok()) else {
        return Err(crash(&name, invocation, finished));
    };
    let (events, name_of) = (read_events(), |path: &Path| paths::slashed(root, path));
    let files = report.files(invocation.runner, &events, &name_of);
    // A global set-up that throws leaves a report of nothing.
    if files.is_empty() && !finished.status.success() {
        return Err(crash(&name, invocation, finished));
    }
    outcomes.files.extend(files);
    outcomes.unhandled_errors.extend(results::unhandled_errors(&events, &invocation.folder, &name_of));
    Ok(())
}

/// Writes our reporter into `scratch`. The runner's own is kept for the output that an error shows.
fn flags(runner: Runner, scratch: &Path, report_file: &Path) -> Result<Vec<String>> {
    let (reporter_name, reporter_text) = match runner {
        Runner::Jest => ("reporter.cjs", include_str!("jest-reporter.cjs")),
        Runner::Vitest => ("reporter.mjs", include_str!("vitest-reporter.mjs")),
    };
    let reporter = scratch.join(reporter_name);
    fs::write(&reporter, reporter_text).with_context(|| format!("cannot write {}", reporter.display()))?;
    let (reporter, report_file) = (reporter.display(), report_file.display());
    let (with_paths, plain): (_, &[&str]) = match runner {
        Runner::Jest => (
            [format!("--reporters={reporter}"), format!("--outputFile={report_file}")],
            &["--reporters=default", "--json", "--ci", "--coverage=false", "--forceExit"],
        ),
        Runner::Vitest => (
            [format!("--reporter={reporter}"), format!("--outputFile.json={report_file}")],
            &["--reporter=default", "--reporter=json", "--run", "--coverage.enabled=false"],
        ),
    };
    // A flag with its value comes last, so that it takes none of the user's arguments for its own.
    let plain = plain.iter().chain(&["--passWithNoTests", "--bail=0"]).map(ToString::to_string);
    Ok(with_paths.into_iter().chain(plain).collect())
}

fn files_done(events: &[Event]) -> (usize, usize) {
    events.iter().fold((0, 0), |(done, total), event| match event {
        Event::Start { files } => (done, *files),
        Event::File => (done + 1, total),
        _ => (done, total),
    })
}

fn crash(name: &str, invocation: &Invocation, finished: Finished) -> anyhow::Error {
    let what_happened = match finished.status.code() {
        Some(COMMAND_NOT_FOUND) => format!("{name} is not installed; run `{}` first", invocation.installer().command()),
        _ => format!("{name} ended without results ({})\nThe command was: {}", finished.status, invocation.line),
    };
    finished.error(&what_happened)
}
