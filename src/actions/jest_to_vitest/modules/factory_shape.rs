//! Gives a factory's result the shape that its importers need. Jest made it `module.exports`; Vitest makes it a namespace.

use std::collections::BTreeSet;

use crate::actions::Table;
use crate::actions::jest_to_vitest::commonjs::loaders::{Loaders, needs_compiling};
use crate::analysis::modules::importers::loaded;
use crate::analysis::modules::mock_calls::{ModuleCall, Shape, actual_module};
use crate::engine::{Code, Context, Fix, code};
use crate::project::graph::{ModuleId, Usage, Use, uses_of};
use crate::source::{Kind, LoadKind, Node};

pub const ACTIONS: Table = &[
    ("default-export", default_export),
    ("missing-keys", missing_keys),
    ("proxy-factory", proxy_factory),
    ("partial-mock-in-cycle", partial_mock_in_cycle),
];

/// A mock whose factory serves imports. One that `require()` reaches keeps its Jest shape.
fn import_mock<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<(ModuleCall<'a>, Node<'a>)> {
    let mock = ModuleCall::of(cx, member.call()?)?;
    let factory = mock.factory()?;
    let must_wait = factory.own_nodes().any(|node| {
        node.is(Kind::ImportExpression)
            || ModuleCall::of(cx, node).is_some_and(|it| needs_compiling(cx.file.graph, it.module))
    });
    (must_wait || !Loaders::of(cx).is_required(cx, mock.module)).then_some((mock, factory))
}

/// What is done with the module's namespace. This file's own loads are read as they now stand.
fn namespace_uses(cx: &Context, mock: &ModuleCall) -> BTreeSet<Use> {
    struct OwnLoads(Vec<(ModuleId, BTreeSet<Use>)>);
    let own = cx.memo(|| {
        let loads = cx.source.loads().filter(|load| load.kind != LoadKind::Require);
        OwnLoads(loads.filter_map(|load| Some((cx.resolve(&load.specifier()?), uses_of(load)))).collect())
    });
    let own_before = &cx.facts().dependencies;
    let mut uses = loaded(cx)
        .uses(cx.file.graph, mock.module, |load| !own_before.as_ptr_range().contains(&std::ptr::from_ref(load)));
    uses.extend(own.0.iter().filter(|(module, _)| *module == mock.module).flat_map(|(_, uses)| uses.iter().cloned()));
    uses
}

fn default_export(cx: &Context, member: Node) -> Option<Fix> {
    let (mock, factory) = import_mock(cx, member)?;
    let (values, mut fix) = (factory.returned_values(), Fix::new());
    if values.is_empty() || values.iter().all(|it| it.is_global("undefined")) {
        return return_empty_module(cx, factory);
    }
    let uses = namespace_uses(cx, &mock);
    for value in values.into_iter().filter(|it| !is_namespace(cx, *it)) {
        let shape = Shape::of(cx, value);
        if !shape.is_bare && !default_is_whole(cx, &shape, &uses) || shape.is_bare && shape.has_es_module_mark {
            continue;
        }
        let wants_names = uses.iter().any(|it| match it.export() {
            Some(name) => name != "default" && (!shape.is_bare || shape.has(name)),
            None => !shape.is_bare,
        });
        match wants_names || shape.is_open && !shape.is_bare && shape.keys.is_empty() {
            true => return_under_both(cx, &mut fix, factory, value, &shape),
            false => return_under_default(cx, &mut fix, value),
        }
    }
    fix.done()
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
        || value.callee().is_some_and(|it| it.is_global("Proxy"))
}

/// Whether a default import got the whole object under Jest, and some importer relies on that.
fn default_is_whole(cx: &Context, shape: &Shape, uses: &BTreeSet<Use>) -> bool {
    let of_default = || uses.iter().filter(|it| it.export() == Some("default"));
    let has_other_default = shape.has("default")
        || shape
            .actuals
            .iter()
            .any(|&it| cx.file.graph.facts(it).exports.contains("default") && needs_compiling(cx.file.graph, it));
    let reads_own_key = of_default().any(|it| it.path.get(1).is_some_and(|key| shape.has(key)));
    let is_only_called = of_default().all(|it| it.path.len() == 1) && of_default().any(|it| it.usage >= Usage::Called);
    let has_interop = cx.file.suite.es_module_interop || !shape.has("default") && !cx.source.is_typescript();
    !shape.has_es_module_mark
        && has_interop
        && of_default().next().is_some()
        && (reads_own_key
            || !has_other_default
                && (!is_only_called
                    || shape.is_open && shape.keys.is_empty()
                    || shape.actuals.len() == 1 && shape.keys.is_empty()))
}

