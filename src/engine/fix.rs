//! What a rule wants done about one match.

use std::path::PathBuf;

use super::{Code, code};
use crate::needs::Need;
use crate::plan::Severity;
use crate::source::{Node, NodeId, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub code: Code,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Import {
    pub module: String,
    pub is_type: bool,
    pub name: String,
    pub local: String,
}

#[derive(Clone, Debug)]
pub struct Report {
    pub offset: usize,
    pub severity: Severity,
    /// Without them, the rule's own.
    pub message: Option<String>,
    pub help: Option<String>,
}

/// Lands whole or not at all. Two identical edits count as one, and edits in text that is copied still apply.
#[derive(Default)]
pub struct Fix {
    pub edits: Vec<Edit>,
    pub imports: Vec<Import>,
    pub imports_by_require: bool,
    pub replaced_imports: Vec<NodeId>,
    pub needs: Vec<Need>,
    pub reports: Vec<Report>,
    pub siblings: Vec<(PathBuf, String)>,
    pub kept: Vec<usize>,
    pub separate: Vec<Fix>,
}

impl Fix {
    pub fn new() -> Self {
        Self::default()
    }

    /// Several fixes that each land on their own.
    pub fn each(fixes: impl IntoIterator<Item = Fix>) -> Option<Self> {
        let flat =
            fixes.into_iter().flat_map(|mut fix| std::mem::take(&mut fix.separate).into_iter().chain(fix.done()));
        Self { separate: flat.collect(), ..Self::default() }.done()
    }

    pub fn merge(&mut self, other: Self) {
        self.edits.extend(other.edits);
        self.imports.extend(other.imports);
        self.imports_by_require |= other.imports_by_require;
        self.replaced_imports.extend(other.replaced_imports);
        self.needs.extend(other.needs);
        self.reports.extend(other.reports);
        self.siblings.extend(other.siblings);
        self.kept.extend(other.kept);
        self.separate.extend(other.separate);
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
        self.report_with(at.into(), severity, None, None)
    }

    pub fn report_with(
        &mut self,
        at: Span,
        severity: Severity,
        message: Option<String>,
        help: Option<String>,
    ) -> &mut Self {
        self.reports.push(Report { offset: at.start, severity, message, help });
        self
    }

    /// Says that a test will fail or mislead until a person acts, and what to write.
    pub fn manual(&mut self, at: impl Into<Span>, message: impl Into<String>, help: impl Into<String>) -> &mut Self {
        self.report_with(at.into(), Severity::Manual, Some(message.into()), Some(help.into()))
    }

    pub fn note(&mut self, at: impl Into<Span>, message: impl Into<String>, help: impl Into<String>) -> &mut Self {
        self.report_with(at.into(), Severity::Note, Some(message.into()), Some(help.into()))
    }

    /// Tells the reviewer what the rewrite takes for granted, and cannot show.
    pub fn guess(&mut self, at: impl Into<Span>, assumption: &str) -> &mut Self {
        let message = format!("This rewrite rests on a guess: {assumption}");
        self.note(at, message, "If that is not so, take the change back.")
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

/// A fix that edits nothing, and leaves the place to a person.
pub fn manual(at: impl Into<Span>, message: impl Into<String>, help: impl Into<String>) -> Option<Fix> {
    Fix::new().manual(at, message, help).done()
}
