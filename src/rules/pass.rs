//! The fixes that are gathered on one parse of a file, and what they will do to its text.

use rustc_hash::FxHashMap;

use super::found::Found;
use crate::engine::merge::Merger;
use crate::engine::{Context, Edit, comments};
use crate::source::{Source, Span};
use crate::text::is_word_character;

#[derive(Default)]
pub(super) struct Pass {
    pub merger: Merger,
    /// Like `deleted`, sorted and apart.
    ignored: Vec<Span>,
    deleted: Vec<Span>,
    new_text: String,
    /// Where the first of the edits that only insert stands.
    pub first_insertion: Option<usize>,
}

impl Pass {
    pub fn over(source: &Source) -> Self {
        Self { ignored: comments::ignored_spans(source), ..Self::default() }
    }

    /// Takes note of what these edits, which have landed, write.
    pub fn note_new_text(&mut self, edits: &[Edit]) {
        let insertions = edits.iter().filter(|edit| edit.span.is_empty()).map(|edit| edit.span.start);
        self.first_insertion = insertions.chain(self.first_insertion).min();
        for text in edits.iter().flat_map(|edit| edit.code.texts()).filter(|text| text.contains(is_word_character)) {
            // Most fixes of a rule write the same text.
            if self.new_text.strip_suffix('\n').is_none_or(|last| !last.ends_with(text) || !self.writes(text)) {
                self.new_text.extend([text, "\n"]);
            }
        }
    }

    pub fn note_deletions(&mut self) {
        self.deleted = self.merger.deleted();
    }

    pub fn writes(&self, word: &str) -> bool {
        let stands_alone = |start: usize| {
            !self.new_text[..start].ends_with(is_word_character)
                && !self.new_text[start + word.len()..].starts_with(is_word_character)
        };
        // Most words are not there, and `contains` says so many times sooner.
        self.new_text.contains(word) && self.new_text.match_indices(word).any(|(start, _)| stands_alone(start))
    }

    pub fn deletes_an_end_of(&self, span: Span) -> bool {
        [span.start, span.end.saturating_sub(1)]
            .into_iter()
            .any(|offset| Span::holding(&self.deleted, offset).is_some())
    }

    /// A use of the API that is deleted whole, and whose first name is not written again, is in no later text.
    pub fn drop_vanished(&self, matches: &mut Vec<Found>, cx: &Context) {
        let mut is_written: FxHashMap<&str, bool> = FxHashMap::default();
        matches.retain(|found| {
            let Some(node) = Some(found.anchor).filter(|it| cx.api(*it).is_some()) else { return true };
            let name = || node.text().split(|letter| !is_word_character(letter)).next().unwrap_or_default();
            Span::holding(&self.deleted, node.start()).is_none_or(|deleted| !deleted.contains(node.span()))
                || *is_written.entry(name()).or_insert_with(|| self.writes(name()))
        });
    }

    pub fn ignores(&self, span: Span) -> bool {
        Span::holding(&self.ignored, span.start)
            .is_some_and(|ignored| ignored.start < span.end && ignored.contains(span))
    }
}
