//! Edits that know the syntax around them, and so keep the file's layout.

use super::{Code, Fix, code, shifted};
use crate::source::{Flag, Kind, Node, Source, Span};

impl Fix {
    /// Removes a statement, with its lines if it has them to itself.
    pub fn remove_statement(&mut self, statement: Node) -> &mut Self {
        match statement.parent().is_some_and(Node::is_block) {
            true => self.remove_lines(statement.source, statement.span()),
            false => self.replace(statement, "{}"),
        }
    }

    /// Removes text, with its lines if it has them to itself. It leaves no two blank lines in a row.
    pub fn remove_lines(&mut self, source: &Source, span: Span) -> &mut Self {
        if !source.starts_line(span.start) || !source.ends_line(span.end) {
            let rest = source.slice(span.end..source.text.len());
            return self.remove(span.start..span.end + rest.len() - rest.trim_start_matches(' ').len());
        }
        let (mut start, mut end) = (source.line_start(span.start), source.next_line(span.end));
        let above = source.slice(source.line_start(start.saturating_sub(1))..start).trim();
        let below = source.slice(end..source.next_line(end)).trim();
        if below.is_empty() && end < source.text.len() && (above.is_empty() || above.ends_with('{')) {
            end = source.next_line(end);
        } else if above.is_empty() && (below.starts_with('}') || end == source.text.len()) {
            start = source.line_start(start.saturating_sub(1));
        }
        self.remove(start..end)
    }

    /// Treats removed lines that follow each other as one stretch, so that no blank lines meet in their place.
    pub fn join_removals(&mut self, source: &Source) -> &mut Self {
        let is_lines = |span: Span| span.start == source.line_start(span.start) && source.slice(span).ends_with('\n');
        let mut spans: Vec<Span> = self
            .edits
            .extract_if(.., |edit| edit.code.is_empty() && is_lines(edit.span))
            .map(|edit| edit.span)
            .collect();
        spans.sort_unstable();
        for run in spans.chunk_by(|above, below| above.end >= below.start) {
            match run {
                [first, .., last] => {
                    let text = source.slice(first.start..last.end);
                    let start = last.end - text.trim_start().len();
                    self.remove_lines(source, Span::new(start, first.start + text.trim_end().len()));
                }
                _ => run.iter().for_each(|span| _ = self.remove(*span)),
            }
        }
        self
    }

    /// Removes an argument, element, property or specifier, with its comma.
    pub fn remove_item(&mut self, item: Node) -> &mut Self {
        let source = item.source;
        let is_argument = item.passed_to().is_some();
        let previous = item.previous_sibling().filter(|previous| !is_argument || previous.passed_to().is_some());
        let comma = comma_after(item);
        match (previous, comma) {
            (_, Some(end)) if source.starts_line(item.start()) => {
                self.remove_lines(source, Span::new(item.start(), end))
            }
            (_, Some(end))
                if !source.slice(source.skip_trivia(end)..source.text.len()).starts_with([')', ']', '}']) =>
            {
                self.remove_lines(source, Span::new(item.start(), end))
            }
            (Some(previous), _) => self.remove(previous.end()..item.end()),
            (None, comma) => self.remove(item.start()..comma.unwrap_or(item.end())),
        }
    }

    /// Adds items at the end of an object, an array or a call's arguments.
    pub fn append_items(&mut self, list: Node, items: Vec<Code>) -> &mut Self {
        let (source, close) = (list.source, list.end() - 1);
        let last = if list.callee().is_some() { list.arguments().last() } else { list.last_child() };
        let Some(last) = last else {
            let space = if list.is(Kind::ObjectExpression) { source.style().brace_space } else { "" };
            return self.insert(close, code![space, Code::join(items, ", ").indented(list.indent()), space]);
        };
        if !source.starts_line(last.start()) || !source.starts_line(close) {
            return self.insert(last.end(), code![", ", Code::join(items, ", ").indented(list.indent())]);
        }
        let comma = comma_after(last);
        if comma.is_none() {
            self.insert(last.end(), ",");
        }
        let lines = code!["\n", Code::join(items, ",\n"), if comma.is_some() { "," } else { "" }];
        self.insert(source.skip_trailing_comments(comma.unwrap_or(last.end())), lines.indented(last.indent()))
    }

    /// Adds an item at the start of an object or an array.
    pub fn prepend_item(&mut self, list: Node, item: impl Into<Code>) -> &mut Self {
        match list.first_child() {
            Some(first) if list.source.starts_line(first.start()) => {
                self.insert(first.with_comments().start, code![item, ",\n"].indented(first.indent()))
            }
            Some(first) => self.insert(first.start(), code![item, ", "]),
            None => self.append_items(list, vec![item.into()]),
        }
    }

    /// Puts whole statements above this one and its comments, at its indentation.
    pub fn insert_before(&mut self, statement: Node, statements: impl Into<Code>) -> &mut Self {
        let (source, start) = (statement.source, statement.with_comments().start);
        match source.starts_line(start) {
            true => self.insert(
                source.line_start(start),
                code![statement.indent(), statements.into().indented(statement.indent()), "\n"],
            ),
            false => {
                self.insert(start, code![statements, if source.style().semicolon.is_empty() { "; " } else { " " }])
            }
        }
    }

    /// Puts whole statements below this one, at its indentation.
    pub fn insert_after(&mut self, statement: Node, statements: impl Into<Code>) -> &mut Self {
        let source = statement.source;
        // Without semicolons, a statement takes in the `;` that guards the next line.
        let text = statement.text().strip_suffix(';').filter(|text| text.trim_end_matches([' ', '\t']).ends_with('\n'));
        let own_end = text.map_or(statement.end(), |text| statement.start() + text.trim_end().len());
        let end = source.skip_trailing_comments(own_end);
        if source.ends_line(end) {
            return self.insert(end, code!["\n", statements].indented(statement.indent()));
        }
        let closes = source.style().semicolon.is_empty() && statement.next_sibling().is_some();
        self.insert(
            own_end,
            code![if statement.text().ends_with(';') { " " } else { "; " }, statements, if closes { ";" } else { "" }],
        )
    }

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

/// The offset after the comma that follows a list item.
fn comma_after(item: Node) -> Option<usize> {
    let next = item.source.skip_trivia(item.end());
    item.source.slice(next..item.source.text.len()).starts_with(',').then_some(next + 1)
}
