//! Runs a project's real runners, and compares each test's outcome with the record.

mod causes;
mod compare;
mod install;
mod interrupts;
mod invocation;
mod migration;
mod outcomes;
mod pairing;
mod process;
mod record;
pub mod report;
mod results;
mod run;
mod script;
mod snapshot_files;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};

use crate::paths;
use crate::project::layout::Layout;
use crate::settings::Settings;
use compare::Comparison;
pub use migration::Migration;
use outcomes::Outcomes;
pub use outcomes::Status;
use snapshot_files::SnapshotFiles;

/// Told how many files a step has done, and how many there are. The step is over when it is dropped.
pub type StepProgress = Box<dyn Fn(usize, usize)>;

pub struct Options<'a> {
    /// For the runners.
    pub arguments: Vec<String>,
    /// For each command.
    pub timeout: Duration,
    /// Announces a step.
    pub progress: &'a dyn Fn(&str) -> StepProgress,
}

/// Where the record of the chosen paths is kept: in the working directory's package, if that holds them all.
pub fn root_of(settings: &Settings) -> PathBuf {
    let holds_all = |folder: &&Path| settings.paths.iter().all(|path| path.starts_with(folder));
    let is_package = |folder: &&Path| folder.join("package.json").is_file();
    let first = settings.paths.first().map_or(settings.cwd.as_path(), |path| paths::folder_of(path));
    let shared = first.ancestors().find(holds_all).unwrap_or(first);
    let own_package = settings.cwd.ancestors().find(is_package).filter(holds_all);
    own_package.or_else(|| shared.ancestors().find(is_package)).unwrap_or(shared).to_path_buf()
}

pub fn record(settings: &Settings, options: &Options) -> Result<Outcomes> {
    let root = root_of(settings);
    let outcomes = run_suite(settings, &[], options)?;
    if outcomes.files.is_empty() {
        bail!("no test file ran, so there is nothing to record\ncheck the `test` script, and the arguments after `--`");
    }
    record::save(&root, &outcomes)?;
    Ok(outcomes)
}

/// Runs the packages of the record, with its arguments unless others are given.
pub fn verify(settings: &Settings, options: &Options) -> Result<Comparison> {
    let before = record::load(&root_of(settings))?;
    let arguments = if options.arguments.is_empty() { &before.arguments } else { &options.arguments };
    let after = run_suite(settings, &before.packages, &Options { arguments: arguments.clone(), ..*options })?;
    Ok(compare::compare(&before, &after))
}

/// Without `packages`, those that the chosen paths touch.
fn run_suite(settings: &Settings, packages: &[String], options: &Options) -> Result<Outcomes> {
    let root = root_of(settings);
    let known: Vec<PathBuf> = packages.iter().map(|package| paths::join(&root, package)).collect();
    let present: Vec<PathBuf> = known.iter().filter(|folder| folder.is_dir()).cloned().collect();
    let chosen = if present.is_empty() { settings.paths.clone() } else { present };
    let layout = Layout::discover(&Settings { paths: chosen.clone(), ..settings.clone() })?;
    let mut invocations = invocation::find(&layout, &known);
    invocations.retain(|invocation| match known.is_empty() {
        true => chosen.iter().any(|path| path.starts_with(&invocation.folder) || invocation.folder.starts_with(path)),
        false => known.contains(&invocation.folder),
    });
    if invocations.is_empty() {
        bail!(
            "found no package that runs Jest or Vitest in {}\nits `test` script should call one of them",
            root.display()
        );
    }
    let snapshots = SnapshotFiles::among(&layout.files);
    let outcomes = run::run_all(&root, &invocations, options);
    snapshots.put_back().and(outcomes)
}
