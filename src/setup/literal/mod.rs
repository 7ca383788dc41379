//! Edits JSON, or an object literal in a script, and leaves every other byte as it is.

use std::cell::OnceCell;
use std::ops::Range;

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, ObjectPropertyKind};
use oxc_span::{GetSpan, Span};

use super::js::Js;
use super::style::CodeStyle;
use crate::paths;
use crate::project::Package;
use crate::project::config::Place;
use crate::project::config::syntax::parse_literal;
use crate::source::encoding;

/// An edit that does not fit the text, or after which it would not parse, is not made and returns `false`.
pub struct Literal {
    text: String,
    /// How much of the text comes before the literal, and how much after it.
    margins: (usize, usize),
    /// Of the text as it now stands.
    root: OnceCell<Option<Node>>,
    pub style: CodeStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Object,
    List,
    Other,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub shape: Shape,
    /// `None` for an item of a list, a spread and a computed key.
    pub key: Option<String>,
    /// With its key.
    pub whole: Range<usize>,
    pub value: Range<usize>,
    /// What a string says.
    pub text: Option<String>,
    pub members: Vec<Node>,
}

impl Node {
    fn of(expression: &Expression, base: usize) -> Self {
        let range = |span: Span| base + span.start as usize..base + span.end as usize;
        let other = |span: Span| Self {
            shape: Shape::Other,
            key: None,
            whole: range(span),
            value: range(span),
            text: None,
            members: Vec::new(),
        };
        let plain = other(expression.span());
        match expression.get_inner_expression() {
            Expression::StringLiteral(literal) => Self { text: Some(literal.value.to_string()), ..plain },
            Expression::ArrayExpression(list) => {
                let item = |item: &oxc_ast::ast::ArrayExpressionElement| {
                    item.as_expression().map_or_else(|| other(item.span()), |item| Self::of(item, base))
                };
                Self {
                    shape: Shape::List,
                    value: range(list.span),
                    members: list.elements.iter().map(item).collect(),
                    ..plain
                }
            }
            Expression::ObjectExpression(object) => {
                let member = |member: &ObjectPropertyKind| match member {
                    ObjectPropertyKind::ObjectProperty(property) => Self {
                        key: property.key.static_name().map(String::from),
                        whole: range(property.span),
                        ..Self::of(&property.value, base)
                    },
                    ObjectPropertyKind::SpreadProperty(spread) => other(spread.span),
                };
                Self {
                    shape: Shape::Object,
                    value: range(object.span),
                    members: object.properties.iter().map(member).collect(),
                    ..plain
                }
            }
            _ => plain,
        }
    }

    /// Of two members with one key, the last counts.
    fn position(&self, key: &str) -> Option<usize> {
        match self.shape {
            Shape::List => key.parse().ok().filter(|index| *index < self.members.len()),
            _ => self.members.iter().rposition(|member| member.key.as_deref() == Some(key)),
        }
    }
}

impl Literal {
    pub fn json(text: String) -> Self {
        Self { style: CodeStyle::of_json(&text), text, margins: (0, 0), root: OnceCell::new() }
    }

