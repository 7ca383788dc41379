//! A migration's proof as diagnostics, which every format of the migration's report can show.

use std::path::PathBuf;

use crate::paths;
use crate::plan::{Diagnostic, Position, Severity};
use crate::verify::causes::cause_of;
use crate::verify::compare::Difference;
use crate::verify::proof::{Proof, Repair};
use crate::verify::warnings::Warning;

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

pub fn warnings(proof: &Proof) -> Vec<Diagnostic> {
    let diagnostic = |warning: &Warning| {
        let (path, message) = (paths::join(&proof.root, &warning.path), format!("This file {}", warning.describe()));
        at_start(path, "outcome-warning", Severity::Note, message, "See docs/verify.md#warnings.".into())
    };
    proof.comparison.warnings.iter().map(diagnostic).collect()
}

pub fn repairs(proof: &Proof) -> Vec<Diagnostic> {
    let of_repair = |Repair { rule, message, tests }: &Repair| -> Vec<Diagnostic> {
        let (message, help) = (format!("Mended after a run: {message}"), format!("`mockmod rules {rule}` says how."));
        tests.iter().map(|it| at_start(it.clone(), "mended", Severity::Note, message.clone(), help.clone())).collect()
    };
    proof.mended.iter().flat_map(of_repair).collect()
}

fn about(path: PathBuf, rule: &str, severity: Severity, message: String, difference: &Difference) -> Diagnostic {
    let cause = cause_of(difference);
    at_start(path, rule, severity, message, format!("{}. {} See {}.", cause.title, cause.help, cause.page()))
}

fn at_start(path: PathBuf, rule: &str, severity: Severity, message: String, help: String) -> Diagnostic {
    Diagnostic { path, position: Position::START, rule: rule.into(), severity, message, help, line_text: String::new() }
}
