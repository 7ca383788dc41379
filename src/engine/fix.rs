//! What a rule wants done about one match.

use std::path::PathBuf;

use super::imports::Import;
use super::{Code, Context, code};
use crate::needs::Need;
use crate::plan::Severity;
use crate::source::{Node, NodeId, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Edit {
    pub span: Span,
    pub code: Code,
}

#[derive(Clone, Debug)]
pub(super) struct Report {
    pub offset: usize,
    pub severity: Severity,
    /// Without them, the rule's own message and help.
    pub words: Option<(String, String)>,
}

/// Lands whole or not at all. Two identical edits count as one, and edits in text that is copied still apply.
#[derive(Default)]
pub struct Fix {
    pub(super) edits: Vec<Edit>,
    pub(super) imports: Vec<Import>,
    pub(super) imports_by_require: bool,
    pub(super) replaced_imports: Vec<NodeId>,
    pub(super) needs: Vec<Need>,
    pub(super) reports: Vec<Report>,
    pub(super) siblings: Vec<(PathBuf, String)>,
    pub(super) kept: Vec<usize>,
    pub(super) separate: Vec<Fix>,
}

impl Fix {
    pub fn new() -> Self {
        Self::default()
    }

    /// Several fixes that each land on their own.
    pub fn each(fixes: impl IntoIterator<Item = Fix>) -> Option<Self> {
        Self { separate: fixes.into_iter().collect(), ..Self::default() }.done()
    }

    /// The fix, if it holds anything.
    pub fn done(&mut self) -> Option<Self> {
        let is_empty = self.edits.is_empty()
            && self.imports.is_empty()
            && !self.imports_by_require
            && self.replaced_imports.is_empty()
            && self.needs.is_empty()
            && self.reports.is_empty()
            && self.siblings.is_empty()
            && self.kept.is_empty()
            && self.separate.is_empty();
        (!is_empty).then(|| std::mem::take(self))
    }

    pub fn replace(&mut self, span: impl Into<Span>, code: impl Into<Code>) -> &mut Self {
        self.edits.push(Edit { span: span.into(), code: code.into() });
        self
    }

    /// For text between statements or items. Text that belongs to an expression takes `wrap`.
    pub fn insert(&mut self, offset: usize, code: impl Into<Code>) -> &mut Self {
        self.replace(Span::at(offset), code)
    }

    pub fn remove(&mut self, span: impl Into<Span>) -> &mut Self {
        self.replace(span, Code::default())
    }

    pub fn wrap(&mut self, node: Node, before: impl Into<Code>, after: impl Into<Code>) -> &mut Self {
        self.replace(node, code![before, node, after])
    }

    /// Replaces the last name of `a.b`, `a['b']` or `b`.
    pub fn rename(&mut self, node: Node, name: &str) -> &mut Self {
        match node.member().and_then(|_| node.last_child()) {
            Some(key) if key.string().is_some() => self.replace(key.inner().start() + 1..key.inner().end() - 1, name),
            Some(property) => self.replace(property, name),
            None => self.replace(node, name),
        }
    }

    /// Asks for a named import, and returns the name to write.
    pub fn import(&mut self, cx: &Context, module: &str, name: &str) -> String {
        self.add_import(Import::new(cx, module, name, false))
    }

    pub fn import_type(&mut self, cx: &Context, module: &str, name: &str) -> String {
        self.add_import(Import::new(cx, module, name, true))
    }

    fn add_import(&mut self, import: Import) -> String {
        let local = import.local.clone();
        self.imports.push(import);
        local
    }

    /// Has the file's new imports written as `require()` calls.
    pub fn import_by_require(&mut self) -> &mut Self {
        self.imports_by_require = true;
        self
    }

    pub fn need(&mut self, need: Need) -> &mut Self {
        self.needs.push(need);
        self
    }

    /// A diagnostic with the rule's own message and help.
    pub fn report(&mut self, at: impl Into<Span>, severity: Severity) -> &mut Self {
        self.reports.push(Report { offset: at.into().start, severity, words: None });
        self
    }

    /// Says that a test will fail or mislead until a person acts, and what to write.
    pub fn manual(&mut self, at: impl Into<Span>, message: impl Into<String>, help: impl Into<String>) -> &mut Self {
        let words = Some((message.into(), help.into()));
        self.reports.push(Report { offset: at.into().start, severity: Severity::Manual, words });
        self
    }

    pub fn note(&mut self, at: impl Into<Span>, message: impl Into<String>, help: impl Into<String>) -> &mut Self {
        let words = Some((message.into(), help.into()));
        self.reports.push(Report { offset: at.into().start, severity: Severity::Note, words });
        self
    }

    /// Keeps later rules off whatever starts where this node does.
    pub fn keep(&mut self, node: Node) -> &mut Self {
        self.kept.push(node.start());
        self
    }

    /// The new text of a file that belongs to this one alone, such as its snapshots. See `Context::sibling`.
    pub fn write_sibling(&mut self, path: PathBuf, text: String) -> &mut Self {
        self.siblings.push((path, text));
        self
    }
}
