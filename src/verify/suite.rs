//! Runs the suite of the chosen paths: for a record, for a comparison, or in part once more.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::compare::{Comparison, compare};
use super::invocation;
use super::options::Options;
use super::outcomes::Outcomes;
use super::probe::Orders;
use super::record::{load, save};
use super::run::{Run, Session};
use super::snapshot_files::SnapshotFiles;
use crate::paths;
use crate::project::{Layout, walk};
use crate::settings::Settings;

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
    first_run(settings, options).map(|run| run.outcomes)
}

pub fn first_run(settings: &Settings, options: &Options) -> Result<Run> {
    let run = run_suite(settings, None, options)?;
    if run.outcomes.files.is_empty() {
        bail!("no test file ran, so there is nothing to record\ncheck the `test` script, and the arguments after `--`");
    }
    save(&root_of(settings), &run.outcomes)?;
    Ok(run)
}

/// Runs the packages of the record, with its arguments unless others are given.
pub fn verify(settings: &Settings, options: &Options) -> Result<Comparison> {
    let root = root_of(settings);
    let before = load(&root)?;
    let arguments = if options.arguments.is_empty() { &before.arguments } else { &options.arguments };
    let after = run_suite(settings, Some(&before), &Options { arguments: arguments.clone(), ..*options })?;
    Ok(compare(&root, &before, &after.outcomes))
}

/// The packages of the record, or without one, those that the chosen paths touch.
pub fn run_suite(settings: &Settings, before: Option<&Outcomes>, options: &Options) -> Result<Run> {
    let root = root_of(settings);
    let known: Vec<PathBuf> = before.iter().flat_map(|it| &it.packages).map(|it| paths::join(&root, it)).collect();
    let present: Vec<PathBuf> = known.iter().filter(|folder| folder.is_dir()).cloned().collect();
    let chosen = if present.is_empty() { settings.paths.clone() } else { present };
    let layout = Layout::discover(&Settings { paths: chosen.clone(), observed: <_>::default(), ..settings.clone() })?;
    let is_part = !options.arguments.is_empty();
    let invocations = invocation::find(&layout, &chosen, &known, is_part);
    if invocations.is_empty() {
        bail!(
            "found no package that runs Jest or Vitest in {}\nits `test` script should call one of them",
            root.display()
        );
    }
    let orders = Orders { skips_coverage: is_part, ..orders(&root, before) };
    let snapshots = SnapshotFiles::among(&layout.files);
    let run = Session::new(&orders, options).run_all(&invocations);
    let mut run = snapshots.put_back().and(run)?;
    if !is_part {
        run.outcomes.unchecked = invocation::unchecked(&layout, &invocations, &root, &run.outcomes);
    }
    Ok(run)
}

/// Some files of an earlier run.
pub fn run_again(
    root: &Path,
    before: &Outcomes,
    run: &Run,
    only: BTreeSet<PathBuf>,
    options: &Options,
) -> Result<Outcomes> {
    let orders = Orders { only: Some(only), skips_coverage: true, ..orders(root, Some(before)) };
    let snapshots = SnapshotFiles::among(&walk::files(root));
    let again = Session::new(&orders, options).run_again(run);
    Ok(snapshots.put_back().and(again)?.outcomes)
}

fn orders(root: &Path, before: Option<&Outcomes>) -> Orders {
    let activities = before.iter().flat_map(|it| &it.files).filter_map(|file| file.activity.as_ref());
    let watched = activities.flat_map(|activity| activity.watched()).cloned().collect();
    Orders { root: root.into(), watched, wants_resolutions: before.is_none(), ..Orders::default() }
}
