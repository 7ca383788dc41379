//! Module mocks: their calls, their factories, what is hoisted, and the loads that must see them.

mod actual;
mod automock;
mod automock_gaps;
mod automock_writes;
mod awaited;
mod calls;
mod const_enums;
mod factories;
mod factory_cycles;
mod factory_keys;
mod factory_shape;
mod hoisting;
mod import_order;
mod isolation;
mod lazy_imports;
mod manual_mock_keys;
mod manual_mocks;
mod mock_paths;
mod namespaces;
mod own_exports;
mod package_spies;
mod repeated;
mod requires;
mod resets;
mod typescript_imports;
mod waiting_helpers;

use crate::analysis::modules::importers::loaded;
use crate::analysis::modules::mock_calls::ModuleCall;
use crate::engine::{Code, Context, Fix, Table, code};
use crate::project::graph::ModuleId;
use crate::source::{Kind, Node};
use crate::text::capitalised;

pub const ACTIONS: Table = &[
    ("import-actual", actual::import_actual),
    ("mock-every-import", automock::mock_every_import),
    ("assign-to-automocked-accessor", automock::assign_to_accessor),
    ("close-automock-gaps", automock_gaps::close_gaps),
    ("mock-automocked-prototype-member", automock_gaps::mock_prototype_member),
    ("join-automock", automock_writes::join_automock),
    ("split-chain", calls::split_chain),
    ("nested-mock", calls::nested_mock),
    ("end-hoisted-line", calls::end_hoisted_line),
    ("inline-const-enum", const_enums::inline_const_enum),
    ("partial-mock-in-cycle", factory_cycles::partial_mock_in_cycle),
    ("missing-keys", factory_keys::missing_keys),
    ("proxy-factory", factory_keys::proxy_factory),
    ("default-export", factory_shape::default_export),
    ("hoist-captures", hoisting::hoist_captures),
    ("keep-import-order", import_order::keep_import_order),
    ("isolate-modules", isolation::isolate_modules),
    ("wait-for-lazy-imports", lazy_imports::wait_for_lazy_imports),
    ("list-hidden-exports", manual_mock_keys::list_hidden_exports),
    ("name-manual-mock", manual_mocks::name_manual_mock),
    ("apply-package-mocks", manual_mocks::apply_package_mocks),
    ("keep-marked-default", manual_mocks::keep_marked_default),
    ("resolve-virtual-module", manual_mocks::resolve_virtual_module),
    ("write-out-path", mock_paths::write_out_path),
    ("assign-to-namespace", namespaces::assign_to_namespace),
    ("spy-inside-module", own_exports::spy_inside_module),
    ("open-package-to-spies", package_spies::open_package_to_spies),
    ("repeated-mock", repeated::repeated_mock),
    ("mock-beside-helper", repeated::mock_beside_helper),
    ("require-to-import", requires::require_to_import),
    ("require-mock", requires::require_mock),
    ("import-equals", requires::import_equals),
    ("mock-again-after-reset", resets::mock_again_after_reset),
    ("inherit-mocks-after-reset", resets::inherit_mocks_after_reset),
    ("call-namespace", typescript_imports::call_namespace),
    ("erase-type-import", typescript_imports::erase_type_import),
    ("await-helper", waiting_helpers::await_helper),
];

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

/// Whether a call without a factory mocks the module.
pub fn is_mocked_without_factory(cx: &Context, module: ModuleId) -> bool {
    loaded(cx).mocked.iter().any(|it| it.module == module && !it.has_factory)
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
