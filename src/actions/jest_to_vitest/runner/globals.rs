//! What else Jest puts in a test's scope, and the members of `jest` that no other rule has taken.

use crate::analysis::modules::any_loaded;
use crate::engine::{Context, Fix, Role};
use crate::needs::{Need, support};
use crate::source::{Flag, Kind, Node};
use crate::text::lists;

/// Globals that exist, and that tests often replace.
const WRITABLE_GLOBALS: &str = "exports module require __dirname __filename fetch console process window document \
    navigator location history performance crypto localStorage sessionStorage alert confirm prompt setTimeout \
    clearTimeout setInterval clearInterval setImmediate requestAnimationFrame cancelAnimationFrame Date Math Promise";

/// Whether `vi` has this member of `jest`, and it works where mockmod cannot rewrite the call. Those that name a
/// module resolve it from the file that holds the call, and are hoisted only where they are spelled out.
pub(super) fn works_unseen(cx: &Context, name: &str) -> bool {
    cx.file.target.framework().has_member(name) && !cx.is_loader(&format!("jest.{name}"))
}

/// Vitest runs every file in strict mode, where this throws.
pub fn assign_to_global(cx: &Context, file: Node) -> Option<Fix> {
    let is_strict = cx.facts().has_esm || file.child_of(Kind::Directive).is_some();
    let assign = |name: Node| {
        let exists = lists(WRITABLE_GLOBALS, name.text());
        let is_loop_variable =
            name.parent().is_some_and(|it| matches!(it.kind(), Kind::ForInStatement | Kind::ForOfStatement));
        let creates = is_loop_variable || name.assignment().is_some_and(|it| it.operator() == Some("="));
        (creates && !exists).then(|| Fix::new().wrap(name, "globalThis.", "").done())?
    };
    Fix::each(cx.source.globals().filter(|name| name.has(Flag::Written) && !is_strict).filter_map(assign))
}

pub fn convert_worker_id(cx: &Context, _file: Node) -> Option<Fix> {
    const NAME: &str = "JEST_WORKER_ID";
    let mut fix = Fix::new();
    let reads: Vec<Node> =
        cx.members(NAME).filter(|it| it.member().is_some_and(|(env, _)| env.text() == "process.env")).collect();
    let is_set =
        |read: &Node| read.assignment().is_some() || read.parent().is_some_and(|it| it.text().starts_with("delete"));
    let is_plain = reads.len() == cx.source.text.matches(NAME).count() && !reads.iter().any(is_set);
    let own_facts = cx.facts();
    let is_read_elsewhere = cx.file.role == Role::Test
        && any_loaded(cx, |facts| facts.env.contains(NAME) && !std::ptr::eq(facts, own_facts));
    if cx.is_called_for.get() || is_read_elsewhere || !is_plain && own_facts.env.contains(NAME) {
        return fix.need(Need::setup_code(&[], support::JEST_WORKER_ID)).done();
    }
    reads.into_iter().for_each(|read| _ = fix.rename(read, "VITEST_POOL_ID"));
    fix.done()
}
