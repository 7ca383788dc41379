//! The places where a file loads another module.

use std::borrow::Cow;

use super::{Flag, Kind, Node, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadKind {
    /// An `import` or an `export … from`.
    Import,
    /// `import()`.
    Dynamic,
    /// `require()`, also in `import x = require()`.
    Require,
    /// An import that the compiler erases.
    Type,
}

#[derive(Clone, Copy)]
pub struct Load<'a> {
    pub kind: LoadKind,
    /// The whole declaration or call.
    pub node: Node<'a>,
    /// The expression that names the module.
    pub path: Node<'a>,
}

impl<'a> Load<'a> {
    pub fn specifier(self) -> Option<Cow<'a, str>> {
        self.path.resolved().string()
    }
}

impl Source {
    pub fn loads(&self) -> impl Iterator<Item = Load<'_>> {
        self.root().descendants().filter_map(Node::as_load)
    }
}

impl<'a> Node<'a> {
    pub fn as_load(self) -> Option<Load<'a>> {
        let (kind, path) = match self.kind() {
            Kind::ImportDeclaration | Kind::ExportFromDeclaration | Kind::ExportAllDeclaration => {
                (LoadKind::Import, self.children().filter(|child| child.is(Kind::StringLiteral)).last()?)
            }
            Kind::ImportExpression => (LoadKind::Dynamic, self.first_child()?),
            Kind::CallExpression if self.first_child()?.is_global("require") => (LoadKind::Require, self.argument(0)?),
            Kind::TSImportEqualsDeclaration => {
                (LoadKind::Require, self.child_of(Kind::TSExternalModuleReference)?.first_child()?)
            }
            Kind::TSImportType => (LoadKind::Type, self.first_child()?),
            _ => return None,
        };
        Some(Load { kind: if self.is_erased() { LoadKind::Type } else { kind }, node: self, path })
    }

    /// TypeScript drops an import when none of its names is used as a value.
    fn is_erased(self) -> bool {
        self.has(Flag::TypeOnly)
            || self.is(Kind::ImportDeclaration) && self.source.is_typescript() && {
                let names = self.declared_bindings();
                !names.is_empty()
                    && names.iter().all(|name| name.value_references().next().is_none() && !name.is_in_metadata())
            }
    }
}
