//! Types that TypeScript reads from comments.

use std::sync::LazyLock;

use regex::Regex;

use super::names::plain_export;
use crate::engine::{Context, Fix};
use crate::source::Node;

static JSDOC_TYPE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"@\w+\s*\{[^@\n]*\}").expect("the pattern is valid"));
static JEST_TYPE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\bjest\.([A-Z]\w+)(<?)").expect("the pattern is valid"));
static REFERENCE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"^///\s*<reference\s+types=["'](@types/)?jest["']"#).expect("the pattern is valid"));

pub fn convert_type_comments(cx: &Context, _file: Node) -> Option<Fix> {
    let mut fix = Fix::new();
    for &comment in cx.source.comments() {
        let text = cx.source.slice(comment);
        if REFERENCE.is_match(text) {
            fix.remove_lines(cx.source, comment);
        }
        for tag in JSDOC_TYPE.find_iter(text).filter(|_| text.starts_with("/**")) {
            for found in JEST_TYPE.captures_iter(tag.as_str()) {
                let (name, has_arguments) = (found.get(1)?, !found[2].is_empty());
                let (start, end) =
                    (comment.start + tag.start() + found.get(0)?.start(), comment.start + tag.start() + name.end());
                if let Some(export) = plain_export(name.as_str(), has_arguments, cx.file.target_version) {
                    fix.replace(start..end, format!("import({}).{export}", cx.style().string("vitest")));
                }
            }
        }
    }
    fix.done()
}