fn return_empty_module(cx: &Context, factory: Node) -> Option<Fix> {
    let body = factory.body()?;
    match body.last_child().filter(|_| body.is(Kind::FunctionBody)) {
        Some(last) if matches!(last.kind(), Kind::ThrowStatement | Kind::ReturnStatement) => None,
        Some(last) => Fix::new().insert_after(last, code!["return {}", cx.style().semicolon]).done(),
        None if factory.is(Kind::ArrowFunctionExpression) => Fix::new().replace(body, "({})").done(),
        None => Fix::new().prepend_statements(factory, code!["return {}", cx.style().semicolon]).done(),
    }
}

fn return_under_default(cx: &Context, fix: &mut Fix, value: Node) {
    let style = cx.style();
    let is_arrow_body = value.parent().is_some_and(Node::is_function);
    // An arrow's value on a line of its own joins the arrow's line again.
    let arrow = value.parent().filter(|_| is_arrow_body && cx.source.starts_line(value.start()));
    let object = match cx.source.is_multiline(value) || arrow.is_some() {
        true => {
            let property = code!["\ndefault: ", value.bare(), style.trailing_comma].indented(&style.indent);
            code!["{", property, "\n}"].indented(arrow.unwrap_or(value).indent())
        }
        false => cx.braces(code!["default: ", value.bare()]),
    };
    match arrow {
        Some(arrow) => fix.replace(arrow.arrow_end()..arrow.hugged_end(), code![" (", object, ")"]),
        None if is_arrow_body => fix.replace(value, code!["(", object, ")"]),
        None => fix.replace(value, object),
    };
}

fn return_under_both(cx: &Context, fix: &mut Fix, factory: Node, value: Node, shape: &Shape) {
    // What is not known may bring a `default` of its own, which then wins.
    let is_unknown = shape.is_open && shape.keys.is_empty() && shape.actuals.is_empty();
    let both = |name: &str| {
        cx.style().braces(&if is_unknown {
            format!("default: {name}, ...{name}")
        } else {
            format!("...{name}, default: {name}")
        })
    };
    return_through_name(cx, fix, factory, value, |name| (Code::default(), both(name)));
}

/// Names the returned value, and has `finish` say what runs next and what is returned in its place.
fn return_through_name(
    cx: &Context,
    fix: &mut Fix,
    factory: Node,
    value: Node,
    finish: impl Fn(&str) -> (Code, String),
) {
    let end = cx.style().semicolon;
    let is_named = value.inner().is(Kind::IdentifierReference);
    let name = if is_named { value.inner().text().into() } else { cx.free_name("mocked") };
    let (steps, result) = finish(&name);
    if is_named && steps.is_empty() {
        fix.replace(value, if factory.body() == Some(value) { format!("({result})") } else { result });
        return;
    }
    let declaration = if is_named { Code::default() } else { code!["const ", &name, " = ", value.bare(), end, "\n"] };
    let statements = code![declaration, steps, "return ", result, end];
    match value.parent_of(Kind::ReturnStatement) {
        Some(statement) if statement.parent().is_some_and(Node::is_block) => {
            fix.replace(statement, statements.indented(statement.indent()))
        }
        Some(statement) => fix.replace(statement, code!["{\n", statements, "\n}"].indented(statement.indent())),
        None => fix.replace_expression_body(factory, statements),
    };
}

