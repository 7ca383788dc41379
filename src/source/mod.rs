//! One file: its bytes, its tree, its bindings and its style.

pub mod api;
mod binding;
mod component;
pub mod encoding;
mod error;
mod escapes;
mod expression;
mod function;
mod lines;
mod load;
mod module_names;
pub mod nesting;
mod node;
mod parse;
mod span;
mod style;
mod tree;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::paths::is_typescript;

pub use binding::Binding;
pub use component::read_script;
pub use error::SyntaxError;
pub use lines::LineIndex;
pub use load::{Load, LoadKind};
pub use node::{Node, NodeId};
pub use oxc_ast::AstType as Kind;
pub use parse::{check_syntax, scope_errors};
pub use span::Span;
pub use style::{Style, is_identifier, member_access, quoted};
pub use tree::Flag;

/// A parsed script. It owns its tree, a flat copy of oxc's, so that any node can be asked for its parent.
pub struct Source {
    pub path: PathBuf,
    pub text: String,
    /// A JavaScript file that parses only when its Flow annotations are read as TypeScript.
    pub has_flow_types: bool,
    tree: tree::Tree,
    style: OnceLock<Style>,
}

impl Source {
    pub fn parse(path: &Path, text: String) -> Result<Self, SyntaxError> {
        nesting::check(&text)?;
        Self::parse_shallow(path, text)
    }

    fn parse_shallow(path: &Path, text: String) -> Result<Self, SyntaxError> {
        let (tree, has_flow_types) = parse::parse(path, &text)?;
        Ok(Self { path: path.to_path_buf(), text, has_flow_types, tree, style: OnceLock::new() })
    }

    /// The same file with a new text, which keeps the style that was found in this one. The caller answers for
    /// its depth, with `nesting::check` if in doubt.
    pub fn reparse(&self, text: String) -> Result<Self, SyntaxError> {
        Ok(Self { style: self.style.clone(), ..Self::parse_shallow(&self.path, text)? })
    }

    pub fn is_typescript(&self) -> bool {
        is_typescript(&self.path)
    }

    pub fn style(&self) -> &Style {
        self.style.get_or_init(|| Style::of(self.root()))
    }

    pub fn slice(&self, span: impl Into<Span>) -> &str {
        let span = span.into();
        self.text.get(span.start..span.end).unwrap_or_default()
    }

    pub fn comments(&self) -> &[Span] {
        &self.tree.comments
    }

    pub fn comments_in(&self, span: impl Into<Span>) -> &[Span] {
        let (span, comments) = (span.into(), self.comments());
        let first = comments.partition_point(|comment| comment.start < span.start);
        let count = comments[first..].partition_point(|comment| comment.end <= span.end);
        &comments[first..first + count]
    }

    /// Whether `offset` is in a string or in the text of a template, where indentation is data.
    pub fn is_in_literal(&self, offset: usize) -> bool {
        Span::holding(&self.tree.multiline_literals, offset).is_some()
    }
}
