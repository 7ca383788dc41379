//! Diagnostics with their line, their reason and what to write.

use std::collections::BTreeSet;
use std::io::{self, Write};

use rayon::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::spot::{Spot, spots};
use crate::plan::{Diagnostic, Position, Severity};
use crate::report::colours::{BOLD, CYAN, DIM, YELLOW, paint};
use crate::report::{Mode, Report};
use crate::text::{clipped, printable, shown};

const PAGE_WIDTH: usize = 100;

/// Notes come first, so that what needs a person stands beside the summary.
pub fn write_all(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let files = report.plan.diagnostics.par_chunk_by(|one, next| one.path == next.path);
    let mut found: Vec<(&Diagnostic, Spot)> =
        files.flat_map_iter(|file| file.iter().zip(spots(report, file))).collect();
    found.sort_by_key(|(diagnostic, _)| diagnostic.severity == Severity::Manual);
    let mut explained = BTreeSet::new();
    for (diagnostic, spot) in found {
        let rule = report.rule(&diagnostic.rule).filter(|rule| explained.insert(&rule.id));
        out.write_all(render(report, diagnostic, &spot, rule.map_or("", |rule| &rule.why)).as_bytes())?;
    }
    Ok(())
}

fn render(report: &Report, diagnostic: &Diagnostic, spot: &Spot, why: &str) -> String {
    let (label, style) = match diagnostic.severity {
        Severity::Manual => ("manual", YELLOW.bold()),
        Severity::Note => ("note", CYAN.bold()),
    };
    let Position { line, column } = spot.position;
    let margin = " ".repeat(line.to_string().len());
    let deleted = report.mode == Mode::Write && report.change(&diagnostic.path).is_some_and(|it| it.after.is_none());
    let mut out = format!(
        "{}: {}\n{margin} {} {}:{line}:{column}{}\n",
        paint(style, format!("{label}[{}]", printable(&diagnostic.rule))),
        paint(BOLD, printable(diagnostic.message.trim())),
        paint(DIM, "╭─"),
        printable(&report.name(&diagnostic.path)),
        if deleted { " (now deleted)" } else { "" },
    );
    if !spot.line.trim().is_empty() {
        let (code, offset) = excerpt(&spot.line, column);
        out += &format!("{DIM}{line} │{DIM:#} {code}\n");
        out += &format!("{margin} {DIM}│{DIM:#} {:offset$}{}\n", "", paint(style, '^'));
    }
    for (label, text) in [("why: ", why), ("help:", &diagnostic.help)] {
        for (index, line) in text.trim().lines().flat_map(wrapped).enumerate() {
            let label = if index == 0 { paint(BOLD, label) } else { " ".repeat(label.len()) };
            out += format!("{margin} {DIM}│{DIM:#} {label} {}", shown(&line)).trim_end();
            out.push('\n');
        }
    }
    out + &format!("{margin} {}\n\n", paint(DIM, "╰─"))
}

/// The part of a line around `column`, and how far into that part the column stands.
fn excerpt(line: &str, column: usize) -> (String, usize) {
    let at = line.char_indices().nth(column.saturating_sub(1)).map_or(line.len(), |(at, _)| at);
    let (before, rest) = line.split_at(at);
    let before = match before.char_indices().nth_back(PAGE_WIDTH) {
        Some((start, _)) => format!("…{}", shown(&before[start..])),
        None => shown(before),
    };
    (format!("{before}{}", shown(&clipped(rest.trim_end(), PAGE_WIDTH))), before.width())
}

/// Breaks a line of prose at spaces. An indented line is code, and stays whole.
fn wrapped(line: &str) -> Vec<String> {
    if line.is_empty() || line.starts_with(char::is_whitespace) {
        return vec![line.into()];
    }
    let mut lines: Vec<String> = Vec::new();
    for word in line.split(' ') {
        match lines.last_mut() {
            Some(last) if last.width() + word.width() < PAGE_WIDTH - 12 => last.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_allows_for_tabs_wide_characters_and_long_lines() {
        assert_eq!(excerpt("\t漢(x)", 4), ("    漢(x)".into(), 7));
        let (code, offset) = excerpt(&format!("{0}x{0}", "a".repeat(5000)), 5001);
        assert_eq!(code.chars().nth(offset), Some('x'));
        assert!(code.len() < 300);
    }
}
