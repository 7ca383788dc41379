//! `vi.hoisted` runs before the imports. Under Jest, the imports that need it load below it.

use rustc_hash::FxHashSet;

use crate::actions::factory_scope::is_lifted_safely;
use crate::actions::imports::{Loader, TopImport, top_imports};
use crate::actions::rename::rename_binding;
use crate::analysis::chain_origin;
use crate::analysis::modules::early_reads::early_reads;
use crate::analysis::modules::{ModuleCall, captures, imported_calls, loaded, loading_at_once, loading_ever};
use crate::engine::{Code, Context, Fix, code, manual, shifted};
use crate::project::graph::{ModuleId, Target};
use crate::source::{Binding, Flag, Kind, Load, Node, Span};

pub fn imports_below_hoisted<'a>(cx: &Context<'a>, root: Node<'a>) -> Option<Fix> {
    let calls: Vec<Node> = cx.api_calls("vi.hoisted").collect();
    let hoisted: Vec<Node> =
        calls.iter().filter(|it| it.enclosing_function().is_none()).filter_map(|it| it.top_statement()).collect();
    hoisted.first()?;
    let has_effects = calls.iter().any(|&call| has_effects(cx, call));
    let early = modules_that_read(cx, &hoisted);
    let mut own_loads = hoisted.iter().flat_map(|it| it.descendants()).filter_map(Node::as_load);
    if let Some(load) = own_loads.find(|load| needs_its_own_result(cx, *load)) {
        let message = "Under Jest, this load runs a factory that needs the very value that is being made";
        return manual(load.node, message, "Have that file load the mocked module with `jest.requireActual`.");
    }
    let must_wait = |import: &TopImport| match cx.file.graph.target(import.module) {
        Target::Package { specifier, .. } if specifier == "vitest" => false,
        Target::Builtin(_) => early.contains(&import.module),
        _ => has_effects || early.contains(&import.module),
    };
    let imports: Vec<TopImport> = top_imports(cx).into_iter().filter(must_wait).collect();
    imports.first()?;
    let is_preamble = |it: &Node<'a>| {
        let is_mock =
            it.value().and_then(|call| cx.called_api(call)).is_some_and(|api| matches!(api, "vi.mock" | "vi.unmock"));
        let is_type = matches!(it.kind(), Kind::TSTypeAliasDeclaration | Kind::TSInterfaceDeclaration);
        let is_inert = is_type || matches!(it.kind(), Kind::ImportDeclaration | Kind::Directive | Kind::Function);
        is_mock || is_inert || hoisted.contains(it)
    };
    let preamble: Vec<Node> = root.children().take_while(is_preamble).collect();
    let runs =
        |it: &Node<'a>| hoisted.contains(it) || it.is(Kind::ExpressionStatement) || it.is(Kind::ImportDeclaration);
    let anchor = preamble.iter().copied().rfind(runs);
    let mut fix = Fix::new();
    let mut below: Vec<Code> = Vec::new();
    for statement in hoisted.iter().filter(|it| !preamble.contains(it)) {
        fix.remove_lines(cx.source, statement.with_comments());
        below.push(statement.with_comments().into());
    }
    let lowered: Vec<String> =
        imports.iter().filter(|it| it.is_declaration()).map(|it| it.lower(cx, &mut fix, Loader::Require)).collect();
    below.extend((!lowered.is_empty()).then(|| lowered.join("\n").into()));
    below.first()?;
    let below = Code::join(below, "\n\n");
    match anchor.map_or(root.first_child(), Node::next_sibling) {
        Some(next) => fix.insert_before(next, code![below, "\n"]),
        None => fix.insert(cx.source.text.len(), code!["\n", below, "\n"]),
    }
    .join_removals(cx.source)
    .done()
}

