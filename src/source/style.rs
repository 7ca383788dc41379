//! How a file is written, so that new code can look the same.

use oxc_ast::AstType as Kind;

use super::Node;

/// How much of a file is looked at.
const SAMPLE: usize = 200;
/// How many places decide each question.
const VOTES: usize = 31;

#[derive(Clone, Debug)]
pub struct Style {
    pub quote: char,
    /// `;`, or nothing.
    pub semicolon: &'static str,
    /// One level.
    pub indent: String,
    pub newline: &'static str,
    /// What stands inside the braces of `{ a }`.
    pub brace_space: &'static str,
    /// `,` if the last item of a list that spans lines has one.
    pub trailing_comma: &'static str,
    /// The line length past which the file seems to wrap.
    pub width: usize,
}

impl Style {
    pub(super) fn of(root: Node) -> Self {
        use Kind::*;
        let mostly = |kinds: &[Kind], default: bool, vote: &dyn Fn(&str) -> Option<bool>| {
            let nodes = root.descendants().take(SAMPLE * 20);
            let nodes = nodes.filter(|node| kinds.contains(&node.kind()) && node.parent_of(JSXAttribute).is_none());
            let votes = nodes.filter_map(|node| vote(node.text())).take(VOTES);
            let lead: isize = votes.map(|yes| if yes { 1 } else { -1 }).sum();
            lead > 0 || lead == 0 && default
        };
        let has_double_quotes = mostly(&[StringLiteral], false, &|text| Some(text.starts_with('"')));
        let has_semicolons =
            mostly(&[ExpressionStatement, ImportDeclaration, ReturnStatement], true, &|text| Some(text.ends_with(';')));
        let has_brace_spaces = mostly(&[ObjectExpression, ObjectPattern, ImportDeclaration], true, &|text| {
            let inside = text.split_once('{')?.1;
            (!inside.starts_with(['}', '\r', '\n'])).then(|| inside.starts_with(' '))
        });
        let has_trailing_commas = mostly(&[ObjectExpression, ArrayExpression], true, &|text| {
            let items = text.get(..text.len() - 1)?;
            items.trim_end_matches([' ', '\t']).ends_with('\n').then(|| items.trim_end().ends_with(','))
        });
        let lines = || root.source.text.split_inclusive('\n').take(SAMPLE * 5);
        let has_crlf = lines().filter(|line| line.ends_with("\r\n")).count() * 2
            > lines().filter(|line| line.ends_with('\n')).count();
        // A long title or path cannot be wrapped, so it says nothing of the limit.
        let long_code = lines().filter(|line| line.len() > 80 && !line.contains(['\'', '"', '`', '/']));
        let longest = long_code.map(|line| line.trim_end().len()).max();
        Self {
            quote: if has_double_quotes { '"' } else { '\'' },
            semicolon: if has_semicolons { ";" } else { "" },
            indent: indent_unit(root),
            newline: if has_crlf { "\r\n" } else { "\n" },
            brace_space: if has_brace_spaces { " " } else { "" },
            trailing_comma: if has_trailing_commas { "," } else { "" },
            width: longest.unwrap_or(0).next_multiple_of(20).clamp(80, 120),
        }
    }

    /// A string literal with this value.
    pub fn string(&self, value: &str) -> String {
        quoted(value, self.quote)
    }

    /// A property's key, quoted only if it must be.
    pub fn key(&self, name: &str) -> String {
        if is_identifier(name) { name.into() } else { self.string(name) }
    }

    /// `{ items }`, on one line.
    pub fn braces(&self, items: &str) -> String {
        format!("{{{0}{items}{0}}}", self.brace_space)
    }
}

/// A string literal with this value, in these quotes.
pub fn quoted(value: &str, quote: char) -> String {
    let mut literal = String::from(quote);
    for character in value.chars() {
        match character {
            '\n' => literal.push_str("\\n"),
            '\r' => literal.push_str("\\r"),
            '\t' => literal.push_str("\\t"),
            '\\' => literal.push_str("\\\\"),
            _ if character == quote => literal.extend(['\\', character]),
            _ if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') => {
                literal.push_str(&format!("\\u{:04x}", character as u32));
            }
            _ => literal.push(character),
        }
    }
    literal.push(quote);
    literal
}

pub fn is_identifier(name: &str) -> bool {
    oxc_syntax::identifier::is_identifier_name(name)
}

/// The step from a block to its first item.
fn indent_unit(root: Node) -> String {
    let blocks = root.descendants();
    let mut blocks =
        blocks.filter(|node| matches!(node.kind(), Kind::FunctionBody | Kind::BlockStatement | Kind::ObjectExpression));
    let step = blocks.find_map(|block| {
        let item = block.first_child().filter(|item| root.source.starts_line(item.start()))?;
        item.indent().strip_prefix(block.indent()).filter(|step| !step.is_empty())
    });
    step.unwrap_or("  ").into()
}

/// `.name`, or `['name']` in these quotes.
pub fn member_access(name: &str, quote: char) -> String {
    if is_identifier(name) { format!(".{name}") } else { format!("[{}]", quoted(name, quote)) }
}
