//! Diagnostics with their line, their reason and what to write.

use std::collections::BTreeSet;
use std::io::{self, Write};

use rayon::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::shown;
use super::words::Words;
use crate::plan::{Diagnostic, Position, Severity};
use crate::report::diff::{self, Diff, Texts, content};
use crate::report::text::{BOLD, CYAN, DIM, YELLOW, clipped, paint, printable};
use crate::report::{Mode, Report};

const PAGE_WIDTH: usize = 100;

/// Where a diagnostic points, and the line there.
struct Spot {
    position: Position,
    line: String,
}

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

fn spots(report: &Report, of_one_file: &[Diagnostic]) -> Vec<Spot> {
    let change = of_one_file.first().and_then(|first| report.change(&first.path));
    let rewritten = change.filter(|change| report.mode == Mode::Write && change.before.is_some());
    let texts = rewritten.map(Texts::of);
    let diff = texts.as_ref().map(Texts::diff);
    let spot = |diagnostic: &Diagnostic| {
        let as_read = || Spot { position: diagnostic.position, line: diagnostic.line_text.clone() };
        // With no line, it is about the whole file.
        let diff = diff.as_ref().filter(|_| !diagnostic.line_text.is_empty());
        diff.and_then(|diff| as_it_now_stands(diff, diagnostic.position)).unwrap_or_else(as_read)
    };
    of_one_file.iter().map(spot).collect()
}

fn as_it_now_stands(diff: &Diff, Position { line, column }: Position) -> Option<Spot> {
    let old = line.checked_sub(1)?;
    let block = diff.blocks.get(diff.blocks.partition_point(|block| block.old.end <= old));
    let (new, column) = match block.filter(|block| block.old.contains(&old)) {
        None => (diff::follow(&diff.blocks, old), column),
        Some(block) => match Words::of(diff, block) {
            Some(words) => {
                let byte = content(diff.old.get(old)?).chars().take(column.saturating_sub(1)).map(char::len_utf8).sum();
                let (new, byte) = words.follow(old, byte)?;
                (new, content(diff.new.get(new)?).get(..byte)?.chars().count() + 1)
            }
            None => (moved_to(diff, old).unwrap_or_else(|| diff::follow(&diff.blocks, old)), column),
        },
    };
    let new = new.min(diff.new.len().checked_sub(1)?);
    Some(Spot { position: Position { line: new + 1, column }, line: content(diff.new[new]).into_owned() })
}

/// The added line that is the same as this removed one.
fn moved_to(diff: &Diff, old: usize) -> Option<usize> {
    diff.blocks.iter().flat_map(|block| block.new.clone()).find(|new| diff.new[*new] == diff.old[old])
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
    fn a_position_follows_its_word_through_a_write() {
        let old = "é(jest.a(), bad());\nsame();\njest.b(); worse();\n";
        let new = "import { vi } from 'vitest';\n\né(vi.a(), bad());\nsame();\nvi.b();\nworse();\n";
        let diff = Diff::new(old.as_bytes(), new.as_bytes());
        let follow = |line, column| {
            let spot = as_it_now_stands(&diff, Position { line, column }).unwrap();
            (spot.position.line, spot.line.chars().skip(spot.position.column - 1).collect::<String>())
        };
        assert_eq!(follow(1, 13), (3, "bad());".into()));
        assert_eq!(follow(2, 1), (4, "same();".into()));
        assert_eq!(follow(3, 1), (5, "vi.b();".into()));
        assert_eq!(follow(3, 11), (6, "worse();".into()));
    }

    #[test]
    fn the_caret_allows_for_tabs_wide_characters_and_long_lines() {
        assert_eq!(excerpt("\t漢(x)", 4), ("    漢(x)".into(), 7));
        let (code, offset) = excerpt(&format!("{0}x{0}", "a".repeat(5000)), 5001);
        assert_eq!(code.chars().nth(offset), Some('x'));
        assert!(code.len() < 300);
    }
}
