//! What babel-jest lets a `jest.mock` factory read from outside it.

use super::rename::{rename_binding, replace_reference};
use crate::analysis::likely_compiler;
use crate::engine::{Context, Fix, Table};
use crate::frameworks::Behaviour;
use crate::project::Compiler;
use crate::source::{Binding, Flag, Kind, Node};
use crate::text::{capitalised, lists};

pub const ACTIONS: Table = &[("prefix-captures", prefix_captures)];

/// Babel allows the globals of the Node that it runs in. These are a browser's or a runner's, and no Node's.
const FOREIGN_GLOBALS: &str = "window document location history screen self alert confirm localStorage sessionStorage \
    Element Node Image Audio Window Document DOMParser FileReader XMLHttpRequest MouseEvent KeyboardEvent FocusEvent \
    MutationObserver ResizeObserver IntersectionObserver getComputedStyle matchMedia requestAnimationFrame \
    cancelAnimationFrame describe it test beforeAll beforeEach afterAll afterEach";

/// The factory of a `jest.mock` statement, or of a `vi.mock` that is to become one.
fn checked_factory<'a>(cx: &Context<'a>, call: Node<'a>) -> Option<Node<'a>> {
    let is_mock = matches!(cx.called_api(call), Some("jest.mock" | "vi.mock"));
    let is_babel = !cx.file.suite.has(Behaviour::ChecksFactoryScope) || likely_compiler(cx) == Compiler::Babel;
    let end = crate::analysis::links_after(call).last().map_or(call, |link| link.end());
    call.argument(1)?.as_function().filter(|_| is_mock && is_babel && end.as_statement().is_some())
}

pub fn is_in_checked_factory(cx: &Context, node: Node) -> bool {
    let mut calls = node.ancestors().filter(|it| it.is(Kind::CallExpression));
    calls.any(|call| checked_factory(cx, cx.source.node(call.id)).is_some_and(|factory| factory.contains(node)))
}

pub fn has_mock_prefix(name: &str) -> bool {
    name.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("mock"))
}

fn has_allowed_name(name: &str) -> bool {
    has_mock_prefix(name) || name.trim_start_matches("__").starts_with("cov")
}

/// Whether Babel moves this constant up along with the `jest.mock` call whose factory reads it.
pub fn is_lifted(name: Binding, call: Node) -> bool {
    let Some(declarator) = name.declarator() else { return false };
    let block = |node: Node| node.statement().and_then(Node::parent).map(|block| block.id);
    // Babel has dropped the casts of what stands above the call, and not of what follows.
    let is_pure = |value: Node| {
        value
            .descendants_through(|it| !it.is_function() && !it.is(Kind::Class))
            .all(|it| is_pure_part(it, it.start() < call.start()))
    };
    !has_allowed_name(name.name())
        && !name.is_reassigned()
        && block(declarator) == block(call)
        && declarator.value().is_some_and(is_pure)
}

fn is_pure_part(node: Node, has_no_casts: bool) -> bool {
    use Kind::*;
    let is_symbol = |node: Node| {
        node.member().or(node.method_call().filter(|it| it.1 == "for")).is_some_and(|it| it.0.is_global("Symbol"))
    };
    match node.kind() {
        _ if is_symbol(node) || node.parent().is_some_and(is_symbol) => true,
        IdentifierReference => node.has(Flag::TypeOnly) || node.binding().is_some_and(|name| !name.is_reassigned()),
        TSAsExpression | TSSatisfiesExpression | TSNonNullExpression | TSTypeAssertion => has_no_casts,
        CallExpression
        | NewExpression
        | StaticMemberExpression
        | ComputedMemberExpression
        | SpreadElement
        | JSXElement
        | JSXFragment
        | ConditionalExpression
        | AwaitExpression
        | TaggedTemplateExpression
        | AssignmentExpression
        | UpdateExpression
        | SequenceExpression
        | ImportExpression => false,
        _ => true,
    }
}

/// Babel lifts a constant alone: not the constants that it reads, and not without crashing on its neighbours.
pub fn is_lifted_safely(name: Binding, call: Node) -> bool {
    let Some(declarator) = name.declarator().filter(|_| is_lifted(name, call)) else { return false };
    let is_variable = |it: Node| {
        it.is(Kind::IdentifierReference)
            && it.binding().is_some_and(|it| it.owner().is_some_and(|it| !it.is_function()))
    };
    let reads_variable = declarator.own_nodes().any(|it| is_variable(it) && !it.has(Flag::TypeOnly));
    declarator.parent().is_some_and(|it| it.children().count() == 1) && !reads_variable
}

fn prefix_captures<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let (call, mut seen) = (callee.call()?, Vec::new());
    let factory = checked_factory(cx, call)?;
    let is_read = |it: &Node| it.is(Kind::IdentifierReference) && !it.has(Flag::TypeOnly) && it.assignment().is_none();
    Fix::each(factory.descendants().filter(is_read).filter(|it| !has_allowed_name(it.text())).filter_map(|reference| {
        let mut fix = Fix::new();
        match reference.binding() {
            None if lists(FOREIGN_GLOBALS, reference.text()) || reference.text().starts_with("HTML") => {
                replace_reference(&mut fix, reference, &format!("globalThis.{}", reference.text()));
            }
            Some(name)
                if !factory.contains(name.identifier)
                    && !seen.contains(&name)
                    && is_refused(cx, name, reference, call) =>
            {
                seen.push(name);
                give_prefix(cx, &mut fix, name);
            }
            _ => {}
        }
        fix.done()
    }))
}

fn give_prefix(cx: &Context, fix: &mut Fix, name: Binding) {
    let new = cx.new_name(&prefixed(name.name()), &name.identifier.start().to_string());
    rename_binding(fix, name, &new);
    // Other files go on importing it by its old name.
    if let Some(export) = name.identifier.statement().filter(|it| it.is(Kind::ExportDeclaration))
        && let Some(declaration) = export.first_child()
    {
        let spelled = |it: &Binding| if *it == name { format!("{new} as {}", it.name()) } else { it.name().into() };
        let names: Vec<String> = declaration.declared_bindings().iter().map(spelled).collect();
        let statement = format!("export {}{}", cx.style().braces(&names.join(", ")), cx.style().semicolon);
        fix.remove(export.start()..declaration.start()).insert_after(export, statement);
    }
}

fn is_refused<'a>(cx: &Context<'a>, name: Binding<'a>, reference: Node<'a>, call: Node<'a>) -> bool {
    let is_api = cx.api(reference).is_some_and(|path| matches!(path, "jest" | "vi" | "expect"));
    let is_healthy_as_it_is = cx.file.suite.has(Behaviour::ChecksFactoryScope)
        && name.declarator().and_then(Node::parent).is_some_and(|it| it.children().count() == 1);
    !is_api && !if is_healthy_as_it_is { is_lifted(name, call) } else { is_lifted_safely(name, call) }
}

fn prefixed(name: &str) -> String {
    let name = name.strip_suffix("Mock").filter(|it| !it.is_empty()).unwrap_or(name);
    match name {
        _ if name.len() > 1 && !name.contains(char::is_lowercase) => format!("MOCK_{name}"),
        _ if name.starts_with(char::is_uppercase) => format!("Mock{name}"),
        _ => format!("mock{}", capitalised(name)),
    }
}
