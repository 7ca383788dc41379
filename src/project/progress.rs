//! The record of a migration that is part done, while both runners work side by side.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::needs::Need;
use crate::source::encoding;

pub const FILE: &str = "mockmod.progress.json";
pub const VERSION: u32 = 1;

/// The file that stands beside the configs.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    pub version: u32,
    /// The file of the new config, by the name of the old one's variant, or `main`.
    pub targets: BTreeMap<String, String>,
    /// The patterns that were added to the old configs, so that they leave the moved tests alone.
    pub ignored: BTreeSet<String>,
    /// The globs that were added to the new configs, so that they leave the other tests alone.
    pub share: BTreeSet<String>,
    pub scripts: BTreeMap<String, ChangedScript>,
    /// A digest of each file as it was generated, which shows whether it has been edited since.
    pub generated: BTreeMap<String, String>,
    /// For each suite, what its moved tests need, and the rule that said so.
    pub needs: BTreeMap<String, Vec<(Need, String)>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ChangedScript {
    pub before: String,
    pub after: String,
}

/// A need as the record has it: a support file is on disk, so its text is left out.
pub fn stored(need: &Need) -> Need {
    match need {
        Need::SupportFile { name, setup, .. } => {
            Need::SupportFile { name: name.clone(), text: String::new(), setup: *setup }
        }
        _ => need.clone(),
    }
}

impl Progress {
    pub fn read(folder: &Path) -> anyhow::Result<Option<Self>> {
        let file = folder.join(FILE);
        if !file.exists() {
            return Ok(None);
        }
        let parse = |text: &str| {
            let version =
                serde_json::from_str::<serde_json::Value>(text).map_err(|error| error.to_string())?["version"].as_u64();
            if version != Some(VERSION.into()) {
                return Err(format!("this mockmod reads only its version {VERSION}"));
            }
            serde_json::from_str(text).map_err(|error| error.to_string())
        };
        let progress = encoding::read(&file).and_then(|decoded| parse(&decoded.text));
        progress.map(Some).map_err(|cause| anyhow::anyhow!("{} cannot be used: {cause}", file.display()))
    }
}
