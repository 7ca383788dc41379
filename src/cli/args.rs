//! The options that `migrate` and `fix` share, and the checked settings that they become.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::{Args, ValueHint, value_parser};

use super::config::Config;
use crate::report::{Format, Mode};
use crate::settings::{RuleChoice, Settings, Task};
use crate::{git, paths};

#[derive(Args, Debug)]
pub struct RewriteArgs {
    /// The files and folders to work on
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Show everything, write nothing
    #[arg(long, help_heading = "Review")]
    dry_run: bool,
    /// As --dry-run, and exit 1 if anything would change
    #[arg(long, help_heading = "Review")]
    check: bool,
    /// Accept or skip each file's diff
    #[arg(long, help_heading = "Review")]
    pub interactive: bool,
    /// The report, on standard output
    #[arg(long, value_enum, default_value_t = Format::Pretty, help_heading = "Review")]
    pub format: Format,
    /// Print the summary and diagnostics only
    #[arg(long, help_heading = "Review")]
    pub quiet: bool,

    /// Add the rule files in this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Choice")]
    rules: Vec<PathBuf>,
    /// Run only this rule
    #[arg(long, value_name = "ID", value_delimiter = ',', help_heading = "Choice")]
    only: Vec<String>,
    /// Do not run this rule
    #[arg(long, value_name = "ID", value_delimiter = ',', help_heading = "Choice")]
    skip: Vec<String>,
    /// Only files changed since this git revision
    #[arg(long, value_name = "REF", help_heading = "Choice")]
    since: Option<String>,
    /// The target's major version [default: the installed one, else Vitest 5 or Jest 30]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..), help_heading = "Choice")]
    runner_version: Option<u32>,

    /// Overwrite files that have uncommitted changes
    #[arg(long, help_heading = "Running")]
    pub allow_dirty: bool,
    /// Never run the project's code, its config included
    #[arg(long, help_heading = "Running")]
    no_exec: bool,
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=512), help_heading = "Running")]
    pub threads: Option<u16>,
}

impl RewriteArgs {
    pub fn mode(&self) -> Mode {
        match (self.check, self.dry_run) {
            (true, _) => Mode::Check,
            (_, true) => Mode::DryRun,
            _ => Mode::Write,
        }
    }

    /// Canonical, and never empty.
    pub fn chosen_paths(&self) -> Result<Vec<PathBuf>> {
        let resolve = |path: &PathBuf| {
            if path.is_symlink() && path.is_file() {
                bail!("{} is a symbolic link\nname the file that it points to", path.display());
            }
            paths::canonical(path).with_context(|| format!("cannot open {}", path.display()))
        };
        self.paths.iter().map(resolve).collect()
    }

    pub fn settings(&self, task: Task, cwd: PathBuf, paths: Vec<PathBuf>) -> Result<Settings> {
        let config = Config::find(paths.first().unwrap_or(&cwd), &cwd)?;
        let mut rules = rule_choice(&config, &self.rules)?;
        rules.only.clone_from(&self.only);
        // A flag outweighs the file.
        rules.skip.retain(|id| !self.only.contains(id));
        rules.skip.extend_from_slice(&self.skip);
        Ok(Settings {
            task,
            changed_files: self.since.as_deref().map(|revision| changed_since(&paths, revision)).transpose()?,
            cwd,
            paths,
            held_back: BTreeSet::new(),
            excluded: config.excluded,
            rules,
            runner_version: self.runner_version,
            may_run_project_code: !self.no_exec,
            counts_repairs: self.format != Format::Diff,
            observed: <_>::default(),
            symptoms: BTreeSet::new(),
        })
    }
}

pub fn working_directory() -> Result<PathBuf> {
    paths::canonical(Path::new(".")).context("cannot open the working directory")
}

/// The config's rule folders and skipped rules, with the folders that `--rules` adds.
pub fn rule_choice(config: &Config, added: &[PathBuf]) -> Result<RuleChoice> {
    let mut folders = config.rule_folders.clone();
    for folder in added {
        let folder =
            paths::canonical(folder).with_context(|| format!("cannot open the rule folder {}", folder.display()))?;
        if !folders.contains(&folder) {
            folders.push(folder);
        }
    }
    Ok(RuleChoice { folders, only: Vec::new(), skip: config.skipped_rules.clone() })
}

fn changed_since(chosen: &[PathBuf], revision: &str) -> Result<BTreeSet<PathBuf>> {
    let mut tops = BTreeSet::new();
    for path in chosen {
        tops.insert(
            git::top(path).with_context(|| format!("--since needs git, and {} is outside it", path.display()))?,
        );
    }
    let mut files = BTreeSet::new();
    for top in tops {
        files.extend(git::changed_since(top, revision)?);
    }
    Ok(files)
}
