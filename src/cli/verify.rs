//! `mockmod verify`, and the options of `migrate` that prove a migration.

use std::time::Duration;

use anyhow::{Result, bail};
use clap::{ArgGroup, Args, ValueEnum, value_parser};

use super::config::Config;
use super::exit::Exit;
use super::progress::Bar;
use super::rewrite::Rewrite;
use super::{args, console};
use crate::report::Format;
use crate::report::colours::{DIM, paint};
use crate::settings::{Settings, Task};
use crate::text::{plural, printable};
use crate::verify::report::{self, Report};
use crate::verify::{self, Migration, Options, Status, StepProgress};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(3600);
const UPDATE_FLAGS: [&str; 4] = ["-u", "--update", "--updateSnapshot", "--update-snapshot"];

#[derive(Args)]
struct RunnerArgs {
    /// Stop a runner or an install after this long [default: 3600]
    #[arg(long, value_name = "SECONDS", value_parser = value_parser!(u64).range(1..))]
    timeout: Option<u64>,
    /// Arguments for the runner, to choose a part of the suite
    #[arg(last = true, value_name = "RUNNER_ARGS")]
    arguments: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum VerifyFormat {
    Pretty,
    Json,
    Markdown,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// Store each test's outcome, for later runs to be compared with
    #[arg(long)]
    record: bool,
    /// The report, on standard output
    #[arg(long, value_enum, default_value_t = VerifyFormat::Pretty)]
    format: VerifyFormat,
    #[command(flatten)]
    runner: RunnerArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Proof")]
#[command(group = ArgGroup::new("proof").args(["verify", "keep_green"]).multiple(true).conflicts_with_all(["dry_run", "check", "no_exec"]))]
#[command(group = ArgGroup::new("proof_options").args(["no_install", "timeout", "arguments"]).multiple(true).requires("proof"))]
pub struct ProofArgs {
    /// Run the suite before and after, compare, and mend what broke
    #[arg(long)]
    verify: bool,
    /// As --verify, and leave on the old runner each file whose outcomes changed
    #[arg(long)]
    keep_green: bool,
    /// Do not install: both runners are there already
    #[arg(long)]
    no_install: bool,
    #[command(flatten)]
    runner: RunnerArgs,
}

impl RunnerArgs {
    fn options(self) -> Result<Options<'static>> {
        let updates = |argument: &&String| argument.split('=').next().is_some_and(|flag| UPDATE_FLAGS.contains(&flag));
        if let Some(flag) = self.arguments.iter().find(updates) {
            bail!("{flag} would update snapshots, and a snapshot that is updated proves nothing");
        }
        let timeout = self.timeout.map_or(DEFAULT_TIMEOUT, Duration::from_secs);
        Ok(Options { arguments: self.arguments, timeout, progress: &announce })
    }
}

fn announce(step: &str) -> StepProgress {
    console::say(&format!("{}\n", paint(DIM, printable(step))));
    let bar = Bar::new("Testing");
    Box::new(move |done, total| bar.set(done, total))
}

impl VerifyArgs {
    pub fn run(self) -> Result<Exit> {
        let cwd = args::working_directory()?;
        let settings =
            Settings { excluded: Config::find(&cwd, &cwd)?.excluded, ..Settings::for_folder(Task::Fix, &cwd) };
        let options = self.runner.options()?;
        if self.record {
            return record(&settings, &options, self.format);
        }
        let comparison = verify::verify(&settings, &options)?;
        let root = verify::root_of(&settings);
        let report = Report { comparison: &comparison, diagnostics: &[], mended: &[], root: &root, cwd: &cwd };
        match self.format {
            VerifyFormat::Pretty => console::print(|out| out.write_all(report.pretty().as_bytes())),
            VerifyFormat::Json => console::print_exact(|out| out.write_all(report.json().as_bytes())),
            VerifyFormat::Markdown => console::print_exact(|out| out.write_all(report.markdown().as_bytes())),
        }?;
        Ok(if comparison.agrees() { Exit::Done } else { Exit::Attention })
    }
}

fn record(settings: &Settings, options: &Options, format: VerifyFormat) -> Result<Exit> {
    let outcomes = verify::record(settings, options)?;
    let [passed, failed, skipped] =
        [Status::Passed, Status::Failed, Status::Skipped].map(|status| outcomes.count(status));
    let (files, broken_files) =
        (outcomes.files.len(), outcomes.files.iter().filter(|file| file.error.is_some()).count());
    let text = match format {
        VerifyFormat::Json => {
            let counts = serde_json::json!({ "files": files, "brokenFiles": broken_files, "passed": passed, "failed": failed, "skipped": skipped });
            format!("{:#}", serde_json::json!({ "version": 1, "recorded": counts }))
        }
        _ => format!("Recorded {}: {passed} passed, {failed} failed, {skipped} skipped.", plural(files, "file")),
    };
    if broken_files > 0 {
        let count = plural(broken_files, "file");
        console::warn(&format!("{count} failed outside any test, and will not be held to this record"));
    }
    console::print_exact(|out| writeln!(out, "{text}")).map(|()| Exit::Done)
}

impl ProofArgs {
    pub fn migrate(self, mut rewrite: Rewrite) -> Result<Exit> {
        if !self.verify && !self.keep_green {
            return rewrite.run();
        }
        let options = self.runner.options()?;
        let plan = rewrite.confirmed_plan()?;
        rewrite.check_committed(&plan)?;
        let migration = Migration {
            options: &options,
            installs: !self.no_install,
            keeps_green: self.keep_green,
            may_improve_plan: !rewrite.args.interactive,
            writer: &rewrite,
        };
        let mut proof = migration.run(rewrite.settings.clone(), plan)?;

        // The pretty report has sections for these. The others take them as diagnostics.
        let is_pretty = rewrite.args.format == Format::Pretty;
        let findings = [report::differences, report::warnings, report::repairs].into_iter().filter(|_| !is_pretty);
        let findings: Vec<_> = findings.flat_map(|find| find(&proof)).chain(report::held_back(&proof)).collect();
        proof.plan.diagnostics.extend(findings);
        proof.plan.diagnostics.sort();
        let (comparison, diagnostics) = (&proof.comparison, &proof.plan.diagnostics);
        let verdict =
            Report { comparison, diagnostics, mended: &proof.mended, root: &proof.root, cwd: &rewrite.settings.cwd };
        let printed = rewrite.print(&crate::report::Report { is_verified: true, ..rewrite.report(&proof.plan) });
        let printed = printed.and_then(|()| match is_pretty {
            true => console::print(|out| write!(out, "\n{}", verdict.pretty())),
            false => {
                console::say(&format!("{}\n", verdict.summary()));
                Ok(())
            }
        });
        let exit = rewrite.exit_after_printing(&proof.plan, printed)?;
        Ok(if comparison.agrees() { exit } else { Exit::Attention })
    }
}
