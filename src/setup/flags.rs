//! What becomes of the old runner's flags, where that takes no more than another name.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use crate::project::script::flags::Flag;

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct FlagTable {
    pub switches: BTreeMap<String, String>,
    pub with_value: BTreeMap<String, Vec<String>>,
    pub without_flag: BTreeSet<String>,
}

pub fn has_flag(flags: &[Flag], name: &str) -> bool {
    flags.iter().any(|flag| flag.name == name)
}
