//! The two things that comments ask of the engine: to survive, and `mockmod-ignore`.

use super::merge::saves;
use super::{Fix, code};
use crate::source::{Node, Source, Span};

const IGNORE: &str = "mockmod-ignore";

/// The statements that follow an ignore comment, in order, without those that lie in another.
pub fn ignored_spans(source: &Source) -> Vec<Span> {
    let is_ignore = |comment: &&Span| {
        let rest = source.slice(**comment).trim_start_matches(['/', '*', ' ', '\t']).strip_prefix(IGNORE);
        rest.is_some_and(|rest| !rest.starts_with(|next: char| next.is_alphanumeric() || next == '-'))
    };
    let spared = source.comments().iter().filter(is_ignore).filter_map(|comment| {
        let next = source.skip_trivia(comment.end);
        let token = source.node_at(Span::new(next, next + 1));
        let starts_there = std::iter::once(token).chain(token.ancestors()).take_while(|node| node.start() == next);
        starts_there.filter(|node| node.parent().is_some()).last().map(Node::span)
    });
    let mut spans: Vec<Span> = spared.collect();
    spans.dedup_by(|later, earlier| earlier.contains(*later));
    spans
}

/// Moves each comment that the fix would delete along with code to the line above that code's statement.
pub fn rescue(source: &Source, fix: &mut Fix) {
    let mut lost: Vec<(Span, Span)> = Vec::new();
    for edit in &fix.edits {
        let comments = source.comments_in(edit.span);
        // An edit of nothing but comments means to change them.
        if comments.is_empty() || source.skip_trivia(edit.span.start) >= edit.span.end {
            continue;
        }
        let survives = |comment: Span| {
            fix.edits.iter().any(|other| {
                other.code.copies().any(|copy| copy.contains(comment) && saves(copy, edit.span))
                    || other.code.texts().any(|text| text.contains(source.slice(comment)))
            })
        };
        lost.extend(comments.iter().filter(|comment| !survives(**comment)).map(|comment| (edit.span, *comment)));
    }
    for (edit, comment) in lost {
        let statement_start =
            |span: Span| source.node_at(span).statement().map_or(span.start, Node::start).min(span.start);
        let mut start = statement_start(edit);
        while let Some(around) = fix.edits.iter().find(|it| it.span.start < start && start < it.span.end) {
            start = statement_start(around.span);
        }
        let (indent, text) = (source.indent_at(start), source.slice(comment));
        match source.starts_line(start) {
            true => fix.insert(source.line_start(start), code![indent, text, "\n"]),
            false => fix.insert(start, code![text, "\n", indent]),
        };
    }
}
