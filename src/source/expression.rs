//! Reads expressions: names, members, calls and object literals.

use std::borrow::Cow;

use super::escapes::unescape;
use super::{Flag, Kind, Node};

impl<'a> Node<'a> {
    /// Whether it only dresses its operand: brackets, a cast, `!` or an optional chain.
    fn is_wrapper(self) -> bool {
        use Kind::*;
        matches!(
            self.kind(),
            ParenthesizedExpression
                | TSAsExpression
                | TSSatisfiesExpression
                | TSNonNullExpression
                | TSTypeAssertion
                | TSInstantiationExpression
                | ChainExpression
        )
    }

    fn wrapped(self) -> Option<Self> {
        match self.kind() {
            Kind::TSTypeAssertion => self.last_child(),
            _ if self.is_wrapper() => self.first_child(),
            _ => None,
        }
    }

    /// The expression without its brackets and casts.
    pub fn inner(self) -> Self {
        std::iter::successors(Some(self), |node| node.wrapped()).last().unwrap_or(self)
    }

    /// The expression with the brackets and casts around it.
    pub fn outer(self) -> Self {
        let wrapper = |node: &Self| node.parent().filter(|parent| parent.wrapped() == Some(*node));
        std::iter::successors(Some(self), wrapper).last().unwrap_or(self)
    }

    /// What it awaits, or else itself, without brackets or casts.
    pub fn without_await(self) -> Self {
        self.inner().of(Kind::AwaitExpression).and_then(Node::value).unwrap_or(self).inner()
    }

    /// The `await` in front of it, or else itself.
    pub fn with_await(self) -> Self {
        self.outer().parent_of(Kind::AwaitExpression).unwrap_or(self)
    }

    /// Whether it needs no brackets before a `.` or after `typeof`.
    pub fn is_operand(self) -> bool {
        use Kind::*;
        let is_value = matches!(self.kind(), ArrayExpression | StringLiteral | TemplateLiteral | ThisExpression);
        let is_member = matches!(self.kind(), StaticMemberExpression | ComputedMemberExpression | TSNonNullExpression);
        is_value
            || is_member
            || matches!(self.kind(), IdentifierReference | CallExpression | ParenthesizedExpression)
            || self.is(NewExpression) && self.text().ends_with(')')
    }

    /// Whether the code around it would take a looser expression in its place apart.
    pub fn is_operand_of_parent(self) -> bool {
        use Kind::*;
        self.parent().is_some_and(|parent| match parent.kind() {
            BinaryExpression | LogicalExpression | UnaryExpression | AwaitExpression | Class => true,
            ConditionalExpression => parent.first_child() == Some(self),
            ParenthesizedExpression => false,
            _ => {
                parent.first_child() == Some(self)
                    && (parent.is_wrapper() || parent.is_operand() && !parent.is(ArrayExpression))
            }
        })
    }

    /// Whether it stands behind a `typeof`.
    pub fn is_probed(self) -> bool {
        self.outer().parent_of(Kind::UnaryExpression).is_some_and(|it| it.text().starts_with("typeof"))
    }

    /// Whether it is a string, or is most likely built as one.
    pub fn is_textual(self) -> bool {
        matches!(self.resolved().kind(), Kind::StringLiteral | Kind::TemplateLiteral | Kind::BinaryExpression)
    }

