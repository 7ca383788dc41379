//! Spies and partial mocks that cannot reach the code that calls the function.

use super::observations::{running_tests, uses_directly};
use super::runner_names::runner_object;
use crate::actions::imports::{remove_names, top_imports};
use crate::analysis::modules::{Export, ModuleCall, Shape, chain_end, export_of, loaded, without_default};
use crate::analysis::{declaration_around, is_native_esm, likely_compiler};
use crate::engine::{Context, Fix, Table, manual};
use crate::frameworks::Behaviour;
use crate::project::Compiler;
use crate::project::graph::{Dependency, ModuleId};
use crate::source::{Binding, Flag, Kind, Node, is_identifier};

pub const ACTIONS: Table = &[
    ("spy-on-namespace", spy_on_namespace),
    ("copy-re-exports", copy_re_exports),
    ("report-inner-call-of-spy", inner_call_of_spy),
    ("report-inner-call-of-mock", inner_call_of_mock),
];

fn spy_on_namespace<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let spy = callee.call()?;
    let (target, key) = (spy.argument(0)?, spy.argument(1)?);
    let object = target.resolved().of(Kind::ObjectExpression).filter(|_| {
        target.binding().is_none_or(|it| {
            it.references().all(|it| {
                it.passed_to().is_some_and(|(call, _)| call.callee().is_some_and(|it| cx.api(it) == cx.api(callee)))
            })
        })
    })?;
    let value = object.property(&key.string()?)?.value()?;
    let name = value.binding()?;
    let import = top_imports(cx).into_iter().find(|it| it.names.contains(&name))?;
    // A spy that is handed on, or called, serves as a mock of its own.
    let is_only_watched = |it: Node<'a>| {
        it.accessed().is_some()
            || it.assignment().is_some()
            || it.passed_to().is_some_and(|(call, _)| cx.called_api(call) == Some("expect"))
    };
    let result = chain_end(spy);
    let holder = result.held_by();
    if result.as_statement().is_none() && !holder.is_some_and(|it| it.references().all(is_only_watched))
        || loaded(cx).is_mocked(import.module)
    {
        return None;
    }
    let export = name.imported()?.name?;
    let is_es_module = import.is_declaration()
        && cx.file.graph.path(import.module).is_some()
        && cx.file.graph.facts(import.module).has_esm;
    let mut fix = Fix::new();
    if !is_es_module || cx.compiler() == Compiler::Swc || is_native_esm(cx) {
        let message = format!("This spy replaces `{}` in an object that nothing else reads", name.name());
        return fix
            .manual(spy, message, format!("Mock `{}` with a factory that spreads the real module.", import.specifier))
            .done();
    }
    let of_module = top_imports(cx).into_iter().filter(|it| it.module == import.module);
    let whole = of_module.flat_map(|it| it.names).find(|it| it.imported().is_some_and(|it| it.name.is_none()));
    let namespace = whole.map_or_else(|| cx.free_name(&namespace_name(&import.specifier, name)), |it| it.name().into());
    let is_inline = target.inner() == object;
    let is_gone =
        is_inline && import.statement.declared_bindings() == [name] && name.references().all(|it| it == value);
    let line = format!("import * as {namespace} from {}{}", cx.style().string(&import.specifier), cx.style().semicolon);
    match (whole, is_gone) {
        (None, true) => _ = fix.replace(import.statement, line),
        (None, false) => _ = fix.insert_after(import.statement, line),
        (Some(_), true) => remove_names(&mut fix, import.statement, &[name]),
        (Some(_), false) => {}
    }
    if key.string()? != export {
        fix.replace(key, cx.style().string(&export));
    }
    fix.replace(target, namespace).done()
}

fn namespace_name(specifier: &str, export: Binding) -> String {
    let stem = specifier.rsplit('/').next().and_then(|it| it.split('.').next()).unwrap_or_default();
    let is_plain = is_identifier(stem) && stem != export.name() && !oxc_syntax::keyword::is_reserved_keyword(stem);
    if is_plain { stem.into() } else { format!("{}Module", export.name()) }
}

/// The project's ES module whose namespace a spy is on, and the export.
fn spied_export<'a>(cx: &Context<'a>, spy: Node<'a>) -> Option<(Export<'a>, String)> {
    let target = spy.argument(0)?.inner();
    target.binding()?.imported().filter(|it| it.name.is_none())?;
    let whole = export_of(cx, target)?;
    let is_own = cx.file.graph.path(whole.module).is_some() && cx.file.graph.facts(whole.module).has_esm;
    let key = spy.argument(1)?.string()?.into();
    (is_own && !is_native_esm(cx) && !loaded(cx).is_mocked(whole.module)).then_some((whole, key))
}

