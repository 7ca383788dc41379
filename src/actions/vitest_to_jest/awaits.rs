//! Jest collects a file's tests without waiting, so what is awaited meanwhile moves into `beforeAll`.

use crate::analysis::modules::runs_with;
use crate::analysis::{Block, declarations, runs_in_collection, with_definition};
use crate::engine::{Code, Context, Fix, Role, code, manual, shifted};
use crate::source::{Binding, Flag, Kind, Node};

pub fn await_in_before_all<'a>(cx: &Context<'a>, root: Node<'a>) -> Option<Fix> {
    let suites = declarations(cx).into_iter().filter(|it| it.kind == Block::Suite).filter_map(|it| it.function());
    let mut fixes: Vec<Fix> = defer_awaits(cx, root).into_iter().collect();
    for suite in suites.filter(|it| it.has(Flag::Async)) {
        let mut fix = suite.body().and_then(|body| defer_awaits(cx, body)).unwrap_or_default();
        fixes.extend(fix.drop_async(suite).done());
    }
    Fix::each(fixes)
}

fn first_await(statement: Node) -> Option<Node> {
    let awaits =
        |it: &Node| it.is(Kind::AwaitExpression) || it.is(Kind::ForOfStatement) && it.text().starts_with("for await");
    statement.own_nodes().filter(|_| !statement.defers()).find(awaits)
}

fn defer_awaits<'a>(cx: &Context<'a>, block: Node<'a>) -> Option<Fix> {
    let first = block.children().find_map(first_await)?;
    let declares = |statement: Node<'a>| declarations(cx).iter().any(|it| statement.contains(it.call));
    let (mut deferred, mut names) = (Vec::<Node>::new(), Vec::<Binding>::new());
    for statement in block.children().filter(|it| it.end() > first.start() && !it.defers()) {
        let is_early =
            |it: Node<'a>| statement.contains(it) && (runs_in_collection(cx, it) || runs_with(it, statement, 0));
        let early_read = names.iter().flat_map(|name| name.value_references()).find(|it| is_early(*it));
        // A module may count on what was awaited before it was loaded.
        let follows_effect = deferred.iter().any(|it| it.is(Kind::ExpressionStatement))
            && !declares(statement)
            && statement.own_nodes().any(|it| it.as_load().is_some() && it.is(Kind::CallExpression));
        let Some(cause) = first_await(statement).or(early_read).or(follows_effect.then_some(statement)) else {
            continue;
        };
        let is_export = statement.text().starts_with("export");
        let must_stay = declares(statement) || is_export || statement.is(Kind::Class);
        if must_stay || matches!(cx.file.role, Role::Mock | Role::Helper) {
            let help = "Work the value out without a promise, or read it only inside tests and hooks.";
            let message = "Jest cannot wait for this value while it loads the file and collects its tests";
            return manual(cause, message, help);
        }
        deferred.push(statement);
        names.extend(statement.of(Kind::VariableDeclaration).into_iter().flat_map(Node::declared_bindings));
    }
    let (end, mut fix) = (cx.style().semicolon, Fix::new());
    let mut lines: Vec<Code> =
        names.iter().map(|name| code!["let ", name.name(), annotation(cx, *name), end]).collect();
    let steps = code!["\n", Code::join(deferred.iter().flat_map(|it| as_assignments(*it)), "\n")];
    lines.push(code!["beforeAll(async () => {", steps.indented(&cx.style().indent), "\n})", end]);
    let (lines, place) = (Code::join(lines, "\n"), *deferred.first()?);
    match block.children().find(|it| declares(*it)).filter(|it| it.start() < place.start()) {
        Some(earlier) => fix.insert_before(earlier, code![lines, "\n"]).remove_statement(place),
        None => fix.replace(place, lines.indented(place.indent())),
    };
    deferred.iter().skip(1).for_each(|statement| _ = fix.remove_statement(*statement));
    fix.done()
}

fn as_assignments(statement: Node) -> Vec<Code> {
    if !statement.is(Kind::VariableDeclaration) {
        return vec![statement.dedented()];
    }
    let end = statement.source.style().semicolon;
    let assignment = |declarator: Node| {
        let (target, value) = (declarator.first_child()?, declarator.value()?);
        let assignment = code![target.dedented(), " = ", shifted(value, statement.indent(), "")];
        let guard = if end.is_empty() && !target.is(Kind::BindingIdentifier) { ";" } else { "" };
        let assignment = if target.is(Kind::ObjectPattern) { code!["(", assignment, ")"] } else { assignment };
        Some(code![guard, assignment, end])
    };
    statement.children().filter_map(assignment).collect()
}

/// The type that a variable had from its initialiser, as far as it can be named.
fn annotation<'a>(cx: &Context<'a>, name: Binding<'a>) -> String {
    let declarator = name.declarator().filter(|_| name.identifier.source.is_typescript());
    let Some((declarator, value)) = declarator.and_then(|it| Some((it, it.value()?))) else { return String::new() };
    let stated = declarator.child_of(Kind::TSTypeAnnotation).and_then(Node::first_child);
    let stated = stated.or(value.of(Kind::TSAsExpression).and_then(Node::last_child).filter(|it| it.text() != "const"));
    let made = value.without_await();
    let is_name = |it: &Node| it.descendants().all(|it| it.name().is_some() || it.is(Kind::StaticMemberExpression));
    let whole = stated.map(|it| it.text().to_string()).or_else(|| {
        if matches!(made.kind(), Kind::StringLiteral | Kind::TemplateLiteral) {
            return Some("string".into());
        }
        // The result of a generic function depends on its arguments, and `ReturnType` would make it `unknown`.
        let is_generic = |callee: &Node<'a>| {
            let is_plain = with_definition(cx, *callee, |_, it| {
                it.as_function().map(|it| it.child_of(Kind::TSTypeParameterDeclaration).is_none())
            });
            made.argument(0).is_some() && !made.is(Kind::NewExpression) && is_plain != Some(true)
        };
        let callee = made.callee().filter(|it| is_name(it) && !is_generic(it))?.text();
        Some(if made.is(Kind::NewExpression) {
            format!("InstanceType<typeof {callee}>")
        } else {
            format!("Awaited<ReturnType<typeof {callee}>>")
        })
    });
    match (whole, name.destructured()) {
        (Some(whole), _) if name.identifier.parent() == Some(declarator) => format!(": {whole}"),
        (Some(whole), Some((_, key))) if whole.starts_with("typeof") => {
            format!(": ({whole})[{}]", declarator.source.style().string(&key))
        }
        (Some(whole), Some((_, key))) => format!(": {whole}[{}]", declarator.source.style().string(&key)),
        _ => ": any".into(),
    }
}