/// Vitest's mocks do not reach a `require()`. Jest's do, also in the code that makes what their factories read.
fn needs_its_own_result<'a>(cx: &Context<'a>, load: Load<'a>) -> bool {
    let Some((specifier, statement)) = load.specifier().zip(load.node.top_statement()) else { return false };
    ModuleCall::all(cx, &["vi.mock"]).iter().any(|mock| {
        let is_called = load.node.chained_call().is_some();
        let loading = if is_called { loading_ever(cx, mock.module) } else { loading_at_once(cx, mock.module) };
        loading.contains(&cx.resolve(&specifier))
            && early_reads(cx, mock).iter().any(|it| statement.contains(it.binding.identifier))
    })
}

/// Whether it changes anything outside itself, such as a global or the clock.
fn has_effects<'a>(cx: &Context<'a>, call: Node<'a>) -> bool {
    let Some(body) = call.argument(0).and_then(|it| it.resolved().body()) else { return true };
    let is_outside = |node: Node<'a>| chain_origin(node).binding().is_none_or(|it| !body.contains(it.identifier));
    body.own_nodes().any(|node| match node.kind() {
        Kind::AssignmentExpression => node.first_child().is_some_and(is_outside),
        Kind::UnaryExpression => node.text().starts_with("delete"),
        Kind::CallExpression => match cx.called_api(node) {
            Some(api) => !matches!(api, "vi.fn" | "vi.mocked" | "jest.requireActual"),
            None => {
                let sets =
                    node.method_call().is_some_and(|(_, name)| ["assign", "defineProperty", "set"].contains(&name));
                (node.as_statement().is_some() || sets)
                    && if sets { node.argument(0) } else { node.callee() }.is_some_and(is_outside)
            }
        },
        _ => false,
    })
}

/// The modules that, as they load, may have a factory read what is hoisted.
fn modules_that_read<'a>(cx: &Context<'a>, hoisted: &[Node<'a>]) -> FxHashSet<ModuleId> {
    let mut modules = FxHashSet::default();
    for mock in ModuleCall::all(cx, &["vi.mock"]) {
        let is_hoisted = |name: Binding<'a>| {
            hoisted.iter().any(|it| it.contains(name.identifier)) && !is_lifted_safely(name, mock.call)
        };
        if !mock.call.argument(1).is_some_and(|factory| captures(factory).iter().any(|it| is_hoisted(it.binding))) {
            continue;
        }
        let loading = loading_at_once(cx, mock.module);
        // A call between two modules on the way may end in the mock.
        let calls_on = |&file: &ModuleId| {
            imported_calls(cx, file).iter().any(|it| it.is_call && it.at_load && loading.contains(&it.module))
        };
        if early_reads(cx, &mock).iter().any(|it| is_hoisted(it.binding))
            || loading.iter().filter(|it| **it != mock.module).any(calls_on)
        {
            modules.extend(loading);
            // Under Jest a mock reaches into packages too, and any of them may load a builtin.
            if matches!(cx.file.graph.target(mock.module), Target::Builtin(_)) {
                let is_package = |it: &ModuleId| matches!(cx.file.graph.target(*it), Target::Package { .. });
                let packages: Vec<ModuleId> = loaded(cx).reach.modules.iter().copied().filter(is_package).collect();
                modules.extend(packages.into_iter().flat_map(|package| loading_at_once(cx, package)));
            }
        }
    }
    modules
}

pub fn unwrap_hoisted<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let call = callee.call()?;
    let argument = call.argument(0)?;
    let plain = argument.as_function().filter(|it| !it.has(Flag::Async));
    plain.and_then(|function| inline(cx, call, function)).or_else(|| match argument.as_function() {
        Some(_) => Fix::new().replace_bracketed(call, argument, "()").done(),
        None => Fix::new().replace(call, code![argument, "()"]).done(),
    })
}

