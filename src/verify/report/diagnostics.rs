//! A migration's proof as diagnostics, which every format of the migration's report can show.

use std::path::PathBuf;

use crate::paths;
use crate::plan::{Diagnostic, Position, Severity};
use crate::verify::causes::cause_of;
use crate::verify::compare::Difference;
use crate::verify::migration::Proof;

pub fn differences(proof: &Proof) -> Vec<Diagnostic> {
    let diagnostic = |difference: &Difference| {
        let message = format!("An outcome changed: {}", difference.describe());
        about(paths::join(&proof.root, &difference.path), "outcome-changed", Severity::Manual, message, difference)
    };
    proof.comparison.differences.iter().map(diagnostic).collect()
}

pub fn held_back(proof: &Proof) -> Vec<Diagnostic> {
    let diagnostic = |(file, difference): (&PathBuf, &Difference)| {
        let place = match paths::join(&proof.root, &difference.path) == *file {
            true => String::new(),
            false => format!(" in {}", difference.path),
        };
        let message =
            format!("Left on its runner, since moving it changed an outcome{place}: {}", difference.describe());
        about(file.clone(), "held-back", Severity::Note, message, difference)
    };
    proof.held_back.iter().map(diagnostic).collect()
}

fn about(path: PathBuf, rule: &str, severity: Severity, message: String, difference: &Difference) -> Diagnostic {
    let cause = cause_of(difference);
    let help = format!("{}. {} See {}.", cause.title, cause.help, cause.page());
    Diagnostic { path, position: Position::START, rule: rule.into(), severity, message, help, line_text: String::new() }
}
