//! `--format diff`: a patch that `git apply` turns into the same tree as a write.

use std::io::{self, Write};
use std::ops::Range;

use super::diff::{Diff, Row};
use super::{Report, write_each};
use crate::plan::FileChange;
use crate::{apply, paths};

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let top = report.top();
    write_each(&report.plan.changes, out, |change| {
        let name = paths::slashed_bytes(&top, &change.path);
        let mut patch = format!("diff --git {} {}\n", quoted("a/", &name), quoted("b/", &name));
        if change.before.is_none() {
            patch += "new file mode 100644\n";
        } else if change.after.is_none() {
            let executable = apply::mode(&change.path).is_some_and(|mode| mode & 0o100 != 0);
            patch += if executable { "deleted file mode 100755\n" } else { "deleted file mode 100644\n" };
        }
        [patch.into_bytes(), unified(change, &name, &exact_diff(change))].concat()
    })
}

/// Byte for byte, whatever the encoding.
pub fn exact_diff(change: &FileChange) -> Diff<'_> {
    Diff::new(change.before.as_deref().unwrap_or_default(), change.after.as_deref().unwrap_or_default())
}

/// The two names and the hunks; nothing for a file that is empty.
pub fn unified(change: &FileChange, name: &[u8], diff: &Diff) -> Vec<u8> {
    if diff.blocks.is_empty() {
        return Vec::new();
    }
    // A tab tells `patch` where a name with spaces ends.
    let end = if name.contains(&b' ') { "\t" } else { "" };
    let side = |prefix, contents: &Option<Vec<u8>>| match contents {
        Some(_) => quoted(prefix, name) + end,
        None => "/dev/null".into(),
    };
    let mut patch = format!("--- {}\n+++ {}\n", side("a/", &change.before), side("b/", &change.after)).into_bytes();
    push_hunks(diff, &mut patch);
    patch
}

pub fn push_hunks(diff: &Diff, patch: &mut Vec<u8>) {
    let span = |lines: &Range<usize>| match lines.len() {
        0 => format!("{},0", lines.start),
        1 => lines.end.to_string(),
        count => format!("{},{count}", lines.start + 1),
    };
    for hunk in diff.hunks() {
        patch.extend(format!("@@ -{} +{} @@\n", span(&hunk.span.old), span(&hunk.span.new)).as_bytes());
        for row in hunk.rows() {
            let (sign, line) = match row {
                Row::Same { old, .. } => (b' ', diff.old[old]),
                Row::Removed { old } => (b'-', diff.old[old]),
                Row::Added { new } => (b'+', diff.new[new]),
            };
            patch.push(sign);
            patch.extend_from_slice(line);
            if !line.ends_with(b"\n") {
                patch.extend_from_slice(b"\n\\ No newline at end of file\n");
            }
        }
    }
}

/// A name as git writes it: quoted, with escapes, if it has a character that could end it.
fn quoted(prefix: &str, name: &[u8]) -> String {
    let is_plain = |text: &&str| !text.contains(|c: char| c.is_control() || c == '"' || c == '\\');
    if let Some(text) = std::str::from_utf8(name).ok().filter(is_plain) {
        return format!("{prefix}{text}");
    }
    let escaped = name.iter().map(|&byte| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{prefix}{}\"", escaped.collect::<String>())
}
