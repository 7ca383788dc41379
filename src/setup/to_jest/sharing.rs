//! Which files Jest runs, and how Vitest is kept from them while both runners are in use.

use std::collections::BTreeMap;

use super::draft::VitestSuite;
use crate::paths;
use crate::project::jest::ROOT_DIR;
use crate::project::{escape, escape_glob, glob_source, negated, vitest};
use crate::setup::changes::Changes;
use crate::setup::globs;
use crate::setup::js::Js;
use crate::setup::literal::{Literal, Shape};
use crate::setup::migration::Migration;
use crate::setup::record::{Records, SIDE_BY_SIDE};
use crate::setup::split::cover;

const EXCLUDE: [&str; 2] = ["test", "exclude"];

/// One of Jest's patterns over absolute paths, for a glob from the config's folder.
pub fn pattern_of(glob: &str) -> String {
    let glob = glob.trim_start_matches("./");
    let is_plain = |part: &&str| !part.contains(['*', '?', '{', '[', '(']);
    match glob.strip_suffix("/**") {
        Some(folder) if is_plain(&folder) => format!("{ROOT_DIR}/{}/", escape(folder)),
        Some(folder) if folder.strip_prefix("**/").as_ref().is_some_and(is_plain) => {
            format!("{ROOT_DIR}/(.*/)?{}/", escape(&folder[3..]))
        }
        _ => format!("{ROOT_DIR}/{}(/|$)", glob_source(glob)),
    }
}

pub fn add_selection(old: &VitestSuite, config: &mut Js) {
    let (settings, home) = (&old.suite.settings, &old.suite.home);
    let folder = paths::between(home, &paths::join(old.root(), settings.text_of("test.dir").unwrap_or_default()));
    let from_home = |glob: &str| {
        [escape_glob(&folder).as_str(), glob.trim_start_matches("./")].join("/").trim_start_matches('/').to_string()
    };
    let include =
        Some(settings.texts_of("test.include")).filter(|it| !it.is_empty()).unwrap_or(vec![vitest::VITEST_INCLUDE]);
    for glob in include.iter().filter(|glob| negated(glob).is_none()) {
        config.push("testMatch", format!("{ROOT_DIR}/{}", from_home(glob)));
    }
    let usual = if old.suite.version < 4 { vec!["**/dist/**", "**/cypress/**"] } else { Vec::new() };
    let exclude = if old.option("exclude").is_some() { settings.texts_of("test.exclude") } else { usual };
    let exclude = exclude.into_iter().chain(include.iter().filter_map(|glob| negated(glob)));
    let is_never_run = |glob: &&str| glob.split('/').any(|folder| ["node_modules", ".git"].contains(&folder));
    let exclude = exclude.filter(|glob| !is_never_run(glob)).map(|glob| pattern_of(&from_home(glob)));
    let (moved, staying) = (old.outcome.moved.iter().cloned().collect(), old.outcome.staying.iter().cloned().collect());
    let left = cover(&staying, &moved, home).into_iter().map(|place| {
        format!("{ROOT_DIR}/{}{}", escape(&paths::between(home, &place)), if place.is_dir() { "/" } else { "$" })
    });
    let ignored: Vec<String> = exclude.chain(left).collect();
    if !ignored.is_empty() {
        config.set("testPathIgnorePatterns", Js::list(["/node_modules/".to_string()].into_iter().chain(ignored)));
    }
}

/// Adds the moved tests to Vitest's `exclude`. Returns, for each config that cannot take them, the globs for a flag.
pub fn exclude_moved(
    migration: &Migration,
    records: &mut Records,
    changes: &mut Changes,
) -> BTreeMap<usize, Vec<String>> {
    let mut by_flag = BTreeMap::new();
    for &index in migration.active.iter().filter(|index| !migration.is_retired(**index)) {
        let config = &migration.layout.configs[index];
        let moved = migration.outcomes_of(index).flat_map(|it| it.moved.clone()).collect();
        let staying = migration.outcomes_of(index).flat_map(|it| it.staying.clone()).collect();
        let globs: Vec<String> =
            cover(&moved, &staying, &config.home).iter().map(|place| globs::of_place(&config.home, place)).collect();
        records.of(&config.home).ignored.extend(globs.iter().cloned());
        let starts_at_home = ["root", "test.root", "test.dir"].iter().all(|key| config.settings.find(key).is_none());
        let place = config.literal_of(&config.settings).filter(|_| starts_at_home && !config.has_projects());
        let earlier = migration.layout.progress.get(&config.home).map(|record| &record.ignored);
        let edited = place.and_then(|place| {
            let mut literal = Literal::at(place);
            if literal.node(&EXCLUDE).is_none() && config.settings.find("test.exclude").is_none() {
                literal.set(&EXCLUDE, &Js::list(vitest::VITEST_EXCLUDE));
            }
            literal.node(&EXCLUDE).filter(|list| list.shape == Shape::List)?;
            literal.remove_items(&EXCLUDE, |item| {
                item.text.as_ref().is_some_and(|glob| earlier.is_some_and(|it| it.contains(glob)))
            });
            let has_all = globs.iter().all(|glob| literal.insert(&EXCLUDE, usize::MAX, &glob.as_str().into()));
            has_all.then(|| (place.path(), literal.into_text()))
        });
        match edited {
            Some((file, text)) => changes.write(file, SIDE_BY_SIDE, text),
            None => _ = by_flag.insert(index, globs),
        }
    }
    by_flag
}
