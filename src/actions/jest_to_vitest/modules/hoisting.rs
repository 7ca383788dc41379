//! Moves what a factory reads too early into `vi.hoisted`, with all that it depends on.

use crate::actions::factory_scope::has_mock_prefix;
use crate::actions::jest_to_vitest::commonjs::loaders::Loaders;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::may_target_es5;
use crate::analysis::modules::early_reads::early_reads;
use crate::analysis::modules::{Capture, LOADING_ACTUAL, ModuleCall, captures, loaded};
use crate::engine::{Context, Fix, code};
use crate::project::Compiler;
use crate::project::graph::ModuleId;
use crate::source::{Binding, Flag, Kind, LoadKind, Node};

pub fn hoist_captures<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let mock = ModuleCall::of(cx, member.call()?).filter(|it| it.is_top_level())?;
    let mut early: Vec<Capture> = captures(mock.path);
    let mut read = mock.factory().and_then(Node::body).map(captures).unwrap_or_default();
    read.extend(mock.call.argument(1).filter(|it| it.as_function().is_none()).and_then(early_name));
    read.retain(|it| declaration_of(it.binding).is_some());
    if !read.is_empty()
        && !Loaders::of(cx).is_native_file(cx)
        && let Some(load) = first_load(cx, mock.module)
    {
        // Compiled to a `var`, a variable that is read too early was `undefined`, and no error.
        let is_lenient = read.iter().any(|it| !it.is_eager) && may_target_es5(cx);
        let at_load = if is_lenient { early_reads(cx, &mock) } else { Vec::new() };
        for capture in read {
            let is_eager = capture.is_eager || at_load.iter().any(|it| it.binding == capture.binding);
            early.extend(is_too_early(cx, Capture { is_eager, ..capture }, load, mock.module).then_some(capture));
        }
    }
    let mut fix = Fix::new();
    for capture in early {
        match (Hoisting::of([capture.binding]), declaration_of(capture.binding)) {
            (Some(hoisting), _) => hoisting.apply(cx, &mut fix),
            // The rule on the order of imports has dealt with these.
            (None, _) if cx.compiler() == Compiler::TsJest && !mock.path.contains(capture.reference) => {}
            // What is made from an import was not ready under Jest either.
            (None, Some(variable))
                if variable.is(Kind::VariableDeclaration) && !mock.path.contains(capture.reference) =>
            {
                declare_with_var(&mut fix, variable);
            }
            (None, _) => {
                let message =
                    format!("This mock needs `{}` before the file's imports have loaded", capture.binding.name());
                let help = "Make it inside the factory, and load what it needs with `await import()`.";
                fix.manual(mock.call, message, help);
            }
        }
    }
    fix.done()
}

fn declare_with_var(fix: &mut Fix, declaration: Node) {
    let keyword = if declaration.has(Flag::Const) { "const" } else { "let" };
    if !declaration.has(Flag::Var) {
        fix.replace(declaration.start()..declaration.start() + keyword.len(), "var");
    }
}

/// A factory that is given by name is read with the call itself.
fn early_name(factory: Node) -> Option<Capture> {
    Some(Capture { binding: factory.inner().binding()?, reference: factory, is_eager: true })
}

/// The first statement of the file that loads this module as it runs.
pub fn first_load<'a>(cx: &Context<'a>, module: ModuleId) -> Option<Node<'a>> {
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let mut loads: Vec<_> =
        cx.source.root().own_nodes().filter_map(Node::as_load).filter(|load| load.kind != LoadKind::Type).collect();
    loads.sort_by_key(|load| load.kind != LoadKind::Import);
    let leads_there = |first: ModuleId| {
        loaded.behind(graph, [first]).contains(module) || graph.inner_loads(first).iter().any(|it| it.module == module)
    };
    // Any import may run a factory or a manual mock, or lead to a package.
    let is_loaded_indirectly = || {
        let in_factories = cx.source.loads().filter(|it| ModuleCall::around(cx, it.node).is_some());
        let actuals = ModuleCall::all(cx, &LOADING_ACTUAL).into_iter().filter(|it| it.module != module);
        let actuals = actuals.filter(|it| ModuleCall::around(cx, it.call).is_some()).map(|it| it.module);
        let without_factory = loaded.mocked.iter().filter(|it| !it.has_factory);
        let manual = without_factory.filter_map(|it| graph.manual_mock(&it.specifier, it.module));
        in_factories.filter_map(|it| Some(cx.resolve(&it.specifier()?))).chain(actuals).chain(manual).any(leads_there)
            || Loaders::of(cx).packages_loading(cx, module).next().is_some()
    };
    let direct = loads.iter().find(|load| load.specifier().is_some_and(|it| leads_there(cx.resolve(&it))));
    let last_import = || loads.iter().rfind(|it| it.kind == LoadKind::Import).filter(|_| is_loaded_indirectly());
    direct.or_else(last_import)?.node.top_statement()
}

fn is_too_early(cx: &Context, capture: Capture, load: Node, module: ModuleId) -> bool {
    let Some(declaration) = declaration_of(capture.binding) else { return false };
    let is_above = declaration.start() < load.start();
    if is_above && load.as_load().is_none_or(|it| it.kind != LoadKind::Import) {
        return false;
    }
    let value = capture.binding.initial_value();
    // Where Jest had it ready: ts-jest keeps the order of the file, and Babel lifts a constant with a plain value.
    let was_ready = match cx.compiler() {
        Compiler::TsJest => is_above,
        _ => {
            declaration.has(Flag::Const)
                && value.is_some_and(|it| it.own_nodes().all(|it| it.callee().is_none()))
                && !has_mock_prefix(capture.binding.name())
        }
    };
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let runs_code = |file: ModuleId| file != cx.file.module && graph.facts(file).runs_code;
    let importers = |module| loaded.importers(graph, module).map(|(file, _)| file);
    let may_run_on_load = || importers(module).any(|file| runs_code(file) || importers(file).any(runs_code));
    match capture.is_eager {
        true => !declaration.has(Flag::Var) || was_ready && value.is_some(),
        false => was_ready && may_run_on_load(),
    }
}

