//! Reads functions: their parts, what they return, and what runs when.

use super::{Binding, Flag, Kind, Node};

impl<'a> Node<'a> {
    pub fn is_function(self) -> bool {
        matches!(self.kind(), Kind::Function | Kind::ArrowFunctionExpression)
    }

    /// Itself without brackets and casts, if that is a function.
    pub fn as_function(self) -> Option<Self> {
        Some(self.inner()).filter(|node| node.is_function())
    }

    /// The `FormalParameter` and `FormalParameterRest` nodes of a function.
    pub fn parameters(self) -> impl Iterator<Item = Self> + Clone {
        self.child_of(Kind::FormalParameters).into_iter().flat_map(Node::children)
    }

    /// Those that count for its `length`.
    pub fn required_parameters(self) -> impl Iterator<Item = Self> {
        let has_no_default = |parameter: &Self| parameter.children().skip(1).all(|it| it.is(Kind::TSTypeAnnotation));
        self.parameters().take_while(move |it| it.is(Kind::FormalParameter) && has_no_default(it))
    }

    /// A function's `FunctionBody`, or an arrow's expression as written.
    pub fn body(self) -> Option<Self> {
        match self.kind() {
            Kind::ArrowFunctionExpression => self.last_child(),
            _ => self.child_of(Kind::FunctionBody),
        }
    }

    /// Whether what is in it runs later than the code around it.
    pub fn defers(self) -> bool {
        self.is_function() || self.is(Kind::PropertyDefinition)
    }

    /// The function or class field whose code this is; none at the top level.
    pub fn enclosing_function(self) -> Option<Self> {
        self.ancestors().find(|node| node.defers())
    }

    /// Everything that runs when this does. Nested functions are listed, but not entered.
    pub fn own_nodes(self) -> impl Iterator<Item = Self> {
        self.descendants_through(|node| !node.defers())
    }

    /// The expressions that a function returns, as written.
    pub fn returned_values(self) -> Vec<Self> {
        match self.body() {
            Some(body) if body.is(Kind::FunctionBody) => {
                body.own_nodes().filter(|node| node.is(Kind::ReturnStatement)).filter_map(Node::value).collect()
            }
            body => body.into_iter().collect(),
        }
    }

    /// The function that returns this expression.
    pub fn returned_by(self) -> Option<Self> {
        self.outer().parent_of(Kind::ReturnStatement).map_or_else(|| self.body_of(), Node::enclosing_function)
    }

    /// The arrow whose whole body this expression is.
    pub fn body_of(self) -> Option<Self> {
        self.outer().parent_of(Kind::ArrowFunctionExpression).filter(|arrow| arrow.body() == Some(self.outer()))
    }

    /// The `this` and `arguments` in a function that are its own, or for an arrow, those of the code around it.
    pub fn own_this(self) -> impl Iterator<Item = Self> {
        self.descendants_through(|node| !matches!(node.kind(), Kind::Function | Kind::ClassBody)).filter(|node| {
            node.is(Kind::ThisExpression) || node.is(Kind::IdentifierReference) && node.text() == "arguments"
        })
    }

    /// Whether this `Function` is the value of a method, getter or setter.
    pub fn is_method(self) -> bool {
        self.parent().is_some_and(|parent| parent.is(Kind::MethodDefinition) || parent.has(Flag::Method))
    }

    /// The name that a function or another value is declared under.
    pub fn declared_as(self) -> Option<Binding<'a>> {
        let parent = self.outer().parent()?;
        match parent.kind() {
            Kind::VariableDeclarator if parent.value() == Some(self.outer()) => parent.first_child()?.binding(),
            _ if matches!(self.kind(), Kind::Function | Kind::Class) => {
                self.child_of(Kind::BindingIdentifier)?.binding()
            }
            _ => None,
        }
    }

    /// The name that it is declared under or assigned to.
    pub fn held_by(self) -> Option<Binding<'a>> {
        self.declared_as().or_else(|| self.outer().parent_of(Kind::AssignmentExpression)?.first_child()?.binding())
    }
}
