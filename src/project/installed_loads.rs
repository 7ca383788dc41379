//! What an installed package loads without listing it.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use super::{package, specifier};
use crate::paths;
use crate::source::encoding;

/// A helper for tests is small, and its entry leads to the rest in few steps.
const MOST_FILES: usize = 40;

static LOAD: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"(?m)(?:\brequire\(|^(?:import|export|\})[^\n'"]* from )['"]([^'"\n]+)['"]"#).ok());

/// Those of `wanted` that the package `name`, as seen from `folder`, loads and does not bring.
pub fn unlisted<'w>(folder: &Path, name: &str, wanted: &[&'w str]) -> Vec<&'w str> {
    let Some(package) = package::installed(folder, name) else { return Vec::new() };
    let (mut files, mut loaded) = (Vec::from_iter(specifier::resolve_module(folder, name)), BTreeSet::new());
    for index in 0..MOST_FILES {
        let Some(file) = files.get(index).cloned() else { break };
        let text = encoding::text_of(&file);
        for found in LOAD.iter().flat_map(|load| load.captures_iter(&text)).filter_map(|found| found.get(1)) {
            if !specifier::is_path(found.as_str()) {
                loaded.insert(specifier::package_name(found.as_str()).to_string());
            } else if files.len() < MOST_FILES {
                let next = specifier::resolve_module(paths::parent(&file), found.as_str());
                files.extend(next.filter(|next| !files.contains(next)));
            }
        }
    }
    let is_unlisted = |part: &&str| *part != name && !package.manifest["dependencies"][part].is_string();
    wanted.iter().copied().filter(|part| loaded.contains(*part)).filter(is_unlisted).collect()
}
