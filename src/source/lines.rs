//! Lines, indentation and the space between tokens.

use super::{Node, Source, Span};
use crate::plan::Position;

impl Source {
    pub fn line_start(&self, offset: usize) -> usize {
        memchr::memrchr(b'\n', self.slice(0..offset).as_bytes()).map_or(0, |newline| newline + 1)
    }

    /// Where the next line starts, or the file ends.
    pub fn next_line(&self, offset: usize) -> usize {
        let rest = self.slice(offset..self.text.len());
        offset + memchr::memchr(b'\n', rest.as_bytes()).map_or(rest.len(), |newline| newline + 1)
    }

    /// The indentation of the line that holds `offset`.
    pub fn indent_at(&self, offset: usize) -> &str {
        let line = self.slice(self.line_start(offset)..self.text.len());
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Whether only indentation stands before `offset` on its line.
    pub fn starts_line(&self, offset: usize) -> bool {
        let before = self.slice(0..offset).trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    /// Whether only white space stands after `offset` on its line.
    pub fn ends_line(&self, offset: usize) -> bool {
        let after = self.slice(offset..self.text.len()).trim_start_matches([' ', '\t']);
        after.is_empty() || after.starts_with(['\r', '\n'])
    }

    pub fn is_multiline(&self, span: impl Into<Span>) -> bool {
        self.slice(span).contains('\n')
    }

    /// The offset of the next token, past white space and comments.
    pub fn skip_trivia(&self, mut offset: usize) -> usize {
        loop {
            offset = self.text.len() - self.slice(offset..self.text.len()).trim_start().len();
            match self.comments_in(offset..self.text.len()).first() {
                Some(comment) if comment.start == offset => offset = comment.end,
                _ => return offset,
            }
        }
    }

    /// The offset past the comments that follow `offset` on its line.
    pub fn skip_trailing_comments(&self, offset: usize) -> usize {
        let mut end = offset;
        for comment in self.comments_in(offset..self.text.len()) {
            if !self.slice(end..comment.start).chars().all(|gap| matches!(gap, ' ' | '\t')) {
                break;
            }
            end = comment.end;
        }
        end
    }
}

impl<'a> Node<'a> {
    /// The indentation of the line on which it starts.
    pub fn indent(self) -> &'a str {
        self.source.indent_at(self.start())
    }

    /// The `;` at the start of this statement's line, which keeps a leading `(` from continuing the line above.
    pub fn leading_semicolon(self) -> Option<Span> {
        let guard = Span::new(self.start().checked_sub(1)?, self.start());
        (self.source.slice(guard) == ";" && self.source.starts_line(guard.start)).then_some(guard)
    }

    /// A statement with the comments directly above it and those on its last line.
    pub fn with_comments(self) -> Span {
        let source = self.source;
        let mut start = self.start();
        for comment in source.comments_in(0..start).iter().rev() {
            let gap = source.slice(comment.end..start);
            let is_attached = gap.chars().all(char::is_whitespace) && gap.matches('\n').count() <= 1;
            if !is_attached || !source.starts_line(comment.start) || is_file_pragma(source.slice(*comment)) {
                break;
            }
            start = comment.start;
        }
        Span::new(start, source.skip_trailing_comments(self.end()))
    }
}

/// Whether a comment speaks of its whole file, and so must stay at the top.
fn is_file_pragma(comment: &str) -> bool {
    const MARKS: &str = "-environment @flow @noflow @jsx @license @format @file @module @group @ts-check @ts-nocheck \
        <reference Copyright SPDX eslint-env";
    let body = comment.trim_start_matches(['/', '*', ' ']);
    MARKS.split_whitespace().chain(["ignore file"]).any(|mark| comment.contains(mark))
        || comment.starts_with("/*!")
        || comment.starts_with("/*")
            && ["eslint ", "eslint-disable ", "eslint-disable*", "global ", "globals "]
                .iter()
                .any(|it| body.starts_with(it))
}

/// Turns many offsets of one text into lines and columns.
pub struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> LineIndex<'a> {
    pub fn new(text: &'a str) -> Self {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1);
        Self { text, starts: std::iter::once(0).chain(breaks).collect() }
    }

    /// The position of `offset`, and the text of its line.
    pub fn locate(&self, offset: usize) -> (Position, &'a str) {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset);
        let start = self.starts[line - 1];
        let column = self.text[start..offset].chars().count() + 1;
        (Position { line, column }, self.text[start..].lines().next().unwrap_or_default())
    }
}
