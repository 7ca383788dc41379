//! The text that an edit writes: new text, and parts of the file that are kept.

use crate::source::{Node, Span};

/// Joins strings, nodes, spans and other `Code`. A node or span is copied with other rules' edits applied.
macro_rules! code {
    ($($part:expr),* $(,)?) => { $crate::engine::Code::default()$(.then($part))* };
}
pub(crate) use code;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Code(pub Vec<Piece>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// `\n` stands for the file's own line end.
    Text(String),
    Copy(Span, Option<Shift>),
}

/// A change of indentation for every line but the first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shift {
    pub from: String,
    pub to: String,
}

/// A copy whose later lines have the indentation `from` replaced by `to`. Templates keep theirs.
pub fn shifted(span: impl Into<Span>, from: &str, to: &str) -> Code {
    Code(vec![Piece::Copy(span.into(), (from != to).then(|| Shift { from: from.into(), to: to.into() }))])
}

impl Code {
    pub fn then(mut self, more: impl Into<Code>) -> Self {
        self.push(more);
        self
    }

    pub fn push(&mut self, more: impl Into<Code>) {
        self.0.extend(more.into().0);
    }

    pub fn join(parts: impl IntoIterator<Item = Code>, separator: &str) -> Self {
        parts.into_iter().reduce(|joined, part| joined.then(separator).then(part)).unwrap_or_default()
    }

    /// All of it, if it copies nothing.
    pub fn new_text(&self) -> String {
        self.texts().collect()
    }

    pub fn starts_with(&self, letter: char) -> bool {
        matches!(self.0.first(), Some(Piece::Text(text)) if text.starts_with(letter))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds `indent` to each line but the first.
    pub fn indented(mut self, indent: &str) -> Self {
        for piece in &mut self.0 {
            match piece {
                Piece::Text(text) => {
                    *text = text.replace('\n', &format!("\n{indent}")).replace(&format!("\n{indent}\n"), "\n\n");
                }
                Piece::Copy(_, Some(shift)) => shift.to.insert_str(0, indent),
                Piece::Copy(_, shift) => *shift = Some(Shift { from: String::new(), to: indent.into() }),
            }
        }
        self
    }

    pub fn copies(&self) -> impl Iterator<Item = Span> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Copy(span, _) => Some(*span),
            Piece::Text(_) => None,
        })
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text.as_str()),
            Piece::Copy(..) => None,
        })
    }
}

impl From<String> for Code {
    fn from(text: String) -> Self {
        Self(if text.is_empty() { Vec::new() } else { vec![Piece::Text(text)] })
    }
}

impl From<&str> for Code {
    fn from(text: &str) -> Self {
        text.to_string().into()
    }
}

impl From<&String> for Code {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<Span> for Code {
    fn from(span: Span) -> Self {
        Self(if span.is_empty() { Vec::new() } else { vec![Piece::Copy(span, None)] })
    }
}

impl From<Node<'_>> for Code {
    fn from(node: Node) -> Self {
        node.span().into()
    }
}

impl Node<'_> {
    /// A copy that can stand before a `.` or after `typeof`.
    pub fn operand(self) -> Code {
        if self.is_operand() { self.into() } else { code!["(", self, ")"] }
    }

    /// A copy with its indentation taken off, to be put back by whatever places it.
    pub fn dedented(self) -> Code {
        shifted(self, self.indent(), "")
    }
}
