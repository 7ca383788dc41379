//! A part of a file as tree-sitter reads it, for ast-grep to match.

use std::cell::RefCell;
use std::rc::Rc;

use ast_grep_core::AstGrep;
use ast_grep_core::tree_sitter::{LanguageExt, StrDoc};
use ast_grep_language::SupportLang;
use rustc_hash::FxHashMap;

use crate::engine::Context;
use crate::source::{Kind, Node, NodeId, Span};

pub type Document = StrDoc<SupportLang>;
pub type GrepNode<'t> = ast_grep_core::Node<'t, Document>;

pub struct Excerpt {
    pub tree: AstGrep<Document>,
    /// Where it starts in the file.
    offset: usize,
}

impl Excerpt {
    /// A statement, or the whole file. It is parsed once for all rules.
    pub fn of(cx: &Context, part: Node) -> Option<Rc<Self>> {
        #[derive(Default)]
        struct Parsed(RefCell<FxHashMap<NodeId, Option<Rc<Excerpt>>>>);
        let source = cx.source;
        let span = if part.parent().is_some() { part.span() } else { Span::new(0, source.text.len()) };
        // The JavaScript grammar misreads more valid JavaScript than the TSX one does.
        let has_angle_casts = source.is_typescript() && source.path.extension().is_none_or(|it| it != "tsx");
        let lang = if has_angle_casts { SupportLang::TypeScript } else { SupportLang::Tsx };
        let parse = || Self::parse(source.slice(span), &masked(part, span), lang, span.start).map(Rc::new);
        cx.memo(Parsed::default).0.borrow_mut().entry(part.id).or_insert_with(parse).clone()
    }

    pub fn parse(text: &str, masked: &[u8], lang: SupportLang, offset: usize) -> Option<Self> {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&lang.get_ts_language()).ok()?;
        Some(Self { tree: AstGrep::doc(StrDoc { src: text.into(), lang, tree: parser.parse(masked, None)? }), offset })
    }

    /// A range of this text, in the file.
    pub fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.offset + range.start, self.offset + range.end)
    }

    /// The nodes that hold a span of the file, the innermost first.
    pub fn around(&self, span: Span) -> Vec<GrepNode<'_>> {
        let inner =
            |node: &_| GrepNode::children(node).find(|it| it.is_named() && self.span(it.range()).contains(span));
        let mut nodes: Vec<_> = std::iter::successors(Some(self.tree.root()), inner).skip(1).collect();
        nodes.reverse();
        nodes
    }
}

/// The text, with what tree-sitter would misread filled in or blanked. Offsets stay as they are.
fn masked(part: Node, span: Span) -> Vec<u8> {
    let mut bytes = part.source.slice(span).as_bytes().to_vec();
    let is_misread_call = |call: Node| {
        call.is(Kind::TaggedTemplateExpression)
            || call.ancestors().find(|it| it.start() != call.start()).is_some_and(|it| it.is(Kind::AwaitExpression))
    };
    for node in part.descendants().filter(|node| span.contains(*node)) {
        let Some(text) = bytes.get_mut(node.start() - span.start..node.end() - span.start) else { continue };
        match node.kind() {
            Kind::TSImportType if text.first() != Some(&b' ') => text.fill(b'_'),
            Kind::TSTypeParameterInstantiation if node.parent().is_some_and(is_misread_call) => text.fill(b' '),
            Kind::JSXText | Kind::StringLiteral => {
                text.iter_mut().filter(|byte| **byte == b'&').for_each(|byte| *byte = b'_')
            }
            _ => {}
        }
    }
    bytes
}
