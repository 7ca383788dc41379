//! Edits of functions and expressions, with the blocks, brackets and semicolons that their place needs.

use super::{Code, Fix, code, shifted};
use crate::source::{Flag, Kind, Node, Span};

impl Fix {
    /// Puts whole statements first in a function. An arrow's expression becomes a block that returns it.
    pub fn prepend_statements(&mut self, function: Node, statements: impl Into<Code>) -> &mut Self {
        let Some(body) = function.body() else { return self };
        let style = function.source.style();
        if !body.is(Kind::FunctionBody) {
            let returned = code!["return ", bare(body), style.semicolon];
            return self.replace_expression_body(function, code![statements, "\n", returned]);
        }
        match body.children().find(|child| !child.is(Kind::Directive)) {
            Some(first) => self.insert_before(first, statements),
            None => {
                let lines = code![code!["\n", statements].indented(&style.indent), "\n"];
                self.insert(body.end() - 1, lines.indented(function.indent()))
            }
        }
    }

    /// Gives an arrow a block in place of its expression. Copy the expression into it with `Node::bare`.
    pub fn replace_expression_body(&mut self, arrow: Node, statements: Code) -> &mut Self {
        let Some(body) = arrow.body() else { return self };
        self.replace(arrow.arrow_end()..arrow.hugged_end().max(body.end()), code![" ", block(arrow, statements)])
    }

    /// Turns an arrow into a `function` that does the same, but for `this` and `arguments`.
    pub fn arrow_to_function(&mut self, arrow: Node) -> &mut Self {
        let (Some(body), Some(parameters)) = (arrow.body(), arrow.child_of(Kind::FormalParameters)) else {
            return self;
        };
        let mut head = code![if arrow.has(Flag::Async) { "async function " } else { "function " }];
        head.push(arrow.child_of(Kind::TSTypeParameterDeclaration).map(Code::from).unwrap_or_default());
        head.push(if parameters.text().starts_with('(') { code![parameters] } else { code!["(", parameters, ")"] });
        head.push(arrow.child_of(Kind::TSTypeAnnotation).map(Code::from).unwrap_or_default());
        let body = match body.is(Kind::FunctionBody) {
            true => code![body],
            false => arrow.block_returning(bare(body)).indented(arrow.indent()),
        };
        self.replace(arrow, code![head, " ", body])
    }

    /// Makes a function `async`, and its declared result a promise.
    pub fn make_async(&mut self, function: Node) -> &mut Self {
        if function.has(Flag::Async) {
            return self;
        }
        let head = function.parent().filter(|_| function.is_method()).map_or(function.start(), |method| {
            let key = method.children().find(|child| !child.is(Kind::Decorator)).unwrap_or(method);
            if method.has(Flag::Computed) { method.start() } else { key.start() }
        });
        // Tied to the first character, so that it stays inside whatever is wrapped around the function.
        let first = Span::new(head, function.source.text.ceil_char_boundary(head + 1));
        self.replace(first, code!["async ", first]);
        match function.child_of(Kind::TSTypeAnnotation).and_then(Node::first_child) {
            Some(result) if !result.text().starts_with("Promise<") => self.wrap(result, "Promise<", ">"),
            _ => self,
        }
    }

    /// Puts `await promise` in the place of an expression, with the brackets and `;` that the place needs.
    pub fn replace_awaited(&mut self, node: Node, promise: impl Into<Code>) -> &mut Self {
        match node.binds_tighter_than_await() {
            true => self.replace_bracketed(node, code!["await ", promise], ""),
            false => self.replace(node, code!["await ", promise]),
        }
    }

    /// Puts `(inside)after` in the place of an expression.
    pub fn replace_bracketed(&mut self, node: Node, inside: impl Into<Code>, after: impl Into<Code>) -> &mut Self {
        self.replace(node, code![if node.needs_leading_semicolon() { ";(" } else { "(" }, inside, ")", after])
    }

