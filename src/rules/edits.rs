//! A rule's `edits`, each on a metavariable.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::found::last_name;
use super::template::Writer;
use crate::actions::replace_reference;
use crate::engine::{Capture, Fix, code};
use crate::libraries::package_name;
use crate::source::{Kind, Node, Span};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Edit {
    Rename(BTreeMap<String, Template>),
    Replace(BTreeMap<String, Template>),
    Append(BTreeMap<String, Template>),
    Remove(String),
    InsertBefore(String),
    InsertAtTop(String),
    SwapPackage(String),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a template, or a table of them by name")]
pub enum Template {
    One(String),
    /// By the name of what `on` found. `*` stands for any other.
    ByName(BTreeMap<String, String>),
}

impl Edit {
    pub fn adds_statement(&self) -> bool {
        matches!(self, Self::InsertBefore(_) | Self::InsertAtTop(_))
    }

    /// Its metavariables and its templates.
    pub fn texts(&self) -> Vec<&String> {
        let (Self::Rename(all) | Self::Replace(all) | Self::Append(all)) = self else {
            let (Self::Remove(it) | Self::InsertBefore(it) | Self::InsertAtTop(it) | Self::SwapPackage(it)) = self
            else {
                return Vec::new();
            };
            return vec![it];
        };
        let templates = all.values().flat_map(|template| match template {
            Template::One(text) => vec![text],
            Template::ByName(table) => table.values().collect(),
        });
        all.keys().chain(templates).collect()
    }

    /// `None` if it cannot be made here, for a metavariable, an entry of a table or a twin that is missing.
    pub fn make(&self, writer: &Writer, fix: &mut Fix) -> Option<()> {
        let (cx, found) = (writer.cx, writer.found);
        match self {
            Self::Rename(all) | Self::Replace(all) | Self::Append(all) => {
                for (name, template) in all {
                    let node = found.node(cx, name)?;
                    let template = match template {
                        Template::One(text) => text,
                        Template::ByName(table) => table.get(last_name(cx, found.anchor)).or(table.get("*"))?,
                    };
                    match self {
                        Self::Rename(_) => _ = fix.rename(node.inner(), template),
                        Self::Replace(_) => replace(writer, fix, node.span(), template),
                        _ => {
                            let is_list = matches!(
                                node.kind(),
                                Kind::CallExpression | Kind::ObjectExpression | Kind::ArrayExpression
                            );
                            let item = writer.code(fix, template, None);
                            fix.append_items(is_list.then_some(node)?, vec![item]);
                        }
                    }
                }
            }
            Self::Remove(name) => match found.get(cx, name)? {
                Capture::Many(items) => {
                    let first = cx.source.node_at(Span::new(items.start, items.start + 1));
                    let first = first.ancestors().take_while(|it| items.contains(*it)).last().unwrap_or(first);
                    let previous =
                        first.previous_sibling().filter(|it| first.passed_to().is_none() || it.passed_to().is_some());
                    fix.remove(previous.map_or(items.start, Node::end)..items.end);
                }
                one => remove(fix, one.node(cx.source)?),
            },
            Self::InsertBefore(template) | Self::InsertAtTop(template) => {
                let is_near = matches!(self, Self::InsertBefore(_));
                let statement = if is_near { found.anchor.statement() } else { found.anchor.top_statement() };
                let code = writer.code(fix, template, None);
                fix.insert_before(statement?, code);
            }
            Self::SwapPackage(name) => swap_package(writer, fix, found.node(cx, name)?)?,
        }
        Some(())
    }
}

/// Brackets around the whole template are written only where its place needs them.
pub fn replace(writer: &Writer, fix: &mut Fix, span: Span, template: &str) {
    let source = writer.cx.source;
    let node = Some(source.node_at(span)).filter(|node| writer.is_styled && node.span() == span);
    let bare = unbracketed(template).filter(|_| node.is_some_and(|node| !node.is_operand_of_parent()));
    let code = writer.code(fix, bare.unwrap_or(template), Some(source.indent_at(span.start)));
    match node {
        Some(name) if name.is(Kind::IdentifierReference) && code.copies().next().is_none() => {
            replace_reference(fix, name, &code.new_text())
        }
        Some(node) if code.starts_with('(') && node.needs_leading_semicolon() => {
            _ = fix.replace(span, code![";", code])
        }
        _ => _ = fix.replace(span, code),
    }
}

fn unbracketed(template: &str) -> Option<&str> {
    let inside = template.strip_prefix('(')?.strip_suffix(')')?;
    let step = |depth: usize, letter| {
        if letter == ')' { depth.checked_sub(1) } else { Some(depth + usize::from(letter == '(')) }
    };
    inside.chars().try_fold(0, step).map(|_| inside)
}

fn remove(fix: &mut Fix, node: Node) {
    let statement = node.as_statement().or(node.statement().filter(|it| *it == node));
    let is_in_list = |it: Node| matches!(it.kind(), Kind::ObjectExpression | Kind::ArrayExpression);
    match statement {
        Some(statement) => fix.remove_statement(statement),
        None if node.passed_to().is_some() || node.parent().is_some_and(is_in_list) => fix.remove_item(node),
        None => fix.remove(node),
    };
}

fn swap_package<'a>(writer: &Writer<'_, 'a>, fix: &mut Fix, module: Node<'a>) -> Option<()> {
    let (cx, specifier) = (writer.cx, module.string()?);
    // `mockmod fix` keeps the runner and leaves `package.json` alone, so the twin would not be installed.
    if cx.file.target == cx.file.suite.runner {
        return None;
    }
    let name = package_name(&specifier);
    let twin = cx.file.libraries.twin(&specifier, cx.file.target, || cx.declared_version(name))?;
    // A package's entry for another runner is an ES module.
    if package_name(twin) == name && twin != name && module.parent_of(Kind::ImportDeclaration).is_none() {
        return None;
    }
    fix.needs.extend(cx.file.libraries.swap(name, Some(twin)));
    fix.replace(module, cx.style().string(twin));
    Some(())
}
