//! For a terminal.

use super::Report;
use crate::paths;
use crate::plan::Severity;
use crate::report::colours::{BOLD, CYAN, DIM, GREEN, RED, YELLOW, paint};
use crate::text::printable;
use crate::verify::causes::{self, Group};
use crate::verify::compare::Kind;

const ERROR_LINES: usize = 3;

impl Report<'_> {
    pub fn pretty(&self) -> String {
        let groups = causes::group(&self.comparison.differences);
        let mut lines = [self.pretty_warnings(), self.pretty_repairs()].concat();
        lines.extend(groups.iter().flat_map(|group| self.pretty_group(group)));
        let colour = if self.comparison.agrees() { GREEN } else { RED };
        lines.push(paint(colour.bold(), self.headline()));
        lines.extend(self.figures());
        lines.join("\n") + "\n"
    }

    fn pretty_warnings(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for of_file in self.comparison.warnings.chunk_by(|a, b| a.path == b.path) {
            lines.extend(of_file.first().map(|it| format!("  {}", paint(CYAN, printable(&self.shown(&it.path))))));
            lines.extend(of_file.iter().map(|it| format!("    {}", printable(&it.describe()))));
        }
        section(paint(YELLOW.bold(), format!("Warnings ({})", self.comparison.warnings.len())), lines)
    }

    fn pretty_repairs(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for repair in self.mended {
            lines.push(format!("  {} {}", paint(GREEN, format!("{}:", repair.rule)), printable(&repair.message)));
            let tests = repair.tests.iter().map(|test| paths::slashed(self.cwd, test));
            lines.extend(tests.map(|test| format!("    {}", paint(CYAN, printable(&test)))));
        }
        section(paint(BOLD, "Mended after a run"), lines)
    }

    fn pretty_group(&self, group: &Group) -> Vec<String> {
        let mut lines = vec![paint(BOLD, format!("{} ({})", group.cause.title, group.differences.len()))];
        for of_file in group.differences.chunk_by(|a, b| a.path == b.path) {
            let Some(first) = of_file.first() else { continue };
            lines.push(format!("  {}", paint(CYAN, printable(&self.shown(&first.path)))));
            for with_one_error in of_file.chunk_by(|a, b| a.error == b.error) {
                for difference in with_one_error {
                    let name =
                        difference.name.as_ref().map(|name| format!(": {}", printable(name))).unwrap_or_default();
                    lines.push(format!("    {}{name}", paint(RED, difference.kind.label())));
                }
                let error =
                    with_one_error.first().and_then(|difference| difference.error.as_deref()).unwrap_or_default();
                let shown = error.lines().take(if first.kind == Kind::ScriptFailed { usize::MAX } else { ERROR_LINES });
                lines.extend(shown.map(|line| format!("      {}", paint(DIM, printable(line)))));
            }
            let file = paths::join(self.root, &first.path);
            let foreseen =
                self.diagnostics.iter().filter(|found| found.severity == Severity::Manual && found.path == file);
            lines.extend(foreseen.map(|found| {
                format!("    {} {}", paint(YELLOW, format!("see {} above:", found.rule)), printable(&found.message))
            }));
        }
        lines.push(format!("  {} {}", paint(BOLD, "help:"), group.cause.help));
        lines.push(format!("  {} {}\n", paint(BOLD, "more:"), group.cause.page()));
        lines
    }
}

fn section(heading: String, lines: Vec<String>) -> Vec<String> {
    if lines.is_empty() { lines } else { [vec![heading], lines, vec![String::new()]].concat() }
}