/// The statement that gives a name its value as the file runs. Functions and imports have none.
fn declaration_of(binding: Binding) -> Option<Node> {
    let owner = binding.owner()?;
    match owner.kind() {
        Kind::VariableDeclarator => owner.parent(),
        Kind::Class | Kind::TSEnumDeclaration => Some(owner),
        _ => None,
    }
}

/// Declarations that can run before the imports.
pub struct Hoisting<'a>(Vec<Node<'a>>);

impl<'a> Hoisting<'a> {
    /// These names and all that they need. `None` if that includes an import.
    pub fn of(names: impl IntoIterator<Item = Binding<'a>>) -> Option<Self> {
        let (mut declarations, mut pending): (Vec<Node>, Vec<Binding>) = (Vec::new(), names.into_iter().collect());
        while let Some(name) = pending.pop() {
            let is_import = name.identifier.top_statement().is_some_and(|it| it.is(Kind::ImportDeclaration));
            if is_import && name.imported().is_some_and(|it| it.specifier != "@jest/globals") {
                return None;
            }
            let Some(declaration) = declaration_of(name).filter(|it| !declarations.contains(it)) else { continue };
            if renders(declaration) {
                return None;
            }
            declarations.push(declaration);
            // What its functions read may be wanted as soon as a module loads, but can wait if it is imported.
            let needed = captures(declaration).into_iter().filter(|it| it.is_eager || is_plain(it.binding));
            pending.extend(needed.map(|it| it.binding));
        }
        Some(Self(declarations))
    }

    pub fn declarations(&self) -> &[Node<'a>] {
        &self.0
    }

    pub fn apply(&self, cx: &Context, fix: &mut Fix) {
        for &declaration in &self.0 {
            // Vitest refuses to hoist an exported declaration.
            if let Some(export) = declaration.parent_of(Kind::ExportDeclaration) {
                let names: Vec<&str> = declaration.declared_bindings().into_iter().map(Binding::name).collect();
                let list = format!("export {}{}", cx.style().braces(&names.join(", ")), cx.style().semicolon);
                fix.remove(export.start()..declaration.start()).insert_after(export, list);
            } else if declaration.parent_of(Kind::Program).is_none() {
                continue;
            }
            let first = declaration.first_child();
            match (declaration.kind(), first.and_then(Node::value)) {
                (Kind::VariableDeclaration, Some(value))
                    if value.own_nodes().any(|it| cx.called_api(it) == Some("vi.hoisted")) => {}
                (Kind::VariableDeclaration, Some(value)) => hoist_value(cx, fix, value, declaration),
                (Kind::VariableDeclaration, None) => declare_with_var(fix, declaration),
                _ => hoist_declaration(cx, fix, declaration),
            }
        }
    }
}

/// Whether code makes a JSX element as it runs, for which the compiler adds an import.
pub fn renders(code: Node) -> bool {
    code.own_nodes().any(|it| matches!(it.kind(), Kind::JSXElement | Kind::JSXFragment))
}

/// Whether a name's declaration reads no import as it runs.
fn is_plain(binding: Binding) -> bool {
    declaration_of(binding).is_some_and(|it| {
        !renders(it) && captures(it).iter().all(|read| !read.is_eager || read.binding.imported().is_none())
    })
}

/// Vitest hoists the whole declaration whose first value is such a call.
fn hoist_value(cx: &Context, fix: &mut Fix, value: Node, declaration: Node) {
    let vi = vi(cx, fix);
    let waits = value.own_nodes().any(|it| it.is(Kind::AwaitExpression)) && !value.is_function();
    let head = if waits { format!("await {vi}.hoisted(async () => ") } else { format!("{vi}.hoisted(() => ") };
    let keeps_literal_type = cx.source.is_typescript()
        && declaration.has(Flag::Const)
        && value.previous_sibling().is_some_and(|it| !it.is(Kind::TSTypeAnnotation))
        && matches!(value.kind(), Kind::StringLiteral | Kind::NumericLiteral | Kind::BooleanLiteral);
    match value.text().starts_with('{') {
        true => fix.wrap(value, head + "(", "))"),
        false => fix.wrap(value, head, if keeps_literal_type { " as const)" } else { ")" }),
    };
}

/// A class or an enum is a type as well as a value.
fn hoist_declaration(cx: &Context, fix: &mut Fix, declaration: Node) {
    let Some(name) = declaration.child_of(Kind::BindingIdentifier).and_then(Node::binding) else { return };
    let (style, vi, text) = (cx.style(), vi(cx, fix), name.name());
    let end = style.semicolon;
    let body = code!["\n", declaration.dedented(), "\nreturn ", text, end].indented(&style.indent);
    let mut hoisted = code![format!("const {text} = {vi}.hoisted(() => {{"), body, "\n})", end];
    if name.references().any(|it| it.has(Flag::TypeOnly) && !declaration.contains(it)) {
        let own_type = if declaration.is(Kind::Class) {
            format!("InstanceType<typeof {text}>")
        } else {
            format!("(typeof {text})[keyof typeof {text}]")
        };
        hoisted.push(format!("\ntype {text} = {own_type}{end}"));
    }
    fix.replace(declaration, hoisted);
}
