//! A module's path that a call computes from constants.

use crate::actions::imports::remove_names;
use crate::analysis::modules::{LOADING_ACTUAL, MOCKING, ModuleCall, UNMOCKING};
use crate::engine::{Context, Fix};
use crate::source::{Binding, Kind, Node};

/// A hoisted call cannot read an imported `path`, and Node's `require.resolve` knows neither TypeScript nor aliases.
pub fn write_out_path(cx: &Context, _: Node) -> Option<Fix> {
    let mut calls = ModuleCall::all(cx, &[&MOCKING[..], &UNMOCKING, &LOADING_ACTUAL, &["jest.requireMock"]].concat());
    calls.retain(|it| it.api.starts_with("jest.") && it.path.resolved().string().is_none());
    let mut fix = Fix::new();
    for call in &calls {
        fix.replace(call.path, cx.style().string(&call.specifier));
    }
    let unused = left_unused(calls.iter().map(|it| it.path).collect());
    let mut statements: Vec<Node> = unused.iter().filter_map(|it| it.identifier.statement()).collect();
    statements.sort_by_key(|it| it.id);
    statements.dedup();
    for statement in statements {
        remove_names(&mut fix, statement, &unused);
    }
    fix.join_removals(cx.source).done()
}

/// The imports and constants that nothing reads once this code is gone.
fn left_unused(mut gone: Vec<Node>) -> Vec<Binding> {
    let (mut unused, mut next) = (Vec::new(), 0);
    while let Some(&code) = gone.get(next) {
        next += 1;
        for name in code.descendants().filter(|it| it.is(Kind::IdentifierReference)).filter_map(Node::binding) {
            let stands_alone = name.identifier.statement().is_some_and(|it| match it.kind() {
                Kind::VariableDeclaration => it.children().count() == 1,
                kind => kind == Kind::ImportDeclaration,
            });
            let is_read = || name.references().any(|it| !gone.iter().any(|code| code.contains(it)));
            if stands_alone && !unused.contains(&name) && !is_read() {
                unused.push(name);
                gone.extend(name.initial_value());
            }
        }
    }
    unused
}
