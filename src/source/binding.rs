//! What a name stands for.

use std::borrow::Cow;

use super::tree::{NONE, SymbolData};
use super::{Flag, Kind, Node, NodeId, Source};

/// A name declared in the file.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    /// Its `BindingIdentifier`.
    pub identifier: Node<'a>,
    symbol: &'a SymbolData,
}

/// Where a name comes from, by `import` or by a plain `require()`.
pub struct Imported<'a> {
    pub specifier: Cow<'a, str>,
    /// The export's name; `None` for the whole module.
    pub name: Option<Cow<'a, str>>,
    /// The `ImportDeclaration`, `TSImportEqualsDeclaration` or `require()` call.
    pub load: Node<'a>,
}

impl Source {
    /// The references that no declaration of the file explains.
    pub fn globals(&self) -> impl Iterator<Item = Node<'_>> {
        self.tree.globals.iter().map(|&index| self.node(NodeId(index)))
    }

    /// Those of every scope.
    pub fn bindings(&self) -> impl Iterator<Item = Binding<'_>> {
        self.tree.symbols.iter().filter_map(|symbol| self.node(NodeId(symbol.declaration?)).binding())
    }
}

impl<'a> Node<'a> {
    /// What an identifier declares or refers to. None for a global.
    pub fn binding(self) -> Option<Binding<'a>> {
        let symbol = self.source.tree.symbols.get(self.data().symbol as usize)?;
        Some(Binding { identifier: self.at(symbol.declaration?), symbol })
    }

    /// The name of a global, whether bare or read from `globalThis`, `global` or `window`.
    pub fn global_name(self) -> Option<&'a str> {
        match self.member() {
            Some((object, name)) => {
                ["globalThis", "global", "window"].iter().any(|it| object.is_global(it)).then_some(name)
            }
            None => (self.is(Kind::IdentifierReference) && self.data().symbol == NONE).then(|| self.text()),
        }
    }

    /// For a global such as the `window` of `window.a`, that member. Any other stays itself.
    pub fn whole_global(self) -> Self {
        self.accessed().map(|(member, _)| member).filter(|member| member.global_name().is_some()).unwrap_or(self)
    }

    /// Whether it is this bare name, with no binding.
    pub fn is_global(self, name: &str) -> bool {
        self.is(Kind::IdentifierReference) && self.data().symbol == NONE && self.text() == name
    }

    /// The expression, function or class that it stands for, through names that never change.
    pub fn resolved(self) -> Self {
        // The bound ends `const a = b, b = a`.
        let values = std::iter::successors(Some(self.inner()), |node| node.binding()?.constant_value());
        values.take(16).last().unwrap_or(self)
    }

    /// The names that a pattern or a declaration binds.
    pub fn declared_bindings(self) -> Vec<Binding<'a>> {
        if matches!(self.kind(), Kind::Function | Kind::Class) {
            return self.declared_as().into_iter().collect();
        }
        self.descendants_through(|node| {
            !node.is_function() && !matches!(node.kind(), Kind::Class | Kind::TSTypeAnnotation)
        })
        .filter(|node| node.is(Kind::BindingIdentifier))
        .filter_map(Node::binding)
        .collect()
    }
}

