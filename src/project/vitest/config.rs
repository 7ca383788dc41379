//! What a Vitest config means for its files.

use std::path::{Path, PathBuf};

use crate::paths;
use crate::project::config::{Config, Data, Setting, tsconfig};
use crate::project::layout::Layout;
use crate::project::pattern::{Globs, Pattern, escape};
use crate::project::suite::{Alias, Suite};
use crate::project::{jest, walk};

pub const VITEST_INCLUDE: &str = "**/*.{test,spec}.?(c|m)[jt]s?(x)";
pub const VITEST_EXCLUDE: [&str; 2] = ["**/node_modules/**", "**/.git/**"];
pub const VITE_EXTENSIONS: [&str; 7] = [".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"];

/// Those of `files` that Vitest would run from `root`.
pub fn collect<T: AsRef<str>>(root: &Path, include: &[T], exclude: &[T], files: &[PathBuf]) -> Vec<PathBuf> {
    let climbs = |glob: &T| glob.as_ref().split('/').take_while(|part| *part == "..").count();
    let top = root.ancestors().nth(include.iter().map(climbs).max().unwrap_or_default()).unwrap_or(root);
    let (include, exclude) = (Globs::new(include), Globs::new(exclude));
    walk::filter(files, top, |file| {
        let path = paths::between(root, file);
        include.is_match(&path) && !exclude.is_match(&path)
    })
}

pub(super) fn describe(mut suite: Suite, config: &Config, layout: &Layout) -> Suite {
    let moved = take_own_excludes(layout, config, &mut suite.settings);
    let settings = inherited(&suite, config);
    let root =
        paths::join(&config.home, settings.text_of("test.root").or(settings.text_of("root")).unwrap_or_default());
    let listed = |key: &str, usual: &[&'static str]| {
        Some(settings.texts_of(key)).filter(|texts| !texts.is_empty()).unwrap_or(usual.to_vec())
    };
    let folder = paths::join(&root, settings.text_of("test.dir").unwrap_or_default());
    let include = listed("test.include", &[VITEST_INCLUDE]);
    let tests = collect(&folder, &include, &listed("test.exclude", &VITEST_EXCLUDE), &layout.scripts);
    (suite.moved_earlier, suite.tests) =
        tests.into_iter().partition(|it| moved.is_match(&paths::between(&config.home, it)));
    let own_file = |entry: &str| own_file(entry, &root);
    for entry in settings.texts_of("test.setupFiles") {
        match own_file(entry) {
            Some(file) => suite.setup_files.push(file),
            None => suite.setup_packages.push(entry.into()),
        }
    }
    let named = ["test.globalSetup", "test.snapshotSerializers"].into_iter().flat_map(|key| settings.texts_of(key));
    suite.support_files = named.filter_map(own_file).collect();
    if let Some(file) = tsconfig::nearest(&root, &layout.boundary()) {
        suite.compiler_options = tsconfig::compiler_options(&file);
    }
    let stated_aliases = ["test.alias", "resolve.alias"].iter().filter_map(|key| settings.find(key));
    suite.aliases = stated_aliases.flat_map(|alias| aliases(alias, &root)).collect();
    if follows_tsconfig_paths(&settings) {
        let mappings = tsconfig::path_mappings(&suite.compiler_options).into_iter();
        suite
            .aliases
            .extend(mappings.filter_map(|(source, targets)| Some(Alias { pattern: Pattern::new(&source)?, targets })));
        suite.module_folders.extend(tsconfig::base_url(&suite.compiler_options));
    }
    suite.extensions = listed("resolve.extensions", &VITE_EXTENSIONS).into_iter().map(String::from).collect();
    suite.environment = settings.text_of("test.environment").unwrap_or("node").into();
    suite.options = settings.get("test").and_then(|test| test.to_json().as_object().cloned()).unwrap_or_default();
    suite.roots = vec![root.clone()];
    suite.settings = settings;
    suite
}

/// The project's file that an option names, which under Vitest needs no leading `./`.
pub fn own_file(entry: &str, root: &Path) -> Option<PathBuf> {
    jest::own_file(entry, root).or_else(|| Some(paths::join(root, entry)).filter(|file| file.is_file()))
}

fn follows_tsconfig_paths(settings: &Setting) -> bool {
    settings.is_on("resolve.tsconfigPaths") || settings.place.document.text.contains("vite-tsconfig-paths")
}

/// An inline project's settings, over those of the root where it extends them.
fn inherited(suite: &Suite, config: &Config) -> Setting {
    let extends = suite.settings.get("extends").and_then(Setting::as_bool).unwrap_or(suite.version >= 5);
    let mut settings = suite.settings.clone();
    if config.has_projects() && extends {
        for (section, shared) in config.settings.entries() {
            let mut merged = settings.get(section).unwrap_or(shared).clone();
            for (key, value) in shared.entries().filter(|(key, _)| *key != "projects") {
                merged.set(key, merged.get(key).unwrap_or(value).clone());
            }
            settings.set(section, merged);
        }
    }
    settings
}

/// A Vite alias replaces only the part that it matches, so the rest is put back through groups.
fn aliases(setting: &Setting, root: &Path) -> Vec<Alias> {
    let alias = |find: &Data, replacement: &str| {
        let in_root = replacement.starts_with('/')
            && !Path::new(replacement).ancestors().take_while(|folder| folder.parent().is_some()).any(Path::exists);
        let target = if in_root { paths::text(root) + replacement } else { replacement.into() };
        let (source, target) = match find {
            Data::Text(name) if name.ends_with('/') => {
                (format!("^{}(.*)$", escape(name)), format!("{}/$1", target.trim_end_matches('/')))
            }
            Data::Text(name) => (format!("^{}(/.*)?$", escape(name)), format!("{target}$1")),
            Data::Regex(source) if source.ends_with('$') => (source.clone(), target),
            Data::Regex(source) => {
                (format!("(?:{source})(.*)"), format!("{target}${}", Pattern::new(source)?.group_count() + 1))
            }
            _ => return None,
        };
        Some(Alias { pattern: Pattern::new(&source)?, targets: vec![target] })
    };
    let named = setting.entries().filter_map(|(name, target)| alias(&Data::Text(name.into()), target.as_text()?));
    let listed =
        setting.items().iter().filter_map(|entry| alias(&entry.get("find")?.data, entry.text_of("replacement")?));
    named.chain(listed).collect()
}

/// Takes out the globs with which an earlier run kept Vitest away from the tests that moved to Jest.
fn take_own_excludes(layout: &Layout, config: &Config, settings: &mut Setting) -> Globs {
    let record =
        layout.progress.get(&config.home).filter(|it| it.targets.values().any(|file| file.starts_with("jest.")));
    let own: Vec<&String> = record.into_iter().flat_map(|record| &record.ignored).collect();
    if let (Some(mut test), Some(mut list)) = (settings.get("test").cloned(), settings.find("test.exclude").cloned()) {
        let is_own = |item: &Setting| own.iter().any(|glob| item.as_text() == Some(glob));
        list.data = Data::List(list.items().iter().filter(|item| !is_own(item)).cloned().collect());
        test.set("exclude", list);
        settings.set("test", test);
    }
    Globs::new(own)
}
