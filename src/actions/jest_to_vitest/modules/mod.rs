//! Module mocks: their calls, their factories, what is hoisted, and the loads that must see them.

pub mod actual;
pub mod automock;
pub mod automock_gaps;
pub mod automock_writes;
pub mod awaited;
pub mod calls;
pub mod const_enums;
mod factories;
pub mod factory_cycles;
pub mod factory_keys;
pub mod factory_shape;
pub mod hoisting;
pub mod import_order;
pub mod isolation;
pub mod lazy_imports;
pub mod manual_mock_keys;
pub mod manual_mocks;
pub mod mock_paths;
pub mod namespaces;
pub mod own_exports;
pub mod package_spies;
pub mod repeated;
pub mod requires;
pub mod resets;
pub mod typescript_imports;
pub mod waiting_helpers;

use crate::analysis::modules::mock_calls::ModuleCall;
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
