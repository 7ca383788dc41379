//! `require()` and `requireMock`, where the module must come from Vite to be compiled or to see the mocks.

use super::awaited::{AwaitedLoad, test_or_hook_around, written};
use crate::actions::jest_to_vitest::commonjs::loaders::{Loaders, is_whole_under_default, needs_compiling};
use crate::actions::jest_to_vitest::commonjs::support_file::support_function;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::actions::waiting::{Waiting, await_throw_check, throw_matcher};
use crate::analysis::modules::{MOCKING, ModuleCall, Shape, captures, is_in_default_alone, loaded};
use crate::engine::{Code, Context, Fix, Role, code, manual};
use crate::paths::{self, dotted, is_script};
use crate::project::graph::{ModuleId, Usage, Use, uses_of, uses_of_value};
use crate::source::{Flag, Kind, Node, NodeId, Span, is_identifier};

pub fn require_to_import(cx: &Context, require: Node) -> Option<Fix> {
    if let Some((call, "resolve")) = require.chained_call() {
        return resolve_with_extension(cx, call.argument(0)?);
    }
    let call = require.call()?;
    if becomes_import(cx, call) {
        return import_instead(cx, call);
    }
    let message = "This path is computed, and Node's `require()` can neither compile the file nor give its mock";
    let help = "Write `await import(path)`, with `.default` if the file is JSON or CommonJS.";
    may_name_source(cx, call).then(|| manual(call, message, help))?
}

/// Whether the path of a `require()` cannot be worked out, where the project's source must come from Vite.
fn may_name_source(cx: &Context, call: Node) -> bool {
    let Some(load) = call.as_load().filter(|load| load.specifier().is_none()) else { return false };
    let names_data = |node: Node| {
        let text = node.resolved().text().to_lowercase();
        ["json", "fixture", "tmp", "temp"].iter().any(|word| text.contains(word))
    };
    let loaders = Loaders::of(cx);
    cx.facts().needs_compiling()
        && !loaders.has_commonjs_source
        && !load.path.descendants().any(names_data)
        && possible_modules(cx, load.path).is_empty()
}

/// Whether this is a `require()` that turns into an import.
pub fn becomes_import(cx: &Context, call: Node) -> bool {
    let Some(load) = call.as_load().filter(|_| call.is(Kind::CallExpression)) else { return false };
    let loaders = Loaders::of(cx);
    let is_api = load.specifier().is_some_and(|it| it == "@jest/globals");
    let modules = possible_modules(cx, load.path);
    // Whatever the file is, an import has its exports under the same names.
    let is_read_by_name = || {
        let uses = uses_of_value(call);
        uses.iter().all(|it| it.export().is_some()) && may_name_source(cx, call)
    };
    !is_api && (modules.into_iter().any(|it| loaders.becomes_import(cx, cx.file.module, it)) || is_read_by_name())
}

/// What a path may name: itself, what its function's callers pass, or the files of the folder that a template starts with.
fn possible_modules(cx: &Context, path: Node) -> Vec<ModuleId> {
    if let Some(specifier) = path.module_name() {
        return vec![cx.resolve(&specifier)];
    }
    let path = path.resolved();
    if let Some(parameter) = path.binding().filter(|it| it.is_parameter()).and_then(|it| it.owner()) {
        let function = parameter.enclosing_function();
        let place = function.and_then(|it| it.parameters().position(|other| other == parameter)).unwrap_or(0);
        let calls =
            function.and_then(Node::declared_as).into_iter().flat_map(|name| name.references()).filter_map(Node::call);
        return calls.filter_map(|call| call.argument(place)?.module_name()).map(|it| cx.resolve(&it)).collect();
    }
    let start = path.of(Kind::TemplateLiteral).and_then(Node::first_child).map_or("", Node::text);
    let folder = start.rsplit_once('/').filter(|_| start.starts_with('.') && !path.text().ends_with(".json`"));
    let folder = folder.and_then(|(folder, _)| Some(paths::join(cx.source.path.parent()?, folder)));
    let entries =
        folder.into_iter().flat_map(|folder| paths::names_in(&folder).into_iter().map(move |it| folder.join(it)));
    let scripts = entries.filter(|it| *it != cx.source.path && (is_script(it) || it.is_dir()));
    let mut modules = scripts.map(|it| cx.resolve(&it.to_string_lossy()));
    Vec::from_iter(modules.find(|&it| needs_compiling(cx.file.graph, it)))
}

