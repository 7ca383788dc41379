//! Vitest's promises of modules become Jest's synchronous loads.

use std::path::Path;

use crate::actions::imports::{is_commonjs, loads_as_commonjs, remove_names};
use crate::actions::rename::replace_reference;
use crate::analysis::modules::ModuleCall;
use crate::analysis::{runs_in_collection, with_definition};
use crate::engine::{Code, Context, Fix, code, manual};
use crate::needs::support::COMMONJS_SUPPORT;
use crate::source::{Flag, Kind, Node, Span};

pub fn import_original<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let call = callee.call()?;
    let (path, factory) = (call.argument(0)?, call.argument(1)?.resolved().as_function()?);
    let parameter = factory.parameters().next()?;
    let is_whole = ModuleCall::of(cx, call).is_some_and(|mock| is_commonjs(cx, mock.module));
    let mut fix = Fix::new();
    for reference in parameter.first_child()?.binding()?.references() {
        match reference.call() {
            Some(load) => {
                let types = load.type_arguments().map(Code::from).unwrap_or_default();
                load_at_once(cx, &mut fix, load, code!["jest.requireActual", types, "(", path.text(), ")"], is_whole);
            }
            None => _ = fix.replace(reference, format!("async () => jest.requireActual({})", path.text())),
        }
    }
    fix.replace(parameter.parent()?, "()").done()
}

pub fn require_actual_or_mock<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let call = callee.call()?;
    let (path, types) = (call.argument(0)?, call.type_arguments());
    let is_whole = ModuleCall::of(cx, call).is_some_and(|it| is_commonjs(cx, it.module));
    let head = match (cx.api(callee)?, types.and_then(Node::first_child)) {
        ("vi.importActual", _) => code!["jest.requireActual", types.map(Code::from).unwrap_or_default()],
        (_, Some(module)) => code!["jest.requireMock<jest.Mocked<", module, ">>"],
        (_, None) => code!["jest.requireMock"],
    };
    let mut fix = Fix::new();
    load_at_once(cx, &mut fix, call, code![head, "(", path, ")"], is_whole);
    fix.done()
}

/// The factory or `vi.hoisted` callback that this function is. Jest waits for neither.
fn cannot_wait<'a>(cx: &Context<'a>, function: Node<'a>) -> bool {
    let taker = function.passed_to().and_then(|(call, place)| Some((cx.called_api(call)?, place)));
    matches!(taker, Some(("vi.hoisted", _) | ("vi.mock" | "vi.doMock", 1)))
        || ModuleCall::with_factory(cx, function).is_some()
}

pub fn import_to_require<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    Fix::each(cx.source.nodes_of(Kind::ImportExpression).filter_map(|import| {
        let is_waited_for = import.outer().parent_of(Kind::AwaitExpression).is_some() || import.returned_by().is_some();
        let must = runs_in_collection(cx, import) || import.enclosing_function().is_some_and(|it| cannot_wait(cx, it));
        let load = import.as_load().filter(|_| is_waited_for && must)?;
        let named = load.specifier().map(|specifier| (cx.resolve(&specifier), specifier));
        // In its own factory, a module's name gives the real one.
        let is_own = named
            .as_ref()
            .is_some_and(|(module, _)| ModuleCall::around(cx, import).is_some_and(|(mock, _)| mock.module == *module));
        let is_whole = named.as_ref().is_some_and(|(module, specifier)| {
            if is_own { is_commonjs(cx, *module) } else { loads_as_commonjs(cx, specifier, *module) }
        });
        let mut required = code![if is_own { "jest.requireActual(" } else { "require(" }, load.path, ")"];
        let result = import.outer().parent_of(Kind::AwaitExpression).map(|it| (it, it.outer()));
        let is_stored =
            result.is_some_and(|(it, outer)| it == outer && outer.parent_of(Kind::VariableDeclarator).is_some());
        if is_stored && cx.source.is_typescript() && load.path.string().is_some() {
            required.push(format!(" as typeof import({})", load.path.text()));
        }
        let mut fix = Fix::new();
        load_at_once(cx, &mut fix, import, required, is_whole);
        fix.done()
    }))
}

