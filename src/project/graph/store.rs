//! Reads modules from the disk for their facts.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use regex::Regex;
use rustc_hash::FxHashMap;

use super::Facts;
use crate::frameworks::Runner;
use crate::source::api::{Api, ApiUses};
use crate::source::{Source, SyntaxError, read_script};

/// Reads each module once, whichever suites and threads ask for it.
pub struct FactsStore<'a> {
    pub api: &'a Api,
    known: Mutex<FxHashMap<PathBuf, Arc<OnceLock<Facts>>>>,
}

impl<'a> FactsStore<'a> {
    pub fn new(api: &'a Api) -> Self {
        Self { api, known: Mutex::default() }
    }

    pub(super) fn slot(&self, path: &Path) -> Arc<OnceLock<Facts>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner).entry(path.into()).or_default().clone()
    }

    pub(super) fn read(&self, path: &Path) -> Facts {
        let of = |source: &Source| Facts::of(source, self.api, &ApiUses::find(source, self.api));
        let (path, text) = &match read_script(path) {
            Some(Ok(script)) => script,
            Some(Err(cause)) => return Facts { error: Some(SyntaxError::of_whole_file(cause)), ..Facts::default() },
            None => return Facts::default(),
        };
        match Source::parse(path, text.clone()) {
            Ok(source) => of(&source),
            Err(error) => {
                let facts = Source::parse(path, import_lines(text)).map(|source| of(&source)).unwrap_or_default();
                let has_esm = facts.has_esm || text.contains("\nexport ");
                let objects = Runner::ALL.into_iter().map(|runner| runner.framework().api.object.clone());
                let api = objects.filter(|object| text.contains(&format!("{object}.fn("))).collect();
                Facts { has_flow: text.contains("@flow"), has_esm, api, error: Some(error), ..facts }
            }
        }
    }
}

/// The imports of a file that does not parse, each name once used, as a script that does.
fn import_lines(text: &str) -> String {
    static LOAD: LazyLock<Regex> = LazyLock::new(|| {
        let import = r#"(?m)^(?:import|export)\s+(?:(?<names>[\w$\s,{}*]+?)\s*from\s*)?['"][^'"\n]+['"]"#;
        Regex::new(&format!(r#"{import}|\brequire\(['"][^'"\n]+['"]\)"#)).expect("a valid regular expression")
    });
    let mut script = String::new();
    for load in LOAD.captures_iter(text) {
        let names = load.name("names").map_or("", |names| names.as_str());
        if names.starts_with("type ") || names.starts_with("typeof ") {
            continue;
        }
        script.extend([&load[0], ";\n"]);
        let items = names
            .split([',', '{', '}'])
            .filter(|item| load[0].starts_with("import") && !item.trim().starts_with("type"));
        for local in items.filter_map(|item| item.split_whitespace().last()) {
            script.extend([local, ";\n"]);
        }
    }
    script
}
