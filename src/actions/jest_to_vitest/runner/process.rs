//! Jest gives tests a copy of `process`. Under Vitest they have Node's own.

use crate::analysis::modules::any_loaded;
use crate::analysis::{is_process, owners_of_replaced};
use crate::embedded::snippet;
use crate::engine::{Code, Context, Fix};
use crate::needs::Need;
use crate::observed::Fact;
use crate::source::{Kind, Node, quoted};

const FLAGS: [&str; 3] = ["configurable", "enumerable", "writable"];

/// Jest holds back what `console` prints, unless it is verbose, as it also is for a single file.
pub fn print_console_directly(cx: &Context, _file: Node) -> Option<Fix> {
    let (suite, graph) = (cx.file.suite, cx.file.graph);
    let is_verbose = suite.options.get("verbose").and_then(|it| it.as_bool()).unwrap_or(suite.tests.len() == 1);
    if !is_verbose || suite.is_on("silent") {
        return None;
    }
    let is_stream = |it: Node| it.resolved().member().is_some_and(|(owner, _)| is_process(owner));
    let is_capturer =
        |(_, id)| graph.target(id).package_name().is_some_and(|name| cx.file.libraries.is(name, "captures-output"));
    let captures =
        graph.edges(cx.file.module).any(is_capturer) || owners_of_replaced(cx, "write").into_iter().any(is_stream);
    let console = || Need::setup_code(&["import { Console } from 'node:console';"], snippet!("direct-console.js"));
    captures.then(|| Fix::new().need(console()).done())?
}

/// Node's own `process.env` takes only plain, complete descriptors.
pub fn define_on_env(cx: &Context, member: Node) -> Option<Fix> {
    let (call, mut fix) = (member.call()?, Fix::new());
    // Node would make a string of any other value, even of `undefined`.
    let has_text =
        |it: &Node| it.property("value").and_then(Node::value).is_some_and(|it| it.resolved().string().is_some());
    let Some(descriptor) = call.argument(2).and_then(|it| it.of(Kind::ObjectExpression)).filter(has_text) else {
        copy_env_before(cx, &mut fix, call);
        return fix.done();
    };
    let mut missing: Vec<Code> = Vec::new();
    for flag in FLAGS {
        match descriptor.property(flag) {
            Some(property) if property.value().is_some_and(Node::is_true) => {}
            Some(property) => _ = fix.replace(property, format!("{flag}: true")),
            None => missing.push(format!("{flag}: true").into()),
        }
    }
    if !missing.is_empty() {
        fix.append_items(descriptor, missing);
    }
    fix.done()
}

pub(super) fn copy_env_before(cx: &Context, fix: &mut Fix, call: Node) {
    let copy = format!("process.env = {}{}", cx.style().braces("...process.env"), cx.style().semicolon);
    let copy = format!("// Node's own `process.env` would refuse this, and a copy does not.\n{copy}");
    let is_spelled_out = call.argument(0).is_some_and(|it| it.inner().member().is_some());
    let arrow = call.enclosing_function().filter(|it| it.body().is_some_and(|body| !body.is_block()));
    match (arrow, call.statement()) {
        _ if !is_spelled_out => {
            let help = "Replace `process.env` with a copy, `{ ...process.env }`, and define the property on that.";
            fix.manual(call, "Node's own `process.env` takes only a string with a complete descriptor", help)
        }
        (Some(arrow), _) => fix.prepend_statements(arrow, copy),
        (None, Some(statement)) => fix.insert_before(statement, copy),
        (None, None) => fix,
    };
}

/// Those that the test's code is seen to read, or else all.
pub fn set_lost_variables(cx: &Context, _file: Node) -> Option<Fix> {
    let is_name = |name: &str| name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    let lost = || cx.seen(Fact::Variables).flat_map(|symptom| &symptom.values).filter(|(name, _)| is_name(name));
    let is_read = |name: &str| any_loaded(cx, |facts| facts.env.contains(name));
    let (is_any_read, mut fix) = (lost().any(|(name, _)| is_read(name)), Fix::new());
    for (name, value) in lost().filter(|(name, _)| !is_any_read || is_read(name)) {
        fix.need(Need::option(&format!("test.env.{name}"), &quoted(value, '\'')));
    }
    fix.done()
}
