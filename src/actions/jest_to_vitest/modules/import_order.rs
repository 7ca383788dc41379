//! ts-jest runs statements and imports in the order written. Vitest, like the standard, runs all imports first.

use super::additions::namespace_name;
use super::awaited::note_top_level_await;
use super::hoisting::{Hoisting, first_load, renders};
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::actions::rename::replace_reference;
use crate::analysis::modules::{
    ModuleCall, Part, captures, changes, is_effect, loads_before_mock, may_notice, needs_what_is_above,
    saves_what_is_replaced,
};
use crate::engine::{Code, Context, Fix, code};
use crate::project::Compiler;
use crate::source::{Binding, Flag, Kind, Node, Span, member_access};

pub fn keep_import_order(cx: &Context, root: Node) -> Option<Fix> {
    if cx.compiler() != Compiler::TsJest || cx.file.suite.native_esm {
        return None;
    }
    let last_import = root.children().filter(|it| may_notice(cx, *it)).last()?;
    let above = || root.children().take_while(|it| *it != last_import);
    let effects: Vec<Node> = above().filter(|it| is_effect(cx, *it)).collect();
    let mut fix = Fix::new();
    let mut read: Vec<Binding> =
        effects.iter().flat_map(|it| captures(*it)).filter(|it| it.is_eager).map(|it| it.binding).collect();
    read.extend(above().filter(|it| saves_what_is_replaced(*it, &effects)).flat_map(Node::declared_bindings));
    let hoisting = Hoisting::of(read.clone());
    // A factory may read a constant that is made from an import, and then nothing can be hoisted.
    for mock in ModuleCall::all(cx, &["jest.mock"]).iter().filter(|it| it.is_top_level()) {
        let captured = mock.factory().and_then(Node::body).into_iter().flat_map(captures);
        let eager = captured.filter(|it| it.is_eager && it.binding.imported().is_none());
        let early: Vec<Binding> =
            eager.map(|it| it.binding).filter(|it| it.identifier.start() < last_import.start()).collect();
        if !early.is_empty() && first_load(cx, mock.module).is_some() {
            read.extend(early);
        }
    }
    let can_run_first =
        |code: &Node| !renders(*code) && !needs_what_is_above(cx, *code) && !loads_before_mock(cx, *code);
    let is_possible = |all: Hoisting| effects.iter().chain(all.declarations()).all(can_run_first);
    if let Some(hoisting) = hoisting.filter(|_| Hoisting::of(read.clone()).is_some_and(is_possible)) {
        hoisting.apply(cx, &mut fix);
        hoist_effects(cx, &mut fix, &effects);
        return fix.done();
    }
    let variables = read.iter().filter(|it| it.imported().is_none() || it.declarator().is_some());
    let declarations = variables.filter_map(|it| it.identifier.top_statement()).filter(|it| !it.is(Kind::Function));
    let first = effects.iter().copied().chain(declarations).map(Node::start).min()?;
    for import in root.children().filter(|it| it.start() > first && may_notice(cx, *it)) {
        let statements = awaited_import(cx, &mut fix, import)?;
        fix.replace(import, statements);
        note_top_level_await(cx, &mut fix, import);
    }
    fix.done()
}

/// Statements that follow each other share one call.
fn hoist_effects(cx: &Context, fix: &mut Fix, effects: &[Node]) {
    let mut plain: Vec<Node> = Vec::new();
    for &effect in effects {
        match effect.value().and_then(Node::callee).filter(|it| cx.api(*it) == Some("jest.doMock")) {
            Some(member) => _ = fix.rename(member, "mock"),
            None if effect.is(Kind::VariableDeclaration) => {
                Hoisting::of(effect.declared_bindings()).into_iter().for_each(|hoisting| hoisting.apply(cx, fix));
            }
            None => plain.push(effect),
        }
    }
    for run in plain.chunk_by(|above, below| above.next_sibling() == Some(*below)) {
        let (style, vi) = (cx.style(), vi(cx, fix));
        let span = Span::new(run[0].start(), run[run.len() - 1].with_comments().end);
        let body = code!["\n", span].indented(&style.indent);
        fix.replace(span, code![vi, ".hoisted(() => {", body, "\n})", style.semicolon]);
    }
}

/// `const { a } = await import('a')`, with an `import type` for the names that types use.
fn awaited_import(cx: &Context, fix: &mut Fix, import: Node) -> Option<Code> {
    let (style, path) = (cx.style(), import.as_load()?.path);
    let (mut values, mut types, mut lines) = (Vec::new(), Vec::new(), Vec::new());
    let load = || code!["await import(", path.text(), ")", style.semicolon];
    let specifier = import.as_load()?.specifier()?;
    let (module, changes) = (cx.resolve(&specifier), changes(cx));
    // A constant would not follow an export that the test or the module replaces.
    let is_replaced = |export: &str| {
        changes.iter().any(|it| it.module == module && it.part == Part::Whole && it.key.as_deref() == Some(export))
            || cx.file.graph.facts(module).changing_exports.contains(export)
    };
    let mut namespace = None;
    for name in import.declared_bindings() {
        let (export, local) = (name.imported()?.name, name.name());
        let is_value = name.value_references().next().is_some();
        let is_type = name.references().any(|it| it.has(Flag::TypeOnly) && it.parent_of(Kind::TSTypeQuery).is_none());
        match export {
            None if is_value => lines.push(code!["const ", local, " = ", load()]),
            None => lines.push(code!["import type * as ", local, " from ", path.text(), style.semicolon]),
            Some(export) if is_value && name.references().all(|it| !it.has(Flag::TypeOnly)) && is_replaced(&export) => {
                let whole = namespace.get_or_insert_with(|| namespace_name(cx, &specifier, import));
                let member = format!("{whole}{}", member_access(&export, style.quote));
                name.references().for_each(|it| replace_reference(fix, it, &member));
            }
            Some(export) if is_value => {
                values.push(if export == local { local.into() } else { format!("{}: {local}", style.key(&export)) });
                let alias = format!("type {local} = import({}).{export}", path.text());
                lines.extend(is_type.then(|| code![alias, style.semicolon]));
            }
            Some(export) => types.push(if export == local { local.into() } else { format!("{export} as {local}") }),
        }
    }
    lines.extend(namespace.map(|name| code!["const ", name, " = ", load()]));
    if !values.is_empty() {
        lines.insert(0, code!["const ", style.braces(&values.join(", ")), " = ", load()]);
    }
    if !types.is_empty() {
        lines.insert(0, code!["import type ", style.braces(&types.join(", ")), " from ", path.text(), style.semicolon]);
    }
    Some(if lines.is_empty() { load() } else { Code::join(lines, "\n") })
}
