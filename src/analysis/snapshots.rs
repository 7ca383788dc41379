//! A test's snapshot file.

use std::path::PathBuf;
use std::rc::Rc;

use crate::engine::Context;
use crate::project::jest::snapshot_path;
use crate::snapshot::path_of;

pub struct Stored(pub String);

/// Its text; empty if there is none.
pub fn stored(cx: &Context) -> Rc<Stored> {
    cx.file_memo(|| Stored(cx.sibling(&stored_at(cx)).and_then(Result::ok).unwrap_or_default()))
}

pub fn stored_at(cx: &Context) -> PathBuf {
    snapshot_path(cx.file.suite, &cx.source.path).unwrap_or_else(|| path_of(&cx.source.path))
}
