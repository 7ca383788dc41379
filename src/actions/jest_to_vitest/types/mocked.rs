//! `jest.mocked` types every level of its argument as a mock, and `vi.mocked` only the first.

use crate::engine::{Context, Fix};
use crate::source::{Flag, Kind, Node};

pub fn deepen_mocked<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (call, mut fix) = (member.call()?, Fix::new());
    if call.argument(1).is_some() {
        return convert_options(cx, &mut fix, call).and_then(|()| fix.done());
    }
    // Until Jest 29 it was shallow too.
    let is_deep = cx.source.is_typescript() && cx.file.suite.version >= 29 && reaches_deep(call, 0, 0);
    is_deep.then(|| fix.append_items(call, vec![cx.style().braces("deep: true").into()]).done())?
}

/// `{ shallow }` as Vitest has it. The `true` of older releases means deep in both.
pub fn convert_options(cx: &Context, fix: &mut Fix, call: Node) -> Option<()> {
    let options = call.argument(1)?;
    match options.property("shallow")?.value()?.is_true() {
        true => fix.remove_item(options),
        false => fix.replace(options, cx.style().braces("deep: true")),
    };
    Some(())
}

/// Whether a mock's API is used two or more members below the value, which is `depth` members down already.
fn reaches_deep(value: Node, depth: usize, steps: usize) -> bool {
    if let Some((member, name)) = value.accessed() {
        return if name.starts_with("mock") { depth > 1 } else { reaches_deep(member, depth + 1, steps) };
    }
    let Some(parent) = value.outer().parent().filter(|_| steps < 8) else { return false };
    let is_stored = matches!(parent.kind(), Kind::VariableDeclarator | Kind::AssignmentExpression)
        && parent.value() == Some(value.outer());
    let Some(target) = parent.first_child().filter(|_| is_stored) else { return false };
    let is_typed_deep = |it: Node| it.parent().is_some_and(|it| it.text().contains("Deep<"));
    target.descendants().any(|node| {
        let Some(name) = node.binding() else { return false };
        let levels = node.ancestors().take_while(|&it| it != parent).filter(|it| it.is(Kind::BindingProperty)).count();
        let is_exported = name.identifier.top_statement().is_some_and(|it| it.is(Kind::ExportDeclaration));
        let mut reads = name.value_references().filter(|it| !it.has(Flag::Written));
        is_exported || is_typed_deep(name.identifier) || reads.any(|it| reaches_deep(it, depth + levels, steps + 1))
    })
}
