//! What a file finds around it: its test environment, Node's globals, and `import.meta`.

use crate::engine::{Context, Fix};
use crate::frameworks::environments;
use crate::needs::Need;
use crate::needs::support::{IMPORT_META, IMPORT_META_TEXT};
use crate::source::{Kind, Node, Span};

const PRAGMA: &str = "@vitest-environment";

/// Jest reads pragmas only from a block comment that comes first in the file.
pub fn docblock(cx: &Context, _: Node) -> Option<Fix> {
    let source = cx.source;
    let comments: Vec<Span> =
        source.comments().iter().copied().filter(|it| source.slice(*it).contains(PRAGMA)).collect();
    let translate = |text: &str| {
        let text = text.replace(PRAGMA, "@jest-environment");
        let name =
            text.split_once("@jest-environment ").and_then(|(_, rest)| rest.split([' ', '*', '\r', '\n']).next());
        name.map_or(text.clone(), |name| {
            text.replacen(&format!(" {name}"), &format!(" {}", environments::jest_name(name)), 1)
        })
    };
    let is_first_block =
        |comment: Span| source.slice(0..comment.start).trim().is_empty() && source.slice(comment).starts_with("/*");
    let mut fix = Fix::new();
    let header = source.comments().first().copied().filter(|&first| is_first_block(first));
    let mut moved = String::new();
    for comment in comments.into_iter().filter(|&it| Some(it) != header) {
        let lines = source.slice(comment).lines().filter_map(|line| line.get(line.find(PRAGMA)?..));
        moved.extend(lines.map(|line| format!(" * {}\n", translate(line.trim_end_matches("*/").trim_end()))));
        let mut worded = source.slice(comment).lines().filter(|line| line.contains(char::is_alphabetic));
        match worded.all(|line| line.contains(PRAGMA)) {
            true if header.is_none() && comment.start == 0 => fix.remove(0..source.next_line(comment.end)),
            true => fix.remove_lines(source, comment),
            false => &mut fix,
        };
    }
    match header {
        Some(header) if moved.is_empty() => fix.replace(header, translate(source.slice(header))),
        Some(header) => fix.replace(
            header,
            format!("{}\n{moved} */", translate(source.slice(header)).trim_end_matches("*/").trim_end()),
        ),
        None if moved.is_empty() => &mut fix,
        None => fix.insert(0, format!("/**\n{moved} */\n")),
    }
    .done()
}

pub fn import_meta(cx: &Context, _: Node) -> Option<Fix> {
    let is_free = |name: &str| !cx.source.bindings().any(|binding| binding.name() == name);
    Fix::each(cx.source.nodes_of(Kind::ImportMeta).filter_map(|meta| {
        let mut fix = Fix::new();
        let file_url_to_path = |url: Node<'_>| {
            let (call, _) = url.passed_to()?;
            let imported = call.callee()?.binding()?.imported()?;
            let is_used_again = call.callee()?.binding()?.references().nth(1).is_some();
            (imported.name? == "fileURLToPath" && is_used_again).then_some(call.span())
        };
        match meta.accessed() {
            Some((member, "dirname")) if is_free("__dirname") => fix.replace(member, "__dirname"),
            Some((member, "filename")) if is_free("__filename") => fix.replace(member, "__filename"),
            Some((member, "url")) if is_free("__filename") && file_url_to_path(member).is_some() => {
                fix.replace(file_url_to_path(member)?, "__filename")
            }
            Some((member, "env")) if member.accessed().is_some_and(|(it, _)| it.assignment().is_some()) => {
                fix.replace(member, "process.env")
            }
            Some((member, name @ ("glob" | "vitest"))) => {
                fix.manual(member, format!("Jest has no `import.meta.{name}`"), "Import each file by its name.")
            }
            _ => fix.need(Need::file(IMPORT_META, IMPORT_META_TEXT)),
        }
        .done()
    }))
}
