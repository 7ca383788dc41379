//! The processes that run a project's tests: a script, a call of a runner, or a start that was seen before.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::invocation::{Call, TEST};
use super::probe::{Probe, Started};
use super::process;
use crate::project::installer::Installer;

/// Both runners then refuse to write a snapshot, no task runner answers from its cache, and nothing is fetched.
pub const VARIABLES: [(&str, &str); 7] = [
    ("CI", "true"),
    ("NX_DAEMON", "false"),
    ("NX_SKIP_NX_CACHE", "true"),
    ("TURBO_FORCE", "true"),
    ("npm_config_yes", "false"),
    ("pnpm_config_verify_deps_before_run", "false"),
    ("WIREIT_CACHE", "none"),
];

/// As a person would type it. npm stands in for a package manager that this machine lacks.
pub fn test_script_line(folder: &Path) -> String {
    let (program, path) = (Installer::of(folder).program, std::env::var_os("PATH").unwrap_or_default());
    let is_in = |bin: &Path| ["", "cmd", "exe"].iter().any(|end| bin.join(program).with_extension(end).is_file());
    format!("{} run {TEST}", if std::env::split_paths(&path).any(|bin| is_in(&bin)) { program } else { "npm" })
}

pub fn test_script(folder: &Path, arguments: &[String], probe: &Probe) -> Command {
    let line = test_script_line(folder);
    let dashes = if line.starts_with("npm") && !arguments.is_empty() { " --" } else { "" };
    observed(process::shell(&format!("{line}{dashes}"), arguments, folder), probe)
}

/// With the commands of the project's packages in reach, as they are in a script.
pub fn call(call: &Call, folder: &Path, arguments: &[String], probe: &Probe) -> Result<Command> {
    // Plug'n'Play has no node_modules, so only Yarn can find the runner.
    let node = if Installer::of(folder).folder.join(".pnp.cjs").is_file() { "yarn exec node" } else { "node" };
    let mut command = process::shell(node, &[&[probe.shell(), call.line.clone()], arguments].concat(), folder);
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let own = folder.ancestors().map(|folder| folder.join("node_modules").join(".bin")).filter(|bin| bin.is_dir());
    let path = std::env::join_paths(own.chain(std::env::split_paths(&inherited)));
    command.env("PATH", path.with_context(|| format!("{} cannot be part of PATH", folder.display()))?);
    Ok(observed(command, probe))
}

/// Without the linters, builds and task runners that stood in front of it.
pub fn again(started: &Started, probe: &Probe) -> Command {
    let (program, arguments) = started.command.split_first().map_or(("node", &[][..]), |(it, rest)| (it, rest));
    let mut command = process::program(program, &started.folder);
    command.args(arguments).env_clear().envs(&started.variables);
    observed(command, probe)
}

fn observed(mut command: Command, probe: &Probe) -> Command {
    command.envs(VARIABLES).env_remove("UPDATE_SNAPSHOT");
    probe.attach(&mut command);
    command
}
