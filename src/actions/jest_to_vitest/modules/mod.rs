//! Module mocks: their calls, their factories, what is hoisted, and the loads that must see them.

mod actual;
pub mod additions;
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

use crate::engine::Table;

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
