//! The set-up files of jest-preset-angular, which cannot run outside Jest.

use crate::engine::{Context, Fix};
use crate::needs::angular::TestBed;
use crate::plan::Severity;
use crate::project::config::Setting;
use crate::project::jest::platforms::angular::KEY;
use crate::source::{Kind, Node, Span};

/// The generated set-up file has loaded zone.js by then.
pub fn start_test_bed<'a>(cx: &Context<'a>, specifier: Node<'a>) -> Option<Fix> {
    rewrite(cx, specifier).or_else(|| Fix::new().report(specifier, Severity::Manual).done())
}

fn rewrite<'a>(cx: &Context<'a>, specifier: Node<'a>) -> Option<Fix> {
    let (load, mut fix) = (specifier.named_load()?.node.statement()?, Fix::new());
    let version = cx.file.suite.settings.get(KEY).and_then(|it| it.get("version")).and_then(Setting::as_number);
    let bed = TestBed::new(version.map(|major| major as u64), specifier.string()?.contains("zoneless"));
    let mut options = global_options(cx, &mut fix);
    let calls: Vec<_> = load.declared_bindings().into_iter().flat_map(|it| it.references()).map(Node::call).collect();
    let call = match calls.as_slice() {
        [] => None,
        [Some(call)] => Some(*call),
        _ => return None,
    };
    options = options.or(call.and_then(|call| call.argument(0)));
    if options.is_some_and(|options| options.resolved().property("extraProviders").is_some()) {
        return None;
    }
    let style = cx.style();
    let is_new = |name: &&str| cx.source.bindings().all(|binding| binding.name() != *name);
    let imports = bed.imports.iter().filter_map(|(module, names)| {
        let names: Vec<_> = names.iter().copied().filter(is_new).collect();
        let import =
            format!("import {} from {}{}", style.braces(&names.join(", ")), style.string(module), style.semicolon);
        (!names.is_empty()).then_some(import)
    });
    let imports = imports.collect::<Vec<_>>().join("\n");
    let restyle = |line: &str| {
        let body = line.trim_start_matches("  ");
        let body = body.strip_suffix(';').map_or(body.into(), |code| format!("{code}{}", style.semicolon));
        format!("{}{body}\n", style.indent.repeat((line.len() - line.trim_start().len()) / 2))
    };
    let declarations: String = bed.declarations(cx.source.is_typescript()).lines().map(restyle).collect();
    let arguments: Vec<_> = bed.arguments.iter().map(String::as_str).chain(options.map(Node::text)).collect();
    let start = format!("{declarations}getTestBed().initTestEnvironment({}){}", arguments.join(", "), style.semicolon);
    match (call, cx.source.last_import().filter(|last| last.start() > load.start())) {
        (Some(call), _) => fix.replace(load, imports).replace(call.as_statement()?, start),
        (None, Some(last)) => fix.replace(load, imports).insert_after(last, format!("\n{start}")),
        (None, None) => fix.replace(load, format!("{imports}\n\n{start}")),
    };
    fix.done()
}

/// The options in `globalThis.ngJest = { testEnvironmentOptions }`. The fix removes that statement.
fn global_options<'a>(cx: &Context<'a>, fix: &mut Fix) -> Option<Node<'a>> {
    let assignment = cx.members("ngJest").find_map(Node::assignment)?;
    let options = assignment.value()?.of(Kind::ObjectExpression)?.property("testEnvironmentOptions")?.value()?;
    let (source, statement) = (cx.source, assignment.as_statement()?);
    let is_directive = |comment: &&Span| {
        source.skip_trivia(comment.end) == statement.start() && source.slice(**comment).contains("@ts-")
    };
    if let Some(directive) = source.comments().iter().find(is_directive) {
        fix.remove_lines(source, *directive);
    }
    fix.remove_statement(statement);
    Some(options)
}