/// Node tries no extension but `.js` and `.json`, and knows no mapping.
fn resolve_with_extension(cx: &Context, path: Node) -> Option<Fix> {
    let is_mapped = |specifier: &str| cx.file.suite.alias_of(specifier).is_some();
    let specifier = path.string().filter(|it| it.starts_with('.') || is_mapped(it))?;
    let file = cx.file.graph.path(cx.resolve(&specifier))?;
    let is_found_by_node = specifier.starts_with('.') && file.extension().is_none_or(|it| it == "js" || it == "json");
    let exact = dotted(cx.source.path.parent()?, file);
    (!is_found_by_node && exact != specifier).then(|| Fix::new().replace(path, cx.style().string(&exact)).done())?
}

pub fn require_mock(cx: &Context, member: Node) -> Option<Fix> {
    let (call, loaders, mut fix) = (member.call()?, Loaders::of(cx), Fix::new());
    let module = ModuleCall::of(cx, call).map(|it| it.module);
    let is_synchronous = module
        .map_or(loaders.has_commonjs_source, |it| loaders.is_required(cx, it) && !needs_compiling(cx.file.graph, it));
    if is_synchronous || loaders.is_native_file(cx) {
        let name = support_function(cx, &mut fix, "requireMock");
        return fix.replace(member, name).done();
    }
    import_instead(cx, call)
}

fn import_instead(cx: &Context, call: Node) -> Option<Fix> {
    let path = call.argument(0)?;
    let specifier = path.module_name();
    let module = specifier.as_ref().map(|it| cx.resolve(it));
    let takes_default = module.is_some_and(|module| takes_default(cx, call, module));
    let mut fix = Fix::new();
    let needs_any = cx.source.is_typescript() && is_typed_wrongly(cx, call, module);
    if !takes_default
        && !needs_any
        && let Some(import) = static_import(cx, call)
    {
        return fix.replace(call.statement()?, import).done();
    }
    let is_unmocked = || module.is_some_and(|it| !loaded(cx).is_mocked(it)) && cx.file.role == Role::Test;
    let promise = match cx.called_api(call).is_some() && is_unmocked() {
        true => code![vi(cx, &mut fix), ".importMock(", written(path), ")"],
        false => code!["import(", written(path), ")"],
    };
    let mut load = AwaitedLoad::new(promise, takes_default);
    load.cast = call.type_arguments().and_then(Node::first_child).map(|own| format!("unknown as {}", own.text()));
    load.cast = load.cast.or(needs_any.then(|| "any".into()));
    place(cx, call, &load, fix)
}

/// Whether the code leans on the `any` that `require()` gives, where an import has the real module's type.
fn is_typed_wrongly(cx: &Context, call: Node, module: Option<ModuleId>) -> bool {
    let facts =
        module.map(|it| cx.file.graph.facts(it)).filter(|it| it.dependencies.iter().all(|it| it.reexports.is_empty()));
    let is_foreign = |it: &Use| {
        it.usage == Usage::Written
            || it.path.iter().skip(1).any(|name| name.starts_with("mock"))
            || it.export().is_some_and(|name| facts.is_some_and(|facts| facts.has_esm && !facts.exports.contains(name)))
    };
    call.parent_of(Kind::TSAsExpression).is_none() && uses_of_value(call).iter().any(is_foreign)
}