/// Writes the callback's statements and result in the place of the call's statement.
fn inline<'a>(cx: &Context<'a>, call: Node<'a>, function: Node<'a>) -> Option<Fix> {
    let (body, statement, values) = (function.body()?, call.statement()?, function.returned_values());
    let result =
        values.first().map(|it| it.of(Kind::ParenthesizedExpression).and_then(Node::first_child).unwrap_or(*it));
    let mut steps: Vec<Node> = body.of(Kind::FunctionBody).into_iter().flat_map(Node::children).collect();
    steps.pop_if(|last| last.is(Kind::ReturnStatement));
    if steps.iter().any(|step| {
        step.own_nodes().any(|it| it.is(Kind::ReturnStatement) && it.enclosing_function() == Some(function))
    }) {
        return None;
    }
    let target = call.parent_of(Kind::VariableDeclarator).filter(|_| statement.children().count() == 1);
    if target.is_none() && call.as_statement().is_none() {
        return result.filter(|_| steps.is_empty()).and_then(|it| Fix::new().replace(call, it.operand()).done());
    }
    let (mut fix, mut lines, end) = (Fix::new(), Vec::new(), cx.style().semicolon);
    let declarations =
        steps.iter().filter(|it| matches!(it.kind(), Kind::VariableDeclaration | Kind::Function | Kind::Class));
    let mut locals: Vec<Binding> = declarations.flat_map(|it| it.declared_bindings()).collect();
    let keyword = statement.text().split_whitespace().next()?;
    for (pattern, value) in target.zip(result).map(|(target, result)| pairs(target, result)).unwrap_or_default() {
        let local = value.binding().filter(|it| locals.contains(it) && !it.is_reassigned());
        match local.zip(pattern.binding().filter(|it| {
            !it.is_reassigned() && pattern.parent().is_some_and(|it| it.child_of(Kind::TSTypeAnnotation).is_none())
        })) {
            Some((local, outer)) if local.name() == outer.name() || !function.text().contains(outer.name()) => {
                rename_binding(&mut fix, local, outer.name());
                locals.retain(|it| *it != local);
            }
            _ => {
                let head = target.filter(|it| pattern.parent() == Some(*it)).map_or(pattern.span(), |_| {
                    Span::new(pattern.start(), call.previous_sibling().unwrap_or(pattern).end())
                });
                lines.push(code![keyword, " ", head, " = ", shifted(value, value.indent(), statement.indent()), end]);
            }
        }
    }
    lines
        .extend(result.filter(|_| target.is_none()).map(|it| code![shifted(it, it.indent(), statement.indent()), end]));
    let is_taken = |local: &Binding| {
        cx.source.globals().any(|it| it.text() == local.name())
            || cx.source.bindings().any(|it| {
                it != *local
                    && it.name() == local.name()
                    && (it.is_top_level() || cx.api_calls("vi.hoisted").any(|call| call.contains(it.identifier)))
            })
    };
    if locals.iter().any(is_taken) || target.is_some() && result.is_none() {
        return None;
    }
    if let Some((first, last)) = steps.first().zip(steps.last()) {
        let span = first.with_comments().start..last.with_comments().end;
        lines.insert(0, shifted(span, first.indent(), statement.indent()));
    }
    fix.replace(statement, Code::join(lines, &format!("\n{}", statement.indent()))).done()
}

/// What a declarator binds, each with its value: one for each key, where the pattern and the object match.
fn pairs<'a>(declarator: Node<'a>, result: Node<'a>) -> Vec<(Node<'a>, Node<'a>)> {
    let Some(pattern) = declarator.first_child() else { return Vec::new() };
    let by_key = || {
        let object = result
            .of(Kind::ObjectExpression)
            .filter(|it| pattern.is(Kind::ObjectPattern) && it.children().count() == pattern.children().count())?;
        declarator.child_of(Kind::TSTypeAnnotation).is_none().then_some(())?;
        let pair = |property: Node<'a>| {
            let name = pattern.property(&property.key()?)?.value().filter(|it| it.is(Kind::BindingIdentifier))?;
            Some((name, property.value().filter(|_| !property.has(Flag::Method))?))
        };
        object.children().map(pair).collect::<Option<Vec<_>>>()
    };
    by_key().unwrap_or(vec![(pattern, result)])
}
