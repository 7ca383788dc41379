//! Snapshots keep checking what they checked.

mod keys;
mod printing;
mod thrown;

use crate::engine::Table;

pub const ACTIONS: Table = &[
    ("rename-snapshot-keys", keys::rename_snapshot_keys),
    ("snapshot-error-message", thrown::snapshot_error_message),
    ("rename-mock-components", printing::rename_mock_components),
];
