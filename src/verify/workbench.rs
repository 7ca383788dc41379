//! A project in the middle of a proof: one plan stands written at a time, and can be taken back.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use super::Options;
use super::install::Installs;
use crate::plan::{FileChange, Plan};
use crate::planner::Planner;
use crate::settings::Settings;

/// What the command line has to say about each write.
pub trait Writer {
    /// Refuses a plan that may not be written.
    fn check(&self, plan: &Plan) -> Result<()>;
    /// Writes all of the changes or none.
    fn write(&self, changes: &[FileChange]) -> Result<()>;
}

pub struct Workbench<'a> {
    pub planner: &'a Planner,
    writer: &'a dyn Writer,
    options: &'a Options<'a>,
    /// `None` under `--no-install`.
    installs: Option<Installs>,
    written: Vec<FileChange>,
    /// The manifests as the last install found them.
    installed_for: Option<Vec<Option<Vec<u8>>>>,
    /// The plan that was made with the old packages installed, and its settings.
    first: Option<(Plan, Settings)>,
}

impl<'a> Workbench<'a> {
    pub fn new(planner: &'a Planner, writer: &'a dyn Writer, options: &'a Options<'a>, installs: bool) -> Self {
        let installs = installs.then(Installs::default);
        Self { planner, writer, options, installs, written: Vec::new(), installed_for: None, first: None }
    }

    /// From the original files, which are on the disk afterwards.
    pub fn plan(&mut self, settings: &Settings) -> Result<Plan> {
        self.take_back()?;
        let plan = |settings: &Settings| self.planner.plan(settings, &|_, _| {});
        let (first, its_settings) = self.first.get_or_insert_with(|| (plan(settings), settings.clone()));
        Ok(match self.installed_for {
            Some(_) => without_drift(plan(settings), &plan(its_settings), first),
            None if (&settings.symptoms, &settings.held_back) == (&its_settings.symptoms, &its_settings.held_back) => {
                first.clone()
            }
            None => plan(settings),
        })
    }

    /// Refuses a plan that may not be written. The original files must be on the disk.
    pub fn check(&self, plan: &Plan) -> Result<()> {
        self.writer.check(plan)
    }

    /// In the place of the plan that stands written, with the packages that it needs.
    pub fn write(&mut self, plan: &Plan) -> Result<()> {
        self.take_back()?;
        self.writer.write(&plan.changes)?;
        self.written.clone_from(&plan.changes);
        let manifests = plan.changes.iter().filter(|change| change.path.ends_with("package.json"));
        let manifests = Some(manifests.map(|change| change.after.clone()).collect());
        if let Some(installs) = self.installs.as_mut().filter(|_| self.installed_for != manifests) {
            self.writer.write(&installs.undo())?;
            installs.run(&plan.dependencies_changed, self.options)?;
            self.installed_for = manifests;
        }
        Ok(())
    }

    /// The lock files too.
    pub fn restore(&mut self) -> Result<()> {
        self.take_back()?;
        self.installs.as_ref().map_or(Ok(()), |installs| self.writer.write(&installs.undo()))
    }

    pub fn install_commands(&self) -> Vec<String> {
        self.installs.as_ref().map(Installs::commands).unwrap_or_default()
    }

    fn take_back(&mut self) -> Result<()> {
        // The project's script may have run a formatter over what was written.
        let reverse = |change: &FileChange| FileChange {
            before: fs::read(&change.path).ok(),
            after: change.before.clone(),
            ..change.clone()
        };
        let changes: Vec<FileChange> = self.written.iter().map(reverse).filter(|it| it.before != it.after).collect();
        self.writer.write(&changes)?;
        self.written.clear();
        Ok(())
    }
}

/// A plan also reads the installed packages, which an install has changed. `drifted` is `first` made anew after that, so
/// wherever `plan` agrees with it, `first` has the right result.
fn without_drift(mut plan: Plan, drifted: &Plan, first: &Plan) -> Plan {
    let results = |plan: &Plan| -> BTreeMap<PathBuf, Option<Vec<u8>>> {
        plan.changes.iter().map(|change| (change.path.clone(), change.after.clone())).collect()
    };
    let (own, unchanged) = (results(&plan), results(drifted));
    let is_new = |change: &FileChange| own.get(&change.path) != unchanged.get(&change.path);
    plan.changes.retain(is_new);
    plan.changes.extend(first.changes.iter().filter(|change| !is_new(change)).cloned());
    plan.changes.sort_by(|a, b| a.path.cmp(&b.path));
    let (own, unchanged) = (BTreeSet::from_iter(&plan.diagnostics), BTreeSet::from_iter(&drifted.diagnostics));
    let kept = first.diagnostics.iter().filter(|it| own.contains(it) || !unchanged.contains(it));
    let diagnostics: BTreeSet<_> = own.difference(&unchanged).copied().chain(kept).cloned().collect();
    plan.diagnostics = diagnostics.into_iter().collect();
    plan.rules.extend(first.rules.iter().cloned());
    plan.rules.sort_by(|a, b| a.id.cmp(&b.id));
    plan.rules.dedup_by(|a, b| a.id == b.id);
    plan
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(files: &[(&str, &str)]) -> Plan {
        let change = |(path, text): &(&str, &str)| FileChange {
            path: path.into(),
            before: None,
            after: Some(text.as_bytes().into()),
            rules: Vec::new(),
        };
        Plan { changes: files.iter().map(change).collect(), ..Plan::default() }
    }

    #[test]
    fn only_what_a_repair_changes_is_taken_from_a_later_plan() {
        let first = plan(&[("a", "first"), ("b", "first"), ("c", "only with the old packages")]);
        let drifted = plan(&[("a", "drifted"), ("b", "first"), ("d", "only with the new packages")]);
        let mended = plan(&[("a", "drifted"), ("b", "mended"), ("d", "only with the new packages"), ("e", "new")]);
        let expected = plan(&[("a", "first"), ("b", "mended"), ("c", "only with the old packages"), ("e", "new")]);
        assert!(without_drift(mended, &drifted, &first).writes_the_same_as(&expected));
    }
}
