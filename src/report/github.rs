//! `--format github`: workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};
use std::path::Path;

use super::diff::Texts;
use super::{Mode, Report, kind_of, summary};
use crate::paths;
use crate::plan::{Diagnostic, FileChange, Severity};
use crate::text::{plural, printable};

/// GitHub shows this many of each kind from one step, and drops the rest in silence.
const MOST_OF_A_KIND: usize = 10;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let top = report.top();
    let findings = |severity| report.diagnostics(severity).collect::<Vec<_>>();
    let pending: Vec<_> = report.plan.changes.iter().filter(|_| !report.quiet && report.mode != Mode::Write).collect();
    annotate(out, "error", "manual diagnostic", &findings(Severity::Manual), |it| finding(it, &top))?;
    annotate(out, "warning", "changed file", &pending, |it| change(it, &top))?;
    annotate(out, "notice", "note", &findings(Severity::Note), |it| finding(it, &top))?;
    writeln!(out, "mockmod: {}", summary::headline(report))
}

/// Where there are too many, the last place goes to saying so.
fn annotate<T>(
    out: &mut dyn Write,
    kind: &str,
    noun: &str,
    items: &[T],
    render: impl Fn(&T) -> String,
) -> io::Result<()> {
    let shown = if items.len() > MOST_OF_A_KIND { MOST_OF_A_KIND - 1 } else { items.len() };
    items[..shown].iter().try_for_each(|item| writeln!(out, "::{kind} {}", render(item)))?;
    if shown < items.len() {
        let more = plural(items.len() - shown, &format!("more {noun}"));
        writeln!(out, "::{kind} title=mockmod::{more}, since GitHub shows {MOST_OF_A_KIND} annotations of a kind")?;
    }
    Ok(())
}

fn finding(diagnostic: &Diagnostic, top: &Path) -> String {
    let file = property(&paths::slashed(top, &diagnostic.path));
    let title = property(&format!("mockmod ({})", diagnostic.rule));
    let text = data(format!("{}\n{}", diagnostic.message, diagnostic.help).trim_end());
    format!("file={file},line={},col={},title={title}::{text}", diagnostic.position.line, diagnostic.position.column)
}

fn change(change: &FileChange, top: &Path) -> String {
    let name = paths::slashed(top, &change.path);
    let line = Texts::of(change).diff().blocks.first().map_or(1, |block| block.old.start + 1);
    let message = format!("{name} would be {} ({})", kind_of(change), change.rules.join(", "));
    format!("file={},line={line},title=mockmod::{}", property(&name), data(&message))
}

fn data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
