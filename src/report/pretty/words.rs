//! Which words of some changed lines differ, and where the others went.

use std::ops::Range;

use crate::report::diff::{self, Block, Diff, Hunk};

/// Beyond this, a stretch is generated code or a rewrite of everything, and single words help nobody.
const MOST_BYTES: usize = 16 << 10;

/// A line's index, and bytes within that line.
type Place = (usize, Range<usize>);

pub struct Words {
    old: Vec<Place>,
    new: Vec<Place>,
    blocks: Vec<Block>,
}

/// The stretches whose words are worth comparing, in order. A whole hunk is best, since a line diff
/// may pair a line with the wrong one where a blank line stands between.
pub fn stretches(diff: &Diff) -> Vec<Block> {
    let suits = |Block { old, new }: &Block| {
        let size = |lines: &[&[u8]]| lines.iter().map(|line| line.len()).sum::<usize>();
        [size(&diff.old[old.clone()]), size(&diff.new[new.clone()])].iter().all(|size| (1..=MOST_BYTES).contains(size))
    };
    let of_hunk = |hunk: Hunk| match suits(&hunk.span) {
        true => vec![hunk.span],
        false => hunk.blocks.iter().filter(|block| suits(block)).cloned().collect(),
    };
    diff.hunks().flat_map(of_hunk).collect()
}

impl Words {
    pub fn of(diff: &Diff, stretch: &Block) -> Self {
        let sides = [(&diff.old, &stretch.old), (&diff.new, &stretch.new)];
        let [old, new]: [Vec<Place>; 2] = sides.map(|(lines, range)| {
            range.clone().flat_map(|index| split(lines[index]).map(move |bytes| (index, bytes))).collect()
        });
        let [old_words, new_words]: [Vec<&[u8]>; 2] = [(&diff.old, &old), (&diff.new, &new)]
            .map(|(lines, places)| places.iter().map(|(index, bytes)| &lines[*index][bytes.clone()]).collect());
        Self { blocks: diff::blocks(&old_words, &new_words), old, new }
    }

    /// Each run of removed words, line by line.
    pub fn removed(&self) -> impl Iterator<Item = Place> {
        self.blocks.iter().flat_map(|block| runs(&self.old[block.old.clone()]))
    }

    pub fn added(&self) -> impl Iterator<Item = Place> {
        self.blocks.iter().flat_map(|block| runs(&self.new[block.new.clone()]))
    }

    /// The new line and byte of the word at this old one, or of what took its place.
    pub fn follow(&self, line: usize, byte: usize) -> Option<(usize, usize)> {
        let word = self.old.partition_point(|(index, bytes)| (*index, bytes.end) <= (line, byte));
        let (index, bytes) = self.new.get(diff::follow(&self.blocks, word)).or(self.new.last())?;
        Some((*index, bytes.start))
    }
}

fn runs(words: &[Place]) -> impl Iterator<Item = Place> {
    let lines = words.chunk_by(|one, next| one.0 == next.0);
    lines.filter_map(|run| Some((run.first()?.0, run.first()?.1.start..run.last()?.1.end)))
}

/// Names and numbers whole, punctuation singly, and no white space.
fn split(line: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..);
    let mut end = 0;
    line.chunk_by(move |one, next| in_name(one) && in_name(next)).filter_map(move |word| {
        end += word.len();
        (!word.trim_ascii().is_empty()).then(|| end - word.len()..end)
    })
}
