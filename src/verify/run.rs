//! Runs a project's tests once, under the probe, and gathers what it saw.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use serde_json::Value;

use super::activity::Reported;
use super::commands;
use super::invocation::{Call, Invocation, TEST};
use super::options::Options;
use super::outcomes::{Outcomes, ScriptOutcome};
use super::probe::{Event, Orders, Probe, Started};
use super::process::{self, Finished};
use super::results::{self, Report};
use crate::frameworks::Runner;
use crate::paths;
use crate::project::installer::Installer;

const COMMAND_NOT_FOUND: i32 = if cfg!(windows) { 9009 } else { 127 };
const NO_TESTS: [&str; 2] = ["No tests found", "No test files found"];

#[derive(Default)]
pub struct Run {
    pub outcomes: Outcomes,
    /// Each start of a runner, with the test files that it ran.
    pub starts: Vec<(Started, BTreeSet<PathBuf>)>,
    pub sightings: Sightings,
}

/// What the probe saw of how the runner was configured, and of what it resolved.
#[derive(Default)]
pub struct Sightings {
    pub configured: Vec<(Started, BTreeMap<String, Value>, Option<String>)>,
    pub resolutions: BTreeMap<String, BTreeSet<(PathBuf, PathBuf)>>,
}

impl Sightings {
    fn add(&mut self, events: &[Event], activities: &mut [Reported]) {
        let mut latest = BTreeMap::new();
        for event in events {
            match event {
                Event::Launch(started) => _ = latest.insert(started.pid, started),
                Event::Configured { pid, flags, config, variables } => {
                    let Some(&started) = latest.get(pid) else { continue };
                    let started = Started { variables: variables.clone(), ..started.clone() };
                    self.configured.push((started, flags.clone(), config.clone()));
                }
                _ => {}
            }
        }
        for (from, specifier, file) in activities.iter_mut().flat_map(|it| it.resolutions.drain(..)) {
            self.resolutions.entry(specifier).or_default().insert((from, file));
        }
    }
}

pub struct Session<'a> {
    orders: &'a Orders,
    options: &'a Options<'a>,
    run: Run,
}

impl<'a> Session<'a> {
    pub fn new(orders: &'a Orders, options: &'a Options<'a>) -> Self {
        let outcomes = Outcomes { arguments: options.arguments.clone(), ..Outcomes::default() };
        Self { orders, options, run: Run { outcomes, ..Run::default() } }
    }

    pub fn run_all(mut self, invocations: &[Invocation]) -> Result<Run> {
        for invocation in invocations {
            self.run_package(invocation)?;
            let package = paths::slashed(&self.orders.root, &invocation.folder);
            if let Some((name, calls)) = &invocation.with_coverage {
                let verdict = self.judge(&package, name, calls, &invocation.folder)?;
                self.run.outcomes.scripts.push(verdict);
            }
            self.run.outcomes.packages.push(package);
        }
        Ok(self.finish())
    }

    /// Repeats the starts that ran one of the files which the orders name.
    pub fn run_again(mut self, earlier: &Run) -> Result<Run> {
        let only = self.orders.only.clone().unwrap_or_default();
        for (started, _) in earlier.starts.iter().filter(|(_, files)| !files.is_disjoint(&only)) {
            let name = self.named(started.runner.title(), &started.folder);
            self.observe(&name, &started.folder, &|probe| Ok(commands::again(started, probe)))?;
        }
        Ok(self.finish())
    }

    fn finish(mut self) -> Run {
        self.run.outcomes.files.sort_by(|a, b| a.path.cmp(&b.path));
        self.run
    }

    fn run_package(&mut self, invocation: &Invocation) -> Result<()> {
        let (folder, known) = (&invocation.folder, self.run.starts.len());
        // A workspace's root may have run the tests of its packages.
        let is_covered = |runner: Runner| {
            let of_runner = self.run.starts.iter().filter(|(started, _)| started.runner == runner);
            of_runner.flat_map(|(_, files)| files).any(|file| file.starts_with(folder))
        };
        let covered: Vec<Runner> = Runner::ALL.into_iter().filter(|runner| is_covered(*runner)).collect();
        let mut has_passed = false;
        if invocation.runs_test_script && covered.is_empty() {
            let name = self.named(&format!("`{}`", commands::test_script_line(folder)), folder);
            let (arguments, files_before) = (&self.options.arguments, self.run.outcomes.files.len());
            let mut finished =
                self.observe(&name, folder, &|probe| Ok(commands::test_script(folder, arguments, probe)))?;
            has_passed = finished.status.success();
            let files = self.run.outcomes.files.len() - files_before;
            let (package, output) = (paths::slashed(&self.orders.root, folder), finished.output());
            self.run.outcomes.scripts.push(ScriptOutcome { package, name: TEST.into(), has_passed, files, output });
        }
        let mut of_calls = None;
        // The script may not call each runner, or may have stopped at a linter or at the first runner that failed.
        for runner in Runner::ALL.into_iter().filter(|runner| !covered.contains(runner)) {
            let reached = self.run.starts.iter().skip(known).filter(|(started, _)| started.runner == runner).count();
            let calls = invocation.calls.iter().filter(|call| call.runner == runner && !(has_passed && reached > 0));
            for call in calls.skip(reached) {
                of_calls.get_or_insert_with(ScriptOutcome::passed).add(self.call(call, folder)?);
            }
        }
        if let Some((name, outcome)) = invocation.other_script.clone().zip(of_calls) {
            let package = paths::slashed(&self.orders.root, folder);
            self.run.outcomes.scripts.push(ScriptOutcome { package, name, ..outcome });
        }
        Ok(())
    }