    /// The literal at a place in a script or in a JSON file.
    pub fn at(place: &Place) -> Self {
        let text = place.document.text.clone();
        let style = if paths::is_script(place.path()) { CodeStyle::of_code(&text) } else { CodeStyle::of_json(&text) };
        Self { margins: (place.range.start, text.len() - place.range.end), text, style, root: OnceCell::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// An item of a list goes by its index.
    pub fn node(&self, path: &[&str]) -> Option<Node> {
        path.iter().try_fold(self.root()?, |node, key| node.members.get(node.position(key)?)).cloned()
    }

    fn root(&self) -> Option<&Node> {
        let parse = || {
            let source = self.text.get(self.margins.0..self.text.len().checked_sub(self.margins.1)?)?;
            Some(Node::of(&parse_literal(&Allocator::default(), source).ok()?, self.margins.0))
        };
        self.root.get_or_init(parse).as_ref()
    }

    /// Adds the objects on the way that are missing. A new key goes last.
    pub fn set(&mut self, path: &[&str], value: &Js) -> bool {
        self.set_at(path, value, |parent, _| parent.members.len())
    }

    /// A new key goes before the first that is greater, as package managers have it.
    pub fn set_sorted(&mut self, path: &[&str], value: &Js) -> bool {
        self.set_at(path, value, |parent, key| {
            let greater = parent.members.iter().position(|member| member.key.as_deref() > Some(key));
            greater.unwrap_or(parent.members.len())
        })
    }

    fn set_at(&mut self, path: &[&str], value: &Js, index: fn(&Node, &str) -> usize) -> bool {
        let Some((key, way)) = path.split_last() else { return false };
        match (self.node(path), self.node(way)) {
            (Some(old), _) => {
                let is_shorthand = old.key.is_some() && old.whole == old.value;
                let label = if is_shorthand { format!("{key}: ") } else { String::new() };
                let indent = self.indent_at(old.whole.start);
                let new = value.print(&self.style, &indent, old.value.start - self.line_start(old.value.start));
                self.splice(vec![(old.value, label + &new)])
            }
            (None, Some(parent)) => {
                parent.shape == Shape::Object && self.add(&parent, index(&parent, key), Some(key), value)
            }
            (None, None) => self.set(way, &Js::object([(*key, value.clone())])),
        }
    }

    /// Puts an item into a list, at its end if `index` is past that.
    pub fn insert(&mut self, path: &[&str], index: usize, item: &Js) -> bool {
        match self.node(path) {
            Some(list) => list.shape == Shape::List && self.add(&list, index.min(list.members.len()), None, item),
            None => self.set(path, &Js::List(vec![item.clone()])),
        }
    }

    fn add(&mut self, parent: &Node, index: usize, key: Option<&str>, value: &Js) -> bool {
        let label = key.map_or(String::new(), |key| format!("{}: ", self.style.key(key)));
        let inside = parent.value.start + 1;
        let Some(first) = parent.members.first() else {
            let outer = self.indent_at(parent.whole.start);
            let filled = key.map_or_else(|| Js::List(vec![value.clone()]), |key| Js::object([(key, value.clone())]));
            let is_open = key.is_some() && self.text.trim().contains('\n');
            let new = if is_open {
                filled.print_open(&self.style, &outer)
            } else {
                filled.print(&self.style, &outer, outer.len())
            };
            let has_comment = !self.text[inside..parent.value.end - 1].trim().is_empty();
            let edit = if has_comment {
                (inside..inside, new[1..new.len() - 1].trim_end().into())
            } else {
                (parent.value.clone(), new)
            };
            return self.splice(vec![edit]);
        };
        let before = index.checked_sub(1).map(|index| &parent.members[index]);
        let comma = before.and_then(|before| self.comma_after(before.whole.end));
        let after = comma.map(|comma| comma + 1).or(before.map(|before| before.whole.end)).unwrap_or(inside);
        let (start, new) = if self.text[inside..first.whole.start].contains('\n') {
            let indent = self.indent_at(first.whole.start);
            let new = match value {
                Js::Object(_) if key.is_some() => value.print_open(&self.style, &indent),
                _ => value.print(&self.style, &indent, indent.len() + label.len()),
            };
            (self.after_comment(after), format!("\n{indent}{label}{new}"))
        } else if before.is_none() {
            return self.splice(vec![(
                first.whole.start..first.whole.start,
                format!("{label}{}, ", value.on_one_line(&self.style)),
            )]);
        } else {
            (after, format!(" {label}{}", value.on_one_line(&self.style)))
        };
        match (before, comma) {
            (Some(before), None) => {
                self.splice(vec![(before.whole.end..before.whole.end, ",".into()), (start..start, new)])
            }
            _ => self.splice(vec![(start..start, new + ",")]),
        }
    }

    pub fn remove(&mut self, path: &[&str]) -> bool {
        let Some((key, way)) = path.split_last() else { return false };
        let Some((parent, index)) = self.node(way).and_then(|parent| parent.position(key).map(|index| (parent, index)))
        else {
            return false;
        };
        let member = &parent.members[index].whole;
        let own_comma = self.comma_after(member.end);
        let earlier = index.checked_sub(1).and_then(|index| self.comma_after(parent.members[index].whole.end));
        let comma = own_comma.or(earlier);
        let end = own_comma
            .filter(|comma| self.text[member.end..*comma].trim().is_empty())
            .map_or(member.end, |comma| comma + 1);
        let (head, tail) = (&self.text[..member.start], &self.text[end..]);
        let rest_of_line = tail.trim_start_matches([' ', '\t']);
        let is_only = head.trim_end().len() == parent.value.start + 1
            && self.text.len() - tail.trim_start().len() == parent.value.end - 1;
        let starts_line = head[self.line_start(member.start)..].trim().is_empty();
        let range = if is_only {
            parent.value.start + 1..parent.value.end - 1
        } else if starts_line && rest_of_line.starts_with(['\r', '\n']) {
            self.line_start(member.start)..end + tail.find('\n').map_or(0, |newline| newline + 1)
        } else if own_comma.is_some() || starts_line {
            member.start..self.text.len() - rest_of_line.len()
        } else {
            head.trim_end_matches([' ', '\t']).len()..end
        };
        let comma = comma.filter(|comma| !range.contains(comma)).map(|comma| (comma..comma + 1, String::new()));
        let mut edits: Vec<_> = comma.into_iter().chain([(range, String::new())]).collect();
        edits.sort_by_key(|(range, _)| range.start);
        self.splice(edits)
    }

    pub fn rename(&mut self, path: &[&str], key: &str) -> bool {
        let Some(node) = self.node(path).filter(|node| node.whole != node.value) else { return false };
        self.splice(vec![(node.whole.start..node.value.start, format!("{}: ", self.style.key(key)))])
    }

    /// Removes the items of a list that `unwanted` picks.
    pub fn remove_items(&mut self, path: &[&str], unwanted: impl Fn(&Node) -> bool) {
        let members = self.node(path).map(|list| list.members).unwrap_or_default();
        for (index, _) in members.iter().enumerate().rev().filter(|(_, member)| unwanted(member)) {
            self.remove(&[path, &[&index.to_string()]].concat());
        }
    }

    /// `edits` are in order.
    fn splice(&mut self, edits: Vec<(Range<usize>, String)>) -> bool {
        let before = (self.text.clone(), std::mem::take(&mut self.root));
        for (range, new) in edits.into_iter().rev() {
            self.text.replace_range(range, &self.style.with_line_ends(&new));
        }
        let parses = self.root().is_some();
        if !parses {
            (self.text, self.root) = before;
        }
        parses
    }

    fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |end| end + 1)
    }

