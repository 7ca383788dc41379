//! Collects the set-up files that change, so that several steps can edit one file in turn.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::literal::Literal;
use crate::paths::canonical;
use crate::plan::{Diagnostic, FileChange, Severity};
use crate::project::config::Place;
use crate::source::encoding::{self, Encoding};

pub const NOT_CHANGED: &str = "setup-file-not-changed";

#[derive(Debug, Default)]
pub struct SetupChanges {
    pub changes: Vec<FileChange>,
    pub diagnostics: Vec<Diagnostic>,
    pub dependencies_changed: Vec<PathBuf>,
}

struct Pending {
    before: Option<Vec<u8>>,
    encoding: Encoding,
    text: Option<String>,
    rules: BTreeSet<String>,
}

pub struct Changes<'c> {
    enabled: &'c dyn Fn(&str) -> bool,
    files: BTreeMap<PathBuf, Pending>,
    diagnostics: Vec<Diagnostic>,
    dependencies_changed: BTreeSet<PathBuf>,
    /// Edits of one file come in runs, and need not each parse it.
    last_json: Option<Literal>,
}

impl<'c> Changes<'c> {
    pub fn new(enabled: &'c dyn Fn(&str) -> bool) -> Self {
        let (files, diagnostics, dependencies_changed) = Default::default();
        Self { enabled, files, diagnostics, dependencies_changed, last_json: None }
    }

    pub fn is_enabled(&self, rule: &str) -> bool {
        (self.enabled)(rule)
    }

    /// As it stands after the changes so far.
    pub fn text(&self, path: &Path) -> Option<String> {
        match self.files.get(path) {
            Some(pending) => pending.text.clone(),
            None => encoding::read(path).ok().map(|decoded| decoded.text),
        }
    }

    pub fn is_deleted(&self, path: &Path) -> bool {
        self.files.get(path).is_some_and(|pending| pending.text.is_none())
    }

    pub fn write(&mut self, path: &Path, rule: &str, text: String) {
        self.put(path, rule, Some(text));
    }

    pub fn delete(&mut self, path: &Path, rule: &str) {
        self.put(path, rule, None);
    }

    /// Edits a JSON file, and says whether it changed.
    pub fn edit_json<T>(&mut self, path: &Path, rule: &str, edit: impl FnOnce(&mut Literal) -> T) -> bool {
        let Some(before) = self.text(path).filter(|_| self.is_enabled(rule)) else { return false };
        let last = self.last_json.take().filter(|literal| literal.text() == before);
        let mut literal = last.unwrap_or_else(|| Literal::json(before.clone()));
        edit(&mut literal);
        let changed = literal.text() != before;
        self.write(path, rule, literal.text().into());
        self.last_json = Some(literal);
        changed
    }

    /// Names a rule as a cause of the change to a file, if that changes.
    pub fn credit(&mut self, path: &Path, rule: &str) {
        self.files.get_mut(path).into_iter().for_each(|pending| pending.rules.extend([rule.to_string()]));
    }

    pub fn mark_dependencies_changed(&mut self, folder: &Path) {
        self.dependencies_changed.insert(folder.to_path_buf());
    }

    fn put(&mut self, path: &Path, rule: &str, text: Option<String>) {
        if !self.is_enabled(rule) || self.text(path) == text {
            return;
        }
        let pending = match self.files.remove(path).map_or_else(|| open(path), Ok) {
            Ok(pending) => pending,
            Err(cause) => return self.refuse(path, &cause),
        };
        let rules = pending.rules.into_iter().chain([rule.to_string()]).collect();
        self.files.insert(path.to_path_buf(), Pending { text, rules, ..pending });
    }

    pub fn refuse(&mut self, path: &Path, cause: &str) {
        let message = format!("This file lacks a change that it needs: {cause}");
        self.manual(&Place::start_of(path, String::new()), NOT_CHANGED, message, "Change it by hand.");
    }

    pub fn manual(&mut self, place: &Place, rule: &str, message: String, help: &str) {
        self.report(place.diagnostic(rule, Severity::Manual, message, help.into()));
    }

    pub fn note(&mut self, place: &Place, rule: &str, message: String, help: &str) {
        self.report(place.diagnostic(rule, Severity::Note, message, help.into()));
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.is_enabled(&diagnostic.rule) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Says whether one of them needs a person.
    pub fn report_all(&mut self, diagnostics: Vec<Diagnostic>) -> bool {
        let known = self.diagnostics.len();
        diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
        self.diagnostics[known..].iter().any(|it| it.severity == Severity::Manual)
    }

    pub fn finish(mut self) -> SetupChanges {
        let mut changes = Vec::new();
        for (path, Pending { before, encoding, text, rules }) in std::mem::take(&mut self.files) {
            match text.map(|text| encoding.encode(&text)).transpose() {
                Ok(after) if after == before => {}
                Ok(after) => changes.push(FileChange { path, before, after, rules: Vec::from_iter(rules) }),
                Err(cause) => self.refuse(&path, &cause),
            }
        }
        self.diagnostics.sort();
        self.diagnostics.dedup();
        let dependencies_changed = Vec::from_iter(self.dependencies_changed);
        SetupChanges { changes, diagnostics: self.diagnostics, dependencies_changed }
    }
}

fn open(path: &Path) -> Result<Pending, String> {
    let is_linked = |path: &Path| canonical(path).is_ok_and(|real| real != path);
    if path.is_symlink() || path.parent().is_some_and(is_linked) {
        return Err("it is reached through a symbolic link".into());
    }
    let before = path.exists().then(|| encoding::read_bytes(path)).transpose()?;
    let encoding = before.as_deref().map(encoding::decode).transpose()?.unwrap_or_default().encoding;
    Ok(Pending { before, encoding, text: None, rules: BTreeSet::new() })
}