    /// Of these calls, only whether they pass is kept.
    fn judge(&self, package: &str, name: &str, calls: &[Call], folder: &Path) -> Result<ScriptOutcome> {
        let mut verdict = ScriptOutcome { package: package.into(), name: name.into(), ..ScriptOutcome::passed() };
        for call in calls {
            let title = self.named(&format!("`{name}`"), folder);
            verdict.add(self.watch(&title, &|probe| commands::call(call, folder, &[], probe))?.1);
        }
        Ok(verdict)
    }

    fn call(&mut self, call: &Call, folder: &Path) -> Result<Finished> {
        let (name, known) = (self.named(call.runner.title(), folder), self.run.starts.len());
        let arguments = &self.options.arguments;
        let finished = self.observe(&name, folder, &|probe| commands::call(call, folder, arguments, probe))?;
        let what_happened = match finished.status.code() {
            _ if self.run.starts.len() > known => return Ok(finished),
            Some(COMMAND_NOT_FOUND) => {
                format!("{name} is not installed; run `{}` first", Installer::of(folder).command())
            }
            _ => format!("{name} ended without results ({})\nThe command was: {}", finished.status, call.line),
        };
        Err(finished.error(&what_happened))
    }

    fn named(&self, what: &str, folder: &Path) -> String {
        match paths::slashed(&self.orders.root, folder).as_str() {
            "." => what.into(),
            folder => format!("{what} in {folder}"),
        }
    }

    fn watch(&self, name: &str, command: &dyn Fn(&Probe) -> Result<Command>) -> Result<(Probe, Finished)> {
        let probe = Probe::new(self.orders)?;
        let progress = (self.options.progress)(&format!("Running {name}"));
        let mut known_length = 0;
        let finished = process::run(name, command(&probe)?, self.options.timeout, &mut || {
            if std::mem::replace(&mut known_length, probe.length_of_events()) != known_length {
                let (done, total) = files_done(&probe.events());
                progress(done, total);
            }
        });
        for event in probe.events() {
            if let Event::Makes { path } = event
                && path.starts_with(&self.orders.root)
            {
                // Coverage that stays behind does no harm.
                let _ = fs::remove_dir_all(path);
            }
        }
        Ok((probe, finished?))
    }

    fn observe(&mut self, name: &str, folder: &Path, command: &dyn Fn(&Probe) -> Result<Command>) -> Result<Finished> {
        let (probe, mut finished) = self.watch(name, command)?;
        let (events, name_of) = (probe.events(), |path: &Path| paths::slashed(&self.orders.root, path));
        let mut activities: Vec<Reported> = probe.stored("activity-");
        self.run.sightings.add(&events, &mut activities);
        let mut pids = BTreeSet::new();
        for event in &events {
            let Event::Launch(started) = event else { continue };
            if !pids.insert(started.pid) {
                continue;
            }
            let reports: Vec<Report> = probe.stored(&format!("report-{}-", started.pid));
            let mut files: Vec<_> = reports.iter().flat_map(|it| it.files(started.runner, &events, &name_of)).collect();
            // A global set-up that throws leaves a report of nothing.
            let has_failed_early = files.is_empty() && !finished.status.success();
            if has_failed_early && !NO_TESTS.iter().any(|it| finished.output().contains(it)) {
                let runner = self.named(started.runner.title(), &started.folder);
                let what_happened = format!("{runner} ended without results ({})", finished.status);
                return Err(finished.error(&what_happened));
            }
            for file in &mut files {
                let own = activities.iter().position(|it| name_of(&it.path) == file.path);
                file.activity = own.map(|index| activities.swap_remove(index).activity);
            }
            let paths = files.iter().map(|file| paths::join(&self.orders.root, &file.path)).collect();
            self.run.starts.push((started.clone(), paths));
            self.run.outcomes.files.extend(files);
        }
        self.run.outcomes.unhandled_errors.extend(results::unhandled_errors(&events, folder, &name_of));
        Ok(finished)
    }
}

impl ScriptOutcome {
    fn passed() -> Self {
        Self { has_passed: true, ..Self::default() }
    }

    fn add(&mut self, mut call: Finished) {
        if !call.status.success() {
            (self.has_passed, self.output) = (false, call.output());
        }
    }
}

fn files_done(events: &[Event]) -> (usize, usize) {
    events.iter().fold((0, 0), |(done, total), event| match event {
        Event::Start { files } => (done, total + files),
        Event::File => (done + 1, total),
        _ => (done, total),
    })
}
