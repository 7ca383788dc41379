//! A project in the middle of a proof: one plan stands written at a time, and can be taken back.

use std::fs;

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
}

impl<'a> Workbench<'a> {
    pub fn new(planner: &'a Planner, writer: &'a dyn Writer, options: &'a Options<'a>, installs: bool) -> Self {
        let installs = installs.then(Installs::default);
        Self { planner, writer, options, installs, written: Vec::new(), installed_for: None }
    }

    /// From the original files, which are on the disk afterwards.
    pub fn plan(&mut self, settings: &Settings) -> Result<Plan> {
        self.take_back()?;
        Ok(self.planner.plan(settings, &|_, _| {}))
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
