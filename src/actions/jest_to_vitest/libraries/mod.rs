//! Packages that count on Jest, and the differences of jsdom.

mod angular;
mod jsdom;
mod packages;
mod served;
mod window;

use crate::engine::Table;

pub const ACTIONS: Table = &[
    ("serve-packages", served::serve_packages),
    ("type-jest-extended", packages::type_jest_extended),
    ("hide-node-globals", jsdom::hide_node_globals),
    ("give-real-window", jsdom::give_real_window),
    ("forward-jsdom-errors", jsdom::forward_jsdom_errors),
    ("ignore-window-write", window::ignore_write),
    ("give-window-a-getter", window::give_window_a_getter),
    ("drop-idle-delete", window::drop_idle_delete),
    ("complete-window-descriptor", window::complete_descriptor),
    ("share-page-globals", window::share_page_globals),
    ("start-test-bed", angular::start_test_bed),
    ("use-snapshot-matchers", packages::use_snapshot_matchers),
];
