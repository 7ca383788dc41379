//! The outline of the code around an anchor, such as `_(_,_,).then(_,)`, for a pattern that sees no more than that.
//!
//! It has no casts, comments or type arguments to stand in the pattern's way. And a project has few different
//! outlines, so tree-sitter parses each just once.

use std::sync::LazyLock;

use regex::Regex;

use crate::source::{Kind, Node, Span};

const PREFIXES: [&str; 3] = ["await ", "delete ", "typeof "];

/// Whether a pattern only calls `$API` or reads its members, with a different metavariable for each argument.
pub fn is_enough_for(pattern: &str) -> bool {
    static CHAIN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?-u)^(await |delete |typeof )?\$API(\.\$?\w+|\((\$+[A-Z0-9_]*(, )?)*\))*( = \$[A-Z0-9_]+)?$")
            .expect("the pattern is valid")
    });
    let names = pattern.split(|it: char| !it.is_alphanumeric() && !"$_".contains(it));
    let names: Vec<&str> = names.filter(|it| it.starts_with('$') && !["$_", "$$$"].contains(it)).collect();
    CHAIN.is_match(pattern) && names.iter().enumerate().all(|(index, name)| !names[..index].contains(name))
}

pub struct Outline<'a> {
    pub text: String,
    /// The nodes that its parts stand for, the anchor first.
    pub parts: Vec<(Span, Node<'a>)>,
}

impl<'a> Outline<'a> {
    /// `patterns` has one pattern to a line. Names that are not in it become `_`.
    pub fn around(anchor: Node<'a>, patterns: &str) -> Self {
        // Room for a prefix, so that the offsets hold with or without one.
        const START: usize = 7;
        let mut outline = Self { text: " ".repeat(START), parts: Vec::new() };
        let mut top = outline.add("_", anchor);
        for _ in 0..patterns.lines().map(|it| it.matches(['.', '(']).count()).max().unwrap_or(0) {
            if let Some((member, name)) = top.accessed() {
                outline.text.push('.');
                let is_named = patterns.split(|it: char| !it.is_alphanumeric() && it != '_').any(|word| word == name);
                outline
                    .add(if is_named && !name.is_empty() { name } else { "_" }, member.last_child().unwrap_or(member));
                top = member;
            } else if let Some(call) = top.call() {
                outline.text.push('(');
                for argument in call.arguments() {
                    outline.add("_", argument);
                    outline.text.push(',');
                }
                outline.text.push(')');
                top = call;
            } else {
                break;
            }
            outline.parts.push((Span::new(START, outline.text.len()), top));
        }
        let operation =
            top.outer().parent().filter(|it| matches!(it.kind(), Kind::AwaitExpression | Kind::UnaryExpression));
        let prefix = |it: Node| PREFIXES.into_iter().find(|word| it.text().starts_with(word.trim_end()));
        if let Some((operation, prefix)) = operation.and_then(|it| Some((it, prefix(it)?))) {
            outline.text.replace_range(START - prefix.len()..START, prefix);
            outline.parts.push((Span::new(START - prefix.len(), outline.text.len()), operation));
        } else if let Some(assignment) = top.assignment().filter(|it| it.operator() == Some("=")) {
            outline.text.push('=');
            outline.add("_", assignment.value().unwrap_or(assignment));
            outline.parts.push((Span::new(START, outline.text.len()), assignment));
        }
        outline
    }

    fn add(&mut self, text: &str, node: Node<'a>) -> Node<'a> {
        self.text.push_str(text);
        self.parts.push((Span::new(self.text.len() - text.len(), self.text.len()), node));
        node
    }

    /// The code that a span of the outline stands for.
    pub fn in_file(&self, span: Span) -> Option<Span> {
        let mut inside = self.parts.iter().filter(|(part, _)| span.contains(*part)).map(|(_, node)| node.span());
        let first = inside.next()?;
        Some(inside.fold(first, |all, next| Span::new(all.start.min(next.start), all.end.max(next.end))))
    }
}
