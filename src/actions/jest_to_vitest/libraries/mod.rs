//! Packages that count on Jest, and the differences of jsdom.

mod angular;
mod jsdom;
mod packages;
mod served;
mod window;

use crate::actions::Table;
use crate::engine::Context;

pub const ACTIONS: Table = &[
    ("serve-packages", served::serve_packages),
    ("define-global-jest", served::define_global_jest),
    ("import-jest-dom", packages::import_jest_dom),
    ("swap-mock-extended", packages::swap_mock_extended),
    ("type-jest-extended", packages::type_jest_extended),
    ("hide-node-globals", jsdom::hide_node_globals),
    ("give-real-window", jsdom::give_real_window),
    ("spread-real-window", jsdom::spread_real_window),
    ("forward-jsdom-errors", jsdom::forward_jsdom_errors),
    ("read-storage-from-global", jsdom::read_storage_from_global),
    ("ignore-window-write", window::ignore_write),
    ("give-window-a-getter", window::give_window_a_getter),
    ("drop-idle-delete", window::drop_idle_delete),
    ("complete-window-descriptor", window::complete_descriptor),
    ("share-page-globals", window::share_page_globals),
    ("start-test-bed", angular::start_test_bed),
    ("drop-import", packages::drop_import),
    ("use-snapshot-matchers", packages::use_snapshot_matchers),
    ("number-timer-ids", jsdom::number_timer_ids),
];

pub fn has_dom(cx: &Context) -> bool {
    cx.environment().contains("dom")
}

/// Whether the file or one of its helpers loads a package that renders, cleans up and waits as Testing Library does.
pub fn loads_testing_library(cx: &Context) -> bool {
    let renders = |name: &str| name.starts_with("@testing-library/") && name != "@testing-library/jest-dom";
    cx.reach().modules.iter().any(|&id| cx.file.graph.target(id).package_name().is_some_and(renders))
}