impl<'a> Binding<'a> {
    pub fn name(self) -> &'a str {
        self.identifier.text()
    }

    pub fn references(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.symbol.references.iter().map(move |&index| self.identifier.at(index))
    }

    /// The references outside types.
    pub fn value_references(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.references().filter(|reference| !reference.has(Flag::TypeOnly))
    }

    /// Whether it is the type of a decorated member or parameter, which `emitDecoratorMetadata` makes a value.
    pub fn is_in_metadata(self) -> bool {
        let is_decorated = |node: Node| node.child_of(Kind::Decorator).is_some();
        let is_marked_type = self.identifier.ancestors().take(2).any(|it| it.has(Flag::TypeOnly));
        let mut typed = self
            .references()
            .filter_map(|it| it.parent_of(Kind::TSTypeReference)?.parent_of(Kind::TSTypeAnnotation)?.parent());
        !is_marked_type && typed.any(|typed| typed.ancestors().take(5).chain([typed]).any(is_decorated))
    }

    pub fn is_reassigned(self) -> bool {
        self.references().any(|reference| reference.has(Flag::Written))
    }

    pub fn is_parameter(self) -> bool {
        self.owner().is_some_and(|owner| matches!(owner.kind(), Kind::FormalParameter | Kind::FormalParameterRest))
    }

    /// The `VariableDeclarator` that binds it, perhaps through a pattern.
    pub fn declarator(self) -> Option<Node<'a>> {
        self.owner()?.of(Kind::VariableDeclarator)
    }

    /// What declares it: a declarator, a parameter, a function, a class, an import specifier and so on.
    pub fn owner(self) -> Option<Node<'a>> {
        use Kind::*;
        self.identifier.ancestors().find(|node| {
            !matches!(
                node.kind(),
                ObjectPattern | ArrayPattern | BindingProperty | BindingRestElement | AssignmentPattern
            )
        })
    }

    /// Whether it is declared by a statement of the file, outside any block.
    pub fn is_top_level(self) -> bool {
        !self.is_parameter()
            && self.identifier.ancestors().find(|node| node.is_block()).is_some_and(|block| block.is(Kind::Program))
    }

    /// What it starts as, without brackets or casts: an initialiser, or the function or class that it names.
    pub fn initial_value(self) -> Option<Node<'a>> {
        let parent = self.identifier.parent()?;
        match parent.kind() {
            Kind::VariableDeclarator => parent.value().map(Node::inner),
            Kind::Function | Kind::Class => Some(parent),
            _ => None,
        }
    }

    pub fn constant_value(self) -> Option<Node<'a>> {
        let is_const = self.declarator().and_then(Node::parent).is_some_and(|declaration| declaration.has(Flag::Const));
        self.initial_value().filter(|_| is_const || !self.is_reassigned())
    }

    /// Its initial value and everything assigned to it, without brackets or casts.
    pub fn values(self) -> impl Iterator<Item = Node<'a>> {
        let assigned = self.references().filter(|it| it.has(Flag::Written)).filter_map(|it| it.assignment()?.value());
        self.initial_value().into_iter().chain(assigned.map(Node::inner))
    }

    /// For `const { key: name } = value`, the value and the key.
    pub fn destructured(self) -> Option<(Node<'a>, Cow<'a, str>)> {
        let target = self.identifier.parent_of(Kind::AssignmentPattern).unwrap_or(self.identifier);
        let property = target.parent_of(Kind::BindingProperty)?;
        let value = property.parent()?.parent_of(Kind::VariableDeclarator)?.value()?;
        Some((value.inner(), property.key()?))
    }

    pub fn imported(self) -> Option<Imported<'a>> {
        let parent = self.identifier.parent()?;
        let (load, name) = match parent.kind() {
            Kind::ImportSpecifier => {
                let exported = parent.first_child()?;
                (parent.parent()?, Some(exported.string().unwrap_or(exported.text().into())))
            }
            Kind::ImportDefaultSpecifier => (parent.parent()?, Some("default".into())),
            Kind::ImportNamespaceSpecifier => (parent.parent()?, None),
            Kind::TSImportEqualsDeclaration => (parent, None),
            Kind::VariableDeclarator => {
                let value = parent.value()?.inner();
                value.member().map_or((value, None), |(object, name)| (object, Some(name.into())))
            }
            _ => self.destructured().map(|(value, key)| (value, Some(key)))?,
        };
        let is_static = !load.is(Kind::ImportExpression);
        Some(Imported { specifier: load.as_load().filter(|_| is_static)?.specifier()?, name, load })
    }
}

impl PartialEq for Binding<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.identifier == other.identifier
    }
}
