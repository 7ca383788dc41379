//! The commands in workflows, git hooks, shell scripts and the settings of tools.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::conversion::{Converted, Edit, splice};
use super::verdicts::{Verdict, Verdicts};
use crate::project::script::lines::Origin;
use crate::project::script::runs::CallId;
use crate::setup::changes::Changes;
use crate::setup::migration::Migration;

pub const COMMANDS: &str = "workflow-commands";

#[derive(Default)]
struct FileEdits<'f> {
    original: &'f str,
    edits: Vec<Edit>,
    calls: Vec<(CallId, Converted)>,
}

/// Must come before any other edit of these files. Returns the calls that it converted.
pub fn convert(migration: &Migration, verdicts: &Verdicts, changes: &mut Changes) -> BTreeSet<CallId> {
    let layout = migration.layout;
    let mut files: BTreeMap<&Path, FileEdits> = BTreeMap::new();
    for (id, _) in layout.commands.calls() {
        let Origin::File { place, embedded, .. } = &layout.commands.lines[id.0].origin else { continue };
        let Verdict::Converted(converted) = verdicts.of(id) else { continue };
        let in_file = |(range, new): &Edit| Some((embedded.in_file(range.clone())?, embedded.encode(new)?));
        let is_in_project = layout.tops.iter().any(|top| place.path().starts_with(top));
        if let Some(edits) = converted.edits.iter().map(in_file).collect::<Option<Vec<_>>>().filter(|_| is_in_project) {
            let file = files.entry(place.path()).or_default();
            file.original = &place.document.text;
            file.edits.extend(edits);
            file.calls.push((id, converted));
        }
    }
    let mut written = Vec::new();
    for (path, file) in files {
        let text = splice(file.original, file.edits);
        if changes.text(path).is_some_and(|now| now == file.original) {
            changes.write(path, COMMANDS, text.clone());
        }
        if changes.text(path) == Some(text) {
            written.extend(file.calls);
        }
    }
    written.iter().for_each(|(id, converted)| verdicts.follow_up(*id, converted, changes));
    written.into_iter().map(|(id, _)| id).collect()
}
