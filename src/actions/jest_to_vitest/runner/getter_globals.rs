//! Globals that Node defines with a getter alone, and that Jest's environments let a test assign.

use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::source::Node;

pub fn make_writable(_: &Context, member: Node) -> Option<Fix> {
    let (object, name) = member.assignment().and(member.member())?;
    object.resolved().global_name().filter(|it| ["globalThis", "global", "window", "self"].contains(it))?;
    let descriptor = format!("{{ value: globalThis.{name}, writable: true, configurable: true }}");
    let code = format!(
        "// Tests assign `{name}`, which Node makes read-only.\nObject.defineProperty(globalThis, '{name}', {descriptor});"
    );
    Fix::new().need(Need::setup_code(&[], &code)).done()
}
