//! The options of a Jest config, with its defaults and its way to spell paths.

use std::path::{Path, PathBuf};

use super::defaults;
use crate::frameworks::environments::{self, Environment};
use crate::paths;
use crate::project::config::{Config, Data, Setting};
use crate::project::pattern::{Globs, Pattern, escape, escape_glob};
use crate::project::suite::Alias;
use crate::project::{specifier, walk};

pub const ROOT_DIR: &str = "<rootDir>";

pub fn root_of(settings: &Setting, config: &Config) -> PathBuf {
    let folder = config.file.as_deref().map_or(config.home.as_path(), paths::parent);
    paths::join(folder, with_root(settings.text_of("rootDir").unwrap_or_default(), folder))
}

/// A path or a package's name, with a leading `<rootDir>` filled in.
pub fn with_root(text: &str, root: &Path) -> String {
    match text.strip_prefix(ROOT_DIR) {
        Some(rest) => paths::text(&paths::join(root, rest.trim_start_matches('/'))),
        None => text.into(),
    }
}

/// The project's file that an option names; `None` for a package.
pub fn own_file(text: &str, root: &Path) -> Option<PathBuf> {
    let spelled = with_root(text, root);
    let is_path = specifier::is_path(&spelled);
    // A name can lead to one of the project's own packages.
    let file = specifier::resolve_module(root, &spelled).or_else(|| is_path.then(|| paths::join(root, &spelled)))?;
    (!paths::is_installed(&file)).then_some(file)
}

/// How an import would name what an option names inside `node_modules`.
pub fn specifier(text: &str) -> &str {
    text.rsplit("node_modules/").next().unwrap_or(text)
}

/// The environment that `testEnvironment` names, by its name or by a path into its package.
pub fn environment(name: &str) -> Option<&'static Environment> {
    environments::named(if name.contains("node_modules/") { specifier::package_name(specifier(name)) } else { name })
}

/// A suite's options, with Jest's defaults behind them.
pub struct Options<'o> {
    pub(super) settings: &'o Setting,
    defaults: Setting,
    pub root: PathBuf,
}

impl<'o> Options<'o> {
    pub fn new(settings: &'o Setting, config: &Config, version: u32) -> Self {
        let defaults = Setting::from_json(&defaults::of_jest(version), &settings.place);
        Self { settings, defaults, root: root_of(settings, config) }
    }

    pub fn texts(&self, key: &str) -> Vec<&str> {
        let is_set = self.settings.get(key).is_some_and(|value| !matches!(value.data, Data::Unknown));
        if is_set { self.settings.texts_of(key) } else { self.defaults.texts_of(key) }
    }

    pub fn roots(&self) -> Vec<PathBuf> {
        let roots = self.texts("roots").into_iter().map(|root| self.path(root));
        Some(roots.collect::<Vec<_>>()).filter(|roots| !roots.is_empty()).unwrap_or_else(|| vec![self.root.clone()])
    }

    pub fn path(&self, text: &str) -> PathBuf {
        paths::join(&self.root, with_root(text, &self.root))
    }

    /// The sources of regular expressions over absolute paths.
    pub fn patterns(&self, key: &str) -> Vec<String> {
        let root = escape(&paths::text(&self.root));
        self.texts(key).iter().map(|source| source.replace(ROOT_DIR, &root)).collect()
    }

    /// Globs over absolute paths. There are none where `testRegex` takes their place.
    pub fn test_globs(&self) -> Vec<String> {
        if self.settings.get("testMatch").is_none() && !self.texts("testRegex").is_empty() {
            return Vec::new();
        }
        let root = PathBuf::from(escape_glob(&paths::text(&self.root)));
        let absolute = |glob: &str| match glob.strip_prefix('!') {
            Some(rest) => format!("!{}", with_root(rest, &root)),
            None => with_root(glob, &root),
        };
        self.texts("testMatch").into_iter().map(absolute).collect()
    }

    pub(super) fn collect(&self, scripts: &[PathBuf]) -> Vec<PathBuf> {
        let compile = |key| self.patterns(key).iter().filter_map(|source| Pattern::new(source)).collect::<Vec<_>>();
        let (globs, wanted) = (Globs::new(self.test_globs()), compile("testRegex"));
        let ignored = [compile("testPathIgnorePatterns"), compile("modulePathIgnorePatterns")].concat();
        let extensions = self.texts("moduleFileExtensions");
        let is_test = |file: &&PathBuf| {
            let path = paths::text(file);
            extensions.contains(&paths::extension(file))
                && (globs.is_match(&path) || wanted.iter().any(|pattern| pattern.is_match(&path)))
                && !ignored.iter().any(|pattern| pattern.is_match(&path))
        };
        let mut tests: Vec<_> = self.roots().iter().flat_map(|root| walk::filter(scripts, root, is_test)).collect();
        tests.sort();
        tests.dedup();
        tests
    }

    pub(super) fn aliases(&self) -> Vec<Alias> {
        let alias = |(source, targets): (&str, &Setting)| {
            let targets =
                targets.items().iter().filter_map(Setting::as_text).map(|target| with_root(target, &self.root));
            Some(Alias { pattern: Pattern::new(source)?, targets: targets.collect() })
        };
        self.settings.get("moduleNameMapper").into_iter().flat_map(Setting::entries).filter_map(alias).collect()
    }
}
