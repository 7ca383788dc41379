//! Each `jest.*` type as Vitest has it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use serde::Deserialize;

use super::mocked::convert_options;
use crate::actions::imports::remove_names;
use crate::actions::jest_to_vitest::vitest_names::{VITEST, vi};
use crate::actions::rename::replace_reference;
use crate::embedded::table;
use crate::engine::{Code, Context, Fix, code};
use crate::source::{Kind, Node, Span};

static TYPES: LazyLock<Types> = table!("rules/frameworks/jest-to-vitest/types.yml");

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Types {
    twins: BTreeMap<String, Twin>,
    newer_twins: BTreeMap<String, Twin>,
    without_twin: BTreeSet<String>,
}

/// What becomes of a type.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Twin {
    /// An export of `vitest`, with the same type arguments.
    Named(String),
    /// As `Named`, but `@types/jest` gives it a result and the arguments where Vitest takes a function.
    OfFunction(String),
    /// An export of `vitest` whose type arguments mean something else.
    Bare(String),
    /// The part of an export's type that its modifiers, such as `skip`, have too.
    Chainable(String),
    /// `MockInstance` of a function type, which is this text around the type argument.
    Accessor(String, String),
    /// A type of TypeScript's own.
    BuiltIn(String),
    /// An alias that the file gets, with the type that it stands for.
    Alias(String, String),
}

fn twin_of(name: &str, vitest: u32) -> Option<&'static Twin> {
    TYPES.newer_twins.get(name).filter(|_| vitest >= 5).or(TYPES.twins.get(name))
}

/// The export of `vitest` that can take a type's place with no other change.
pub fn plain_export(name: &str, has_arguments: bool, vitest: u32) -> Option<&'static str> {
    match twin_of(name, vitest)? {
        Twin::Named(export) => Some(export),
        Twin::OfFunction(export) | Twin::Bare(export) if !has_arguments => Some(export),
        _ => None,
    }
}

pub fn convert_type<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (jest, name) = member.member()?;
    let is_type = member.is(Kind::TSQualifiedName) && member.parent_of(Kind::TSTypeQuery).is_none()
        || name.starts_with(char::is_uppercase);
    let mut fix = Fix::new();
    if is_type && write_twin(cx, &mut fix, member, name, jest.binding().is_some()).is_none() {
        // A package that declares a type in the global namespace goes on doing so.
        if jest.binding().is_none()
            && !TYPES.without_twin.contains(name)
            && twin_of(name, cx.file.target_version).is_none()
        {
            return Fix::new().keep(member).done();
        }
        let help = "Write the type out, or take it from a function, as in `Parameters<typeof vi.useFakeTimers>[0]`.";
        return Fix::new().manual(member, format!("Vitest has no type like `jest.{name}`"), help).keep(member).done();
    }
    fix.done()
}

/// `takes_function` says that the type is one of Jest's own, whose argument is a function type already.
fn write_twin<'a>(cx: &Context<'a>, fix: &mut Fix, written: Node<'a>, name: &str, takes_function: bool) -> Option<()> {
    let whole = written.parent().filter(|it| it.first_child() == Some(written) && it.type_arguments().is_some());
    let (arguments, whole) = (whole.and_then(Node::type_arguments), whole.unwrap_or(written));
    let twin = twin_of(name, cx.file.target_version)?;
    let local = match twin {
        Twin::Named(name) | Twin::OfFunction(name) | Twin::Bare(name) => fix.import_type(cx, VITEST, name),
        Twin::Chainable(name) => format!("{}[{}]", fix.import_type(cx, VITEST, name), cx.style().string("skip")),
        Twin::Accessor(..) => fix.import_type(cx, VITEST, "MockInstance"),
        Twin::BuiltIn(text) if text.contains("=>") && !text.starts_with('{') && binds_tightly(written) => {
            format!("({text})")
        }
        Twin::BuiltIn(text) => text.into(),
        Twin::Alias(name, meaning) => declare_alias(cx, fix, name, meaning)?,
    };
    match (twin, arguments) {
        (Twin::OfFunction(_), Some(arguments)) if !takes_function => {
            fix.replace(whole, code![local, function_type(arguments)?])
        }
        (Twin::Accessor(before, after), Some(arguments)) => {
            fix.replace(written, local).wrap(arguments.first_child()?, before, after)
        }
        (Twin::Bare(_), _) => fix.replace(whole, local),
        _ => fix.replace(written, local),
    };
    // A function that is handed `done` reports a failure by passing the error.
    let done = written.ancestors().take(3).find(|it| it.is(Kind::FormalParameter) && name == "DoneCallback");
    let uses = done.and_then(|it| it.first_child()?.binding()).into_iter().flat_map(|done| done.references());
    for (failure, _) in uses.filter_map(Node::accessed).filter(|(_, name)| *name == "fail") {
        fix.replace(failure, failure.member()?.0);
    }
    Some(())
}

