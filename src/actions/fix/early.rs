//! A factory that runs before the variables that it reads have their values.

use super::runner_names::{api, runner_object};
use crate::actions::factory_scope::is_lifted;
use crate::actions::imports::{Loader, TopImport, top_imports};
use crate::analysis::modules::early_reads::early_reads;
use crate::analysis::modules::{Capture, ModuleCall, captures, loading_at_once, runs_with};
use crate::analysis::{is_native_esm, likely_compiler, may_import_lazily, runs_in_collection};
use crate::engine::{Code, Context, Fix, Table, code, manual};
use crate::frameworks::Behaviour;
use crate::project::Compiler;
use crate::source::{Binding, Flag, Kind, Node};

pub const ACTIONS: Table = &[("initialise-before-imports", initialise_before_imports)];

fn initialise_before_imports<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let (mut reads, mut triggers) = (Vec::<Capture>::new(), Vec::<TopImport>::new());
    for mock in ModuleCall::all(cx, &[&api(cx, "mock")]).iter().filter(|it| it.is_top_level()) {
        let mut early = early_reads(cx, mock);
        early.retain(|it| waits_for_its_statement(cx, it.binding, mock));
        if early.is_empty() || is_native_esm(cx) {
            continue;
        }
        let loading = loading_at_once(cx, mock.module);
        for import in top_imports(cx).into_iter().filter(|it| {
            loading.contains(&it.module) && (cx.file.suite.has(Behaviour::CompilesToCommonjs) || it.is_declaration())
        }) {
            let late: Vec<Capture> = early.iter().copied().filter(|it| runs_first(cx, &import, it.binding)).collect();
            if !late.is_empty() && !triggers.iter().any(|it| it.statement == import.statement) {
                triggers.push(import);
            }
            reads.extend(late);
        }
    }
    if triggers.is_empty() || may_import_lazily(cx) {
        return None;
    }
    triggers.sort_by_key(|it| it.statement.id);
    let needed = with_dependencies(cx, reads.iter().map(|it| it.binding).collect());
    let hoisted = cx.file.suite.runner.framework().has_member("hoisted").then(|| hoist(cx, &needed)).flatten();
    hoisted.or_else(|| import_below(cx, &needed, &triggers)).or_else(|| {
        let first = reads.first()?;
        let message = format!("The factory reads `{}` before it has its value", first.binding.name());
        let help = "Make the value inside the factory, or read it only in a function that the tests call.";
        manual(first.reference, message, help)
    })
}

/// Whether a name has its value only once its own statement has run.
fn waits_for_its_statement<'a>(cx: &Context<'a>, name: Binding<'a>, mock: &ModuleCall<'a>) -> bool {
    let declarator = name.declarator();
    let value = declarator.and_then(Node::value).map(|it| it.without_await());
    let is_bare_var = value.is_none() && declarator.and_then(Node::parent).is_some_and(|it| it.has(Flag::Var));
    let is_hoisted = value.is_some_and(|it| cx.called_api(it) == Some("vi.hoisted"));
    !(is_bare_var || is_hoisted || cx.compiler() == Compiler::Babel && is_lifted(name, mock.call))
}

fn runs_first<'a>(cx: &Context<'a>, import: &TopImport<'a>, name: Binding<'a>) -> bool {
    let is_imported = name.identifier.top_statement().is_some_and(|it| it.is(Kind::ImportDeclaration));
    let rises = |is_declaration: bool| is_declaration && likely_compiler(cx) != Compiler::TsJest;
    match (rises(import.is_declaration()), rises(is_imported)) {
        (true, false) => true,
        (false, true) => false,
        _ => import.statement.end() < name.identifier.start(),
    }
}

/// The statements that declare these names and what they read, in order.
fn with_dependencies<'a>(cx: &Context<'a>, mut names: Vec<Binding<'a>>) -> Vec<Node<'a>> {
    let mut statements: Vec<Node> = Vec::new();
    while let Some(name) = names.pop() {
        let Some(statement) = name.identifier.top_statement().filter(|it| !statements.contains(it)) else { continue };
        statements.push(statement);
        let is_needed = |it: &Capture| it.is_eager && cx.api(it.reference).is_none();
        names.extend(captures(statement).iter().filter(|it| is_needed(it)).map(|it| it.binding));
    }
    statements.sort_by_key(|it| it.id);
    statements
}

fn hoist<'a>(cx: &Context<'a>, statements: &[Node<'a>]) -> Option<Fix> {
    let (mut fix, vi) = (Fix::new(), runner_object(cx));
    for statement in statements.iter().filter(|it| !it.is_function()) {
        if let Some(name) = statement.of(Kind::Class).and_then(Node::declared_as) {
            let opening = format!("const {} = {vi}.hoisted(() => ", name.name());
            fix.wrap(*statement, opening, format!("){}", cx.style().semicolon));
            // A constant names no type.
            name.references().all(|it| !it.has(Flag::TypeOnly)).then_some(())?;
            continue;
        }
        for declarator in statement.of(Kind::VariableDeclaration)?.children() {
            let value = declarator.value().filter(|it| !it.own_nodes().any(|it| it.is(Kind::AwaitExpression)))?;
            let is_object = value.text().starts_with('{');
            if cx.called_api(value) != Some("vi.hoisted") {
                let opening = format!("{vi}.hoisted(() => {}", if is_object { "(" } else { "" });
                fix.wrap(value, opening, if is_object { "))" } else { ")" });
            }
        }
    }
    fix.done()
}

/// Loads the imports below the statements. Those that follow the first use of an import move up.
fn import_below<'a>(cx: &Context<'a>, needed: &[Node<'a>], imports: &[TopImport<'a>]) -> Option<Fix> {
    let root = cx.source.root();
    let is_early = |it: &Node<'a>| runs_with(*it, root, 0) || runs_in_collection(cx, *it);
    let uses = imports.iter().flat_map(|it| &it.names).flat_map(|name| name.value_references()).filter(is_early);
    let first_use = uses.filter_map(Node::top_statement).min_by_key(|it| it.id);
    let is_blocked = |it: &Node<'a>| imports.iter().any(|import| import.statement == *it);
    let values = needed.iter().filter(|it| !it.is_function());
    let (staying, moving): (Vec<Node>, Vec<Node>) =
        values.partition(|it| first_use.is_none_or(|first| it.start() < first.start()));
    if needed.iter().any(is_blocked) || first_use.is_some_and(|it| needed.contains(&it)) {
        return None;
    }
    let is_mock =
        |it: &Node<'a>| it.value().and_then(|call| cx.called_api(call)).is_some_and(|path| path.ends_with(".mock"));
    let place = match first_use.filter(|_| !moving.is_empty()) {
        Some(first) => first,
        None => {
            let last =
                staying.last().into_iter().chain(imports.iter().map(|it| &it.statement)).max_by_key(|it| it.id)?;
            std::iter::successors(last.next_sibling(), |it| it.next_sibling())
                .find(|it| !is_mock(it) && !it.is(Kind::ImportDeclaration))?
        }
    };
    let (mut fix, mut lines) = (Fix::new(), Vec::<Code>::new());
    for statement in moving {
        fix.remove_lines(cx.source, statement.with_comments());
        lines.push(statement.with_comments().into());
    }
    let loader = if cx.file.suite.has(Behaviour::CompilesToCommonjs) { Loader::Require } else { Loader::Await };
    lines.extend(imports.iter().map(|import| Code::from(import.lower(cx, &mut fix, loader))));
    fix.insert_before(place, code![Code::join(lines, "\n"), "\n"]).join_removals(cx.source).done()
}
