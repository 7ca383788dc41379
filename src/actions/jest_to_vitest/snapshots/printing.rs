//! Values that the two runners print differently.

use crate::analysis::stored;
use crate::engine::{Context, Fix};
use crate::snapshot::path_of;
use crate::source::{Kind, Node};

/// A renderer prints a component under the name of its function.
pub fn rename_mock_components(cx: &Context, file: Node) -> Option<Fix> {
    const OLD: &str = "mockConstructor";
    let (new, mut fix) = (if cx.file.target_version >= 4 { "Mock" } else { "spy" }, Fix::new());
    let rename_after = |text: String, mark| text.replace(&format!("{mark}{OLD}"), &format!("{mark}{new}"));
    let renamed = |text: &str| ["<", "</", "("].into_iter().fold(text.to_string(), rename_after);
    let path = path_of(&cx.source.path);
    if let Some(text) = stored(cx).0.contains(OLD).then(|| cx.sibling(&path)?.ok()).flatten() {
        fix.write_sibling(path, renamed(&text));
    }
    let texts = file.descendants().filter(|it| matches!(it.kind(), Kind::StringLiteral | Kind::TemplateLiteral));
    for text in cx.source.text.contains(OLD).then_some(texts).into_iter().flatten() {
        match text.string() {
            Some(value) if value == OLD => _ = fix.replace(text, cx.style().string(new)),
            Some(_) if renamed(text.text()) != text.text() => {
                for (start, _) in text.text().match_indices(OLD) {
                    fix.replace(text.start() + start..text.start() + start + OLD.len(), new);
                }
            }
            _ => {}
        }
    }
    fix.done()
}
