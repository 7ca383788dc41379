//! Where a diagnostic points: in the file as it was read or, after a write, as it now stands.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::words::{self, Words};
use crate::plan::{Diagnostic, Position};
use crate::report::diff::{self, Block, Diff, Texts, content};
use crate::report::{Mode, Report};

pub struct Spot {
    pub position: Position,
    pub line: String,
}

pub fn spots(report: &Report, of_one_file: &[Diagnostic]) -> Vec<Spot> {
    let change = of_one_file.first().and_then(|first| report.change(&first.path));
    let texts = change.filter(|change| report.mode == Mode::Write && change.before.is_some()).map(Texts::of);
    let rewritten = texts.as_ref().map(|texts| Rewritten::new(texts.diff()));
    let spot = |diagnostic: &Diagnostic| {
        let as_read = || Spot { position: diagnostic.position, line: diagnostic.line_text.clone() };
        // With no line, it is about the whole file.
        let rewritten = rewritten.as_ref().filter(|_| !diagnostic.line_text.is_empty());
        rewritten.and_then(|file| file.follow(diagnostic.position)).unwrap_or_else(as_read)
    };
    of_one_file.iter().map(spot).collect()
}

struct Rewritten<'a> {
    diff: Diff<'a>,
    stretches: Vec<(Block, OnceCell<Words>)>,
    /// Each added line by its text without indentation; `None` for a text that was added twice.
    added: FxHashMap<&'a [u8], Option<usize>>,
}

impl<'a> Rewritten<'a> {
    fn new(diff: Diff<'a>) -> Self {
        let mut added = FxHashMap::default();
        for new in diff.blocks.iter().flat_map(|block| block.new.clone()) {
            added.entry(diff.new[new].trim_ascii()).and_modify(|line| *line = None).or_insert(Some(new));
        }
        let stretches = words::stretches(&diff).into_iter().map(|stretch| (stretch, OnceCell::new())).collect();
        Self { diff, stretches, added }
    }

    fn follow(&self, Position { line, column }: Position) -> Option<Spot> {
        let (diff, old) = (&self.diff, line.checked_sub(1)?);
        let block = diff.blocks.get(diff.blocks.partition_point(|block| block.old.end <= old));
        let changed = block.filter(|block| block.old.contains(&old));
        let found = changed.and_then(|_| self.moved(old, column).or_else(|| self.reworded(old, column)));
        let (new, column) = found.unwrap_or_else(|| (diff::follow(&diff.blocks, old), column));
        let new = new.min(diff.new.len().checked_sub(1)?);
        Some(Spot { position: Position { line: new + 1, column }, line: content(diff.new[new]).into_owned() })
    }

    fn moved(&self, old: usize, column: usize) -> Option<(usize, usize)> {
        let indent = |line: &[u8]| line.len() - line.trim_ascii_start().len();
        let new = (*self.added.get(self.diff.old[old].trim_ascii())?)?;
        Some((new, (column + indent(self.diff.new[new])).saturating_sub(indent(self.diff.old[old])).max(1)))
    }

    fn reworded(&self, old: usize, column: usize) -> Option<(usize, usize)> {
        let next = self.stretches.get(self.stretches.partition_point(|(stretch, _)| stretch.old.end <= old));
        let (stretch, words) = next.filter(|(stretch, _)| stretch.old.contains(&old))?;
        let byte = content(self.diff.old[old]).chars().take(column.saturating_sub(1)).map(char::len_utf8).sum();
        let (new, byte) = words.get_or_init(|| Words::of(&self.diff, stretch)).follow(old, byte)?;
        Some((new, content(self.diff.new[new]).get(..byte)?.chars().count() + 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The new line's number, and its text from the new column on.
    fn follow(old: &str, new: &str, line: usize, column: usize) -> (usize, String) {
        let spot = Rewritten::new(Diff::new(old.as_bytes(), new.as_bytes())).follow(Position { line, column }).unwrap();
        (spot.position.line, spot.line.chars().skip(spot.position.column - 1).collect())
    }

    #[test]
    fn a_position_follows_its_word_through_a_write() {
        let old = "é(jest.a(), bad());\nsame();\njest.b(); worse();\n";
        let new = "import { vi } from 'vitest';\n\né(vi.a(), bad());\nsame();\nvi.b();\nworse();\n";
        assert_eq!(follow(old, new, 1, 13), (3, "bad());".into()));
        assert_eq!(follow(old, new, 2, 1), (4, "same();".into()));
        assert_eq!(follow(old, new, 3, 1), (5, "vi.b();".into()));
        assert_eq!(follow(old, new, 3, 11), (6, "worse();".into()));
    }

    #[test]
    fn a_blank_line_does_not_lead_it_astray() {
        let old = "const a = jest.bad('./a');\n\nconst b = jest.fn();\n";
        let new = "import { vi } from 'vitest';\n\nconst a = vi.bad('./a');\n\nconst b = vi.fn();\n";
        assert_eq!(follow(old, new, 1, 11), (3, "vi.bad('./a');".into()));
    }

    #[test]
    fn it_follows_a_line_that_has_moved() {
        let between: String = (0..20).map(|index| format!("line{index}();\n")).collect();
        let (old, new) = (format!("{between}const a = bad();\n"), format!("{{\n  const a = bad();\n}}\n{between}"));
        assert_eq!(follow(&old, &new, 21, 11), (2, "bad();".into()));
    }
}