/// Puts `module` in the place of a promise of it. `is_whole` says that it has no `default` but itself.
fn load_at_once<'a>(cx: &Context<'a>, fix: &mut Fix, promise: Node<'a>, module: Code, is_whole: bool) {
    let Some(awaited) = promise.outer().parent_of(Kind::AwaitExpression) else {
        let is_result = promise.returned_by().is_some_and(|function| cannot_wait(cx, function));
        fix.replace(promise, if is_result { module } else { code!["Promise.resolve(", module, ")"] });
        return;
    };
    // A cast of the promise goes with the promise; one of its value stays.
    let is_cast_of_value = promise.outer() != promise && !promise.outer().text().contains("Promise<");
    let (before, after) =
        (Span::new(promise.outer().start(), promise.start()), Span::new(promise.end(), promise.outer().end()));
    let module = if is_cast_of_value { code![before, module, after] } else { module };
    let place = awaited.parent_of(Kind::ParenthesizedExpression).filter(|_| !is_cast_of_value).unwrap_or(awaited);
    let pattern = awaited.outer().parent_of(Kind::VariableDeclarator).and_then(|it| it.child_of(Kind::ObjectPattern));
    let default = pattern.filter(|_| is_whole).and_then(|pattern| pattern.property("default"));
    match (pattern, default) {
        (Some(pattern), Some(default)) if pattern.children().count() == 1 => {
            fix.replace(pattern, default.value().unwrap_or(default)).replace(place, module)
        }
        (_, Some(_)) => fix.replace(place, code!["{ ...(", module.clone(), "), default: ", module, " }"]),
        _ => fix.replace(place, module),
    };
    let names = awaited.declared_as().into_iter().flat_map(|name| name.value_references());
    for value in std::iter::once(awaited).chain(names).filter(|_| is_whole) {
        if let Some((member, _)) = value.accessed().filter(|(_, name)| *name == "default") {
            fix.remove(value.outer().end()..member.end());
        }
    }
}

pub fn synchronous_callback<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let call = callee.call()?;
    let is_hoisted = cx.api(callee) == Some("vi.hoisted");
    let function = call.argument(usize::from(!is_hoisted))?.resolved().as_function()?;
    let gives_promise = |value: Node<'a>| {
        let is_async = |callee: Node<'a>| with_definition(cx, callee, |_, it| Some(it.has(Flag::Async)));
        let is_promise =
            value.method_call().is_some_and(|(object, name)| name == "then" || object.is_global("Promise"));
        is_promise || value.callee().and_then(is_async) == Some(true)
    };
    let returned = function.returned_values().into_iter().map(Node::inner).find(|value| gives_promise(*value));
    if let Some(wait) = function.body()?.own_nodes().find(|it| it.is(Kind::AwaitExpression)).or(returned) {
        let what = if is_hoisted { "code that runs before the imports" } else { "a mock's factory" };
        let help = "Work the value out without a promise, or load the module in a hook after `jest.doMock`.";
        return manual(wait, format!("Jest cannot wait for {what}"), help);
    }
    let mut fix = Fix::new();
    if function.has(Flag::Async) {
        fix.drop_async(function);
        let result = function.child_of(Kind::TSTypeAnnotation).and_then(Node::first_child);
        if let Some((result, value)) = result.and_then(|it| Some((it, it.type_arguments()?.first_child()?))) {
            fix.replace(result, value);
        }
    }
    if let Some(awaited) = call.outer().parent_of(Kind::AwaitExpression).filter(|_| is_hoisted) {
        fix.remove(awaited.start()..call.outer().start());
    }
    fix.done()
}

/// The four functions of `vitest.commonjs.mjs` stand in for Jest's of the same names.
pub fn commonjs_support_functions<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let mut fix = Fix::new();
    let is_support = |specifier: &str| Path::new(specifier).ends_with(COMMONJS_SUPPORT);
    for load in cx.source.loads().filter(|load| load.specifier().is_some_and(|it| is_support(&it))) {
        let statement = load.node.statement()?;
        let names = statement.declared_bindings();
        for name in &names {
            let function = name.imported()?.name.map_or("jest".into(), |export| format!("jest.{export}"));
            name.references().for_each(|it| replace_reference(&mut fix, it, &function));
        }
        remove_names(&mut fix, statement, &names);
    }
    fix.done()
}
