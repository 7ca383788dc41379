//! Flags to checked settings, and each command to its steps.

mod args;
mod config;
mod console;
mod exit;
mod interactive;
mod progress;
mod rewrite;
mod rules;
mod verify;

use std::process::ExitCode;

use anyhow::{Context, Result, anyhow};
use clap::builder::PossibleValue;
use clap::{CommandFactory, Parser, Subcommand, ValueEnum};

use crate::frameworks::Runner;
use crate::settings::Task;
use args::RewriteArgs;
use exit::{EXIT_CODES, Exit};
use rewrite::Rewrite;

/// Parsers recurse as deep as code nests. Only the pages that they touch take up memory.
const STACK_BYTES: usize = 256 << 20;

#[derive(Parser)]
#[command(name = "mockmod", version, about, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Move tests, mocks, snapshots, config and package.json to the other runner
    #[command(after_help = EXIT_CODES)]
    Migrate {
        /// The runner to move to
        #[arg(long, value_name = "RUNNER")]
        to: Runner,
        /// Make the repairs of `mockmod fix` on the way
        #[arg(long)]
        fix: bool,
        #[command(flatten)]
        rewrite: RewriteArgs,
        #[command(flatten)]
        proof: verify::ProofArgs,
    },
    /// Repair broken mocks; the runner stays
    #[command(after_help = EXIT_CODES)]
    Fix(RewriteArgs),
    /// Record the suite's outcomes, or compare them with the record
    #[command(after_help = EXIT_CODES)]
    Verify(verify::VerifyArgs),
    /// List the rules, or explain one with its examples
    Rules(rules::RulesArgs),
    /// Print a script that completes mockmod's commands in a shell
    Completions { shell: clap_complete::Shell },
}

impl Command {
    fn threads(&self) -> Option<u16> {
        match self {
            Self::Migrate { rewrite, .. } | Self::Fix(rewrite) => rewrite.threads,
            _ => None,
        }
    }

    fn run(self) -> Result<Exit> {
        match self {
            Self::Migrate { to, fix, rewrite, proof } => {
                proof.migrate(Rewrite::prepare(Task::Migrate { to, fix }, rewrite)?)
            }
            Self::Fix(rewrite) => Rewrite::prepare(Task::Fix, rewrite)?.run(),
            Self::Verify(verify) => verify.run(),
            Self::Rules(args) => rules::run(&args),
            Self::Completions { shell } => {
                // Into memory first, since the generator panics when a write fails.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "mockmod", &mut script);
                console::print_exact(|out| out.write_all(&script)).map(|()| Exit::Done)
            }
        }
    }
}

impl ValueEnum for Runner {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Vitest, Self::Jest]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.package()))
    }
}

pub fn run() -> ExitCode {
    let exit = match Cli::try_parse() {
        Ok(cli) => run_on_large_stacks(cli.command).unwrap_or_else(|error| {
            console::error(&error);
            Exit::Failed
        }),
        Err(usage) => {
            let _ = usage.print();
            if usage.use_stderr() { Exit::Failed } else { Exit::Done }
        }
    };
    ExitCode::from(exit as u8)
}

fn run_on_large_stacks(command: Command) -> Result<Exit> {
    // Zero stands for one a core.
    let threads = command.threads().map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    pool.build_global().context("cannot start the worker threads (--threads sets their number)")?;
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| command.run());
    thread.context("cannot start a thread")?.join().map_err(|_| anyhow!("mockmod met a bug of its own, named above"))?
}
