//! What to run in each package: its `test` script, and the calls of a runner that stand in where that does not do.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::outcomes::{Outcomes, Unchecked};
use super::script;
use crate::frameworks::Runner;
use crate::paths;
use crate::project::script::lines::{Format, Origin};
use crate::project::script::runs::Run;
use crate::project::script::{Program, flags};
use crate::project::{Layout, Package};
use crate::text::lists;

pub const TEST: &str = "test";
const COVERAGE_FLAGS: &str = "collectCoverage coverage coverage.enabled";

pub struct Invocation {
    pub folder: PathBuf,
    pub runs_test_script: bool,
    pub calls: Vec<Call>,
    /// The script that the calls are from, where `test` has none.
    pub other_script: Option<String>,
    /// How a workflow runs the same tests with coverage, where `test` has none: a name for it, and its calls.
    pub with_coverage: Option<(String, Vec<Call>)>,
}

#[derive(Clone)]
pub struct Call {
    pub runner: Runner,
    /// For the shell.
    pub line: String,
}

/// For each package that has tests or starts those of others, or is one of `known`. A package comes before those in it.
pub fn find(layout: &Layout, chosen: &[PathBuf], known: &[PathBuf], has_arguments: bool) -> Vec<Invocation> {
    let mut invocations = Vec::new();
    for (index, package) in layout.packages.iter().enumerate() {
        let folder = &package.folder;
        let suites = || layout.suites.iter().filter(|it| it.package == Some(index) && !it.tests.is_empty());
        let has_tests = suites().next().is_some();
        let starts_tests = script_line(layout, index, TEST).is_some_and(|line| {
            (0..layout.commands.lines[line].calls.len()).any(|call| layout.commands.may_run_tests((line, call)))
        });
        let is_wanted = match known {
            [] if has_tests => chosen.iter().any(|path| path.starts_with(folder) || folder.starts_with(path)),
            [] => starts_tests && !has_arguments && chosen.iter().any(|path| folder.starts_with(path)),
            known => known.contains(folder),
        };
        if !is_wanted {
            continue;
        }
        let (mut calls, mut is_called, mut other_script) = (Vec::new(), false, None);
        for runner in Runner::ALL {
            let mut lines = script::calls(package, TEST, runner);
            let is_needed = suites().any(|suite| suite.runner == runner);
            if let Some((name, others)) = plainest_calls(package, runner).filter(|_| lines.is_empty() && is_needed) {
                (other_script, lines) = (Some(name.to_string()), others);
            }
            is_called |= !lines.is_empty();
            let is_listed = layout.packages_of(folder).any(|holder| holder.declared(runner.package()).is_some());
            lines.extend((lines.is_empty() && is_needed && is_listed).then(|| runner.package().to_string()));
            calls.extend(lines.into_iter().map(|line| Call { runner, line }));
        }
        // Arguments reach only the last command of a script, so a call that can be read takes them itself.
        let is_wrapped = has_tests && !is_called && package.has_script(TEST);
        let runs_test_script = is_wrapped || starts_tests && !has_arguments;
        let with_coverage = coverage_in_workflows(layout, index).filter(|_| !has_arguments);
        if runs_test_script || !calls.is_empty() {
            let folder = folder.clone();
            invocations.push(Invocation { folder, runs_test_script, calls, other_script, with_coverage });
        }
    }
    invocations
}

fn script_line(layout: &Layout, package: usize, script: &str) -> Option<usize> {
    let is_script =
        |origin: &Origin| matches!(origin, Origin::Script { package: it, name } if *it == package && name == script);
    layout.commands.lines.iter().position(|line| is_script(&line.origin))
}

fn plainest_calls(package: &Package, runner: Runner) -> Option<(&str, Vec<String>)> {
    let calls = package.scripts().map(|(name, _)| (name, script::calls(package, name, runner)));
    calls.filter(|(_, lines)| !lines.is_empty()).min_by_key(|(_, lines)| lines.concat().len())
}

/// Only its calls of a runner are taken, since a workflow's script may also publish or deploy.
fn coverage_in_workflows(layout: &Layout, index: usize) -> Option<(String, Vec<Call>)> {
    let (commands, package) = (&layout.commands, &layout.packages[index]);
    let flags_of = |run: &Run| flags::parse(&run.call.arguments, run.call.runner().unwrap_or(Runner::Jest));
    let has_coverage = |run: &Run| flags_of(run).iter().any(|it| lists(COVERAGE_FLAGS, &it.name) && it.is_on());
    let choices = |run: &Run| -> Vec<String> {
        let flags = flags_of(run).into_iter();
        let chooses = flags.filter(|it| lists("shard project selectProjects", &it.name) || it.name.is_empty());
        chooses.filter_map(|it| it.value().filter(|word| *word != "run").map(String::from)).collect()
    };
    let lines = commands.lines_run_with(&[script_line(layout, index, TEST)?]);
    let own: Vec<&Run> =
        commands.runs.iter().filter(|it| lines.contains(&it.id.0) && it.folder == package.folder).collect();
    if own.iter().any(|run| has_coverage(run)) {
        return None;
    }
    let of_workflows = commands.lines.iter().enumerate();
    let of_workflows =
        of_workflows.filter(|(_, it)| matches!(it.origin, Origin::File { format: Format::Pipeline, .. }));
    let reached = commands.lines_run_with(&of_workflows.map(|(line, _)| line).collect::<Vec<_>>());
    let is_same = |run: &Run| own.iter().any(|it| it.config == run.config && choices(it) == choices(run));
    let run = commands.runs.iter().find(|it| reached.contains(&it.id.0) && has_coverage(it) && is_same(it))?;
    let name = match &commands.call(run.id).program {
        Program::Script(name) if package.has_script(name) => name,
        _ => commands.lines[run.id.0].script().filter(|name| package.has_script(name)).unwrap_or(TEST),
    };
    let calls = Runner::ALL.into_iter().flat_map(|runner| {
        let covered = |line: String| if line.contains("overage") { line } else { format!("{line} --coverage") };
        script::calls(package, name, runner).into_iter().map(move |line| Call { runner, line: covered(line) })
    });
    Some((if name == TEST { format!("{TEST} --coverage") } else { name.into() }, calls.collect()))
}

/// For each suite of these packages, the test files that did not run.
pub fn unchecked(layout: &Layout, invocations: &[Invocation], root: &Path, outcomes: &Outcomes) -> Vec<Unchecked> {
    let mut seen: BTreeSet<PathBuf> = outcomes.files.iter().map(|file| paths::join(root, &file.path)).collect();
    let mut unchecked = Vec::new();
    for suite in layout.suites.iter().filter(|it| invocations.iter().any(|run| it.home.starts_with(&run.folder))) {
        let left: Vec<&PathBuf> = suite.tests.iter().filter(|test| seen.insert((*test).clone())).collect();
        let Some(first) = left.first() else { continue };
        let runs = layout.commands.runs.iter().filter(|run| run.config == Some(suite.config));
        let scripts = runs.filter_map(|run| layout.commands.lines[run.id.0].script()).filter(|name| *name != TEST);
        let scripts = scripts.map(String::from).collect();
        unchecked.push(Unchecked { path: paths::slashed(root, first), files: left.len(), scripts });
    }
    unchecked
}
