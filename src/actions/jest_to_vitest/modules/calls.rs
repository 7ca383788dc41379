//! The form and place of calls such as `jest.mock`.

use crate::actions::jest_to_vitest::commonjs::loaders::Loaders;
use crate::analysis::modules::is_top_level_statement;
use crate::analysis::{Link, as_statements, links_after};
use crate::engine::{Context, Fix, Role, code, shifted};
use crate::project::Compiler;
use crate::source::{Kind, Node, Span};
use crate::text::lists;

const HOISTED: [&str; 2] = ["jest.mock", "jest.unmock"];

pub fn split_chain(_: &Context, member: Node) -> Option<Fix> {
    const RETURN_JEST: &str = "mock doMock unmock dontMock setMock deepUnmock resetModules";
    let (jest, mut fix) = (member.member()?.0, Fix::new());
    let links: Vec<Link> = links_after(jest).into_iter().take_while(|link| link.call.is_some()).collect();
    let last =
        links.last().filter(|_| links.len() > 1 && links.iter().any(|link| lists(RETURN_JEST, link.name)))?.end();
    if fix.replace_with_statements(last, as_statements(jest, &links)).is_none() {
        fix.manual(last, "`vi.mock` and its like return nothing to chain on", "Write one statement for each call.");
    }
    fix.done()
}

pub fn nested_mock(cx: &Context, member: Node) -> Option<Fix> {
    let call = member.call()?;
    let is_hoisted_by_jest = cx.compiler() != Compiler::None;
    let is_top_level = is_top_level_statement(call);
    // Vitest hoists nothing in a file that Node loads.
    if is_top_level && is_hoisted_by_jest && (cx.file.role == Role::Test || !Loaders::of(cx).is_native_file(cx)) {
        return None;
    }
    let statement = call.as_block_statement();
    let is_hoisted =
        |statement: &Node| statement.value().and_then(|it| cx.called_api(it)).is_some_and(|it| HOISTED.contains(&it));
    let earlier = statement
        .into_iter()
        .flat_map(|it| it.parent().into_iter().flat_map(Node::children).take_while(move |other| *other != it));
    let first_load = earlier.filter(|it| !is_hoisted(it)).find(|it| may_load(cx, *it));
    let mut fix = Fix::new();
    if !is_top_level || !is_hoisted_by_jest && first_load.is_some() {
        fix.rename(member, if cx.api(member)? == "jest.mock" { "doMock" } else { "doUnmock" });
    }
    if let (Some(statement), Some(first_load), true) = (statement, first_load, is_hoisted_by_jest) {
        let whole = statement.with_comments();
        fix.remove_lines(cx.source, whole).insert_before(first_load, shifted(whole, statement.indent(), ""));
    }
    fix.done()
}

/// Whether a statement loads a module, or calls one of the file's own functions, which may.
fn may_load(cx: &Context, statement: Node) -> bool {
    let calls_own_function = |node: Node| {
        node.callee().and_then(Node::binding).and_then(|it| it.initial_value()).is_some_and(Node::is_function)
    };
    let loads = |node: Node| {
        node.as_load().is_some_and(|load| load.specifier().is_none_or(|it| it != "@jest/globals"))
            || matches!(
                cx.called_api(node),
                Some("jest.requireActual" | "jest.requireMock" | "jest.isolateModules" | "jest.isolateModulesAsync")
            )
    };
    !statement.is(Kind::Function) && statement.own_nodes().any(|node| loads(node) || calls_own_function(node))
}

/// Vitest moves a hoisted statement without the rest of its line, and puts the next one right behind it.
pub fn end_hoisted_line(cx: &Context, member: Node) -> Option<Fix> {
    let (source, statement) =
        (cx.source, member.call().filter(|it| it.enclosing_function().is_none())?.top_statement()?);
    let rest = source.slice(statement.end()..source.next_line(statement.end()));
    if statement.text().ends_with(';') || rest.starts_with(['\r', '\n']) {
        return None;
    }
    let comments = Span::new(statement.end(), source.skip_trailing_comments(statement.end()));
    let tail = Span::new(statement.end(), statement.end() + rest.trim_end_matches(['\r', '\n']).len());
    let line_end = if rest.ends_with('\n') { "" } else { "\n" };
    let mut fix = Fix::new();
    match source.slice(comments).trim() {
        "" if !rest.trim().is_empty() => fix.insert(statement.end(), ";"),
        "" => fix.replace(tail, line_end),
        // A linter's directive must stay on its line.
        text if text.contains("-line") || !tail.contains(comments) => fix.insert(statement.end(), ";"),
        text => fix.insert(statement.start(), code![text, "\n"]).replace(tail, line_end),
    };
    fix.done()
}
