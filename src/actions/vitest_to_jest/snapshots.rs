//! Snapshots keep checking what they checked.

use crate::analysis::declaration_around;
use crate::analysis::titles::keys::{FILE_MATCHERS, Keys, Translation, first_file_matcher};
use crate::engine::{Context, Fix};
use crate::frameworks::Runner;
use crate::snapshot::{self, SnapshotFile};
use crate::source::{Node, Span};

const THROWN: &str = "toThrowErrorMatchingSnapshot";
const HELP: &str = "In the snapshot file, join the titles with a space, and check with `jest --ci`.";

/// From Vitest's `[TypeError: message]` to Jest's `"message"`. The text may have white space around it.
fn as_message(printed: &str) -> Option<String> {
    let old = printed.trim();
    let inside = old.strip_prefix('[')?.strip_suffix(']')?;
    let (name, message) = inside.split_once(':').filter(|(name, _)| !name.contains(char::is_whitespace))?;
    (!name.is_empty())
        .then(|| printed.replacen(old, &format!("\"{}\"", message.strip_prefix(' ').unwrap_or(message)), 1))
}

/// Vitest prints a spy with a name, which Jest's has only if it is given one.
fn without_spy_names<'a>(cx: &Context<'a>, printed: &str) -> String {
    let methods = cx.api_calls("vi.spyOn").filter_map(|spy| spy.argument(1)?.string());
    methods
        .chain(["spy".into()])
        .fold(printed.into(), |text: String, name| text.replace(&format!("[MockFunction {name}]"), "[MockFunction]"))
}

pub fn inline_snapshot<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let literal = matcher.call()?.arguments().find(|it| it.string().is_some())?;
    let inside = Span::new(literal.start() + 1, literal.end() - 1);
    let old = cx.source.slice(inside);
    let new = if matcher.member()?.1.contains("Throw") { as_message(old)? } else { without_spy_names(cx, old) };
    let new = if literal.text().starts_with('"') { new.replace("\\\"", "\"").replace('"', "\\\"") } else { new };
    (new != old).then(|| Fix::new().replace(inside, new).done())?
}

pub fn snapshot_file<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let (path, mut fix) = (snapshot::path_of(&cx.source.path), Fix::new());
    let text = cx.sibling(&path)?;
    let mut matchers: Vec<Node> = FILE_MATCHERS.iter().flat_map(|name| cx.members(name)).collect();
    matchers.sort_by_key(|it| it.id);
    let place = first_file_matcher(cx).unwrap_or_default();
    let mut file = match text.and_then(SnapshotFile::parse) {
        Ok(file) if file.runner == Some(Runner::Jest) => return None,
        Ok(file) => file,
        Err(cause) => {
            let message = format!("The snapshot file of this test was left unchanged: {cause}");
            return fix.manual(place, message, HELP).done();
        }
    };
    let keys = Keys::of(cx, Runner::Vitest, Runner::Jest);
    for entry in &mut file.entries {
        let printed = entry.literal.get(1..entry.literal.len() - 1).unwrap_or_default();
        let message = is_of_thrown_error(cx, &matchers, &entry.key).then(|| as_message(printed)).flatten();
        entry.literal = format!("`{}`", message.unwrap_or_else(|| without_spy_names(cx, printed)));
        let translation = keys.translate(&entry.key);
        if translation == Translation::Unsure {
            fix.manual(place, format!("Jest's key for the snapshot `{}` cannot be derived", entry.key), HELP);
        }
        entry.key = if let Translation::Key(key) = translation { key } else { entry.key.replace(" > ", " ") };
    }
    fix.write_sibling(path, file.print(Runner::Jest)).done()
}

/// An error that is the subject of `toMatchSnapshot` is printed alike by both runners.
fn is_of_thrown_error<'a>(cx: &Context<'a>, matchers: &[Node<'a>], key: &str) -> bool {
    let is_thrown = |matcher: &Node| matcher.member().is_some_and(|(_, name)| name == THROWN);
    let (name, count) = key.rsplit_once(' ').unwrap_or((key, "1"));
    let is_of_test = |matcher: &&Node<'a>| {
        let title = declaration_around(cx, **matcher).and_then(|test| test.title()?.string());
        title.is_some_and(|title| name == title || name.ends_with(&format!(" > {title}")))
    };
    let own: Vec<&Node> = matchers.iter().filter(is_of_test).collect();
    let nth = count.parse::<usize>().ok().and_then(|count| own.get(count.checked_sub(1)?).or(own.last()));
    nth.map_or_else(|| matchers.iter().any(is_thrown), |matcher| is_thrown(matcher))
}
