//! Copies oxc's tree and bindings into flat arrays. Nodes are in document order, each before its children.

use oxc_ast::ast::{Program, PropertyKind, VariableDeclarationKind};
use oxc_ast::{AstKind, AstType as Kind};
use oxc_ast_visit::Visit;
use oxc_semantic::{Scoping, SemanticBuilder, SymbolFlags, SymbolId};
use oxc_span::GetSpan;

use super::nesting::{MAX_DEPTH, too_deep};
use super::{Span, SyntaxError};

pub(super) const NONE: u32 = u32::MAX;

/// What a node's kind and children do not tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub enum Flag {
    Async = 1,
    Generator = 1 << 1,
    /// A reference that is assigned to.
    Written = 1 << 2,
    /// A reference in a type, or an import or export marked `type`.
    TypeOnly = 1 << 3,
    Shorthand = 1 << 4,
    Computed = 1 << 5,
    /// A property written as a method, getter or setter.
    Method = 1 << 6,
    Accessor = 1 << 7,
    Const = 1 << 8,
    Var = 1 << 9,
    /// A member or a call written with `?.`.
    Optional = 1 << 10,
    Static = 1 << 11,
}

#[derive(Clone, Copy)]
pub(super) struct NodeData {
    pub kind: Kind,
    pub flags: u16,
    pub start: u32,
    pub end: u32,
    pub parent: u32,
    /// The index after its last descendant.
    pub after: u32,
    pub symbol: u32,
}

#[derive(Clone, Default)]
pub(super) struct SymbolData {
    pub declaration: Option<u32>,
    pub references: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Tree {
    pub nodes: Vec<NodeData>,
    pub symbols: Vec<SymbolData>,
    /// References with no binding in the file.
    pub globals: Vec<u32>,
    /// The nodes that may load a module.
    pub loads: Vec<u32>,
    pub comments: Vec<Span>,
    pub multiline_literals: Vec<Span>,
}

impl Tree {
    pub fn build<'a>(program: &'a Program<'a>) -> Result<Self, SyntaxError> {
        let scoping = SemanticBuilder::new().with_build_nodes(false).build(program).semantic.into_scoping();
        let tree = Self {
            nodes: Vec::with_capacity(program.source_text.len() / 8),
            symbols: vec![SymbolData::default(); scoping.symbols_len()],
            comments: program.comments.iter().map(|comment| comment.span.into()).collect(),
            ..Self::default()
        };
        let mut builder =
            Builder { tree, scoping, text: program.source_text, open: Vec::new(), depth: 0, too_deep: None };
        builder.visit_program(program);
        builder.tree.multiline_literals.sort_unstable();
        builder.too_deep.map_or(Ok(builder.tree), |offset| Err(too_deep(offset)))
    }
}

struct Builder<'a> {
    tree: Tree,
    scoping: Scoping,
    text: &'a str,
    open: Vec<u32>,
    depth: usize,
    too_deep: Option<usize>,
}

impl Builder<'_> {
    /// `declare const jest` describes a global; it does not shadow one.
    fn own_symbol(&self, symbol: Option<SymbolId>) -> Option<usize> {
        symbol.filter(|&id| !self.scoping.symbol_flags(id).contains(SymbolFlags::Ambient)).map(|id| id.index())
    }
}

