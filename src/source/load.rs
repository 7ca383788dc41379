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
        self.path.module_name()
    }
}

impl Source {
    pub fn loads(&self) -> impl Iterator<Item = Load<'_>> {
        self.tree.loads.iter().filter_map(|&index| self.root().at(index).as_load())
    }

    pub fn last_import(&self) -> Option<Node<'_>> {
        self.root().children().filter(|it| it.is(Kind::ImportDeclaration)).last()
    }

    /// The first statement that is neither an import nor a directive.
    pub fn first_below_imports(&self) -> Option<Node<'_>> {
        self.root()
            .children()
            .find(|it| it.as_load().is_none() && !matches!(it.kind(), Kind::Directive | Kind::Hashbang))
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

    /// The load whose module this expression names.
    pub fn named_load(self) -> Option<Load<'a>> {
        self.outer().parent()?.as_load()
    }

    /// The first argument of a call such as `vi.mock`, without an `import()` around the path.
    pub fn module_path(self) -> Self {
        self.inner().as_load().map_or(self, |load| load.path)
    }

    /// Whether a call such as `jest.mock` is given a factory, and not only options.
    pub fn takes_factory(self) -> bool {
        self.argument(1).is_some_and(|it| !it.is_global("undefined") && !it.inner().is(Kind::ObjectExpression))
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