    /// An identifier's name.
    pub fn name(self) -> Option<&'a str> {
        use Kind::*;
        matches!(self.kind(), IdentifierReference | IdentifierName | BindingIdentifier | JSXIdentifier)
            .then(|| self.text())
    }

    /// The value of a string, or of a template with no substitution.
    pub fn string(self) -> Option<Cow<'a, str>> {
        let node = self.inner();
        let is_plain_template = node.is(Kind::TemplateLiteral) && node.children().nth(1).is_none();
        let text = node.text();
        let body = (node.is(Kind::StringLiteral) || is_plain_template).then(|| text.get(1..text.len() - 1))??;
        Some(if body.contains(['\\', '\r']) { Cow::Owned(unescape(body)) } else { Cow::Borrowed(body) })
    }

    /// The value of one run of text in a template.
    pub fn template_text(self) -> String {
        unescape(self.text())
    }

    pub fn is_true(self) -> bool {
        self.inner().is(Kind::BooleanLiteral) && self.inner().text() == "true"
    }

    /// The object and the name of `a.b`, `a['b']` or the type `a.b`. The object has no brackets or casts.
    pub fn member(self) -> Option<(Self, &'a str)> {
        use Kind::*;
        let is_member = matches!(
            self.kind(),
            StaticMemberExpression | ComputedMemberExpression | TSQualifiedName | JSXMemberExpression
        );
        let object = is_member.then(|| self.first_child())??;
        let property = object.next_sibling()?;
        let name = match self.kind() {
            ComputedMemberExpression => match property.string()? {
                Cow::Borrowed(name) => name,
                Cow::Owned(_) => return None,
            },
            _ => property.text(),
        };
        Some((object.inner(), name))
    }

    /// `a` for `a.b.c`.
    pub fn member_root(self) -> Self {
        std::iter::successors(Some(self.inner()), |node| Some(node.member()?.0)).last().unwrap_or(self)
    }

    /// `a` for `a().b.c()`.
    pub fn chain_root(self) -> Self {
        std::iter::successors(Some(self), |node| node.callee().or_else(|| Some(node.member()?.0)))
            .last()
            .unwrap_or(self)
    }

    /// The member expression whose object this is, and its name.
    pub fn accessed(self) -> Option<(Self, &'a str)> {
        let member = self.outer().parent()?;
        member.member().filter(|(object, _)| *object == self.inner()).map(|(_, name)| (member, name))
    }

    /// What a call, a `new` or a tagged template calls, without brackets or casts.
    pub fn callee(self) -> Option<Self> {
        use Kind::*;
        matches!(self.kind(), CallExpression | NewExpression | TaggedTemplateExpression)
            .then(|| self.first_child().map(Node::inner))?
    }

    /// The call whose callee this is.
    pub fn call(self) -> Option<Self> {
        self.outer().parent_of(Kind::CallExpression).filter(|call| call.callee() == Some(self.inner()))
    }

    /// The receiver and the name of a call such as `a.b()`.
    pub fn method_call(self) -> Option<(Self, &'a str)> {
        self.of(Kind::CallExpression)?.callee()?.member()
    }

    /// The call `self.name(…)`, and that name.
    pub fn chained_call(self) -> Option<(Self, &'a str)> {
        let (member, name) = self.accessed()?;
        Some((member.call()?, name))
    }

    /// The arguments of a call or a `new`, as written.
    pub fn arguments(self) -> impl Iterator<Item = Self> + Clone {
        let is_call = matches!(self.kind(), Kind::CallExpression | Kind::NewExpression);
        self.children().skip(1).filter(move |child| is_call && !child.is(Kind::TSTypeParameterInstantiation))
    }

    pub fn argument(self, index: usize) -> Option<Self> {
        self.arguments().nth(index)
    }

    /// The call or `new` that takes this as an argument, and its place among them.
    pub fn passed_to(self) -> Option<(Self, usize)> {
        let (argument, call) = (self.outer(), self.outer().parent()?);
        Some((call, call.arguments().position(|other| other == argument)?))
    }

    /// The `<…>` of a call or a type.
    pub fn type_arguments(self) -> Option<Self> {
        self.child_of(Kind::TSTypeParameterInstantiation)
    }

    /// The assignment whose left side this is.
    pub fn assignment(self) -> Option<Self> {
        self.outer().parent_of(Kind::AssignmentExpression).filter(|node| node.first_child() == Some(self.outer()))
    }

    /// What stands between the operands of an assignment or a binary expression.
    pub fn operator(self) -> Option<&'a str> {
        let left = self.first_child()?;
        let mut start = self.source.skip_trivia(left.end());
        // The brackets of `(a as T) = b` are no part of its target.
        while self.source.slice(start..start + 1) == ")" {
            start = self.source.skip_trivia(start + 1);
        }
        let rest = self.source.slice(start..left.next_sibling()?.start());
        let end = rest.find(char::is_whitespace).into_iter().chain(rest.find("/*")).min();
        rest.get(..end.unwrap_or(rest.len()))
    }

    /// The name of a property of an object literal or a pattern, unless it is computed.
    pub fn key(self) -> Option<Cow<'a, str>> {
        let key = matches!(self.kind(), Kind::ObjectProperty | Kind::BindingProperty).then(|| self.first_child())??;
        key.string().or_else(|| (!self.has(Flag::Computed)).then(|| key.text().into()))
    }

    /// The last property of an object literal with this name.
    pub fn property(self, name: &str) -> Option<Self> {
        self.inner().children().filter(|property| property.key().is_some_and(|key| key == name)).last()
    }

    /// The value of a property, a declarator, an assignment, an `await`, a spread or a `return`.
    pub fn value(self) -> Option<Self> {
        use Kind::*;
        match self.kind() {
            VariableDeclarator => self.children().skip(1).find(|child| !child.is(TSTypeAnnotation)),
            ObjectProperty | BindingProperty | AssignmentExpression | AwaitExpression | SpreadElement
            | ReturnStatement | ExpressionStatement => self.last_child(),
            _ => None,
        }
    }

    /// Whether something that starts with `(` or `[` in its place would continue the statement above.
    pub fn needs_leading_semicolon(self) -> bool {
        self.statement().is_some_and(|statement| {
            statement.start() == self.start()
                && statement.previous_sibling().is_some_and(|previous| {
                    let ends_in_block = matches!(
                        previous.kind(),
                        Kind::Function | Kind::Class | Kind::BlockStatement | Kind::TryStatement | Kind::Hashbang
                    );
                    !previous.text().ends_with(';') && !ends_in_block
                })
        })
    }
}
