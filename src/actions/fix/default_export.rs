//! A factory's `default` key that is not what a default import gets.

use crate::actions::imports::has_commonjs_support;
use crate::analysis::is_native_esm;
use crate::analysis::modules::{ModuleCall, Shape, actual_module, loaded};
use crate::engine::{Context, Fix, Table, code};
use crate::project::graph::{ModuleId, Target, Usage, Use};
use crate::source::{Kind, LoadKind, Node, encoding};

pub const ACTIONS: Table = &[("add-es-module", add_es_module), ("add-default-key", add_default_key)];

/// What importers do with the default export.
fn default_uses(cx: &Context, mock: &ModuleCall) -> Vec<Use> {
    let uses = loaded(cx).uses(cx.file.graph, mock.module, |load| load.kind != LoadKind::Require);
    uses.into_iter().filter(|it| it.export() == Some("default")).collect()
}

fn add_es_module<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let call = callee.call()?;
    let values = cx.variable("FACTORY")?.resolved().returned_values();
    let mut fix = Fix::new();
    for value in values {
        let Some(object) = value.resolved().of(Kind::ObjectExpression) else { continue };
        let shape = Shape::of(cx, value);
        // An automock has the mark as an ordinary key.
        let is_automock = |it: Node<'a>| actual_module(cx, it).is_some_and(|load| load.api != "jest.requireActual");
        let spreads_automock =
            object.children().filter(|it| it.is(Kind::SpreadElement)).filter_map(Node::value).any(is_automock);
        if shape.has("__esModule")
            || spreads_automock
            || shape.is_open
            || !shape.has("default") && shape.actuals.is_empty()
        {
            continue;
        }
        let mock = ModuleCall::of(cx, call).filter(|_| cx.file.suite.es_module_interop && !is_native_esm(cx))?;
        if shape.actuals.iter().all(|&module| spread_drops_mark(cx, module))
            && is_meant_as_export(cx, &mock, &shape, object)
        {
            fix.prepend_item(object, "__esModule: true");
        }
    }
    fix.done()
}

/// Compilers hide the mark from a spread; only a module that assigns it by hand hands it on.
fn spread_drops_mark(cx: &Context, module: ModuleId) -> bool {
    match cx.file.graph.target(module) {
        Target::Builtin(_) => true,
        Target::File(path) | Target::Package { entry: Some(path), .. } => encoding::read(path)
            .is_ok_and(|file| !["__esModule =", "__esModule=", "__esModule:"].iter().any(|it| file.text.contains(it))),
        _ => false,
    }
}

fn is_meant_as_export<'a>(cx: &Context<'a>, mock: &ModuleCall<'a>, shape: &Shape<'a>, object: Node<'a>) -> bool {
    let graph = cx.file.graph;
    let real = graph.facts(mock.module);
    let own = object.property("default").and_then(Node::value);
    let has_real_default = real.exports.contains("default") && (real.has_esm || real.exports.contains("__esModule"));
    if own.is_none() && !(has_real_default && shape.actuals.contains(&mock.module)) {
        return false;
    }
    let uses = default_uses(cx, mock);
    let inner = own.map(|value| Shape::of(cx, value));
    // Today a default import gets the whole object.
    let finds = |key: &str| {
        shape.has(key)
            || shape.actuals.iter().any(|&it| graph.facts(it).exports.contains(key) || !graph.facts(it).has_esm)
    };
    let would_lose = |key: &str| finds(key) && !inner.as_ref().is_some_and(|it| it.has(key));
    let keys = || uses.iter().filter_map(|it| it.path.get(1));
    if keys().any(|key| would_lose(key) && (shape.actuals.is_empty() || shape.has(key))) {
        return false;
    }
    let is_called = uses.iter().any(|it| it.path.len() == 1 && it.usage != Usage::Read);
    // The other keys of a table would not be imported by their names.
    let are_exports = || {
        let all = loaded(cx).uses(graph, mock.module, |_| true);
        shape.keys.iter().all(|key| all.iter().any(|it| it.export() == Some(key)))
    };
    let is_handed_on = || {
        uses.iter().any(|it| it.path.len() == 1)
            && keys().next().is_none()
            && if has_real_default {
                !real_default_is_a_table(cx, mock)
            } else {
                real.exports.is_empty() && are_exports()
            }
    };
    is_called || keys().any(|key| !finds(key)) || is_handed_on()
}

/// Whether the real default export may itself have a key called `default`.
fn real_default_is_a_table(cx: &Context, mock: &ModuleCall) -> bool {
    let has_key = |other: &Context| {
        other.source.nodes_of(Kind::ObjectProperty).any(|it| it.key().is_some_and(|key| key == "default"))
    };
    cx.in_module(mock.module, has_key) != Some(false)
}

/// Vitest takes a factory's result for the module's exports, and never for its default export.
fn add_default_key<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let mock = ModuleCall::of(cx, callee.call()?)?;
    let keeps_jest_shape = has_commonjs_support(cx);
    let value = mock.factory().filter(|_| !keeps_jest_shape)?.returned_values().pop()?;
    let shape = Shape::of(cx, value);
    if shape.has("default") || shape.is_open || !shape.actuals.is_empty() {
        return None;
    }
    let all = loaded(cx).uses(cx.file.graph, mock.module, |_| true);
    let is_served =
        |it: &Use| it.export() == Some("default") && (shape.is_bare || it.path.get(1).is_none_or(|key| shape.has(key)));
    let reads_a_key = all.iter().any(|it| it.path.len() > 1);
    if all.is_empty() || !all.iter().all(is_served) || !(shape.is_bare || reads_a_key) {
        return None;
    }
    let is_body = value.body_of().is_some();
    let inside = value.of(Kind::ParenthesizedExpression).and_then(Node::first_child).unwrap_or(value);
    let object = cx.braces(code!["default: ", inside]);
    Fix::new().replace(value, if is_body { code!["(", object, ")"] } else { object }).done()
}
