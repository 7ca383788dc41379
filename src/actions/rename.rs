//! Gives a name another spelling, where a shorthand or an import would lose its meaning by it.

use crate::engine::Fix;
use crate::source::{Binding, Flag, Kind, Node};

/// Puts `code` in the place of an identifier. A key or an export that it also spells stays.
pub fn replace_reference(fix: &mut Fix, identifier: Node, code: &str) {
    let old = identifier.text();
    let item = identifier.parent_of(Kind::AssignmentPattern).filter(|it| it.start() == identifier.start());
    let Some(parent) = item.unwrap_or(identifier).parent().filter(|_| old != code) else { return };
    let spells_both = parent.start() == identifier.start()
        || parent.is(Kind::ImportSpecifier) && parent.first_child().is_some_and(|it| it.span() == identifier.span());
    let new = match parent.kind() {
        Kind::ImportSpecifier if spells_both => format!("{old} as {code}"),
        Kind::ExportSpecifier if parent.span() == identifier.span() => format!("{code} as {old}"),
        Kind::AssignmentTargetPropertyIdentifier if spells_both => format!("{old}: {code}"),
        _ if parent.has(Flag::Shorthand) && spells_both => format!("{old}: {code}"),
        _ => code.into(),
    };
    fix.replace(identifier, new);
}

pub fn rename_binding(fix: &mut Fix, binding: Binding, name: &str) {
    for identifier in std::iter::once(binding.identifier).chain(binding.references()) {
        replace_reference(fix, identifier, name);
    }
}
