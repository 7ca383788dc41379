//! Findings as diagnostics, and the planner's own words on files that it could not rewrite.

use std::path::Path;

use super::shared_copy::SHARED_COPY;
use crate::plan::{Diagnostic, Severity};
use crate::rules::Finding;
use crate::source::{LineIndex, SyntaxError, encoding};

const UNREADABLE: &str = "unreadable-file";

pub fn located(path: &Path, lines: &LineIndex, finding: Finding) -> Diagnostic {
    let Finding { offset, rule, severity, message, help } = finding;
    let (position, line_text) = lines.locate(offset);
    Diagnostic { path: path.into(), position, rule, severity, message, help, line_text: line_text.into() }
}

pub fn unreadable(path: &Path, error: SyntaxError) -> Diagnostic {
    left_unchanged(path, error, UNREADABLE, "Mend the file and run mockmod again, or change it by hand.")
}

pub fn faulty_rewrite(path: &Path, error: SyntaxError) -> Diagnostic {
    let help = "Leave out the rule with `--skip`, or its statement with `// mockmod-ignore`. If it is a built-in rule, this is a bug.";
    left_unchanged(path, error, "faulty-rewrite", help)
}

fn left_unchanged(path: &Path, error: SyntaxError, rule: &str, help: &str) -> Diagnostic {
    let message = format!("This file was left unchanged: {}", error.cause);
    on_disk(
        path,
        Finding { offset: error.offset, rule: rule.into(), severity: Severity::Manual, message, help: help.into() },
    )
}

/// For production code, which is only read.
pub fn partly_read(path: &Path, error: &SyntaxError) -> Diagnostic {
    let message = format!("Only the imports of this file were read: {}", error.cause);
    let help = "If it calls `new` on a mock, or reads a key that a factory leaves out, check the tests that load it.";
    on_disk(
        path,
        Finding { offset: error.offset, rule: UNREADABLE.into(), severity: Severity::Note, message, help: help.into() },
    )
}

pub fn served_as_copy(path: &Path) -> Diagnostic {
    let message = "Tests on Jest still load this file, so Vitest is served a migrated copy of it".into();
    let help = "Until they have moved, make each change in its `vitest.shared.*.txt` too.".into();
    on_disk(path, Finding { offset: 0, rule: SHARED_COPY.into(), severity: Severity::Note, message, help })
}

fn on_disk(path: &Path, finding: Finding) -> Diagnostic {
    located(path, &LineIndex::new(&encoding::text_of(path)), finding)
}
