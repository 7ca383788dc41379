//! What a run came to and what to do next, in the words of every report. Code stands between backticks.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;

use super::{Mode, Report, kind_of};
use crate::plan::Severity;
use crate::project::Package;
use crate::project::installer::Installer;
use crate::settings::Task;
use crate::text::plural;

pub fn headline(report: &Report) -> String {
    let files = plural(report.plan.changes.len(), "file");
    let purpose = match report.settings.task {
        Task::Migrate { to, .. } => format!("to move to {}", to.title()),
        Task::Fix => "to repair mocks".into(),
    };
    let changes = match report.mode {
        _ if report.plan.changes.is_empty() => "Nothing to change".into(),
        Mode::Write => format!("Changed {files} {purpose}"),
        Mode::DryRun | Mode::Check => format!("Would change {files} {purpose}"),
    };
    match report.diagnostics(Severity::Manual).count() {
        0 => changes,
        1 => format!("{changes}; 1 place needs a person"),
        count => format!("{changes}; {count} places need a person"),
    }
}

/// How many files are modified, created and deleted, where any are.
pub fn kinds(report: &Report) -> impl Iterator<Item = (&'static str, usize)> {
    let count = |kind| (kind, report.plan.changes.iter().filter(|change| kind_of(change) == kind).count());
    ["modified", "created", "deleted"].map(count).into_iter().filter(|(_, count)| *count > 0)
}

pub fn next_steps(report: &Report) -> Vec<String> {
    let plan = report.plan;
    let has_changes = !plan.changes.is_empty();
    let mut steps = Vec::new();
    match report.mode {
        Mode::DryRun if has_changes => steps.push("Run again without `--dry-run` to write these changes".into()),
        Mode::Check if has_changes => steps.push("Run again without `--check` to write these changes".into()),
        _ => {}
    }
    if plan.repairs_available > 0 {
        let repairs = plural(plan.repairs_available, "repair");
        steps.push(match report.mode == Mode::Write || !has_changes {
            true => format!("Run `mockmod fix` for {repairs} to broken mocks, which `--fix` makes on the way"),
            false => format!("Add `--fix` to make {repairs} to broken mocks on the way"),
        });
    }
    if report.mode != Mode::Write {
        return steps;
    }
    let installers: BTreeSet<_> = plan.dependencies_changed.iter().map(|folder| Installer::of(folder)).collect();
    if !report.is_verified {
        let install =
            |installer| format!("Run {} to update dependencies and the lock file", run(report, installer, "install"));
        steps.extend(installers.iter().map(install));
    }
    if report.diagnostics(Severity::Manual).next().is_some() {
        steps.push("Make the edits marked `manual`".into());
    }
    if !report.is_verified
        && let Some(package) = plan.changes.first().and_then(|change| package_of(report, &change.path))
    {
        let installer = Installer { folder: package.to_path_buf(), ..Installer::of(package) };
        // `bun test` is Bun's own runner.
        let test = if installer.program == "bun" { "run test" } else { "test" };
        steps.push(format!("Run {} to check the suite", run(report, &installer, test)));
    }
    steps
}

/// The package that was chosen, or else the one that holds `changed`, if it has a `test` script.
fn package_of<'a>(report: &Report<'a>, changed: &'a Path) -> Option<&'a Path> {
    let chosen = report.settings.paths.first().map(|path| path.as_path());
    let has_test_script =
        |folder: &&Path| Package::read(folder).is_ok_and(|it| it.manifest["scripts"]["test"].is_string());
    let package_above = |path: &'a Path| path.ancestors().find(|folder| folder.join("package.json").is_file());
    chosen.into_iter().chain([changed]).filter_map(package_above).find(has_test_script)
}

fn run(report: &Report, installer: &Installer, arguments: &str) -> String {
    match installer.folder == report.settings.cwd {
        true => format!("`{} {arguments}`", installer.program),
        false => format!("`cd {} && {} {arguments}`", shell_word(&report.name(&installer.folder)), installer.program),
    }
}

/// One word of a shell command that is shown for people to copy. At a prompt, double quotes would expand `!`.
fn shell_word(text: &str) -> Cow<'_, str> {
    match text.chars().all(|c| c.is_alphanumeric() || "_-./@+:".contains(c)) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")).into(),
    }
}
