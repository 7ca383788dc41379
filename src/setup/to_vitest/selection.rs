//! `include` and `exclude`: which files Vitest runs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::draft::{Draft, JestSuite};
use crate::paths;
use crate::project::{negated, vitest, walk};
use crate::setup::globs::{self, Aim};
use crate::setup::js::Js;
use crate::setup::split::{Side, Split, cover};

const IGNORE_OPTIONS: [&str; 2] = ["testPathIgnorePatterns", "modulePathIgnorePatterns"];

struct Selection {
    include: Vec<String>,
    exclude: Vec<String>,
}

impl Selection {
    fn collect(&self, old: &JestSuite) -> BTreeSet<PathBuf> {
        let exclude: Vec<_> =
            vitest::VITEST_EXCLUDE.map(String::from).into_iter().chain(self.exclude.clone()).collect();
        vitest::collect(old.home, &self.include, &exclude, &old.layout.files).into_iter().collect()
    }

    /// The folders that git ignores and that hold what look like tests, such as the compiled copies in `dist`.
    fn built_folders(&self, old: &JestSuite) -> Vec<String> {
        let folders = paths::names_in(old.home).into_iter().filter(|name| !walk::is_never_entered(name.as_ref()));
        let ignored = folders.map(|name| old.home.join(name)).filter(|folder| {
            !folder.is_symlink() && folder.is_dir() && walk::under(&old.layout.files, folder).is_empty()
        });
        let has_tests = |folder: &PathBuf| {
            !vitest::collect(old.home, &self.include, &self.exclude, &walk::sample(folder)).is_empty()
        };
        ignored.filter(has_tests).map(|folder| globs::of_place(old.home, &folder)).collect()
    }

    /// Whatever the patterns came to, the files on disk have the last word.
    fn correct(&mut self, old: &JestSuite, wanted: &BTreeSet<PathBuf>) {
        if self.collect(old) == *wanted {
            return;
        }
        let missed = |found: &BTreeSet<PathBuf>| wanted.difference(found).cloned().collect::<Vec<_>>();
        let by_include = Self { include: self.include.clone(), exclude: Vec::new() }.collect(old);
        self.include.extend(missed(&by_include).iter().map(|file| globs::of_place(old.home, file)));
        if !missed(&self.collect(old)).is_empty() {
            let wanted = Vec::from_iter(wanted.iter().cloned());
            let spares = |glob: &String| vitest::collect(old.home, &[glob.as_str()], &[], &wanted).is_empty();
            self.exclude.retain(spares);
        }
        let extra: BTreeSet<_> = self.collect(old).difference(wanted).cloned().collect();
        let is_alone = |place: &PathBuf| extra.iter().filter(|file| file.starts_with(place)).count() == 1;
        for place in cover(&extra, wanted, old.home) {
            let only = extra.iter().find(|file| file.starts_with(&place)).filter(|_| is_alone(&place));
            self.exclude.push(globs::of_place(old.home, only.unwrap_or(&place)));
        }
    }
}

/// `others` are the tests of a Vitest config that this one is merged into.
pub fn add(old: &JestSuite, split: Option<&Split>, others: &BTreeSet<PathBuf>, config: &mut Js, draft: &mut Draft) {
    let own: BTreeSet<_> = old.suite.tests.iter().chain(&old.suite.moved_earlier).cloned().collect();
    let mut selection = translate(old);
    let usual = Selection { include: vec![vitest::VITEST_INCLUDE.into()], exclude: selection.exclude.clone() };
    let is_stated = ["testMatch", "testRegex"].iter().any(|key| old.settings.get(key).is_some());
    let is_everywhere = old.suite.roots == [old.home];
    if selection.include.is_empty() || (!is_stated && is_everywhere && usual.collect(old).is_superset(&own)) {
        selection = usual;
    }
    let wanted = own.iter().cloned().chain(selection.collect(old).intersection(others).cloned()).collect();
    selection.correct(old, &wanted);
    selection.exclude.extend(selection.built_folders(old));
    match split {
        Some(split) if split.listed == Side::Staying => {
            let staying = split.places.iter().filter(|place| own.iter().any(|file| file.starts_with(place)));
            let globs: Vec<_> = staying.map(|place| globs::of_place(old.home, place)).collect();
            draft.share.extend(globs.clone());
            selection.exclude.extend(globs);
        }
        Some(split) => {
            let narrow = |place: &PathBuf| {
                let folder = paths::between(old.home, place);
                let within = selection.include.iter().flat_map(|glob| globs::within(glob, &folder));
                if place.is_dir() { within.collect() } else { vec![globs::of_place(old.home, place)] }
            };
            let moved = split.places.iter().filter(|place| own.iter().any(|file| file.starts_with(place)));
            selection.include = moved.flat_map(narrow).collect();
            let is_moved = |file: &&PathBuf| split.places.iter().any(|place| file.starts_with(place));
            selection.correct(old, &wanted.iter().filter(is_moved).cloned().collect());
            draft.share.extend(selection.include.clone());
        }
        None => {}
    }
    if selection.include != [vitest::VITEST_INCLUDE] {
        config.set("test.include", Js::list(selection.include));
    }
    if !selection.exclude.is_empty() {
        draft.head.import("import { configDefaults } from 'vitest/config';");
        config.push("test.exclude", Js::code("...configDefaults.exclude"));
        selection.exclude.into_iter().for_each(|glob| config.push("test.exclude", glob));
    }
}

