//! `--format sarif`: SARIF 2.1.0, for code scanning and editors.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::diff::{Block, Diff, Texts};
use super::{Report, json, kind_of};
use crate::paths;
use crate::plan::{Diagnostic, FileChange, Severity};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let (plan, top) = (report.plan, report.top());
    let changed = plan.changes.iter().flat_map(|change| &change.rules);
    let ids: BTreeSet<&String> = plan.diagnostics.iter().map(|diagnostic| &diagnostic.rule).chain(changed).collect();
    let mut results: Vec<Value> = plan.diagnostics.iter().map(|diagnostic| finding(diagnostic, &top)).collect();
    results.par_extend(plan.changes.par_iter().map(|it| change(it, &top)));
    let driver = json!({
        "name": "mockmod",
        "semanticVersion": env!("CARGO_PKG_VERSION"),
        "rules": ids.into_iter().map(|id| rule(report, id)).collect::<Vec<_>>(),
    });
    let mut run = json!({ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints" });
    run["results"] = results.into();
    let mut log = json!({ "$schema": SCHEMA, "version": "2.1.0" });
    log["runs"] = vec![run].into();
    json::write(&log, out)
}

fn rule(report: &Report, id: &str) -> Value {
    let (summary, why) = report.rule(id).map_or((id, id), |rule| (&rule.message, rule.why.trim()));
    let why = if why.is_empty() { summary } else { why };
    json!({
        "id": id,
        "shortDescription": { "text": summary },
        "fullDescription": { "text": why },
        "help": { "text": format!("{why}\n\n`mockmod rules {id}` shows an example.") },
    })
}

fn finding(diagnostic: &Diagnostic, top: &Path) -> Value {
    let region = json!({ "startLine": diagnostic.position.line, "startColumn": diagnostic.position.column });
    json!({
        "ruleId": diagnostic.rule,
        "level": if diagnostic.severity == Severity::Manual { "error" } else { "note" },
        "message": message(format!("{}\n{}", diagnostic.message, diagnostic.help).trim_end()),
        "locations": [{ "physicalLocation": { "artifactLocation": artifact(&diagnostic.path, top), "region": region } }],
    })
}

/// One result a file, since its edits only work together.
fn change(change: &FileChange, top: &Path) -> Value {
    let texts = Texts::of(change);
    let diff = texts.diff();
    let artifact = artifact(&change.path, top);
    let line = diff.blocks.first().map_or(1, |block| block.old.start + 1).min(diff.old.len().max(1));
    let mut result = json!({
        "level": "warning",
        "message": message(&format!("To be {} by mockmod: {}.", kind_of(change), change.rules.join(", "))),
        "locations": [{ "physicalLocation": { "artifactLocation": artifact, "region": { "startLine": line } } }],
    });
    if let Some(rule) = change.rules.first() {
        result["ruleId"] = rule.as_str().into();
    }
    // A fix has no way to delete a file.
    if change.after.is_some() && !diff.blocks.is_empty() {
        let replacements: Vec<Value> = diff.blocks.iter().map(|block| replacement(&diff, block)).collect();
        result["fixes"] = json!([{
            "description": { "text": "Make mockmod's edits to this file" },
            "artifactChanges": [{ "artifactLocation": artifact, "replacements": replacements }],
        }]);
    }
    result
}

fn replacement(diff: &Diff, block: &Block) -> Value {
    let start_of = |line: usize| match diff.old[..line].last() {
        // No line follows a last one that has no end.
        Some(above) if !above.ends_with(b"\n") => (line, String::from_utf8_lossy(above).chars().count() + 1),
        _ => (line + 1, 1),
    };
    let (start, end) = (start_of(block.old.start), start_of(block.old.end));
    json!({
        "deletedRegion": { "startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1 },
        "insertedContent": { "text": String::from_utf8_lossy(&diff.new[block.new.clone()].concat()) },
    })
}

/// In a message, braces mark a placeholder and square brackets a link.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace('[', r"\[").replace(']', r"\]") })
}

fn artifact(file: &Path, top: &Path) -> Value {
    let escaped = paths::slashed_bytes(top, file).into_iter().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    });
    json!({ "uri": escaped.collect::<String>(), "uriBaseId": "%SRCROOT%" })
}
