//! Jest gives tests a copy of `process.env`. Node's own takes only plain, complete descriptors.

use crate::analysis::globals::is_process_env;
use crate::engine::{Code, Context, Fix};
use crate::source::{Kind, Node};

const FLAGS: [&str; 3] = ["configurable", "enumerable", "writable"];

pub fn define_on_env(cx: &Context, member: Node) -> Option<Fix> {
    let (call, mut fix) = (member.call()?, Fix::new());
    call.argument(0).filter(|it| is_process_env(*it))?;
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
