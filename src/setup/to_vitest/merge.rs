//! Adds settings to a Vitest config that a person has written or edited.

use super::draft::Script;
use super::tools::TOOLS;
use crate::paths;
use crate::project::config::{Config, Setting};
use crate::project::vitest;
use crate::setup::js::Js;
use crate::setup::literal::{Literal, Shape};
use crate::setup::record::essence;
use crate::setup::style::CodeStyle;

/// Whether the moved tests and the host's own can share a config.
pub fn agrees(host: &Config, converted: &Js, has_own_tests: bool) -> bool {
    let settings = &host.settings;
    let environment = converted.get("test.environment").cloned().unwrap_or("node".into());
    let would_disturb = |key: &String| {
        converted.get(key).is_some_and(|value| settings.find(key).is_none_or(|own| !has_same(own, value)))
    };
    let resets = ["test.mockReset", "test.restoreMocks"];
    let is_home = |folder: &str| paths::join(&host.home, folder) == host.home;
    let suits = |own: &str| Js::from(own) == environment || environment == "node".into() && !has_own_tests;
    !host.has_projects()
        && ["root", "test.root", "test.dir"].iter().all(|key| settings.text_of(key).is_none_or(is_home))
        && settings.text_of("test.environment").is_none_or(suits)
        && resets.iter().all(|key| !settings.is_on(key) || converted.get(key).is_some())
        && !(has_own_tests && TOOLS.far_reaching_options.iter().any(would_disturb))
}

fn has_same(own: &Setting, value: &Js) -> bool {
    let code = |value: &Js| comparable(&value.on_one_line(&CodeStyle::default()));
    code(&Js::list(own.items())) == code(value) || code(&own.into()) == code(value)
}

fn comparable(code: &str) -> String {
    essence(code).replace("./", "")
}

/// The host's new text. `stale` are the globs that an earlier run added. A value that the host sets stays.
pub fn merged(host: &Config, converted: &Js, head: &Script, stale: &[String]) -> Option<String> {
    let place = host.literal_of(&host.settings)?;
    let mut literal = Literal::at(place);
    let mut converted = converted.clone();
    let has_include = host.settings.find("test.include").is_some();
    for path in [["test", "include"], ["test", "exclude"]] {
        let wanted = converted.get(&path.join(".")).map(Js::items).unwrap_or_default();
        let is_stale = |text: &String| stale.contains(text) && !wanted.contains(&text.as_str().into());
        literal.remove_items(&path, |item| item.text.as_ref().is_some_and(is_stale));
        let is_empty = literal.node(&path).is_some_and(|list| list.shape == Shape::List && list.members.is_empty());
        if wanted.is_empty() && is_empty {
            literal.remove(&path);
        }
    }
    // Each side's tests must still be found, and a side with no `include` relies on the default.
    let keeps_own = literal.node(&["test", "include"]).is_some() || (has_include && stale.is_empty());
    let is_partial = converted.get("test.include").is_some_and(|include| {
        include.items().iter().any(|glob| matches!(glob, Js::Text(glob) if stale.contains(glob)))
    });
    if keeps_own != converted.get("test.include").is_some() && !is_partial && (keeps_own || !has_include) {
        converted.push("test.include", vitest::VITEST_INCLUDE);
    }
    add(&mut literal, &mut Vec::new(), &converted)?;
    let text = literal.into_text();
    let mut line_starts = text[..place.range.start].rmatch_indices('\n').map(|(end, _)| end + 1);
    let start = line_starts.find(|start| text[*start..].starts_with(char::is_alphabetic));
    let mut head = head.clone();
    head.imports.retain(|import| !import.contains("configDefaults") || text.contains("configDefaults"));
    Some(with_script(&text, start.unwrap_or_default(), &head))
}

fn add<'j>(literal: &mut Literal, path: &mut Vec<&'j str>, value: &'j Js) -> Option<()> {
    let Some(node) = literal.node(path) else { return literal.set(path, value).then_some(()) };
    let own = literal.text()[node.value.clone()].to_string();
    match (value, node.shape) {
        (Js::Object(members), Shape::Object) => {
            for (key, member) in members {
                path.push(key);
                add(literal, path, member)?;
                path.pop();
            }
        }
        (Js::List(items), Shape::List) => {
            let present: Vec<_> = node.members.iter().map(|it| comparable(&literal.text()[it.value.clone()])).collect();
            let mut next = 0;
            for item in items {
                // What runs first stays first, and everything else follows the host's own.
                let is_first = path.last() == Some(&"setupFiles")
                    && matches!(item, Js::Text(name) if name.starts_with("./vitest."));
                if !present.contains(&comparable(&item.on_one_line(&literal.style))) {
                    literal.insert(path, if is_first { next } else { usize::MAX }, item).then_some(())?;
                }
                next += usize::from(is_first);
            }
        }
        (Js::List(_), Shape::Other) if node.text.is_some() => {
            literal.set(path, &Js::List(vec![Js::Code(own)])).then_some(())?;
            add(literal, path, value)?;
        }
        (Js::Object(_) | Js::List(_), _) => return None,
        _ => {}
    }
    Some(())
}

/// Adds the imports and the blocks that `text` lacks. The blocks go in at `offset`.
pub fn with_script(text: &str, offset: usize, script: &Script) -> String {
    let (style, present) = (CodeStyle::of_code(text), essence(text));
    let (before, after) = text.split_at(offset);
    let imported: Vec<_> =
        text.split("import").skip(1).filter_map(|rest| rest.split_once(" from ")).map(|(names, _)| names).collect();
    let is_imported = |name: &str| {
        imported.iter().any(|names| names.split(|letter: char| !letter.is_alphanumeric()).any(|word| word == name))
    };
    let lacking = |import: &String| match import.strip_prefix("import {").and_then(|rest| rest.split_once("} from ")) {
        Some((names, module)) => {
            let names: Vec<_> = names.split(',').map(str::trim).filter(|name| !is_imported(name)).collect();
            (!names.is_empty()).then(|| format!("import {{ {} }} from {module}\n", names.join(", ")))
        }
        None => (!present.contains(&essence(import))).then(|| format!("{import}\n")),
    };
    let imports: String = script.joined_imports().iter().filter_map(lacking).collect();
    let blocks = script.blocks.iter().filter(|block| !present.contains(&essence(block)));
    let blocks: String =
        blocks.map(|block| if after.is_empty() { format!("\n{block}\n") } else { format!("{block}\n\n") }).collect();
    let styled = |code: &str| style.with_line_ends(&style.statements(code));
    let first_import = if before.starts_with("import") { 0 } else { before.find("\nimport").map_or(0, |end| end + 1) };
    [&before[..first_import], &styled(&imports), &before[first_import..], &styled(&blocks), after].concat()
}
