//! What a Jest config means for its files.

use std::path::{Path, PathBuf};

use super::setting::{Data, Setting};
use super::{Config, compilers, defaults};
use crate::frameworks::Runner;
use crate::frameworks::environments::{self, Environment};
use crate::paths;
use crate::project::package::{Package, version_of};
use crate::project::pattern::{Globs, Pattern, escape, escape_glob};
use crate::project::script::flags;
use crate::project::suite::{Alias, Suite};
use crate::project::{specifier, walk};
use crate::source::encoding::{read, text_of};

pub use super::compilers::compiler_named;
pub use super::read::JEST_ONLY_OPTIONS;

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

    fn collect(&self, scripts: &[PathBuf]) -> Vec<PathBuf> {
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

    fn aliases(&self) -> Vec<Alias> {
        let alias = |(source, targets): (&str, &Setting)| {
            let targets =
                targets.items().iter().filter_map(Setting::as_text).map(|target| with_root(target, &self.root));
            Some(Alias { pattern: Pattern::new(source)?, targets: targets.collect() })
        };
        self.settings.get("moduleNameMapper").into_iter().flat_map(Setting::entries).filter_map(alias).collect()
    }
}

/// Where nothing says which Jest it is, it is the newest.
pub fn version(packages: &[Package], home: &Path) -> u32 {
    let major = |name| version_of(packages, home, name).map(|(major, _)| major);
    let of_react_scripts = major(defaults::REACT_SCRIPTS).map(|major| if major >= 5 { 27 } else { 26 });
    let of_framework = of_react_scripts.or_else(|| major(defaults::TSDX).map(|_| 25));
    let declares_jest =
        crate::project::package::enclosing(packages, home).any(|index| packages[index].declared("jest").is_some());
    of_framework
        .filter(|_| !declares_jest)
        .or_else(|| major("jest"))
        .or_else(|| major("jest-cli"))
        .unwrap_or(Runner::Jest.newest())
}

/// `suite` comes with what does not depend on the runner.
pub fn describe(mut suite: Suite, config: &Config, scripts: &[PathBuf], boundary: &Path) -> Suite {
    let settings = suite.settings.clone();
    let options = Options::new(&settings, config, suite.version);
    let root = &options.root;
    suite.options = settings.to_json().as_object().cloned().unwrap_or_default();
    for flag in config.calls.iter().take(1).flat_map(|(_, call)| flags::parse(&call.arguments, Runner::Jest)) {
        if let ("testEnvironment" | "testTimeout", Some(value)) = (flag.name.as_str(), flag.value()) {
            suite.options.insert(flag.name.clone(), value.parse::<u64>().map_or_else(|_| value.into(), Into::into));
        }
    }
    let by_flag = suite.options.get("testEnvironment").and_then(serde_json::Value::as_str);
    let stated = by_flag.or(options.texts("testEnvironment").pop()).unwrap_or("node");
    let own_class = own_file(stated, &options.root).and_then(|file| read(&file).ok());
    suite.environment = if own_class.is_some_and(|it| it.text.contains("jsdom")) {
        "jsdom"
    } else {
        environment(stated).map_or(stated, |it| it.name)
    }
    .into();
    if let Some(file) = settings.text_of("snapshotResolver").and_then(|name| own_file(name, root)) {
        suite.options.insert("snapshotResolver".into(), paths::text(&file).into());
    }
    suite.roots = options.roots();
    suite.tests = options.collect(scripts);
    for entry in ["setupFiles", "setupTestFrameworkScriptFile", "setupFilesAfterEnv"]
        .into_iter()
        .flat_map(|key| options.texts(key))
    {
        match own_file(entry, root) {
            Some(file) => suite.setup_files.push(file),
            None => suite.setup_packages.push(entry.into()),
        }
    }
    suite.aliases = options.aliases();
    suite.unmocked = options.patterns("unmockedModulePathPatterns").iter().filter_map(|it| Pattern::new(it)).collect();
    let named = ["globalSetup", "globalTeardown", "snapshotSerializers"].into_iter().flat_map(|key| options.texts(key));
    let targets = suite.aliases.iter().flat_map(|alias| &alias.targets).map(String::as_str);
    suite.support_files =
        named.chain(targets).filter_map(|text| own_file(text, root)).filter(|file| file.is_file()).collect();
    let folders = ["modulePaths", "moduleDirectories"].into_iter().flat_map(|key| options.texts(key));
    suite.module_folders = folders
        .map(|folder| options.path(folder))
        .chain(node_path(config))
        .filter(|folder| !paths::is_installed(folder) && folder.is_dir())
        .collect();
    suite.extensions = options.texts("moduleFileExtensions").iter().map(|extension| format!(".{extension}")).collect();
    suite.native_esm |= config.calls.iter().any(|(_, call)| call.runs_es_modules());
    compilers::describe(&mut suite, &options, boundary);
    suite
}

/// Where the suite's `snapshotResolver` keeps the snapshots of a test, if it has one that can be followed.
pub fn snapshot_path(suite: &Suite, test: &Path) -> Option<PathBuf> {
    let resolver = Path::new(suite.options.get("snapshotResolver")?.as_str()?);
    let arguments = [paths::text(test).into(), ".snap".into()];
    let path = super::evaluate::result_of(resolver, &suite.home, "resolveSnapshotPath", &arguments)?;
    Some(paths::join(&suite.home, path.as_text()?))
}

/// The folders that `NODE_PATH` names, in a script or in the `.env` of Create React App.
fn node_path(config: &Config) -> Vec<PathBuf> {
    let of_scripts = config.calls.iter().flat_map(|(_, call)| call.variables());
    let mut values: Vec<_> = of_scripts.filter(|(name, _)| name == "NODE_PATH").map(|(_, value)| value).collect();
    if config.settings.text_of(defaults::FRAMEWORK_KEY) == Some(defaults::REACT_SCRIPTS) {
        let text = text_of(&config.home.join(".env"));
        values.extend(text.lines().filter_map(|line| Some(line.strip_prefix("NODE_PATH=")?.trim().to_string())));
    }
    let folders = values.iter().flat_map(|value| value.trim_matches(['\'', '"']).split(':'));
    let from_home =
        |folder: &str| ["$PWD", "${PWD}", "$(pwd)"].iter().fold(folder.to_string(), |it, pwd| it.replace(pwd, "."));
    folders.filter(|folder| !folder.is_empty()).map(|folder| paths::join(&config.home, from_home(folder))).collect()
}
