//! What several actions add to a file: mocks, and variables for modules.

use crate::analysis::modules::ModuleCall;
use crate::engine::{Code, Context, Fix, code};
use crate::source::{Kind, Node};
use crate::text::capitalised;

/// Adds statements such as `vi.mock(…)` below the file's own mocks, or else below its imports.
pub fn add_mocks(cx: &Context, fix: &mut Fix, statements: impl IntoIterator<Item = Code>) {
    let statements = Code::join(statements, "\n");
    let mocks = ModuleCall::all(cx, &["jest.mock", "vi.mock", "jest.unmock"]);
    let last_mock = mocks.iter().rfind(|mock| mock.is_top_level()).and_then(|mock| mock.call.statement());
    let top = || cx.source.root().children().filter(|node| !matches!(node.kind(), Kind::Hashbang | Kind::Directive));
    let is_header = |statement: &Node| statement.own_nodes().any(|node| node.as_load().is_some());
    let last_import =
        top().filter(|node| node.is(Kind::ImportDeclaration)).last().or(top().take_while(is_header).last());
    match (last_mock, last_import, top().next()) {
        _ if statements.is_empty() => fix,
        (Some(mock), ..) if !cx.source.is_multiline(mock) => fix.insert_after(mock, statements),
        (Some(last), ..) | (_, Some(last), _) => fix.insert_after(last, code!["\n", statements]),
        (.., Some(first)) => fix.insert_before(first, code![statements, "\n"]),
        _ => fix,
    };
}

/// `userStore` for `../user-store/index.js`.
pub fn variable_name(specifier: &str) -> String {
    let stem = |part: &'_ str| part.trim_end_matches(".js").trim_end_matches(".json").to_string();
    let last =
        specifier.rsplit(['/', ':']).map(stem).find(|part| part != "index" && part.contains(char::is_alphabetic));
    let last = last.unwrap_or("module".into());
    let words = last.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
    words.enumerate().map(|(place, word)| if place == 0 { word.into() } else { capitalised(word) }).collect()
}

/// A new name for a module's namespace, to be declared at this statement.
pub fn namespace_name(cx: &Context, specifier: &str, statement: Node) -> String {
    let name = format!("{}Module", variable_name(specifier).trim_start_matches(char::is_numeric));
    cx.new_name(&name, &format!("{specifier} {}", statement.start()))
}