    pub fn drop_async(&mut self, function: Node) -> &mut Self {
        self.remove(function.start()..function.source.skip_trivia(function.start() + "async".len()))
    }

    /// Puts statements in the place of an expression. `None` unless that is a statement or an arrow's body.
    pub fn replace_with_statements(&mut self, expression: Node, statements: Code) -> Option<&mut Self> {
        match expression.as_block_statement() {
            Some(statement) => Some(self.replace(statement, statements.indented(statement.indent()))),
            None => Some(self.replace_expression_body(expression.body_of()?, statements)),
        }
    }

    /// Has statements run after an expression. `None` unless that is a statement or an arrow's body.
    pub fn run_after(&mut self, expression: Node, statements: impl Into<Code>) -> Option<&mut Self> {
        let end = expression.source.style().semicolon;
        match expression.as_block_statement() {
            Some(statement) => Some(self.insert_after(statement, statements)),
            None => Some(
                self.replace_expression_body(expression.body_of()?, code![expression.bare(), end, "\n", statements]),
            ),
        }
    }
}

impl Node<'_> {
    /// A dedented copy without the brackets around it.
    pub fn bare(self) -> Code {
        bare(self)
    }

    /// `{ return value }` for a function in this node's place: on one line, if an object around it is.
    pub fn block_returning(self, value: Code) -> Code {
        let style = self.source.style();
        let around = self.ancestors().take_while(|it| !it.is_block()).find(|it| it.is(Kind::ObjectExpression));
        match around.is_some_and(|object| !self.source.is_multiline(object)) {
            true => code!["{ return ", value, style.semicolon, " }"],
            false => code!["{", code!["\nreturn ", value, style.semicolon].indented(&style.indent), "\n}"],
        }
    }

    /// The offset after an arrow's `=>`.
    pub fn arrow_end(self) -> usize {
        let head = self.body().and_then(Node::previous_sibling).map_or(self.start(), Node::end);
        self.source.skip_trivia(head) + "=>".len()
    }

    /// Where an arrow that gets a block ends. A call's `)` that had a line of its own, for the sake of the
    /// arrow's expression, then follows the block.
    pub fn hugged_end(self) -> usize {
        let source = self.source;
        let call = self.passed_to().map(|(call, _)| call).filter(|call| call.arguments().last() == Some(self));
        let close = call.map(|call| call.end() - 1).filter(|&close| source.comments_in(self.end()..close).is_empty());
        close.filter(|_| !source.starts_line(self.start())).unwrap_or(self.end())
    }

    /// Whether an `await` in front of it needs brackets, or by common style has them.
    pub fn binds_tighter_than_await(self) -> bool {
        use Kind::*;
        self.parent().is_some_and(|parent| match parent.kind() {
            StaticMemberExpression
            | ComputedMemberExpression
            | CallExpression
            | NewExpression
            | TaggedTemplateExpression
            | TSNonNullExpression
            | TSAsExpression
            | TSSatisfiesExpression
            | TSInstantiationExpression
            | BinaryExpression
            | LogicalExpression => parent.first_child() == Some(self),
            SpreadElement | Class | UnaryExpression => true,
            _ => false,
        })
    }
}

fn bare(expression: Node) -> Code {
    let inside = expression.of(Kind::ParenthesizedExpression).and_then(Node::first_child);
    let has_comments = |inside: &Node| {
        let source = inside.source;
        source.comments_in(expression).len() > source.comments_in(*inside).len()
    };
    // Brackets that have lines of their own, as around JSX, stay.
    let kept = inside.filter(|inside| !inside.source.starts_line(inside.start()) && !has_comments(inside));
    shifted(kept.unwrap_or(expression), expression.indent(), "")
}

/// Statements in braces, laid out for a function that starts where `function` does.
fn block(function: Node, statements: Code) -> Code {
    let inside = code!["\n", statements].indented(&function.source.style().indent);
    code!["{", inside, "\n}"].indented(function.indent())
}
