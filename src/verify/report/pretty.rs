//! For a terminal.

use super::Report;
use crate::paths;
use crate::plan::Severity;
use crate::report::colours::{BOLD, CYAN, DIM, GREEN, RED, YELLOW, paint};
use crate::text::printable;
use crate::verify::causes::{self, Group};

const ERROR_LINES: usize = 3;

impl Report<'_> {
    pub fn pretty(&self) -> String {
        let groups = causes::group(&self.comparison.differences);
        let mut lines: Vec<String> = groups.iter().flat_map(|group| self.pretty_group(group)).collect();
        let colour = if self.comparison.agrees() { GREEN } else { RED };
        lines.push(paint(colour.bold(), self.headline()));
        lines.extend(self.figures());
        lines.join("\n") + "\n"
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
                lines.extend(
                    error.lines().take(ERROR_LINES).map(|line| format!("      {}", paint(DIM, printable(line)))),
                );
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
