//! `--format json`. Other tools are written against it, so fields are only ever added.

use std::io::{self, Write};

use rayon::prelude::*;
use serde::Serialize;

use super::diff::{Texts, plain_text};
use super::{Report, kind_of, patch};
use crate::paths;
use crate::plan::{FileChange, Severity};

#[derive(Serialize)]
pub struct Document<'a> {
    version: u32,
    files: Vec<File<'a>>,
    diagnostics: Vec<Finding<'a>>,
    summary: Summary,
}

#[derive(Serialize)]
struct File<'a> {
    path: String,
    change: &'static str,
    rules: &'a [String],
    diff: String,
}

#[derive(Serialize)]
struct Finding<'a> {
    rule: &'a str,
    severity: Severity,
    path: String,
    line: usize,
    column: usize,
    message: &'a str,
    help: &'a str,
}

#[derive(Serialize)]
struct Summary {
    scanned: usize,
    changed: usize,
    manual: usize,
}

pub fn document<'a>(report: &Report<'a>) -> Document<'a> {
    let plan = report.plan;
    let files = plan.changes.par_iter().map(|change| File {
        path: report.name(&change.path),
        change: kind_of(change),
        rules: &change.rules,
        diff: diff_of(change, &paths::slashed_bytes(&report.settings.cwd, &change.path)),
    });
    let diagnostics = plan.diagnostics.iter().map(|diagnostic| Finding {
        rule: &diagnostic.rule,
        severity: diagnostic.severity,
        path: report.name(&diagnostic.path),
        line: diagnostic.position.line,
        column: diagnostic.position.column,
        message: &diagnostic.message,
        help: &diagnostic.help,
    });
    let manual = report.diagnostics(Severity::Manual).count();
    Document {
        version: 1,
        files: files.collect(),
        diagnostics: diagnostics.collect(),
        summary: Summary { scanned: plan.scanned, changed: plan.changes.len(), manual },
    }
}

pub fn write(document: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, document)?;
    writeln!(out)
}

/// Exact for UTF-8. JSON cannot hold other bytes, so those files are decoded first.
fn diff_of(change: &FileChange, name: &[u8]) -> String {
    let is_utf8 = [&change.before, &change.after].into_iter().flatten().all(|bytes| plain_text(bytes).is_some());
    let patch = match is_utf8 {
        true => patch::unified(change, name, &patch::exact_diff(change)),
        false => patch::unified(change, name, &Texts::of(change).diff()),
    };
    String::from_utf8_lossy(&patch).into_owned()
}
