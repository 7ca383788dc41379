//! The actions of `migrate --to jest`.

mod api;
mod awaits;
mod callbacks;
mod chai;
mod environment;
mod factories;
mod hoisted;
mod hooks;
mod loads;
mod matchers;
mod mock_functions;
mod modifiers;
mod registry;
mod resets;
mod snapshots;
mod support;
mod templates;
mod timers;
mod titles;
mod types;

use crate::engine::Table;
pub(super) use support::import;

pub(super) const ACTIONS: Table = &[
    ("split-vi-chain", api::split_chain),
    ("remove-vitest-import", api::remove_import),
    ("keep-a-module", api::keep_a_module),
    ("await-in-before-all", awaits::await_in_before_all),
    ("test-context", callbacks::test_context),
    ("table-rows", callbacks::table_rows),
    ("test-result", callbacks::test_result),
    ("chai-chain", chai::chai_chain),
    ("chai-assert", chai::chai_assert),
    ("environment-docblock-for-jest", environment::docblock),
    ("import-meta", environment::import_meta),
    ("mark-es-module", factories::mark_es_module),
    ("actual-in-cycle", factories::actual_in_cycle),
    ("create-mock-from-module", factories::create_mock_from_module),
    ("imports-below-hoisted", hoisted::imports_below_hoisted),
    ("unwrap-hoisted", hoisted::unwrap_hoisted),
    ("hook-teardown", hooks::hook_teardown),
    ("reverse-after-hooks", hooks::after_hooks_order),
    ("import-original", loads::import_original),
    ("require-actual-or-mock", loads::require_actual_or_mock),
    ("import-to-require", loads::import_to_require),
    ("synchronous-callback", loads::synchronous_callback),
    ("commonjs-support-functions", loads::commonjs_support_functions),
    ("vitest-matcher", matchers::vitest_matcher),
    ("expect-message", matchers::expect_message),
    ("expect-poll", matchers::expect_poll),
    ("spy-on-property", mock_functions::spy_on_property),
    ("test-modifiers", modifiers::modifiers),
    ("describe-timeout", modifiers::describe_timeout),
    ("reset-before-do-mock", registry::reset_before_do_mock),
    ("keep-mocks-across-resets", registry::keep_mocks_across_resets),
    ("unmock-root-mocks", registry::unmock_root_mocks),
    ("keep-first-implementation", resets::keep_first_implementation),
    ("jest-snapshot-file", snapshots::snapshot_file),
    ("jest-inline-snapshot", snapshots::inline_snapshot),
    ("serve-shared-file", support::serve_shared_file),
    ("jest-fake-timer-options", timers::fake_timer_options),
    ("set-system-time", timers::set_system_time),
    ("jest-row-number", titles::jest_row_number),
    ("vitest-type", types::vitest_type),
    ("jest-fn-type-arguments", types::fn_type_arguments),
    ("mocked-options", types::mocked_options),
    ("jest-matcher-types", types::matcher_types),
];