fn place(cx: &Context, call: Node, load: &AwaitedLoad, mut fix: Fix) -> Option<Fix> {
    let arrow = call.enclosing_function().filter(|it| it.body().map(Node::inner) == Some(call) && !load.takes_default);
    if arrow.is_some_and(|it| ModuleCall::with_factory(cx, it).is_some()) {
        return fix.replace(call, load.promise.clone()).done();
    }
    if let Some((arrow, expect)) =
        arrow.and_then(|it| Some((it, it.passed_to()?.0))).filter(|it| cx.called_api(it.1) == Some("expect"))
        && let Some((assertion, is_negated)) = throw_matcher(expect)
        && let Some(waiting) = Waiting::at(cx, assertion, &|_| true)
    {
        waiting.apply(&mut fix);
        await_throw_check(&mut fix, expect, assertion, is_negated);
        return fix.replace(arrow, load.promise.clone()).done();
    }
    // A load can move out of its function only if it gives the same module whenever it runs.
    let changes =
        || ["jest.resetModules", "jest.doMock", "jest.doUnmock"].into_iter().flat_map(|api| cx.api_calls(api));
    let block = test_or_hook_around(cx, call).and_then(Node::body);
    let holder = call.ancestors().find(|it| block.is_some() && it.parent() == block);
    let changes_registry = match holder.filter(|it| {
        it.is(Kind::ExpressionStatement) || call.enclosing_function().and_then(Node::declared_as).is_none()
    }) {
        Some(holder) => changes().any(|change| holder.contains(change)),
        None => changes().next().is_some(),
    };
    let is_in_factory = ModuleCall::around(cx, call).is_some();
    let placed = load.in_place(cx, call, &mut fix, !is_in_factory).or_else(|| {
        let specifier = call.argument(0)?.string().filter(|_| is_in_factory || !changes_registry)?;
        load.lifted(cx, call, &mut fix, "loaded", &specifier)
    });
    if placed.is_some() {
        return fix.done();
    }
    let message = "Vitest can load this module only with `await import()`, and this function's caller does not wait";
    let help = "Make the function `async` and await it in each caller, or import the module before it is called.";
    Fix::new().manual(call, message, help).keep(call).done()
}

/// Whether `require()` gave a value that an import has under `default`.
fn takes_default(cx: &Context, call: Node, module: ModuleId) -> bool {
    let uses = uses_of_value(call);
    let is_used_whole = |usages: &[Usage]| uses.iter().any(|it| it.path.is_empty() && usages.contains(&it.usage));
    let mocks = cx.memo(|| MockCalls(ModuleCall::all(cx, &MOCKING).iter().map(|it| (it.module, it.call.id)).collect()));
    let own = || mocks.0.iter().filter(|(it, _)| *it == module).map(|(_, id)| *id);
    let nearest =
        own().rfind(|id| *id < call.id).or(own().next()).and_then(|id| ModuleCall::of(cx, cx.source.node(id)));
    match nearest.and_then(|mock| mock.factory()).and_then(|factory| factory.returned_values().pop()) {
        Some(value) if Shape::of(cx, value).is_bare => true,
        Some(_) => is_used_whole(&[Usage::Called, Usage::Constructed]),
        None if uses.iter().any(|it| it.export() == Some("default")) => false,
        // A namespace cannot be called, so this is `module.exports`, of the real module or of a mock from elsewhere.
        None => {
            is_used_whole(&[Usage::Called, Usage::Constructed])
                || is_in_default_alone(cx.file.graph, module, uses.iter().filter_map(Use::export))
                || match loaded(cx).mocked.iter().find(|it| it.module == module) {
                    None => is_whole_under_default(cx, module) && !uses.is_empty(),
                    Some(mock) => {
                        let stand_in = cx.file.graph.manual_mock(&mock.specifier, module).unwrap_or(module);
                        !mock.has_factory && is_used_whole(&[Usage::Read]) && is_whole_under_default(cx, stand_in)
                    }
                }
        }
    }
}

struct MockCalls(Vec<(ModuleId, NodeId)>);

