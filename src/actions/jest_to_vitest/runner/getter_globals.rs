//! Globals that Node defines with a getter alone, and that Jest's environments let a test assign.

use crate::analysis::globals::member_of_global;
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::runners::environments::is_read_only_in_jsdom;
use crate::source::Node;

pub fn make_writable(cx: &Context, member: Node) -> Option<Fix> {
    let name = member.assignment().and_then(|_| member_of_global(member))?;
    let descriptor = format!("{{ value: globalThis.{name}, writable: true, configurable: true }}");
    // There the assignment did nothing under Jest too.
    let guard = if is_read_only_in_jsdom(name, cx.file.suite.version) { "if (!globalThis.jsdom) " } else { "" };
    let code = format!(
        "// Tests assign `{name}`, which Node makes read-only.\n{guard}Object.defineProperty(globalThis, '{name}', {descriptor});"
    );
    Fix::new().need(Need::setup_code(&[], &code)).done()
}
