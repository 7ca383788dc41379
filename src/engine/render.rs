//! Writes out merged edits, and remembers where each part of the result came from.

use super::code::{Piece, Shift};
use super::merge::Arrangement;
use crate::source::Span;

/// A run of the result.
#[derive(Clone, Copy)]
struct Chunk<'a> {
    text: &'a str,
    /// Where it stood, or for new text, where its edit starts.
    origin: usize,
    is_new: bool,
}

/// Takes offsets of a result back to the text that it was made from.
pub struct Origins {
    /// The start of a run in the result, its origin, and whether it is new text.
    runs: Vec<(usize, usize, bool)>,
}

impl Origins {
    pub fn of(&self, offset: usize) -> usize {
        let run = self.runs.partition_point(|&(start, ..)| start <= offset).checked_sub(1).map(|run| self.runs[run]);
        run.map_or(0, |(start, origin, is_new)| if is_new { origin } else { origin + offset - start })
    }
}

pub struct Renderer<'a> {
    pub text: &'a str,
    pub newline: &'a str,
    /// Whether a line break at this offset is data, so that the indentation after it must stay.
    pub is_in_literal: &'a dyn Fn(usize) -> bool,
    pub arranged: &'a Arrangement<'a>,
}

impl<'a> Renderer<'a> {
    pub fn render(&self) -> (String, Origins) {
        let mut chunks = Vec::new();
        self.copy(Span::new(0, self.text.len()), &self.arranged.outermost, &mut Vec::new(), &mut chunks);
        let mut result = String::with_capacity(self.text.len() + 256);
        let mut runs = Vec::with_capacity(chunks.len());
        for chunk in chunks.iter().filter(|chunk| !chunk.text.is_empty()) {
            runs.push((result.len(), chunk.origin, chunk.is_new));
            match chunk.is_new && self.newline != "\n" {
                true => result.push_str(&chunk.text.replace("\r\n", "\n").replace('\n', self.newline)),
                false => result.push_str(chunk.text),
            }
        }
        (result, Origins { runs })
    }

    /// Writes `span` with those of `edits` that lie in it. `active` holds the edits being written.
    fn copy(&self, span: Span, edits: &[usize], active: &mut Vec<usize>, out: &mut Vec<Chunk<'a>>) {
        let span_of = |index: &usize| self.arranged.edits[*index].edit.span;
        let kept = |start: usize, end: usize| Chunk {
            text: self.text.get(start..end).unwrap_or_default(),
            origin: start,
            is_new: false,
        };
        let mut done = span.start;
        let first = edits.partition_point(|index| span_of(index).start < span.start);
        for index in edits[first..].iter().take_while(|index| span_of(index).start <= span.end) {
            if span.contains(span_of(index)) && !active.contains(index) {
                out.push(kept(done, span_of(index).start));
                active.push(*index);
                self.write(*index, active, out);
                active.pop();
                done = span_of(index).end;
            }
        }
        out.push(kept(done, span.end));
    }

    fn write(&self, index: usize, active: &mut Vec<usize>, out: &mut Vec<Chunk<'a>>) {
        let edit = self.arranged.edits[index].edit;
        for piece in &edit.code.0 {
            match piece {
                Piece::Text(text) => out.push(Chunk { text, origin: edit.span.start, is_new: true }),
                Piece::Copy(span, shift) => {
                    let first = out.len();
                    self.copy(*span, &self.edits_in_copy(index, *span), active, out);
                    if let Some(shift) = shift {
                        let copied = out.split_off(first);
                        self.shift(copied, shift, out);
                    }
                }
            }
        }
    }

    fn edits_in_copy(&self, index: usize, span: Span) -> Vec<usize> {
        let edits = &self.arranged.edits;
        let within = |level: &[usize]| -> Vec<usize> {
            let first = level.partition_point(|&inner| edits[inner].edit.span.start < span.start);
            level[first..].iter().copied().take_while(|&inner| edits[inner].edit.span.start <= span.end).collect()
        };
        let mut own = std::iter::once(&index).chain(&self.arranged.by_fix[edits[index].fix]);
        // Where the fix replaces exactly this text, the copy is the text's new home.
        let is_moved_from =
            |&&host: &&usize| edits[host].edit.span == span && !edits[host].edit.code.copies().any(|it| it == span);
        if let Some(&host) =
            own.clone().find(is_moved_from).or_else(|| own.find(|&&host| edits[host].edit.span.contains(span)))
        {
            return within(&edits[host].inner);
        }
        // The text also stays where it is, and what is inserted at its edges belongs there.
        let mut level = &self.arranged.outermost;
        while let Some(outer) = level[..level.partition_point(|&edit| edits[edit].edit.span.start <= span.start)]
            .last()
            .map(|&outer| &edits[outer])
            .filter(|outer| outer.edit.span.contains(span) && outer.edit.span != span)
        {
            level = &outer.inner;
        }
        let mut inner = within(level);
        inner.retain(|&inner| ![Span::at(span.start), Span::at(span.end)].contains(&edits[inner].edit.span));
        inner
    }

