//! The lines that differ between a file's old and new contents.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffTag};

use crate::plan::FileChange;
use crate::source::encoding;

const CONTEXT: usize = 3;
/// Myers' search is the quickest on common files, but grows with the number of edits. In a longer
/// file, lines that occur once first cut it into short stretches.
const LONGEST_SEARCH: usize = 2000;

/// Old items that give way to new ones. One of the two may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// Blocks that lie close together, and the lines that they span with their context.
pub struct Hunk<'a> {
    pub span: Block,
    pub blocks: &'a [Block],
}

/// An index into the old lines, the new ones, or both.
#[derive(Clone, Copy, Debug)]
pub enum Row {
    Same { old: usize, new: usize },
    Removed { old: usize },
    Added { new: usize },
}

/// Lines keep their ends. Only `\n` ends one, as in git.
pub struct Diff<'a> {
    pub old: Vec<&'a [u8]>,
    pub new: Vec<&'a [u8]>,
    pub blocks: Vec<Block>,
}

impl<'a> Diff<'a> {
    pub fn new(old: &'a [u8], new: &'a [u8]) -> Self {
        let (old, new) = (lines(old), lines(new));
        Self { blocks: blocks(&old, &new), old, new }
    }

    pub fn added(&self) -> usize {
        self.blocks.iter().map(|block| block.new.len()).sum()
    }

    pub fn removed(&self) -> usize {
        self.blocks.iter().map(|block| block.old.len()).sum()
    }

    pub fn hunks(&self) -> impl Iterator<Item = Hunk<'_>> {
        self.blocks.chunk_by(|one, next| next.old.start - one.old.end <= 2 * CONTEXT).filter_map(|blocks| {
            let (first, last) = (blocks.first()?, blocks.last()?);
            let above = first.old.start.min(CONTEXT);
            let below = (self.old.len() - last.old.end).min(CONTEXT);
            let old = first.old.start - above..last.old.end + below;
            Some(Hunk { span: Block { old, new: first.new.start - above..last.new.end + below }, blocks })
        })
    }
}

impl Hunk<'_> {
    pub fn rows(&self) -> Vec<Row> {
        let same = |old: Range<usize>, new: usize| old.zip(new..).map(|(old, new)| Row::Same { old, new });
        let (mut old, mut new) = (self.span.old.start, self.span.new.start);
        let mut rows = Vec::with_capacity(self.span.old.len() + self.span.new.len());
        for block in self.blocks {
            rows.extend(same(old..block.old.start, new));
            rows.extend(block.old.clone().map(|old| Row::Removed { old }));
            rows.extend(block.new.clone().map(|new| Row::Added { new }));
            (old, new) = (block.old.end, block.new.end);
        }
        rows.extend(same(old..self.span.old.end, new));
        rows
    }
}

fn lines(mut bytes: &[u8]) -> Vec<&[u8]> {
    let mut lines = Vec::with_capacity(bytes.len() / 32);
    while !bytes.is_empty() {
        let (line, rest) = bytes.split_at(memchr::memchr(b'\n', bytes).map_or(bytes.len(), |end| end + 1));
        lines.push(line);
        bytes = rest;
    }
    lines
}

/// The search is bounded by work and never by time, so the result is the same on every run.
pub fn blocks(old: &[&[u8]], new: &[&[u8]]) -> Vec<Block> {
    // Numbers compare faster than text.
    let mut ids = FxHashMap::with_capacity_and_hasher(old.len(), Default::default());
    let [old, new]: [Vec<usize>; 2] = [old, new].map(|items| {
        let ids = items.iter().map(|item| {
            let next = ids.len();
            *ids.entry(*item).or_insert(next)
        });
        ids.collect()
    });
    let mut blocks: Vec<Block> = Vec::new();
    let (mut old_at, mut new_at) = (0, 0);
    let algorithm = if old.len() > LONGEST_SEARCH { Algorithm::Patience } else { Algorithm::Myers };
    for op in similar::capture_diff_slices(algorithm, &old, &new) {
        let block = Block { old: old_at..old_at + op.old_range().len(), new: new_at..new_at + op.new_range().len() };
        (old_at, new_at) = (block.old.end, block.new.end);
        match blocks.last_mut() {
            _ if op.tag() == DiffTag::Equal => {}
            Some(last) if last.old.end == block.old.start => (last.old.end, last.new.end) = (old_at, new_at),
            _ => blocks.push(block),
        }
    }
    blocks
}

/// The new index of the item at `old`, or of the one that took its place.
pub fn follow(blocks: &[Block], old: usize) -> usize {
    match blocks[..blocks.partition_point(|block| block.old.start <= old)].last() {
        None => old,
        Some(block) if old >= block.old.end => block.new.end + (old - block.old.end),
        Some(block) => block.new.start + (old - block.old.start).min(block.new.len().saturating_sub(1)),
    }
}

/// A change's old and new contents as UTF-8 without a byte-order mark, for people to read.
pub struct Texts<'a>([Cow<'a, str>; 2]);

impl<'a> Texts<'a> {
    pub fn of(change: &'a FileChange) -> Self {
        Self([&change.before, &change.after].map(|bytes| text(bytes.as_deref().unwrap_or_default())))
    }

    pub fn diff(&self) -> Diff<'_> {
        Diff::new(self.0[0].as_bytes(), self.0[1].as_bytes())
    }
}

/// The contents as they are, where that is text.
pub fn plain_text(bytes: &[u8]) -> Option<&str> {
    std::str::from_utf8(bytes).ok().filter(|_| memchr::memchr(0, bytes).is_none())
}

fn text(bytes: &[u8]) -> Cow<'_, str> {
    match plain_text(bytes) {
        Some(text) => text.strip_prefix('\u{FEFF}').unwrap_or(text).into(),
        None => encoding::decode(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), |decoded| decoded.text.into()),
    }
}

/// A line without its end.
pub fn content(line: &[u8]) -> Cow<'_, str> {
    let line = line.strip_suffix(b"\n").unwrap_or(line);
    String::from_utf8_lossy(line.strip_suffix(b"\r").unwrap_or(line))
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn the_hunks_turn_the_old_text_into_the_new(old in "([abc]\n){0,40}a?", new in "([abd]\n){0,40}a?") {
            let diff = Diff::new(old.as_bytes(), new.as_bytes());
            let (mut rebuilt, mut at) = (Vec::new(), 0);
            for hunk in diff.hunks() {
                rebuilt.extend(&diff.old[at..hunk.span.old.start]);
                proptest::prop_assert_eq!(rebuilt.len(), hunk.span.new.start);
                rebuilt.extend(hunk.rows().into_iter().filter_map(|row| match row {
                    Row::Same { old, .. } => Some(diff.old[old]),
                    Row::Added { new } => Some(diff.new[new]),
                    Row::Removed { .. } => None,
                }));
                at = hunk.span.old.end;
            }
            rebuilt.extend(&diff.old[at..]);
            proptest::prop_assert_eq!(rebuilt.concat(), new.as_bytes());
        }
    }
}
