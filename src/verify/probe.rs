//! The scripts in `probe/`, which Node loads into a test command, and the files in which they answer.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tempfile::TempDir;

use crate::frameworks::Runner;
use crate::paths;

macro_rules! scripts {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("probe/", $name)))),*] };
}
const SCRIPTS: &[(&str, &str)] = scripts![
    "activity.cjs",
    "jest-config.cjs",
    "jest-reporter.cjs",
    "jest-runtime.cjs",
    "notes.cjs",
    "preload.cjs",
    "profiler.cjs",
    "shell.cjs",
    "vitest-flags.cjs",
    "vitest-reporter.mjs",
    "vitest-setup.mjs",
];
const EVENTS: &str = "events.jsonl";

/// `probe/notes.cjs` reads these.
#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Orders {
    pub root: PathBuf,
    /// The test files to run, if not all.
    pub only: Option<BTreeSet<PathBuf>>,
    /// A part of a suite cannot meet the thresholds of the whole.
    pub skips_coverage: bool,
    /// The packages and functions that mocks stood in front of.
    pub watched: BTreeSet<String>,
    pub wants_resolutions: bool,
}

#[derive(Deserialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub enum Event {
    Launch(Started),
    /// Jest's parsed arguments, the config that they name as JSON, and the environment once that has loaded.
    Configured {
        pid: u32,
        flags: BTreeMap<String, Value>,
        config: Option<String>,
        variables: BTreeMap<String, String>,
    },
    /// A folder of coverage that holds only what this run wrote.
    Makes {
        path: PathBuf,
    },
    Start {
        files: usize,
    },
    File,
    FileError {
        path: PathBuf,
        message: String,
    },
    Unhandled {
        path: Option<PathBuf>,
        message: String,
    },
}

/// A process in which a runner started.
#[derive(Clone, Debug, Deserialize)]
pub struct Started {
    pub pid: u32,
    pub runner: Runner,
    pub folder: PathBuf,
    pub command: Vec<String>,
    pub variables: BTreeMap<String, String>,
}

/// Nothing of it is in the project, and it is gone when this is dropped.
pub struct Probe {
    _scratch: TempDir,
    folder: PathBuf,
}

impl Probe {
    pub fn new(orders: &Orders) -> Result<Self> {
        let mut builder = tempfile::Builder::new();
        // The events hold the runner's environment.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let scratch = builder.prefix("mockmod-").tempdir().context("cannot create a temporary folder")?;
        let (folder, orders) = (paths::canonical(scratch.path())?, serde_json::to_string(orders)?);
        for (name, text) in SCRIPTS.iter().copied().chain([("orders.json", orders.as_str())]) {
            fs::write(folder.join(name), text).with_context(|| format!("cannot write to {}", folder.display()))?;
        }
        Ok(Self { _scratch: scratch, folder })
    }

    /// The script that runs a shell line where the probe can follow it.
    pub fn shell(&self) -> String {
        self.folder.join("shell.cjs").display().to_string()
    }

    pub fn attach(&self, command: &mut Command) {
        let given = command.get_envs().find(|(name, _)| *name == "NODE_OPTIONS").map(|(_, it)| it.map(Into::into));
        let options = given.unwrap_or_else(|| std::env::var_os("NODE_OPTIONS")).unwrap_or_default();
        let preload = Value::from(self.folder.join("preload.cjs").display().to_string());
        command.env("NODE_OPTIONS", format!("{} --require {preload}", options.to_string_lossy()).trim());
    }

    pub fn length_of_events(&self) -> u64 {
        fs::metadata(self.folder.join(EVENTS)).map_or(0, |metadata| metadata.len())
    }

    /// A line that is still being written is passed over.
    pub fn events(&self) -> Vec<Event> {
        let text = well_formed(&fs::read(self.folder.join(EVENTS)).unwrap_or_default());
        text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
    }

    /// What was stored under a name that starts so, such as `report-PID-`.
    pub fn stored<T: DeserializeOwned>(&self, start: &str) -> Vec<T> {
        let is_stored = |name: &String| name.starts_with(start) && paths::extension(Path::new(name)) == "json";
        let read = |name: String| serde_json::from_str(&well_formed(&fs::read(self.folder.join(name)).ok()?)).ok();
        paths::names_in(&self.folder).into_iter().filter(is_stored).filter_map(read).collect()
    }
}

/// JavaScript's strings may hold half of a surrogate pair, as in a title that was cut short. Rust's may not.
pub fn well_formed(json: &[u8]) -> String {
    static ESCAPE: std::sync::LazyLock<regex::Regex> =
        std::sync::LazyLock::new(|| regex::Regex::new(r"(\\\\)|\\ud[89a-f][0-9a-f]{2}").expect("the pattern is valid"));
    // `JSON.stringify` escapes only the halves that stand alone.
    let replacement = |found: &regex::Captures| if found.get(1).is_some() { r"\\" } else { "\u{FFFD}" };
    ESCAPE.replace_all(&String::from_utf8_lossy(json), replacement).into_owned()
}
