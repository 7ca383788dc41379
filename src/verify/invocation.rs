//! Which runners a project has, and the command that starts each.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use super::{process, script};
use crate::project::installer::Installer;
use crate::project::layout::{Layout, Package};
use crate::settings::Runner;

const RUNNERS: [Runner; 2] = [Runner::Jest, Runner::Vitest];

pub struct Invocation {
    pub runner: Runner,
    pub folder: PathBuf,
    /// For the shell.
    pub line: String,
}

/// Those of each package that has tests, or is one of `known`. A package comes before those inside it.
pub fn find(layout: &Layout, known: &[PathBuf]) -> Vec<Invocation> {
    let mut invocations = Vec::new();
    for (index, package) in layout.packages.iter().enumerate() {
        let has_tests = |runner| {
            layout
                .suites
                .iter()
                .any(|suite| suite.package == Some(index) && suite.runner == runner && !suite.tests.is_empty())
        };
        if !known.contains(&package.folder) && !RUNNERS.into_iter().any(has_tests) {
            continue;
        }
        for runner in RUNNERS {
            let mut lines = script_calls(package, "test", runner);
            if lines.is_empty() && has_tests(runner) {
                lines = calls_besides_test(layout, package, runner);
            }
            invocations.extend(lines.into_iter().map(|line| Invocation {
                runner,
                folder: package.folder.clone(),
                line,
            }));
        }
    }
    invocations.sort_by(|a, b| a.folder.cmp(&b.folder));
    invocations
}

fn script_calls(package: &Package, name: &str, runner: Runner) -> Vec<String> {
    package.manifest["scripts"].as_object().map(|scripts| script::calls(scripts, name, runner)).unwrap_or_default()
}

/// The plainest call that another script makes, or else the bare runner, if the package depends on it.
fn calls_besides_test(layout: &Layout, package: &Package, runner: Runner) -> Vec<String> {
    let names = package.manifest["scripts"].as_object().into_iter().flat_map(|scripts| scripts.keys());
    let calls = names.map(|name| script_calls(package, name, runner)).filter(|lines| !lines.is_empty());
    calls.min_by_key(|lines| lines.concat().len()).unwrap_or_else(|| {
        let mut around = layout.packages.iter().filter(|other| package.folder.starts_with(&other.folder));
        let lists_it = |other: &Package| {
            ["dependencies", "devDependencies"].iter().any(|list| other.manifest[list].get(runner.package()).is_some())
        };
        around.any(lists_it).then(|| runner.package().to_string()).into_iter().collect()
    })
}

impl Invocation {
    pub fn installer(&self) -> Installer {
        Installer::of(&self.folder)
    }

    /// With the commands of the project's packages in reach, as they are in a script.
    pub fn command(&self, arguments: &[String]) -> Result<Command> {
        let mut command = match self.installer().folder.join(".pnp.cjs").is_file() {
            // Plug'n'Play has no node_modules, so only Yarn can find the runner.
            true => process::shell("yarn exec", &[std::slice::from_ref(&self.line), arguments].concat(), &self.folder),
            false => process::shell(&self.line, arguments, &self.folder),
        };
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let own =
            self.folder.ancestors().map(|folder| folder.join("node_modules").join(".bin")).filter(|bin| bin.is_dir());
        let path = std::env::join_paths(own.chain(std::env::split_paths(&inherited)));
        command.env("PATH", path.with_context(|| format!("{} cannot be part of PATH", self.folder.display()))?);
        // Otherwise `npx` would fetch a runner that is missing.
        command.env("npm_config_yes", "false");
        Ok(command)
    }
}
