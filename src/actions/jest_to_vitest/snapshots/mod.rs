//! Snapshots keep checking what they checked.

mod keys;
mod printing;
mod thrown;

use crate::actions::Table;
use crate::engine::Context;
use crate::snapshot::path_of;

pub const ACTIONS: Table = &[
    ("rename-snapshot-keys", keys::rename_snapshot_keys),
    ("report-snapshot-outside-test", keys::report_snapshot_outside_test),
    ("snapshot-error-message", thrown::snapshot_error_message),
    ("keep-snapshot-format", printing::keep_snapshot_format),
    ("rename-mock-components", printing::rename_mock_components),
    ("unname-spies", printing::unname_spies),
];

/// The text of the file's snapshot file; empty if there is none.
fn stored(cx: &Context) -> std::rc::Rc<Stored> {
    cx.file_memo(|| Stored(cx.sibling(&stored_at(cx)).and_then(Result::ok).unwrap_or_default()))
}

struct Stored(String);

/// The file that holds the test's snapshots, if it has any.
fn stored_at(cx: &Context) -> std::path::PathBuf {
    crate::project::config::jest::snapshot_path(cx.file.suite, &cx.source.path)
        .unwrap_or_else(|| path_of(&cx.source.path))
}
