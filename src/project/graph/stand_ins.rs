//! The files that stand for the source of a workspace's package: development stubs, and what a build writes.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::bytes::Regex;

use super::scan::{Scanned, pattern, text};
use crate::paths;
use crate::source::encoding;

const MAX_STUB_BYTES: u64 = 2048;

/// The specifier in a file that only hands on another, as `preconstruct dev` writes them.
pub(super) fn forwarded_by(file: &Path) -> Option<String> {
    static FORWARD: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"(?m)^module\.exports = require\(["'](\.[^"']+)["']\);?\s*$"#));
    // All else that it may do is to install a compiler.
    static OTHER_WORK: LazyLock<Regex> = LazyLock::new(|| pattern(r"exports[.\[]|=>|function\b"));
    (matches!(paths::extension(file), "js" | "cjs") && file.metadata().ok()?.len() <= MAX_STUB_BYTES).then_some(())?;
    let code = encoding::read_bytes(file).ok()?;
    let specifier = text(FORWARD.captures(&code)?.get(1)?.as_bytes());
    (!OTHER_WORK.is_match(&code)).then_some(specifier)
}

/// `file`, if it is source that Node could not load.
pub(super) fn if_compiled(file: PathBuf) -> Option<PathBuf> {
    let needs_compiling = paths::is_typescript(&file) || Scanned::of(&file).is_es_module;
    (needs_compiling && !paths::is_installed(&file)).then_some(file)
}
