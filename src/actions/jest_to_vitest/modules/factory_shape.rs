//! Gives a factory's result the shape that its importers need. Jest made it `module.exports`; Vitest makes it a namespace.

use std::collections::BTreeSet;

use super::factories::Factory;
use crate::actions::jest_to_vitest::commonjs::loaders::needs_compiling;
use crate::analysis::modules::{Shape, actual_module};
use crate::engine::{Code, Context, Fix, code};
use crate::project::graph::{Usage, Use};
use crate::source::{Kind, LoadKind, Node};

pub fn default_export<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let factory = Factory::of(cx, member)?;
    let (values, mut fix) = (factory.function.returned_values(), Fix::new());
    let uses = factory.uses(cx);
    for &value in values.iter().filter(|it| !is_namespace(cx, **it)) {
        if value.is_global("undefined") {
            fix.replace(value, if factory.function.body() == Some(value) { "({})" } else { "{}" });
        } else {
            reshape(cx, &mut fix, &factory, value, &uses);
        }
    }
    for statement in factory.function.own_nodes().filter(|it| it.is(Kind::ReturnStatement) && it.value().is_none()) {
        fix.insert(statement.start() + "return".len(), " {}");
    }
    if values.is_empty() {
        return_empty_module(cx, &mut fix, factory.function);
    }
    fix.done()
}

fn reshape<'a>(cx: &Context<'a>, fix: &mut Fix, factory: &Factory<'a>, value: Node<'a>, uses: &BTreeSet<Use>) {
    let shape = Shape::of(cx, value);
    let is_unknown = !shape.is_bare && !shape.is_object && shape.actuals.is_empty();
    let wants_default = match shape.is_bare {
        true => !shape.has_es_module_mark,
        false => default_is_whole(cx, &shape, uses),
    };
    let wants_names = uses.iter().any(|it| match it.export() {
        Some(name) => name != "default" && (!shape.is_bare || shape.has(name) || shape.is_open),
        None => !shape.is_bare,
    });
    // Under Jest the default import and the home of the named ones were one object.
    let is_changed = uses.iter().any(|it| {
        let of_default = usize::from(it.export() == Some("default"));
        it.usage == Usage::Written && it.path.len() == of_default + 1
            || it.usage == Usage::Read && it.path.len() == of_default && shape.is_object
    });
    let is_shared = shape.is_live || is_changed;
    let object = |items: &str| cx.style().braces(items);
    let mut through_name = |result: &dyn Fn(&str) -> String| {
        factory.return_through_name(cx, fix, value, |it| (Code::default(), result(it)))
    };
    // What is not known may be a function, have methods in its prototype, or bring a `default` of its own.
    match (wants_default, wants_names) {
        _ if shape.is_proxy => {}
        (false, _) if is_unknown && uses.iter().any(|it| it.path.is_empty()) && !is_shared => {
            through_name(&|it| object(&format!("__proto__: {it}, ...{it}")));
        }
        (false, _) if is_unknown || shape.is_bare => factory.return_under(cx, fix, "__proto__", value),
        (false, _) => {}
        (true, false) if is_unknown || shape.is_open && shape.keys.is_empty() && !shape.is_live && !shape.is_bare => {
            through_name(&|it| object(&format!("default: {it}, ...{it}")));
        }
        (true, false) => factory.return_under(cx, fix, "default", value),
        (true, true) if is_shared && shape.is_object => through_name(&|it| {
            let (key, descriptor) = (cx.style().string("default"), object(&format!("value: {it}")));
            format!("Object.defineProperty({it}, {key}, {descriptor})")
        }),
        (true, true) if is_shared => through_name(&|it| object(&format!("__proto__: {it}, default: {it}"))),
        (true, true) if is_unknown => through_name(&|it| object(&format!("__proto__: {it}, default: {it}, ...{it}"))),
        (true, true) => through_name(&|it| object(&format!("...{it}, default: {it}"))),
    }
}

/// Whether the value is another module, which has its own `default`.
fn is_namespace(cx: &Context, value: Node) -> bool {
    let value = value.resolved();
    let load = value.without_await().as_load();
    let is_compiled = |specifier: &str| {
        let facts = cx.file.graph.facts(cx.resolve(specifier));
        facts.has_esm || facts.has_es_module_mark
    };
    load.is_some_and(|load| load.kind == LoadKind::Dynamic || load.specifier().is_some_and(|it| is_compiled(&it)))
        || actual_module(cx, value).is_some_and(|it| is_compiled(&it.specifier))
}

/// Whether a default import got the whole object under Jest, and some importer relies on that.
fn default_is_whole(cx: &Context, shape: &Shape, uses: &BTreeSet<Use>) -> bool {
    let of_default = || uses.iter().filter(|it| it.export() == Some("default"));
    let graph = cx.file.graph;
    let has_other_default = shape.has("default")
        || shape.actuals.iter().any(|&it| graph.facts(it).exports.contains("default") && needs_compiling(graph, it));
    let reads_own_key = of_default().any(|it| it.path.get(1).is_some_and(|key| shape.has(key)));
    let is_only_called = of_default().all(|it| it.path.len() == 1) && of_default().any(|it| it.usage >= Usage::Called);
    // Without interop, reading a key of the missing default would have thrown, so its reader has another compiler.
    let has_interop =
        cx.file.suite.es_module_interop || !shape.has("default") && (reads_own_key || !cx.source.is_typescript());
    let may_be_callable = shape.keys.is_empty() && (shape.is_open || shape.actuals.len() == 1);
    let is_relied_on = reads_own_key || !has_other_default && (!is_only_called || may_be_callable);
    !shape.has_es_module_mark && has_interop && of_default().next().is_some() && is_relied_on
}

fn return_empty_module(cx: &Context, fix: &mut Fix, factory: Node) {
    let Some(body) = factory.body() else { return };
    match body.last_child() {
        Some(last) if matches!(last.kind(), Kind::ThrowStatement | Kind::ReturnStatement) => fix,
        Some(last) => fix.insert_after(last, code!["return {}", cx.style().semicolon]),
        None if factory.is(Kind::ArrowFunctionExpression) => fix.replace(body, "({})"),
        None => fix.prepend_statements(factory, code!["return {}", cx.style().semicolon]),
    };
}
