//! The runner's API under other names, where no rule would know it.

use super::globals::works_unseen;
use crate::actions::rename::replace_reference;
use crate::analysis::titles::{Value, possible_values};
use crate::analysis::{parameter_at, with_definition};
use crate::engine::{Context, Fix, manual};
use crate::source::{Binding, Flag, Kind, Node};

/// Writes `jest.fn` for each use of the `fn` in `const { fn } = jest`, and likewise for other aliases.
pub fn spell_out(cx: &Context, value: Node) -> Option<Fix> {
    let (path, holder) = (cx.api(value)?, value.parent()?);
    let (statement, target) = match holder.kind() {
        Kind::TSImportEqualsDeclaration => (holder, holder.first_child()?),
        Kind::VariableDeclarator if holder.value() == Some(value) && path != "expect" || is_taken_apart(holder) => {
            (holder.parent().filter(|it| it.children().count() == 1)?, holder.first_child()?)
        }
        _ => return None,
    };
    let aliases: Vec<(Binding, String)> = match target.binding() {
        Some(alias) => vec![(alias, value.text().into())],
        None => {
            let member = |it: Node<'_>| Some((it.value()?.binding()?.identifier.id, it.key()?.to_string()));
            let members = target.of(Kind::ObjectPattern)?.children().map(member).collect::<Option<Vec<_>>>()?;
            let spelled = |(id, key)| Some((cx.source.node(id).binding()?, format!("{}.{key}", value.text())));
            members.into_iter().map(spelled).collect::<Option<_>>()?
        }
    };
    let references = || aliases.iter().flat_map(|(alias, _)| alias.references());
    let is_pinned = |it: Node| it.has(Flag::Written) || it.parent_of(Kind::ExportSpecifier).is_some();
    let matters = statement == holder || !path.contains('.') || references().any(|it| it.call().is_some());
    if !matters || !statement.parent()?.is_block() || references().any(is_pinned) {
        return None;
    }
    let mut fix = Fix::new();
    for (alias, spelled) in &aliases {
        // Jest hoists no call that is made under another name.
        let spelled = match spelled.rsplit_once('.') {
            Some((jest, "mock")) => format!("{jest}.doMock"),
            Some((jest, "unmock")) => format!("{jest}.dontMock"),
            _ => spelled.clone(),
        };
        alias.references().for_each(|reference| replace_reference(&mut fix, reference, &spelled));
    }
    fix.remove_statement(statement).done()
}

fn is_taken_apart(declarator: Node) -> bool {
    declarator.first_child().is_some_and(|it| it.is(Kind::ObjectPattern))
}

/// For `jest` as a whole, or a member that is not called where it stands. It becomes `vi`, and nothing more.
pub fn report_escaped<'a>(cx: &Context<'a>, value: Node<'a>) -> Option<Fix> {
    if value.accessed().is_some() || value.call().is_some() || value.is_probed() || value.has(Flag::TypeOnly) {
        return None;
    }
    let names = match cx.api(value)?.split_once('.') {
        // Any other that `vi` lacks is reported as such.
        Some((_, name @ ("mock" | "unmock" | "doMock"))) => vec![name.to_string()],
        Some(_) => return None,
        None => members_read(cx, value),
    };
    let name = names.into_iter().find(|name| !works_unseen(cx, name))?;
    let message = format!("`jest.{name}` is used under another name, where it cannot be rewritten for Vitest");
    let help = format!("Call `jest.{name}` itself where it is needed, and run mockmod again.");
    manual(value, message, help)
}

/// The members of a value that are read: by a computed name, through a variable, or in a function that gets it.
fn members_read<'a>(cx: &Context<'a>, value: Node<'a>) -> Vec<String> {
    let Some(holder) = value.outer().parent() else { return Vec::new() };
    match (holder.kind(), value.passed_to()) {
        (Kind::ComputedMemberExpression, _) => {
            let keys = holder.last_child().map(|key| possible_values(cx, key)).unwrap_or_default();
            keys.iter().filter_map(Value::text).collect()
        }
        (Kind::VariableDeclarator, _) => holder.first_child().map(read_through).unwrap_or_default(),
        (_, Some((call, place))) => {
            let read = |callee| {
                with_definition(cx, callee, |_, function| {
                    let pattern = || function.parameters().nth(place)?.first_child();
                    parameter_at(function, place).map(|it| it.identifier).or_else(pattern).map(read_through)
                })
            };
            call.callee().and_then(read).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

fn read_through(target: Node) -> Vec<String> {
    match target.binding() {
        Some(name) => name.value_references().filter_map(Node::accessed).map(|(_, key)| key.into()).collect(),
        None => target.children().filter_map(Node::key).map(String::from).collect(),
    }
}