/// Compiled to CommonJS, an export that comes from another module is a getter that cannot be redefined.
fn copy_re_exports<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let (whole, key) = spied_export(cx, callee.call()?)?;
    let graph = cx.file.graph;
    let is_passed_on = |other: &Context| {
        let exported = other.source.nodes_of(Kind::ExportSpecifier);
        let specifiers = exported.filter(|it| it.last_child().is_some_and(|it| it.text() == key));
        specifiers
            .filter_map(|it| it.first_child()?.binding()?.identifier.parent())
            .any(|it| it.is(Kind::ImportSpecifier))
    };
    let is_own = graph.facts(whole.module).exports.contains(&key);
    let forwards = |(inner, outer): &(String, String)| inner != "*" && *outer == key || outer == "*" && !is_own;
    let is_getter = if likely_compiler(cx) == Compiler::TsJest {
        // TypeScript declares each export that it can name beforehand, which leaves its getter open to change.
        let names_it = |load: &Dependency| load.reexports.iter().any(|(_, outer)| *outer == key);
        let declares =
            |module| graph.facts(module).exports.contains(&key) && !graph.edges(module).any(|(load, _)| names_it(load));
        !is_own
            && graph.edges(whole.module).any(|(load, module)| load.reexports.iter().any(forwards) && declares(module))
    } else {
        graph.edges(whole.module).any(|(load, _)| load.reexports.iter().any(forwards))
            || cx.in_module(whole.module, is_passed_on) == Some(true)
    };
    let imports = top_imports(cx);
    let import = imports.iter().find(|it| is_getter && it.module == whole.module)?;
    // In a migration, the call is Jest's from the start.
    let jest = if cx.file.suite.has(Behaviour::CompilesToCommonjs) { runner_object(cx) } else { "jest" };
    let path = cx.style().string(&import.specifier);
    let copy = cx.style().braces(&format!("__esModule: true, ...{jest}.requireActual({path})"));
    let last = cx.source.last_import().unwrap_or(import.statement);
    Fix::new().insert_after(last, format!("\n{jest}.mock({path}, () => ({copy})){}", cx.style().semicolon)).done()
}

fn inner_call_of_spy<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let spy = callee.call()?;
    let (whole, key) = spied_export(cx, spy)?;
    // A spy that only keeps the real function and is expected not to be called passes either way.
    let is_denied =
        |it: Node| it.passed_to().and_then(|(expect, _)| expect.accessed()).is_some_and(|(_, name)| name == "not");
    if spy.declared_as().is_some_and(|name| name.references().all(is_denied)) {
        return None;
    }
    let test = running_tests(cx).into_iter().find(|it| it.contains(spy));
    let scope = test.or(declaration_around(cx, spy).map(|it| it.scope(cx)))?;
    // TypeScript has a module read its own variables from `exports`.
    report_inner_call(cx, spy, scope, whole.module, &key, likely_compiler(cx) == Compiler::TsJest)
}

fn inner_call_of_mock<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let mock = ModuleCall::of(cx, callee.call()?).filter(|it| cx.file.graph.path(it.module).is_some())?;
    let factory = mock.factory()?;
    let shape = Shape::of(cx, factory.returned_values().pop()?);
    let parameter = factory.parameters().next().and_then(|it| it.first_child()?.binding());
    let takes_original = parameter.is_some_and(|it| it.references().next().is_some());
    (shape.actuals.contains(&mock.module) || takes_original).then_some(())?;
    let is_real = |name: &str| !shape.has(name);
    shape.keys.iter().find_map(|key| {
        inner_caller(cx, cx.source.root(), mock.module, key, false)
            .filter(|it| is_real(it))
            .and_then(|_| report_inner_call(cx, mock.call, cx.source.root(), mock.module, key, false))
    })
}

fn report_inner_call<'a>(
    cx: &Context<'a>,
    at: Node<'a>,
    scope: Node<'a>,
    module: ModuleId,
    key: &str,
    reads_exports: bool,
) -> Option<Fix> {
    let caller = inner_caller(cx, scope, module, key, reads_exports)?;
    let message = format!("`{caller}` calls `{key}` inside its own module, where no mock or spy reaches");
    manual(at, message, format!("Move `{key}` to a module of its own, or mock what it depends on."))
}

/// An export that `scope` uses and that calls `key` in its module, if nobody else could get the stand-in.
fn inner_caller<'a>(
    cx: &Context<'a>,
    scope: Node<'a>,
    module: ModuleId,
    key: &str,
    reads_exports: bool,
) -> Option<String> {
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let wants_it = |load: &Dependency| {
        !load.reexports.is_empty() || load.uses.iter().any(|it| it.export().is_none_or(|name| name == key))
    };
    let export = |name: &str| Export { module, path: without_default([name]), import: None };
    let is_called = |name: &str| {
        let mut called = scope.descendants().filter_map(Node::callee).filter_map(|callee| export_of(cx, callee));
        called.any(|it| it.module == module && it.path == export(name).path)
    };
    if !graph.facts(module).has_esm
        || loaded.importers(graph, module).any(|(file, load)| file != cx.file.module && wants_it(load))
        || uses_directly(cx, scope, &export(key))
    {
        return None;
    }
    let callers = cx.in_module(module, |other| {
        let mut top_level = other.source.bindings().filter(|it| it.name() == key && it.is_top_level());
        let name = top_level.find(|it| !(reads_exports && it.declarator().is_some()))?;
        let callees = name.references().filter(|it| !it.has(Flag::TypeOnly) && it.call().is_some());
        let statements = callees.filter_map(Node::top_statement);
        let exported = |it: Node| {
            if it.is(Kind::ExportDefaultDeclaration) {
                vec!["default".to_string()]
            } else {
                let declaration = it.of(Kind::ExportDeclaration).and_then(Node::first_child).unwrap_or(it);
                declaration.declared_bindings().iter().map(|it| it.name().into()).collect()
            }
        };
        Some(statements.flat_map(exported).collect::<Vec<String>>())
    })??;
    callers.into_iter().find(|name| name != key && is_called(name))
}
