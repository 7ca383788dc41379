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
    ("unname-spies", printing::unname_spies),
];

/// The text of the file's snapshot file; empty if there is none.
fn stored(cx: &Context) -> std::rc::Rc<Stored> {
    cx.file_memo(|| Stored(cx.sibling(&path_of(&cx.source.path)).and_then(Result::ok).unwrap_or_default()))
}

struct Stored(String);