impl<'a> Visit<'a> for Builder<'a> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let index = self.tree.nodes.len() as u32;
        let span = node.span();
        let (mut flags, mut symbol) = (flags_of(node), None);
        match node {
            AstKind::BindingIdentifier(identifier) => {
                symbol = self.own_symbol(identifier.symbol_id.get());
                if let Some(symbol) = symbol {
                    self.tree.symbols[symbol].declaration.get_or_insert(index);
                }
            }
            AstKind::IdentifierReference(identifier) => {
                if let Some(reference) = identifier.reference_id.get().map(|id| self.scoping.get_reference(id)) {
                    let in_type = reference.is_type() && !reference.is_value() || reference.flags().is_value_as_type();
                    flags = flag(reference.is_write(), Flag::Written) | flag(in_type, Flag::TypeOnly);
                    symbol = self.own_symbol(reference.symbol_id());
                }
                match symbol {
                    Some(symbol) => self.tree.symbols[symbol].references.push(index),
                    None => self.tree.globals.push(index),
                }
            }
            AstKind::CallExpression(call) if call.callee.is_specific_id("require") => self.tree.loads.push(index),
            AstKind::ImportDeclaration(_)
            | AstKind::ExportFromDeclaration(_)
            | AstKind::ExportAllDeclaration(_)
            | AstKind::ImportExpression(_)
            | AstKind::TSImportEqualsDeclaration(_)
            | AstKind::TSImportType(_) => self.tree.loads.push(index),
            AstKind::TemplateElement(_) | AstKind::StringLiteral(_) if span.source_text(self.text).contains('\n') => {
                self.tree.multiline_literals.push(span.into());
            }
            _ => {}
        }
        self.tree.nodes.push(NodeData {
            kind: node.ty(),
            flags,
            start: span.start,
            end: span.end,
            parent: self.open.last().copied().unwrap_or(NONE),
            after: NONE,
            symbol: symbol.map_or(NONE, |symbol| symbol as u32),
        });
        self.open.push(index);
        self.depth += usize::from(is_level(node.ty()));
        if self.depth > MAX_DEPTH || self.open.len() > MAX_DEPTH * 5 {
            self.too_deep.get_or_insert(span.start as usize);
        }
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        self.depth -= usize::from(is_level(node.ty()));
        if let Some(index) = self.open.pop() {
            self.tree.nodes[index as usize].after = self.tree.nodes.len() as u32;
            // oxc starts an export at its keyword, though the decorators of its class may stand before that.
            if matches!(node.ty(), Kind::ExportDeclaration | Kind::ExportDefaultDeclaration) {
                let inside = self.tree.nodes.iter().skip(index as usize).take(3);
                self.tree.nodes[index as usize].start = inside.map(|it| it.start).min().unwrap_or_default();
            }
        }
    }
}

/// A callback, say, is one level as written, though it takes a statement, a call, a function and a body.
fn is_level(kind: Kind) -> bool {
    use Kind::*;
    !matches!(
        kind,
        ExpressionStatement
            | ReturnStatement
            | FunctionBody
            | ObjectProperty
            | VariableDeclaration
            | VariableDeclarator
            | CallExpression
            | BlockStatement
    )
}

fn flag(holds: bool, flag: Flag) -> u16 {
    if holds { flag as u16 } else { 0 }
}

fn flags_of(node: AstKind) -> u16 {
    match node {
        AstKind::Function(it) => flag(it.r#async, Flag::Async) | flag(it.generator, Flag::Generator),
        AstKind::ArrowFunctionExpression(it) => flag(it.r#async, Flag::Async),
        AstKind::ObjectProperty(it) => {
            let is_accessor = it.kind != PropertyKind::Init;
            flag(it.shorthand, Flag::Shorthand)
                | flag(it.computed, Flag::Computed)
                | flag(it.method || is_accessor, Flag::Method)
                | flag(is_accessor, Flag::Accessor)
        }
        AstKind::MethodDefinition(it) => flag(it.kind.is_accessor(), Flag::Accessor) | flag(it.r#static, Flag::Static),
        AstKind::PropertyDefinition(it) => flag(it.r#static, Flag::Static),
        AstKind::BindingProperty(it) => flag(it.shorthand, Flag::Shorthand) | flag(it.computed, Flag::Computed),
        AstKind::VariableDeclaration(it) => {
            flag(it.kind == VariableDeclarationKind::Const, Flag::Const)
                | flag(it.kind == VariableDeclarationKind::Var, Flag::Var)
        }
        AstKind::CallExpression(it) => flag(it.optional, Flag::Optional),
        AstKind::StaticMemberExpression(it) => flag(it.optional, Flag::Optional),
        AstKind::ComputedMemberExpression(it) => flag(it.optional, Flag::Optional),
        AstKind::ImportDeclaration(it) => flag(it.import_kind.is_type(), Flag::TypeOnly),
        AstKind::ImportSpecifier(it) => flag(it.import_kind.is_type(), Flag::TypeOnly),
        AstKind::TSImportEqualsDeclaration(it) => flag(it.import_kind.is_type(), Flag::TypeOnly),
        AstKind::ExportNamedDeclaration(it) => flag(it.export_kind.is_type(), Flag::TypeOnly),
        AstKind::ExportFromDeclaration(it) => flag(it.export_kind.is_type(), Flag::TypeOnly),
        AstKind::ExportAllDeclaration(it) => flag(it.export_kind.is_type(), Flag::TypeOnly),
        AstKind::ExportSpecifier(it) => flag(it.export_kind.is_type(), Flag::TypeOnly),
        _ => 0,
    }
}
