//! `--format pretty`, for a person at a terminal. The caller strips the colours where they are unwanted.

mod diagnostic;
mod file;
mod spot;
mod words;

use std::io::{self, Write};

pub use file::render as file;

use super::{Report, summary, write_each};
use crate::plan::Severity;
use crate::report::colours::{BOLD, CYAN, DIM, GREEN, YELLOW, paint};
use crate::text::{plural, printable};

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    if !report.quiet {
        write_each(&report.plan.changes, out, |change| file(change, &report.name(&change.path)).into_bytes())?;
    }
    write_outcome(report, out)
}

/// The diagnostics and the summary.
pub fn write_outcome(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    diagnostic::write_all(report, out)?;

    let notes = report.diagnostics(Severity::Note).count();
    let mark = if report.mode.leaves_work(report.plan) { paint(YELLOW, '!') } else { paint(GREEN, '✔') };
    writeln!(out, "{mark} {}", paint(BOLD, summary::headline(report)))?;
    let mut facts = vec![format!("{} scanned", plural(report.plan.scanned, "script"))];
    facts.extend(summary::kinds(report).map(|(kind, count)| format!("{count} {kind}")));
    facts.extend((notes > 0).then(|| plural(notes, "note")));
    writeln!(out, "  {}", paint(DIM, facts.join(" · ")))?;

    let steps = summary::next_steps(report);
    if !steps.is_empty() {
        writeln!(out, "\n{}", paint(BOLD, "Next"))?;
    }
    for step in steps {
        let step = printable(&step);
        let parts = step.split('`').enumerate();
        let parts = parts.map(|(index, part)| if index % 2 == 0 { part.into() } else { paint(CYAN, part) });
        writeln!(out, "  → {}", parts.collect::<Vec<String>>().join("`"))?;
    }
    Ok(())
}
