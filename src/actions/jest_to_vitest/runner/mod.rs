//! Tests, hooks and blocks: how they are declared, what they are handed, and their limits.

use crate::engine::Table;

mod aliases;
mod callbacks;
mod collection;
mod docblock;
mod done;
mod globals;
mod hooks;
mod limits;
mod names;
mod probes;
mod process;
mod replace_property;

pub const ACTIONS: Table = &[
    ("spell-out-api-alias", aliases::spell_out),
    ("report-escaped-jest", aliases::report_escaped),
    ("serve-probing-code", probes::serve_probing_code),
    ("set-lost-variables", process::set_lost_variables),
    ("print-console-directly", process::print_console_directly),
    ("define-on-env", process::define_on_env),
    ("done-to-promise", done::done_to_promise),
    ("share-context", callbacks::share_context),
    ("replace-file-this", callbacks::replace_file_this),
    ("withhold-context", callbacks::withhold_context),
    ("generator-to-async", callbacks::generator_to_async),
    ("own-expect", callbacks::own_expect),
    ("drop-hook-result", hooks::drop_hook_result),
    ("order-after-hooks", hooks::order_after_hooks),
    ("skip-hooks-when-concurrent", hooks::skip_hooks_when_concurrent),
    ("set-timeouts", limits::set_timeouts),
    ("retry-options", limits::retry_options),
    ("capture-for-describe", collection::capture_for_describe),
    ("mark-empty-describe", collection::mark_empty_describe),
    ("convert-each-titles", names::convert_each_titles),
    ("join-test-name", names::join_test_name),
    ("convert-docblock", docblock::convert_docblock),
    ("spy-on-getter", replace_property::spy_on_getter),
    ("assign-to-global", globals::assign_to_global),
    ("convert-worker-id", globals::convert_worker_id),
];