    fn indent_at(&self, offset: usize) -> String {
        self.text[self.line_start(offset)..offset].chars().take_while(|letter| matches!(letter, ' ' | '\t')).collect()
    }

    /// Past a `//` comment that ends the line at `offset`.
    fn after_comment(&self, offset: usize) -> usize {
        let line = self.text[offset..].lines().next().unwrap_or_default();
        if line.trim_start().starts_with("//") { offset + line.len() } else { offset }
    }

    fn comma_after(&self, offset: usize) -> Option<usize> {
        let mut rest = self.text[offset..].trim_start();
        while let Some(end) =
            [("//", "\n"), ("/*", "*/")].iter().find_map(|(start, end)| rest.starts_with(start).then_some(end))
        {
            rest = rest[2..].split_once(end)?.1.trim_start();
        }
        rest.starts_with(',').then(|| self.text.len() - rest.len())
    }
}

/// Where a script stands in `package.json`, as that was read.
pub fn place_of_script(package: &Package, name: &str) -> Place {
    let file = package.manifest_path();
    let manifest = Literal::json(encoding::text_of(&file));
    let range = manifest.node(&["scripts", name]).map(|node| node.whole).unwrap_or_default();
    Place::start_of(&file, manifest.into_text()).with_range(range)
}

#[cfg(test)]
mod tests;
