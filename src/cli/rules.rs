//! `mockmod rules`: lists the rules, explains one, or runs their examples.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use rayon::prelude::*;

use super::config::Config;
use super::exit::Exit;
use super::{args, console};
use crate::planner::examples;
use crate::report::rules as pages;
use crate::rules::{Rule, Rules};
use crate::settings::RuleChoice;
use crate::text::plural;

#[derive(Args)]
pub struct RulesArgs {
    /// The rule to explain
    id: Option<String>,
    /// Add the rule files in this folder
    #[arg(long, value_name = "DIR")]
    rules: Vec<PathBuf>,
    /// Run the examples of the rule, or of all rules
    #[arg(long)]
    test: bool,
    /// How to print the rules
    #[arg(long, value_enum, default_value_t = Format::Pretty, conflicts_with = "test")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Pretty,
    Markdown,
}

pub fn run(args: &RulesArgs) -> Result<Exit> {
    let cwd = args::working_directory()?;
    let folders = args::rule_choice(&Config::find(&cwd, &cwd)?, &args.rules)?.folders;
    let rules = Rules::load(&RuleChoice { folders, ..RuleChoice::default() })?;
    rules.warnings().for_each(|warning| console::warn(&warning));
    let mut chosen: Vec<&Rule> = match &args.id {
        Some(id) => {
            vec![rules.get(id).with_context(|| format!("there is no rule `{id}`; `mockmod rules` lists them"))?]
        }
        None => rules.all.iter().collect(),
    };
    chosen.sort_by_key(|rule| (!rule.is_built_in, rule.set.is_none(), rule.set, &rule.id));
    if args.test {
        return test(&rules, &chosen);
    }
    let page = match (args.format, &args.id, &chosen[..]) {
        (Format::Markdown, ..) => pages::reference(&chosen),
        (Format::Pretty, Some(_), [rule]) => pages::explanation(rule),
        (Format::Pretty, ..) => pages::list(&chosen),
    };
    console::print(|out| out.write_all(page.as_bytes())).map(|()| Exit::Done)
}

fn test(rules: &Rules, chosen: &[&Rule]) -> Result<Exit> {
    let failures: Vec<String> = chosen.par_iter().flat_map_iter(|rule| examples::check(rule, rules)).collect();
    let count: usize = chosen.iter().map(|rule| rule.examples.len() + rule.untouched.len()).sum();
    console::print(|out| {
        failures.iter().try_for_each(|failure| writeln!(out, "{failure}\n"))?;
        writeln!(out, "{} of {} passed", count - failures.len(), plural(count, "example"))
    })?;
    Ok(if failures.is_empty() { Exit::Done } else { Exit::Attention })
}
