//! Data moves one way: a module of the crate names only those in the layers before its own.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use regex::Regex;

/// The order of the table in `docs/architecture.md`, from its last row up.
const LAYERS: [&[&str]; 17] = [
    &["answer", "embedded", "paths", "text", "git", "digest"],
    &["frameworks"],
    &["observed"],
    &["settings", "plan", "needs"],
    &["source", "libraries"],
    &["project"],
    &["snapshot"],
    &["engine"],
    &["analysis"],
    &["actions"],
    &["rules"],
    &["setup"],
    &["planner"],
    &["apply"],
    &["report"],
    &["verify"],
    &["cli"],
];

fn files_under(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

fn modules_named_in(text: &str) -> BTreeSet<String> {
    let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let path = Regex::new(r"\bcrate::(?:(\w+)|\{([^;]*)\};)").unwrap();
    let lists = path.captures_iter(text).map(|found| found.get(1).or(found.get(2)).unwrap().as_str());
    lists.flat_map(|list| list.split(',')).map(|item| item.split("::").next().unwrap().trim().into()).collect()
}

#[test]
fn a_module_names_only_earlier_layers() {
    let layer_of = |module: &str| LAYERS.iter().position(|layer| layer.contains(&module));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for file in files_under(&source).iter().filter(|file| !file.ends_with("main.rs") && !file.ends_with("tests.rs")) {
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap();
        let own = top.trim_end_matches(".rs");
        let layer = layer_of(own).unwrap_or_else(|| panic!("`{own}` is in no layer"));
        for named in modules_named_in(&std::fs::read_to_string(file).unwrap()) {
            if named != own && layer_of(&named) >= Some(layer) {
                faults.push(format!("{} names `{named}`", file.display()));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}