    fn shift(&self, chunks: Vec<Chunk<'a>>, shift: &'a Shift, out: &mut Vec<Chunk<'a>>) {
        // At the start of a line, how much of its old indentation is still to be dropped.
        let mut to_drop: Option<usize> = None;
        for chunk in chunks {
            let mut offset = 0;
            for line in chunk.text.split_inclusive('\n') {
                let origin = |skipped: usize| if chunk.is_new { chunk.origin } else { chunk.origin + offset + skipped };
                let blanks = line.len() - line.trim_start_matches([' ', '\t']).len();
                let dropped = blanks.min(to_drop.unwrap_or(0));
                let text = &line[dropped..];
                if to_drop.is_some() && !text.is_empty() && !text.starts_with(['\r', '\n']) {
                    out.push(Chunk { text: &shift.to, origin: origin(dropped), is_new: true });
                }
                to_drop = to_drop.filter(|_| text.is_empty()).map(|count| count - dropped);
                out.push(Chunk { text, origin: origin(dropped), is_new: chunk.is_new });
                if line.ends_with('\n') && (chunk.is_new || !(self.is_in_literal)(origin(line.len() - 1))) {
                    to_drop = Some(shift.from.len());
                }
                offset += line.len();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::fix::Edit;
    use super::super::merge::Merger;
    use super::super::{Code, code, shifted};
    use super::*;

    const TEXT: &str = "abcdefghijklmnopqrstuvwxyz";

    fn edit(start: usize, end: usize, code: impl Into<Code>) -> Edit {
        Edit { span: Span::new(start, end), code: code.into() }
    }

    fn rendered(text: &str, merger: &Merger) -> (String, Origins) {
        Renderer { text, newline: "\n", is_in_literal: &|_| false, arranged: &merger.arrange() }.render()
    }

    #[test]
    fn an_edit_travels_with_the_text_that_is_moved() {
        let mut merger = Merger::default();
        merger.add(vec![vec![edit(0, 3, ""), edit(5, 5, Span::new(0, 3))]]).unwrap();
        merger.add(vec![vec![edit(1, 2, "B")]]).unwrap();
        assert_eq!(rendered("abcdef", &merger).0, "deaBcf");
    }

    #[test]
    fn a_rule_that_edits_deleted_text_waits_whole() {
        let mut merger = Merger::default();
        merger.add(vec![vec![edit(0, 3, "X")]]).unwrap();
        assert_eq!(merger.add(vec![vec![edit(4, 5, "E")], vec![edit(1, 2, "B")]]), None);
        assert_eq!(rendered("abcdef", &merger).0, "Xdef");
    }

    #[test]
    fn text_that_a_fix_replaces_inside_its_own_copy_is_gone() {
        let mut merger = Merger::default();
        merger.add(vec![vec![edit(0, 6, code!["(", Span::new(0, 6), ")"]), edit(1, 4, "X")]]).unwrap();
        assert_eq!(merger.deleted(), [Span::new(1, 4)]);
        assert_eq!(merger.add(vec![vec![edit(2, 3, "C")]]), None);
    }

    #[test]
    fn a_shifted_copy_takes_new_lines_along_and_leaves_blank_ones_blank() {
        let mut merger = Merger::default();
        merger.add(vec![vec![edit(0, 7, shifted(0..7, " ", "\t"))]]).unwrap();
        merger.add(vec![vec![edit(3, 4, "b\n b")]]).unwrap();
        assert_eq!(rendered("a\n b\n\nc", &merger).0, "a\n\tb\n\tb\n\n\tc");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::with_cases(2000) })]

        /// Each fix writes a marker of its own, and either replaces its range or wraps it.
        #[test]
        fn a_fix_that_lands_is_never_lost(ranges in prop::collection::vec((0..=26usize, 0..8usize, any::<bool>()), 0..10)) {
            let spans: Vec<Span> = ranges.iter().map(|&(start, length, _)| Span::new(start, (start + length).min(26))).collect();
            let fixes = spans.iter().zip(&ranges).enumerate().map(|(marker, (&span, &(.., wraps)))| {
                vec![Edit { span, code: code![marker.to_string(), if wraps { span.into() } else { Code::default() }] }]
            });
            let mut merger = Merger::default();
            let landed = merger.add(fixes.collect()).unwrap();
            let (result, origins) = rendered(TEXT, &merger);
            prop_assert!(landed.first() != Some(&false));
            for (marker, landed) in landed.iter().enumerate() {
                prop_assert_eq!(result.matches(&marker.to_string()).count(), usize::from(*landed));
            }
            for (offset, letter) in TEXT.char_indices() {
                let is_replaced = (0..spans.len()).any(|fix| landed[fix] && !ranges[fix].2 && spans[fix].contains(offset..offset + 1));
                prop_assert_eq!(result.find(letter).map(|at| origins.of(at)), (!is_replaced).then_some(offset));
            }
        }
    }
}
