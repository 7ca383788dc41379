//! What is known of the tools around Jest. `rules/frameworks/jest-to-vitest/tools.yml` explains each list.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::embedded::table;

pub static TOOLS: LazyLock<Tools> = table!("rules/frameworks/jest-to-vitest/tools.yml");

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Tools {
    pub needless_babel_plugins: Vec<String>,
    pub babel_proposals: Vec<(String, String)>,
    pub kept_babel_presets: Vec<String>,
    pub needless_swc_plugins: Vec<String>,
    pub class_naming_swc_plugins: Vec<String>,
    pub needless_ast_transformers: Vec<String>,
    pub compiler_hooks: Vec<String>,
    pub preprocessors: Vec<(String, Vec<String>, (u32, u32))>,
    pub peers: Vec<(String, String, (u32, u32))>,
    pub reporters: BTreeMap<String, String>,
    pub angular_global_mocks: Vec<(String, String)>,
    pub far_reaching_options: Vec<String>,
    pub unset_options: BTreeMap<String, String>,
}

pub fn has_part(name: &str, parts: &[String]) -> bool {
    parts.iter().any(|part| name.contains(part))
}
