//! What a mock's factory must be and return under Jest.

use std::collections::BTreeSet;

use super::support::MOCKS;
use crate::actions::imports::{has_commonjs_support, is_commonjs, top_imports};
use crate::analysis::modules::{ModuleCall, Shape, export_of, loaded};
use crate::engine::{Code, Context, Fix, code};
use crate::project::graph::{Dependency, ModuleId};
use crate::source::{Kind, LoadKind, Node};

pub fn mark_es_module<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let mock = ModuleCall::of(cx, callee.call()?)?;
    let values = mock.factory()?.returned_values();
    let keeps_jest_shape = has_commonjs_support(cx);
    let uses = loaded(cx).uses(cx.file.graph, mock.module, |load| load.kind != LoadKind::Require);
    let wants_default = uses.iter().any(|it| it.export() == Some("default"));
    let mut fix = Fix::new();
    for value in values {
        let (shape, resolved) = (Shape::of(cx, value), value.resolved());
        let is_whole_module = resolved.as_load().is_some()
            || ModuleCall::of(cx, resolved).is_some() && !resolved.is(Kind::ObjectExpression);
        let wraps_commonjs = !shape.has("default") && shape.actuals.iter().any(|&module| is_commonjs(cx, module));
        let is_needed = shape.has("default")
            || wants_default && (!keeps_jest_shape || !shape.actuals.is_empty() && !wraps_commonjs)
            || (!wants_default || wraps_commonjs) && is_namespace_changed(cx, &mock);
        if !is_needed || shape.has_es_module_mark || shape.is_bare || is_whole_module {
            continue;
        }
        let mut keys = vec![Code::from("__esModule: true")];
        keys.extend(wraps_commonjs.then(|| code!["default: jest.requireActual(", mock.path.text(), ")"]));
        match resolved.of(Kind::ObjectExpression) {
            Some(object) => keys.into_iter().for_each(|key| _ = fix.prepend_item(object, key)),
            None => {
                let is_body = value.body_of().is_some();
                let object = cx.braces(code![Code::join(keys, ", "), ", ...", value.operand()]);
                fix.replace(value, if is_body { code!["(", object, ")"] } else { object });
            }
        }
    }
    fix.done()
}

/// Babel gives `import *` a copy of a module that is not marked, so a spy on it would reach nobody.
fn is_namespace_changed<'a>(cx: &Context<'a>, mock: &ModuleCall<'a>) -> bool {
    let is_whole =
        |node: Node<'a>| export_of(cx, node).is_some_and(|it| it.module == mock.module && it.path.is_empty());
    let is_default = |node: Node| node.inner().binding().and_then(|it| it.imported()?.name).is_some();
    let imports = top_imports(cx).into_iter().filter(|it| it.module == mock.module && it.is_declaration());
    let names = imports.flat_map(|it| it.names);
    let is_assigned_to = |it: Node| it.accessed().is_some_and(|(member, _)| member.assignment().is_some());
    let assigned = names.flat_map(|name| name.value_references()).filter(|it| is_assigned_to(*it));
    let spied = cx.api_calls("vi.spyOn").filter_map(|spy| spy.argument(0));
    spied.chain(assigned).any(|it| is_whole(it) && !is_default(it))
}

pub fn create_mock_from_module<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let (call, argument) = (callee.call()?, cx.variable("ACTUAL")?.inner());
    let load = argument.member().map_or(argument, |(object, _)| object);
    (cx.called_api(load) == Some("jest.requireActual")).then_some(())?;
    let any = if cx.source.is_typescript() { "<any>" } else { "" };
    let types = load.type_arguments().map_or(any.into(), Code::from);
    let member = argument.member().map(|(_, name)| format!(".{name}")).unwrap_or_default();
    Fix::new().replace(call, code!["jest.createMockFromModule", types, "(", load.argument(0)?, ")", member]).done()
}

/// While a factory loads the real module, Vitest gives that module to the files that import it back. Jest would run
/// the factory again, on a module that is half loaded.
pub fn actual_in_cycle<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let actual = ModuleCall::of(cx, callee.call()?)?;
    ModuleCall::around(cx, actual.call)
        .filter(|(mock, _)| mock.module == actual.module && imports_itself(cx, mock.module))?;
    let mut fix = Fix::new();
    let function = MOCKS.function(cx, &mut fix, callee, "mockOriginal");
    fix.replace(callee, function).insert(actual.path.start(), "jest, ").done()
}

/// Whether an ES module is loaded again by its own imports. In a package, only its own files are followed.
fn imports_itself(cx: &Context, module: ModuleId) -> bool {
    const MOST_FILES: usize = 300;
    let graph = cx.file.graph;
    let file_of = |module| graph.target(module).file();
    let (mut open, mut seen) = (Vec::from_iter(graph.facts(module).has_esm.then_some(module)), BTreeSet::new());
    while let Some(next) = open.pop().filter(|_| seen.len() < MOST_FILES) {
        let is_followed = |(load, to): &(&Dependency, ModuleId)| {
            load.kind == LoadKind::Import && (graph.path(*to).is_some() || load.specifier.starts_with('.'))
        };
        for (_, loaded) in graph.edges(next).filter(is_followed) {
            if file_of(loaded) == file_of(module) {
                return true;
            }
            open.extend(file_of(loaded).filter(|file| seen.insert(*file)).map(|_| loaded));
        }
    }
    false
}
