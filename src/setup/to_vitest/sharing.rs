//! Keeps Jest away from the tests that have moved, while both runners are in use.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::paths;
use crate::project::config::{Config, Place};
use crate::project::jest::defaults;
use crate::project::{MANIFEST, Suite, escape, jest};
use crate::setup::changes::Changes;
use crate::setup::js::Js;
use crate::setup::literal::{Literal, Shape};
use crate::setup::migration::Migration;
use crate::setup::record::{Records, SIDE_BY_SIDE};
use crate::setup::split::{Side, Split};

const IGNORE: &str = "testPathIgnorePatterns";

/// For each config: the patterns that take the moved tests from it, and whether only a flag can pass them.
pub type Ignores = BTreeMap<usize, (Vec<String>, bool)>;

pub fn ignore_moved(migration: &Migration, records: &mut Records, changes: &mut Changes) -> Ignores {
    let mut ignores = Ignores::new();
    let mut edits = Vec::new();
    for &index in migration.active.iter().filter(|index| !migration.is_retired(**index)) {
        let config = &migration.layout.configs[index];
        let Some(split) = migration.splits.get(config.home.as_path()) else { continue };
        ignores.insert(index, (patterns(split, &jest::root_of(&config.settings, config), &config.home), false));
        for suite in migration.suites_of(index).map(|suite| &migration.layout.suites[suite]) {
            let patterns = patterns(split, &jest::root_of(&suite.settings, config), &config.home);
            let record = &mut records.of(&config.home).ignored;
            record.extend(patterns.iter().chain(&ignores[&index].0).cloned());
            let is_fixed = config.overrides.contains_key(IGNORE)
                || suite.settings.text_of(defaults::FRAMEWORK_KEY) == Some(defaults::REACT_SCRIPTS);
            match config.literal_of(&suite.settings) {
                Some(place) if !is_fixed => edits.push((place.clone(), index, config, suite, patterns)),
                None if !is_fixed && config.file.is_none() && config.package.is_some() => {
                    let list = Js::list(full_list(config, suite).into_iter().chain(patterns));
                    changes.edit_json(&config.home.join(MANIFEST), SIDE_BY_SIDE, |manifest| {
                        manifest.set(&["jest", IGNORE], &list)
                    });
                }
                _ => _ = ignores.entry(index).and_modify(|entry| entry.1 = true),
            }
        }
    }
    // From the end of each file, so that the places before an edit still hold.
    edits.sort_by_key(|(place, ..)| (place.path().to_path_buf(), std::cmp::Reverse(place.range.start)));
    edits.dedup_by_key(|(place, ..)| (place.path().to_path_buf(), place.range.start));
    for (place, index, config, suite, patterns) in edits {
        let mut literal = Literal::at(&place);
        let earlier = migration.layout.progress.get(&config.home).map(|record| &record.ignored);
        let is_own_list = literal
            .node(&[IGNORE])
            .is_some_and(|list| list.shape == Shape::List && suite.settings.at(IGNORE).range.start == list.whole.start);
        if is_own_list {
            let is_stale =
                |text: &String| earlier.is_some_and(|earlier| earlier.contains(text)) && !patterns.contains(text);
            literal.remove_items(&[IGNORE], |item| item.text.as_ref().is_some_and(is_stale));
            let items = literal.node(&[IGNORE]).into_iter().flat_map(|list| list.members);
            let present: Vec<_> = items.filter_map(|item| item.text).collect();
            for pattern in patterns.into_iter().filter(|pattern| !present.contains(pattern)) {
                literal.insert(&[IGNORE], usize::MAX, &pattern.into());
            }
        } else {
            literal.remove(&[IGNORE]);
            literal.set(&[IGNORE], &Js::list(full_list(config, suite).into_iter().chain(patterns)));
        }
        let current = changes.text(place.path()).unwrap_or_default();
        match spliced(&current, &place, &literal.into_text()) {
            Some(text) => changes.write(place.path(), SIDE_BY_SIDE, text),
            None => _ = ignores.entry(index).and_modify(|entry| entry.1 = true),
        }
    }
    ignores
}

/// `edited` is the file as it was read, changed inside `place`. Other edits may have moved that place in `current`.
fn spliced(current: &str, place: &Place, edited: &str) -> Option<String> {
    let (original, range) = (&place.document.text, place.range.clone());
    let old = original.get(range.clone())?;
    let new = edited.get(range.start..edited.len().checked_sub(original.len() - range.end)?)?;
    let start = if current.get(range.clone()) == Some(old) { range.start } else { current.find(old)? };
    Some([&current[..start], new, &current[start + old.len()..]].concat())
}

/// What the suite ignores of its own accord.
pub fn full_list(config: &Config, suite: &Suite) -> Vec<String> {
    let options = jest::Options::new(&suite.settings, config, suite.version);
    let root = paths::text(&options.root);
    options.texts(IGNORE).into_iter().map(|pattern| pattern.replace(&root, jest::ROOT_DIR)).collect()
}

fn patterns(split: &Split, root: &Path, home: &Path) -> Vec<String> {
    let spell = |from: &Path, place: &PathBuf| {
        let path = escape(&paths::between(from, place));
        if place.is_dir() { format!("{path}/").trim_start_matches('/').to_string() } else { path + "$" }
    };
    let inside = split.places.iter().filter(|place| place.starts_with(root) || root.starts_with(place));
    let spelled: Vec<_> =
        inside.map(|place| if root.starts_with(place) { String::new() } else { spell(root, place) }).collect();
    // `<rootDir>/..` means nothing in a pattern, so a place outside the root goes by the end of its path.
    let outside = split.places.iter().filter(|place| !place.starts_with(root) && !root.starts_with(place));
    let ends =
        outside.map(|place| spell(place.ancestors().find(|folder| home.starts_with(folder)).unwrap_or(home), place));
    let all = |start: &str| -> Vec<String> {
        let from_root = spelled.iter().map(|path| format!("{}/{path}", jest::ROOT_DIR));
        from_root.chain(ends.map(|path| format!("{start}/{path}"))).collect()
    };
    match split.listed {
        Side::Moved => all(""),
        Side::Staying if split.is_within(root) => vec![format!("{}/(?!{})", jest::ROOT_DIR, spelled.join("|"))],
        Side::Staying => vec![format!("^(?!{})", all(".*").join("|"))],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_finds_its_place_after_the_text_before_it_has_grown() {
        let place = Place::start_of(Path::new("package.json"), "{ a, jest: { b } }".into()).with_range(11..16);
        let text = spliced("{ a, added, jest: { b } }", &place, "{ a, jest: { b, c } }");
        assert_eq!(text.as_deref(), Some("{ a, added, jest: { b, c } }"));
    }
}
