//! Reads modules from the disk for their facts.

use std::ffi::OsString;
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use regex::Regex;
use rustc_hash::FxHashMap;

use super::Facts;
use crate::frameworks::Runner;
use crate::source::api::{Api, ApiUses};
use crate::source::{Source, SyntaxError, read_script};

/// How much text may wait, parsed, for its turn to be rewritten. A tree takes about four times as much.
const MOST_WAITING_BYTES: usize = 16 << 20;

pub type Parsed = (Source, ApiUses);

/// What is known of one file.
#[derive(Default)]
pub struct Slot {
    pub facts: OnceLock<Facts>,
    /// Only where a rule has looked into it from another file.
    pub parsed: OnceLock<Option<Box<Parsed>>>,
}

/// Reads each module once, whichever suites and threads ask for it.
pub struct FactsStore<'a> {
    pub api: &'a Api,
    known: Mutex<FxHashMap<OsString, Arc<Slot>>>,
    /// The files that use a runner's API and are not rewritten yet, after the length of them all.
    waiting: Mutex<(usize, FxHashMap<OsString, Parsed>)>,
}

impl<'a> FactsStore<'a> {
    pub fn new(api: &'a Api) -> Self {
        Self { api, known: Mutex::default(), waiting: Mutex::default() }
    }

    pub(super) fn slot(&self, path: &Path) -> Arc<Slot> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner).entry(path.into()).or_default().clone()
    }

    /// Spares the parse where the file's facts were read from the same text.
    pub fn parse(&self, path: &Path, text: String) -> Result<Parsed, SyntaxError> {
        let mut waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = waiting.1.remove(path.as_os_str()).inspect(|(source, _)| waiting.0 -= source.text.len());
        drop(waiting);
        if let Some(parsed) = kept.filter(|(source, _)| source.text == text) {
            return Ok(parsed);
        }
        let source = Source::parse(path, text)?;
        let uses = ApiUses::find(&source, self.api);
        Ok((source, uses))
    }

    fn facts_of(&self, parsed: Parsed, may_keep: bool) -> Facts {
        let (facts, length) = (Facts::of(&parsed.0, self.api, &parsed.1), parsed.0.text.len());
        let mut waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        if may_keep && !facts.api.is_empty() && waiting.0 + length <= MOST_WAITING_BYTES {
            waiting.0 += length;
            waiting.1.insert(parsed.0.path.clone().into(), parsed);
        }
        facts
    }

    pub(super) fn read(&self, path: &Path) -> Facts {
        let (path, text) = &match read_script(path) {
            Some(Ok(script)) => script,
            Some(Err(cause)) => return Facts { error: Some(SyntaxError::of_whole_file(cause)), ..Facts::default() },
            None => return Facts::default(),
        };
        match self.parse(path, text.clone()) {
            Ok(parsed) => self.facts_of(parsed, true),
            Err(error) => {
                let facts = self.parse(path, import_lines(text)).map(|it| self.facts_of(it, false)).unwrap_or_default();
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
