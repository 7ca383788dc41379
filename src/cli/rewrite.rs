//! The steps of `migrate` and `fix`: plan, confirm, apply, report.

use std::io::IsTerminal;

use anyhow::{Context, Result, bail};
use rayon::prelude::*;

use super::args::{self, RewriteArgs};
use super::exit::Exit;
use super::progress::Bar;
use super::{console, interactive};
use crate::apply::{self, Bounds};
use crate::git::{self, Standing};
use crate::plan::{FileChange, Plan};
use crate::report::{Format, Mode, Report, pretty};
use crate::rules::Rules;
use crate::settings::{Settings, Task};
use crate::text::{plural, printable};
use crate::verify::Writer;
use crate::{paths, planner};

const MOST_FILES_LISTED: usize = 20;

pub struct Rewrite {
    pub settings: Settings,
    pub args: RewriteArgs,
    bounds: Bounds,
}

impl Rewrite {
    /// Checks the options and, unless this is a dry run, undoes a write that was killed.
    pub fn prepare(task: Task, args: RewriteArgs) -> Result<Self> {
        let (cwd, chosen) = (args::working_directory()?, args.chosen_paths()?);
        let bounds = Bounds::around(&chosen);
        let settings = args.settings(task, cwd, chosen)?;
        if !settings.rules.folders.is_empty() {
            Rules::load(&settings.rules)?.warnings().for_each(|warning| console::warn(&warning));
        }
        for home in apply::unfinished(&settings.paths, &bounds) {
            if args.mode() == Mode::Write {
                apply::recover(&home, &bounds, &settings.cwd)?;
                console::warn("an earlier run was stopped while it wrote, so its changes were undone first");
            } else {
                console::warn("an earlier run was stopped while it wrote\nthe next run that writes will undo it first");
            }
        }
        Ok(Self { settings, args, bounds })
    }

    pub fn run(mut self) -> Result<Exit> {
        let plan = self.confirmed_plan()?;
        if self.args.mode() == Mode::Write {
            self.check_committed(&plan)?;
            self.write(&plan.changes)?;
        }
        self.exit_after_printing(&plan, self.print(&self.report(&plan)))
    }

    pub fn exit_after_printing(&self, plan: &Plan, printed: Result<()>) -> Result<Exit> {
        match printed {
            // Exit 2 would promise that no file has changed.
            Err(error) if self.args.mode() == Mode::Write && !plan.changes.is_empty() => {
                console::error(&error.context("the files were written"));
                Ok(Exit::Attention)
            }
            printed => printed.map(|()| self.exit(plan)),
        }
    }

    fn plan(&self, settings: &Settings) -> Result<Plan> {
        let bar = Bar::new("Rewriting");
        let plan = planner::plan(settings, &|done, total| bar.set(done, total))?;
        // A preview, too, shows only what a write would do.
        self.refuse_out_of_bounds(&plan).map(|()| plan)
    }

    fn refuse_out_of_bounds(&self, plan: &Plan) -> Result<()> {
        let objection = plan.changes.par_iter().find_map_first(|it| Some((&it.path, self.bounds.objection(&it.path)?)));
        if let Some((path, objection)) = objection {
            bail!("{} has to change, but {objection}", paths::slashed(&self.settings.cwd, path));
        }
        Ok(())
    }

    /// Under `--interactive`, the plan that is left once the user has held files back.
    pub fn confirmed_plan(&mut self) -> Result<Plan> {
        let plan = self.plan(&self.settings)?;
        if !self.args.interactive {
            return Ok(plan);
        }
        if self.args.mode() == Mode::Write {
            // Before the questions too, so that no answer is wasted.
            self.refuse_uncommitted(&plan)?;
        }
        let mut settings = self.settings.clone();
        let plan = interactive::confirm(&mut settings, plan, &|settings| self.plan(settings))?;
        self.settings = settings;
        Ok(plan)
    }

    /// Refuses a plan whose write git could not undo.
    pub fn check_committed(&self, plan: &Plan) -> Result<()> {
        match self.refuse_uncommitted(plan)? {
            0 => {}
            count => console::warn(&format!("writing {} outside git, which cannot undo that", plural(count, "file"))),
        }
        Ok(())
    }

    /// Returns how many of the files to overwrite are outside git.
    fn refuse_uncommitted(&self, plan: &Plan) -> Result<usize> {
        let overwritten = plan.changes.iter().filter(|change| change.before.is_some());
        let standings = match git::standings(overwritten.map(|change| change.path.as_path())) {
            Err(_) if self.args.allow_dirty => return Ok(0),
            standings => standings.context("cannot look for uncommitted changes (--allow-dirty writes without)")?,
        };
        let with = |wanted| standings.iter().filter(move |(_, standing)| *standing == wanted).map(|(file, _)| file);

        let dirty = with(Standing::Uncommitted).count();
        if dirty > 0 && !self.args.allow_dirty {
            let names = with(Standing::Uncommitted).map(|file| paths::slashed(&self.settings.cwd, file));
            let mut list: String =
                names.take(MOST_FILES_LISTED).map(|name| format!("  {}\n", printable(&name))).collect();
            if dirty > MOST_FILES_LISTED {
                list += &format!("  and {} more\n", dirty - MOST_FILES_LISTED);
            }
            bail!(
                "{} with uncommitted changes would be overwritten\n{list}\
                 commit or stash them, pass --allow-dirty, or preview with --dry-run",
                plural(dirty, "file")
            );
        }
        Ok(with(Standing::Outside).count())
    }

    pub fn report<'a>(&'a self, plan: &'a Plan) -> Report<'a> {
        // The diffs were shown as they were accepted.
        let quiet = self.args.quiet || (self.args.interactive && self.args.format == Format::Pretty);
        Report { plan, settings: &self.settings, mode: self.args.mode(), quiet, is_verified: false }
    }

    pub fn print(&self, report: &Report) -> Result<()> {
        match self.args.format {
            Format::Pretty => console::print(|out| report.write(Format::Pretty, out)),
            Format::Diff => print_patch(report),
            format => console::print_exact(|out| report.write(format, out)),
        }
    }

    pub fn exit(&self, plan: &Plan) -> Exit {
        if self.args.mode().leaves_work(plan) { Exit::Attention } else { Exit::Done }
    }
}

impl Writer for Rewrite {
    fn check(&self, plan: &Plan) -> Result<()> {
        self.refuse_out_of_bounds(plan)?;
        self.refuse_uncommitted(plan).map(drop)
    }

    fn write(&self, changes: &[FileChange]) -> Result<()> {
        apply::write(changes, &self.bounds, &self.settings.cwd)
    }
}

fn print_patch(report: &Report) -> Result<()> {
    console::print_exact(|out| {
        if !std::io::stdout().is_terminal() {
            return report.write(Format::Diff, out);
        }
        let mut patch = Vec::new();
        report.write(Format::Diff, &mut patch)?;
        String::from_utf8_lossy(&patch).lines().try_for_each(|line| writeln!(out, "{}", printable(line)))
    })?;
    // A patch has no place for these, and an exit code of 1 needs its reason.
    if report.mode.leaves_work(report.plan) {
        let mut outcome = Vec::new();
        pretty::write_outcome(report, &mut outcome)?;
        console::say(&String::from_utf8_lossy(&outcome));
    }
    Ok(())
}
