//! `migrate --verify` and `--keep-green`: record, write, install, compare, and try again with fewer files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};

use super::compare::{Comparison, Difference, compare};
use super::install::Installs;
use super::interrupts::Deferred;
use super::outcomes::Outcomes;
use super::{Options, record, root_of, run_suite};
use crate::paths::join;
use crate::plan::{FileChange, Plan};
use crate::settings::Settings;

pub struct Migration<'a> {
    pub options: &'a Options<'a>,
    pub installs: bool,
    pub keeps_green: bool,
    pub plan: &'a dyn Fn(&Settings) -> Result<Plan>,
    /// Writes all of the changes or none.
    pub apply: &'a dyn Fn(&[FileChange]) -> Result<()>,
}

pub struct Proof {
    /// What the comparison's paths are relative to.
    pub root: PathBuf,
    /// The one that stands written.
    pub plan: Plan,
    pub comparison: Comparison,
    /// Each file that `--keep-green` left on its runner, with a difference that moving it made.
    pub held_back: BTreeMap<PathBuf, Difference>,
}

impl Migration<'_> {
    /// After an error the files are as they were.
    pub fn run(&self, mut settings: Settings, plan: Plan) -> Result<Proof> {
        let root = root_of(&settings);
        // Recording a project that has moved already would replace the outcomes that it must be held to.
        if plan.changes.is_empty() && record::path(&root).is_file() {
            let comparison = super::verify(&settings, self.options)?;
            return Ok(Proof { root, plan, comparison, held_back: BTreeMap::new() });
        }
        let before = super::record(&settings, self.options)?;
        let mut proof = Proof { root, plan, comparison: Comparison::default(), held_back: BTreeMap::new() };
        let mut installs = Installs::default();
        let _interrupts = Deferred::begin();
        match self.settle(&mut settings, &before, &mut proof, &mut installs) {
            Ok(()) => Ok(proof),
            Err(error) => Err(match installs.commands().as_slice() {
                [] => error,
                commands => anyhow!("{error:#}\nRun `{}` to get the old packages back.", commands.join("` and `")),
            }),
        }
    }

    fn settle(
        &self,
        settings: &mut Settings,
        before: &Outcomes,
        proof: &mut Proof,
        installs: &mut Installs,
    ) -> Result<()> {
        loop {
            (self.apply)(&proof.plan.changes)?;
            let verdict = self.judge(settings, before, proof, installs);
            if let Ok(true) = verdict {
                return Ok(());
            }
            let undone = (self.apply)(&reversed(&proof.plan.changes)).and_then(|()| (self.apply)(&installs.undo()));
            match (verdict, undone) {
                (Ok(_), undone) => undone?,
                (Err(error), Ok(())) => bail!("{error:#}\nThe files are as they were."),
                (Err(error), Err(cause)) => bail!("{error:#}\nThe migrated files could not be put back: {cause:#}"),
            }
            let culprits = culprits(before, proof);
            if let (true, Some(first)) = (culprits.is_empty(), proof.comparison.differences.first()) {
                bail!(
                    "{} differs whatever is held back: {}\nThe files are as they were.",
                    first.path,
                    first.describe()
                );
            }
            settings.held_back.extend(culprits.keys().cloned());
            proof.held_back.extend(culprits);
            proof.plan = (self.plan)(settings)?;
        }
    }

    /// Whether the files may stay as they are written.
    fn judge(
        &self,
        settings: &Settings,
        before: &Outcomes,
        proof: &mut Proof,
        installs: &mut Installs,
    ) -> Result<bool> {
        if self.installs {
            installs.run(&proof.plan.dependencies_changed, self.options)?;
        }
        if proof.plan.changes.is_empty() {
            proof.comparison = compare(before, before);
            return Ok(true);
        }
        let compare_now = || anyhow::Ok(compare(before, &run_suite(settings, &before.packages, self.options)?));
        let mut comparison = compare_now()?;
        let is_held = |difference: &Difference| proof.held_back.contains_key(&proof.root.join(&difference.path));
        // A flaky test on the old runner must not hold back the rest.
        if !comparison.agrees() && comparison.differences.iter().all(is_held) {
            comparison = compare_now()?;
        }
        proof.comparison = comparison;
        Ok(proof.comparison.agrees() || !self.keeps_green)
    }
}

fn reversed(changes: &[FileChange]) -> Vec<FileChange> {
    let reverse = |change: FileChange| FileChange { before: change.after, after: change.before, ..change };
    changes.iter().cloned().map(reverse).collect()
}

/// What to hold back next: the files that differ, or, when that has not helped, the rest of their packages.
fn culprits(before: &Outcomes, proof: &Proof) -> BTreeMap<PathBuf, Difference> {
    let absolute = |path: &String| join(&proof.root, path);
    let still_moving: BTreeSet<PathBuf> = before
        .files
        .iter()
        .map(|file| absolute(&file.path))
        .filter(|file| !proof.held_back.contains_key(file))
        .collect();
    let package_of = |file: &Path| {
        before.packages.iter().map(absolute).filter(|package| file.starts_with(package)).max().unwrap_or_default()
    };
    // One difference of each file is reason enough.
    let differences = proof.comparison.differences.chunk_by(|a, b| a.path == b.path).filter_map(<[_]>::first);
    let blame = |is_behind: &dyn Fn(&Path, &Path) -> bool| {
        let mut blamed = BTreeMap::new();
        for difference in differences.clone() {
            let differing = absolute(&difference.path);
            for file in still_moving.iter().filter(|file| is_behind(file, &differing)) {
                blamed.entry(file.clone()).or_insert_with(|| difference.clone());
            }
        }
        Some(blamed).filter(|blamed| !blamed.is_empty())
    };
    blame(&|file, differing| file.parent() == differing.parent() && file.file_stem() == differing.file_stem())
        .or_else(|| blame(&|file, differing| file.starts_with(package_of(differing))))
        .or_else(|| blame(&|_, _| true))
        .unwrap_or_default()
}