fn binds_tightly(name: Node) -> bool {
    let around = name.parent().and_then(Node::parent);
    around.is_some_and(|it| {
        matches!(it.kind(), Kind::TSUnionType | Kind::TSIntersectionType | Kind::TSArrayType | Kind::TSConditionalType)
    })
}

fn declare_alias(cx: &Context, fix: &mut Fix, name: &str, meaning: &str) -> Option<String> {
    let (style, local) = (cx.style(), cx.free_name(name));
    let mut meaning = meaning.replace(name, &local).replace('\t', &style.indent);
    let exports = ["MockedFunction", "MockedObject", "Matcher"];
    for export in Vec::from_iter(exports.into_iter().filter(|export| meaning.contains(export))) {
        meaning = meaning.replace(export, &fix.import_type(cx, VITEST, export));
    }
    let parameter = if meaning.contains("T ") { "<T>" } else { "" };
    let alias = format!("type {local}{parameter} = {meaning}{}", style.semicolon);
    match cx.source.last_import() {
        Some(import) => fix.insert_after(import, format!("\n{alias}")),
        None => fix.insert_before(cx.source.first_below_imports()?, alias + "\n"),
    };
    Some(local)
}

/// `<R, A>` as `<(...args: A) => R>`; nothing where both are `any`.
fn function_type(arguments: Node) -> Option<Code> {
    let result = arguments.first_child()?;
    let list = result.next_sibling().filter(|it| !["any", "any[]"].contains(&it.text()));
    let parameters = match list {
        None if result.text() == "any" => return Some(Code::default()),
        None => code!["...args: any[]"],
        Some(list)
            if list.is(Kind::TSTupleType)
                && list.children().all(|it| it.is(Kind::TSNamedTupleMember))
                && !list.source.is_multiline(list) =>
        {
            code![Span::new(list.start() + 1, list.end() - 1)]
        }
        Some(list) => code!["...args: ", list],
    };
    Some(code!["<(", parameters, ") => ", result, ">"])
}

pub fn convert_fn_type_arguments(_cx: &Context, member: Node) -> Option<Fix> {
    let arguments = member.call()?.type_arguments()?;
    // With one argument it is the function of `@jest/globals`, which takes a function type.
    arguments.children().nth(1)?;
    Fix::new().replace(arguments, function_type(arguments)?).done()
}

/// The helpers and types that Jest's own packages and ts-jest export.
pub fn convert_imported_types<'a>(cx: &Context<'a>, specifier: Node<'a>) -> Option<Fix> {
    let (statement, mut fix) = (specifier.named_load()?.node.statement()?, Fix::new());
    let is_ts_jest = specifier.text().contains("ts-jest");
    let names = statement.declared_bindings();
    let mut converted = Vec::new();
    for binding in &names {
        let export = binding.imported()?.name.unwrap_or_default();
        if specifier.string()? == "expect" && ["", "default", "expect"].contains(&&*export) {
            fix.import_as(VITEST, "expect", binding.name());
            converted.push(*binding);
            continue;
        }
        let is_function = export == "mocked" || ["fn", "spyOn"].contains(&&*export) && !is_ts_jest;
        if !is_function
            && (twin_of(&export, cx.file.target_version).is_none() || binding.value_references().next().is_some())
        {
            continue;
        }
        for reference in binding.references() {
            if !is_function {
                write_twin(cx, &mut fix, reference, &export, true)?;
                continue;
            }
            let function = format!("{}.{export}", vi(cx, &mut fix));
            replace_reference(&mut fix, reference, &function);
            reference.call().filter(|_| export == "mocked").and_then(|call| convert_options(cx, &mut fix, call));
        }
        converted.push(*binding);
    }
    if !converted.is_empty() {
        remove_names(&mut fix, statement, &converted);
    }
    fix.done()
}
