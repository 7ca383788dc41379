//! The comment that chooses a test file's environment.

use std::sync::LazyLock;

use regex::Regex;

use crate::engine::{Context, Fix};
use crate::frameworks::environments;
use crate::source::{Node, Span};

static PRAGMA: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"@jest-environment(?:-options\s+(?<options>\{[^@]*\})|\s+(?<name>[^\s*]+))")
        .expect("the pattern is valid")
});

/// Jest reads the pragmas only from a block comment at the very top. Vitest searches the whole text.
pub fn convert_docblock(cx: &Context, _file: Node) -> Option<Fix> {
    let (source, mut fix) = (cx.source, Fix::new());
    let docblock = source.comments().first().copied();
    let docblock =
        docblock.filter(|it| source.slice(0..it.start).trim().is_empty() && source.slice(*it).starts_with("/*"));
    let (mut names_environment, mut is_in_code) = (source.text.contains("@vitest-environment "), false);
    for (found, whole) in
        PRAGMA.captures_iter(&source.text).filter_map(|found| found.get(0).map(|it| (found, it.range())))
    {
        let comment =
            source.comments().iter().copied().find(|comment| comment.start <= whole.start && whole.start < comment.end);
        let Some(comment) = comment else {
            is_in_code |= found.name("name").is_some();
            continue;
        };
        let text = source.slice(whole.start..whole.end.min(comment.end));
        let options_end = text.rfind('}').filter(|_| found.name("options").is_some());
        let pragma = Span::new(whole.start, whole.start + options_end.map_or(text.len(), |end| end + 1));
        if Some(comment) != docblock {
            remove_pragma(cx, &mut fix, comment, pragma);
        } else if let Some(name) = found.name("name") {
            names_environment = true;
            match environments::named(name.as_str()).map(|it| it.name.as_str()) {
                Some(name) => fix.replace(pragma, format!("@vitest-environment {name}")),
                None => {
                    let message = format!("Vitest cannot load the Jest environment `{}`", name.as_str());
                    fix.manual(pragma, message, "Name `node`, `jsdom` or `happy-dom`, and move what the environment sets up into a `beforeAll`.")
                }
            };
        } else {
            // Vitest reads the options from one line.
            let lines = source.slice(pragma).lines().map(|line| line.trim().trim_start_matches('*').trim_start());
            fix.replace(pragma, Vec::from_iter(lines).join(" ").replacen("@jest-", "@vitest-", 1));
        }
    }
    if is_in_code && !names_environment {
        let top = if source.text.starts_with("#!") { source.next_line(0) } else { 0 };
        fix.insert(top, format!("// @vitest-environment {}\n", cx.file.suite.environment));
    }
    fix.done()
}

fn remove_pragma(cx: &Context, fix: &mut Fix, comment: Span, pragma: Span) {
    let source = cx.source;
    let is_blank =
        |span: std::ops::Range<usize>| source.slice(span).chars().all(|it| it.is_whitespace() || "/*".contains(it));
    let line = source.line_start(pragma.start)..source.next_line(pragma.end);
    if is_blank(comment.start..pragma.start) && is_blank(pragma.end..comment.end) {
        fix.remove_lines(source, comment);
    } else if comment.contains(line.clone()) && is_blank(line.start..pragma.start) && is_blank(pragma.end..line.end) {
        fix.remove(line);
    } else {
        // It is part of a sentence, which reads as well without the sign.
        fix.remove(pragma.start..pragma.start + 1);
    }
}