fn translate(old: &JestSuite) -> Selection {
    let (home, options) = (old.home, &old.options);
    let mut selection = Selection { include: Vec::new(), exclude: Vec::new() };
    let mut include = Vec::new();
    for glob in options.test_globs() {
        match negated(&glob) {
            Some(glob) => selection.exclude.push(globs::from_absolute(glob, home)),
            None => include.push(globs::from_absolute(&glob, home)),
        }
    }
    let patterns = options.patterns("testRegex");
    include.extend(patterns.iter().filter_map(|pattern| globs::from_regex(pattern, home, Aim::Scripts)).flatten());
    // `tests/` matches `unit-tests/` too, but few projects have such a folder.
    let whole_name = |glob: &String| {
        let folder = glob.strip_prefix("**/*").filter(|rest| starts_name(rest) && rest.contains('/'));
        let hits = |glob: &String| vitest::collect(home, &[glob], &[], &old.layout.scripts);
        let exact = folder.map(|rest| format!("**/{rest}"));
        exact.filter(|exact| hits(exact) == hits(glob)).unwrap_or_else(|| glob.clone())
    };
    let include: Vec<_> = include.iter().map(whole_name).collect();
    let narrowed = include.iter().flat_map(|glob| in_roots(old, glob));
    for glob in narrowed.map(|glob| only_scripts(&glob)) {
        if !selection.include.contains(&glob) {
            selection.include.push(glob);
        }
    }
    selection.exclude.extend(IGNORE_OPTIONS.iter().flat_map(|key| ignored(old, key)));
    selection
}

fn starts_name(rest: &&str) -> bool {
    rest.starts_with(|letter: char| letter.is_alphanumeric() || letter == '_')
}

/// Jest looks only in its `roots`.
pub fn in_roots(old: &JestSuite, glob: &str) -> Vec<String> {
    let narrow = |root: &PathBuf| match paths::between(old.home, root) {
        above if above.starts_with("..") && glob.starts_with("**") => vec![format!("{above}/{glob}")],
        above if above.starts_with("..") => vec![glob.to_string()],
        folder => globs::within(glob, &folder),
    };
    old.suite.roots.iter().flat_map(narrow).collect()
}

/// Jest takes only scripts, whatever else a glob matches.
pub fn only_scripts(glob: &str) -> String {
    let glob = &globs::with_plain_choices(glob);
    match glob {
        _ if glob.ends_with("**") => format!("{glob}/*.?([mc])[jt]s?(x)"),
        _ if glob.ends_with(".*") => format!("{}?([mc])[jt]s?(x)", &glob[..glob.len() - 1]),
        _ if glob.ends_with('*') => format!("{glob}.?([mc])[jt]s?(x)"),
        _ => glob.into(),
    }
}

/// The globs for one of Jest's lists of ignored paths, less what Vitest ignores anyway.
pub fn ignored(old: &JestSuite, key: &str) -> Vec<String> {
    let patterns = old.options.patterns(key);
    let all = patterns.iter().filter_map(|pattern| globs::from_regex(pattern, old.home, Aim::Everything));
    tidy(all.flatten().collect(), old.home, &old.layout.scripts)
}

/// `dist` ignores `distance.js` too, but the folder is what people mean by it. So a glob is narrowed to whole
/// names wherever that makes no difference to `files`.
pub fn tidy(mut globs: Vec<String>, home: &Path, files: &[PathBuf]) -> Vec<String> {
    globs.retain(|glob| !glob.contains("node_modules"));
    let folders: Vec<_> =
        globs.iter().filter_map(|glob| glob.strip_suffix("*/**")).map(|stem| format!("{stem}*")).collect();
    let hits = |globs: &[&String]| vitest::collect(home, globs, &[], files);
    let narrow = |glob: &String| {
        let twin = glob.strip_suffix("/**").map(String::from).filter(|stem| folders.contains(stem));
        let ending = match &twin {
            Some(stem) => format!("{}/**", stem.trim_end_matches('*')),
            None => glob.strip_suffix('*').filter(|stem| paths::is_script(Path::new(stem))).unwrap_or(glob).into(),
        };
        let whole = ending.strip_prefix("**/*").filter(starts_name).map_or(ending.clone(), |rest| format!("**/{rest}"));
        let loose: Vec<_> = twin.iter().chain([glob]).collect();
        let exact = [whole, ending].into_iter().find(|exact| exact != glob && hits(&[exact]) == hits(&loose));
        exact.map_or_else(|| loose.into_iter().cloned().collect(), |exact| vec![exact])
    };
    globs.iter().filter(|glob| !folders.contains(glob)).flat_map(narrow).collect()
}
