//! Asks the project's Node what a config exports.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use super::evaluate::Surroundings;
use crate::paths;

const TIMEOUT: Duration = Duration::from_secs(30);
const POLL: Duration = Duration::from_millis(10);

/// The error is the cause.
pub fn export_of(file: &Path, surroundings: Surroundings) -> Result<Value, String> {
    let output =
        tempfile::NamedTempFile::new().map_err(|error| format!("there is no temporary file for it: {error}"))?;
    let mut node = Command::new("node")
        .args(["--eval", include_str!("print-config.cjs"), "--", &paths::text(file)])
        .arg(output.path())
        .current_dir(surroundings.cwd)
        .env("NODE_ENV", "test")
        // The result must not depend on where mockmod runs.
        .env_remove("CI")
        .envs(surroundings.variables.iter().filter(|(name, _)| name != "NODE_OPTIONS").cloned())
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .map_err(|error| format!("`node` cannot be started: {error}"))?;
    let start = Instant::now();
    while matches!(node.try_wait(), Ok(None)) {
        if start.elapsed() > TIMEOUT {
            node.kill().and_then(|()| node.wait()).map_err(|error| format!("`node` cannot be stopped: {error}"))?;
            return Err(format!("it was still running after {} seconds", TIMEOUT.as_secs()));
        }
        std::thread::sleep(POLL);
    }
    let answer = std::fs::read(output.path()).ok().and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    let mut answer = answer.filter(Value::is_object).ok_or("it ended without giving a config")?;
    match answer["error"].as_str() {
        Some(error) => Err(error.lines().next().unwrap_or_default().into()),
        None => Some(answer["config"].take()).filter(Value::is_object).ok_or_else(|| "it exports no object".into()),
    }
}