fn missing_keys(cx: &Context, member: Node) -> Option<Fix> {
    let (mock, factory) = import_mock(cx, member)?;
    let uses = namespace_uses(cx, &mock);
    let mut fix = Fix::new();
    for value in factory.returned_values() {
        let (shape, Some(object)) =
            (Shape::of(cx, value), value.inner().of(Kind::ObjectExpression).or(own_object(factory, value)))
        else {
            continue;
        };
        // To call a missing export, or to read a member of it, threw under Jest too.
        let read = uses.iter().filter(|it| it.path.len() == 1 && it.usage < Usage::Written).filter_map(Use::export);
        let missing: BTreeSet<&str> = read.filter(|name| !shape.has(name) && *name != "__esModule").collect();
        if !shape.is_open && shape.actuals.is_empty() && !missing.is_empty() {
            fix.append_items(
                object,
                missing.into_iter().map(|name| code![cx.style().key(name), ": undefined"]).collect(),
            );
        }
    }
    fix.done()
}

/// The object literal behind a returned name, if only the factory has that name.
fn own_object<'a>(factory: Node<'a>, value: Node<'a>) -> Option<Node<'a>> {
    value.resolved().of(Kind::ObjectExpression).filter(|object| factory.contains(*object))
}

fn proxy_factory(cx: &Context, member: Node) -> Option<Fix> {
    let factory = ModuleCall::of(cx, member.call()?)?.factory()?;
    let proxy = factory.returned_values().pop()?.resolved();
    let traps = proxy
        .argument(1)
        .filter(|_| proxy.callee().is_some_and(|it| it.is_global("Proxy")))?
        .resolved()
        .of(Kind::ObjectExpression)?;
    let get = traps.property("get")?.value()?.as_function()?;
    let (style, mut fix) = (cx.style(), Fix::new());
    if traps.property("has").is_none() {
        fix.prepend_item(traps, "has: () => true");
    }
    if get.descendants().any(|node| node.string().is_some_and(|it| it == "then")) {
        return fix.done();
    }
    let parameters: Vec<Node> = get.parameters().collect();
    let key =
        parameters.get(1).and_then(|it| it.first_child()?.name()).map_or_else(|| cx.free_name("key"), String::from);
    if parameters.len() < 2 {
        let target = parameters.first().map_or_else(|| code!["_target"], |&it| code![it]);
        fix.replace(get.child_of(Kind::FormalParameters)?, code!["(", target, ", ", &key, ")"]);
    }
    let is_then = format!("{key} === {}", style.string("then"));
    match get.body()? {
        body if body.is(Kind::FunctionBody) => {
            fix.prepend_statements(get, format!("if ({is_then}) return undefined{}", style.semicolon))
        }
        body => fix.wrap(body, format!("{is_then} ? undefined : "), ""),
    };
    fix.done()
}

fn partial_mock_in_cycle(cx: &Context, member: Node) -> Option<Fix> {
    let graph = cx.file.graph;
    let mock = ModuleCall::of(cx, member.call()?).filter(|mock| needs_compiling(graph, mock.module))?;
    let (factory, loaded) = (mock.factory()?, loaded(cx));
    let value = factory.returned_values().pop()?;
    let shape = Some(Shape::of(cx, value)).filter(|shape| shape.actuals.contains(&mock.module))?;
    let cycle = loaded.behind(graph, [mock.module]);
    let importers = cycle.importers(graph, mock.module).filter(|(_, load)| load.is_eager);
    let wanted = importers.flat_map(|(_, load)| &load.uses).filter_map(Use::export);
    let keys: BTreeSet<&str> = wanted.filter(|key| shape.has(key)).collect();
    keys.first()?;
    let reads_real =
        |key: &&str| cx.members(key).any(|read| factory.contains(read) && read.enclosing_function() != Some(factory));
    let (style, mut fix) = (cx.style(), Fix::new());
    if keys.iter().any(reads_real) {
        let message = "The real module loads a file that imports it back, and Vitest gives that file the real exports, not this mock";
        return fix
            .manual(mock.call, message, "Drop the factory, import the module with `* as`, and use `vi.spyOn` on it.")
            .done();
    }
    let jest = member.member()?.0.text();
    return_through_name(cx, &mut fix, factory, value, |name| {
        let define = |key: &&str| {
            let descriptor = style.braces(&format!("value: {name}.{key}"));
            format!(
                "Object.defineProperty({jest}.requireActual({}), {}, {descriptor}){}\n",
                mock.path.text(),
                style.string(key),
                style.semicolon
            )
        };
        let steps: String = keys.iter().map(define).collect();
        (code!["// What imports this module back, while it loads, is given the real one.\n", steps], name.into())
    });
    fix.done()
}
