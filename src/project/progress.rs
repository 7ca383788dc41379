//! The record of a migration that is part done, while both runners work side by side.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::needs::Need;
use crate::source::encoding;

pub const FILE: &str = "mockmod.progress.json";
pub const VERSION: u32 = 1;

/// The file that stands beside the configs.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Progress {
    pub version: u32,
    /// By the name of the old config's variant, or `main`.
    pub configs: BTreeMap<String, ConfigProgress>,
    /// What the changed scripts were before.
    pub scripts: BTreeMap<String, String>,
    /// A digest of each file as it was generated, which shows whether it has been edited since.
    pub generated: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ConfigProgress {
    /// The patterns that were added to the old config, so that it leaves the moved tests alone.
    pub ignored: Vec<String>,
    /// The globs that were added to the new config, so that it leaves the other tests alone.
    pub excluded: Vec<String>,
    /// For each suite, what its moved tests need, and the rule that said so.
    pub needs: Vec<Vec<(Need, String)>>,
}

pub fn key(variant: Option<&str>) -> &str {
    variant.unwrap_or("main")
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
