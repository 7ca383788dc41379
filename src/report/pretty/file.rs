//! One file's diff, with line numbers and the changed words marked.

use std::collections::BTreeMap;
use std::ops::Range;

use anstyle::Style;

use super::words::{self, Words};
use crate::plan::FileChange;
use crate::report::colours::{BOLD, CYAN, DIM, GREEN, RED, paint};
use crate::report::diff::{Row, Texts, content};
use crate::report::kind_of;
use crate::text::{printable, shown};

/// The changed bytes of each line that has some.
type Marks = BTreeMap<usize, Vec<Range<usize>>>;

pub fn render(change: &FileChange, name: &str) -> String {
    let texts = Texts::of(change);
    let diff = texts.diff();
    let mut out = format!("{} {}  {}", paint(DIM, "╭─"), paint(BOLD, printable(name)), paint(DIM, kind_of(change)));
    for (style, sign, count) in [(GREEN, '+', diff.added()), (RED, '-', diff.removed())] {
        if count > 0 {
            out += &format!(" {style}{sign}{count}{style:#}");
        }
    }
    out.push('\n');

    let (mut removed, mut added) = (Marks::new(), Marks::new());
    for words in words::stretches(&diff).iter().map(|stretch| Words::of(&diff, stretch)) {
        words.removed().for_each(|(line, bytes)| removed.entry(line).or_default().push(bytes));
        words.added().for_each(|(line, bytes)| added.entry(line).or_default().push(bytes));
    }

    let width = diff.old.len().max(diff.new.len()).to_string().len();
    for (index, hunk) in diff.hunks().enumerate() {
        if index > 0 {
            out += &format!("{DIM}│ {:>width$} {0:>width$}{DIM:#}\n", '⋮');
        }
        for row in hunk.rows() {
            let (old, new, code) = match row {
                Row::Same { old, new } => (Some(old), Some(new), format!("   {}", shown(&content(diff.new[new])))),
                Row::Removed { old } => (Some(old), None, marked(RED, '-', diff.old[old], removed.get(&old))),
                Row::Added { new } => (None, Some(new), marked(GREEN, '+', diff.new[new], added.get(&new))),
            };
            let [old, new] = [old, new].map(|line| line.map_or(String::new(), |index| (index + 1).to_string()));
            out += &format!("{DIM}│ {old:>width$} {new:>width$}{DIM:#}{}\n", code.trim_end_matches(' '));
        }
    }
    out + &format!("{} {}\n\n", paint(DIM, "╰─"), paint(CYAN, printable(&change.rules.join(", "))))
}

fn marked(style: Style, sign: char, line: &[u8], marks: Option<&Vec<Range<usize>>>) -> String {
    let line = content(line);
    let part = |bytes: Range<usize>| shown(line.get(bytes).unwrap_or_default());
    let mut out = format!(" {style}{sign}{}", if line.is_empty() { "" } else { " " });
    let mut at = 0;
    // A line that is new throughout has nothing to single out.
    for bytes in marks.into_iter().flatten().filter(|bytes| bytes.len() < line.trim().len()) {
        out += &format!("{}{}{style}", part(at..bytes.start), paint(style.bold().underline(), part(bytes.clone())));
        at = bytes.end;
    }
    out + &format!("{}{style:#}", part(at..line.len()))
}
