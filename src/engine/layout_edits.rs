//! Adds and removes statements and the items of lists, and keeps the file's layout.

use super::{Code, Fix, code};
use crate::source::{Kind, Node, Source, Span};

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
        let removals = self.edits.extract_if(.., |edit| edit.code.is_empty() && is_lines(edit.span));
        let mut spans: Vec<Span> = removals.map(|edit| edit.span).collect();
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
}

/// The offset after the comma that follows a list item.
fn comma_after(item: Node) -> Option<usize> {
    let next = item.source.skip_trivia(item.end());
    item.source.slice(next..item.source.text.len()).starts_with(',').then_some(next + 1)
}
