//! Of a manual mock's `module.exports`, Vitest makes named exports of the enumerable keys alone.

use std::collections::BTreeSet;

use crate::analysis::modules::{Shape, loaded};
use crate::engine::{Context, Fix, code};
use crate::source::{Kind, LoadKind, Node};

/// The result holds under Node too, which may load the same file for a `require()`.
pub fn list_hidden_exports<'a>(cx: &Context<'a>, module: Node<'a>) -> Option<Fix> {
    let assignment = module.accessed().filter(|(_, name)| *name == "exports")?.0.assignment()?;
    let (value, statement) = (assignment.value()?, assignment.as_block_statement()?);
    let is_made = matches!(value.resolved().kind(), Kind::NewExpression | Kind::Class);
    let shape = Some(Shape::of(cx, value)).filter(|it| it.is_proxy || it.is_live && is_made)?;
    let (graph, own, style) = (cx.file.graph, cx.file.module, cx.style());
    let loaded = loaded(cx);
    let imports = loaded.edges(graph).filter(|(_, load, it)| {
        load.kind != LoadKind::Require && (*it == own || graph.manual_mock(&load.specifier, *it) == Some(own))
    });
    let names = imports.flat_map(|(_, load, _)| &load.uses).filter_map(|it| it.export());
    let names: BTreeSet<&str> = names.filter(|it| *it != "default" && (!shape.is_bare || shape.has(it))).collect();
    names.first()?;
    let list: Vec<String> = names.iter().map(|it| style.string(it)).collect();
    let (mut fix, end) = (Fix::new(), style.semicolon);
    let name = value.name().map_or_else(|| cx.free_name("mocked"), String::from);
    if value.name().is_none() {
        fix.replace(statement, code!["const ", &name, " = ", value, end, "\nmodule.exports = ", &name, end]);
    }
    let read = if cx.source.is_typescript() { format!("Reflect.get({name}, key)") } else { format!("{name}[key]") };
    let copy = format!("for (const key of [{}]) module.exports[key] = {read}{end}", list.join(", "));
    fix.insert_after(statement, code!["\n// Vitest exports by name only the keys that it can list.\n", copy]).done()
}