/// The `import` for `const a = require('a')`, if nothing runs before it that a static import would overtake.
fn static_import(cx: &Context, call: Node) -> Option<Code> {
    struct Leading(Vec<NodeId>);
    let leading = cx.memo(|| {
        let api_of = |statement: &Node| cx.called_api(statement.value()?);
        let is_inert = |statement: &Node| match statement.kind() {
            Kind::Hashbang | Kind::Directive | Kind::ImportDeclaration | Kind::TSImportEqualsDeclaration => true,
            Kind::ExpressionStatement if let Some(api) = api_of(statement) => {
                matches!(api, "jest.mock" | "vi.mock" | "jest.unmock")
            }
            _ => statement.own_nodes().find_map(Node::as_load).is_some_and(|load| {
                let is_of_package = load.specifier().is_some_and(|it| cx.file.graph.path(cx.resolve(&it)).is_none());
                import_clause(cx, load.node).is_some() && (is_of_package || becomes_import(cx, load.node))
            }),
        };
        let statements: Vec<Node> = cx.source.root().children().take_while(is_inert).collect();
        // A static import runs the factories, so what they read must not be declared further down.
        let reads_variable = |mock: &ModuleCall| captures(mock.call).iter().any(|it| it.binding.declarator().is_some());
        let is_safe = !ModuleCall::all(cx, &["jest.mock"]).iter().any(reads_variable);
        Leading(statements.into_iter().filter(|_| is_safe).map(|it| it.id).collect())
    });
    leading.0.binary_search(&call.top_statement()?.id).ok()?;
    call.as_load().filter(|_| call.enclosing_function().is_none())?;
    Some(code!["import ", import_clause(cx, call)?, call.argument(0)?, cx.style().semicolon])
}

/// What stands between `import` and the path, for a statement that does nothing but `require()`.
fn import_clause(cx: &Context, call: Node) -> Option<Code> {
    call.argument(0)?.of(Kind::StringLiteral)?;
    if call.parent_of(Kind::ExpressionStatement).is_some() {
        return Some(Code::default());
    }
    let (value, export) = call.accessed().map_or((call, None), |(member, name)| (member, Some(name)));
    let declarator = value.parent_of(Kind::VariableDeclarator).filter(|it| it.children().count() == 2)?;
    let declaration =
        declarator.parent().filter(|it| it.children().count() == 1 && it.parent_of(Kind::Program).is_some())?;
    if declaration.declared_bindings().iter().any(|it| it.is_reassigned()) {
        return None;
    }
    let pattern = declarator.first_child()?;
    let renamed =
        |export: &str, local: &str| if export == local { local.to_string() } else { format!("{export} as {local}") };
    let names = match (pattern.name(), export) {
        (Some(local), None) => code!["* as ", local],
        (Some(local), Some("default")) => code![local],
        (Some(local), Some(export)) if is_identifier(export) => {
            code![cx.style().braces(&renamed(export, local))]
        }
        (None, None) if pattern.is(Kind::ObjectPattern) => {
            let (mut names, mut done) = (Code::default(), pattern.start());
            for property in pattern.children() {
                let (key, local) =
                    (property.of(Kind::BindingProperty)?.first_child()?.name()?, property.value()?.name()?);
                if property.has(Flag::Computed) {
                    return None;
                }
                names.push(code![Span::new(done, property.start()), renamed(key, local)]);
                done = property.end();
            }
            names.then(Span::new(done, pattern.end()))
        }
        _ => return None,
    };
    Some(code![names, " from "])
}

pub fn import_equals(cx: &Context, root: Node) -> Option<Fix> {
    Fix::each(root.children().filter(|it| it.is(Kind::TSImportEqualsDeclaration)).filter_map(|declaration| {
        let load = declaration.as_load()?;
        let module = cx.resolve(&load.specifier()?);
        let is_called = uses_of(load).iter().any(|it| it.path.is_empty() && it.usage >= Usage::Called);
        let facts = cx.file.graph.facts(module);
        let star = if is_called || facts.is_typescript && facts.has_commonjs_exports { "" } else { "* as " };
        let import = code!["import ", star, declaration.first_child()?, " from ", load.path, cx.style().semicolon];
        Loaders::of(cx)
            .becomes_import(cx, cx.file.module, module)
            .then(|| Fix::new().replace(declaration, import).done())?
    }))
}
