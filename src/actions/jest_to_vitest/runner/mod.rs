//! Tests, hooks and blocks: how they are declared, what they are handed, and their limits.

mod aliases;
mod callbacks;
mod collection;
mod docblock;
mod done;
mod getter_globals;
mod globals;
mod hooks;
mod limits;
mod names;
mod probes;
mod process;
mod replace_property;

use crate::actions::Table;

pub const ACTIONS: Table = &[
    ("make-global-writable", getter_globals::make_writable),
    ("spell-out-api-alias", aliases::spell_out),
    ("report-escaped-jest", aliases::report_escaped),
    ("serve-probing-code", probes::serve_probing_code),
    ("set-lost-variables", process::set_lost_variables),
    ("keep-real-cwd", process::keep_real_cwd),
    ("print-console-directly", process::print_console_directly),
    ("report-jasmine-global", globals::report_jasmine_global),
    ("drop-odd-timeout", limits::drop_odd_timeout),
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
    ("drop-idle-timeout", limits::drop_idle_timeout),
    ("retry-options", limits::retry_options),
    ("capture-for-describe", collection::capture_for_describe),
    ("mark-empty-describe", collection::mark_empty_describe),
    ("spell-out-alias", names::spell_out_alias),
    ("rename-failing", names::rename_failing),
    ("convert-each-titles", names::convert_each_titles),
    ("join-test-name", names::join_test_name),
    ("convert-docblock", docblock::convert_docblock),
    ("spy-on-getter", replace_property::spy_on_getter),
    ("fail-to-throw", globals::fail_to_throw),
    ("assign-to-global", globals::assign_to_global),
    ("convert-worker-id", globals::convert_worker_id),
    ("convert-jasmine", globals::convert_jasmine),
    ("never-torn-down", globals::never_torn_down),
    ("report-unknown-member", globals::report_unknown_member),
];
