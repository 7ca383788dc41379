//! Which runners a project has, and the command that starts each.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use super::{process, script};
use crate::project::installer::Installer;
use crate::project::layout::Layout;
use crate::project::package::Package;
use crate::runners::Runner;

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
        if !known.contains(&package.folder) && !Runner::ALL.into_iter().any(has_tests) {
            continue;
        }
        for runner in Runner::ALL {
            let mut lines = script::calls(package, "test", runner);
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

/// The plainest call that another script makes, or else the bare runner, if the package depends on it.
fn calls_besides_test(layout: &Layout, package: &Package, runner: Runner) -> Vec<String> {
    let calls =
        package.scripts().map(|(name, _)| script::calls(package, name, runner)).filter(|lines| !lines.is_empty());
    calls.min_by_key(|lines| lines.concat().len()).unwrap_or_else(|| {
        let is_listed = layout.packages_of(&package.folder).any(|holder| holder.declared(runner.package()).is_some());
        is_listed.then(|| runner.package().to_string()).into_iter().collect()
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
