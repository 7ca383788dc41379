//! One runner config, in terms that hold for any runner.

use std::path::{Path, PathBuf};

use super::config::babel::Babel;
use super::config::{Config, Setting};
use super::pattern::Pattern;
pub use crate::frameworks::Compiler;
use crate::frameworks::{Behaviour, Runner};
use crate::paths;

/// A specifier that matches `pattern` stands for the first of `targets` that exists.
#[derive(Clone, Debug)]
pub struct Alias {
    pub pattern: Pattern,
    /// Each replaces the whole specifier, after `$1` and so on are filled in. Paths are absolute.
    pub targets: Vec<String>,
}

/// A config, or one of its `projects`.
#[derive(Clone, Debug)]
pub struct Suite {
    pub runner: Runner,
    /// The runner's major version.
    pub version: u32,
    /// An index into `Layout::configs`.
    pub config: usize,
    /// An index into `Layout::packages`; `None` for loose files.
    pub package: Option<usize>,
    /// Where the other runner's config and support files go.
    pub home: PathBuf,
    /// Where the runner looks for `__mocks__` folders.
    pub roots: Vec<PathBuf>,
    /// The files that it runs as tests, sorted.
    pub tests: Vec<PathBuf>,
    /// The files that it would run as tests, had they not moved to the other runner. Sorted.
    pub moved_earlier: Vec<PathBuf>,
    /// Set-up files of the project, in the order in which they run.
    pub setup_files: Vec<PathBuf>,
    /// Set-up entries that name a package, as written.
    pub setup_packages: Vec<String>,
    /// Other project files that the config loads: global set-up, serializers, alias targets.
    pub support_files: Vec<PathBuf>,
    pub aliases: Vec<Alias>,
    /// Match the absolute paths of the modules that `automock` spares.
    pub unmocked: Vec<Pattern>,
    /// Folders besides `node_modules` in which a bare specifier is looked up.
    pub module_folders: Vec<PathBuf>,
    /// With their dots, in the order in which they are tried.
    pub extensions: Vec<String>,
    pub js_compiler: Compiler,
    pub ts_compiler: Compiler,
    /// Whether a default import of a CommonJS module gets the whole module.
    pub es_module_interop: bool,
    /// Whether ES modules run natively, as they do under Jest's `--experimental-vm-modules`.
    pub native_esm: bool,
    /// The short name, such as `node` or `jsdom`.
    pub environment: String,
    /// The config's settings under the runner's own names, with presets and script flags merged in.
    pub options: serde_json::Map<String, serde_json::Value>,
    /// The settings as the config has them, each with its place.
    pub settings: Setting,
    /// The TypeScript options that its files are compiled with.
    pub compiler_options: Setting,
    /// Empty where Babel compiles none of its files.
    pub babel: Babel,
}

impl Suite {
    /// A suite with no files.
    pub fn new(config: &Config, index: usize, version: u32, settings: Setting) -> Self {
        let compiler = config.runner.framework().compiler;
        Self {
            runner: config.runner,
            version,
            config: index,
            package: config.package,
            home: config.home.clone(),
            roots: Vec::new(),
            tests: Vec::new(),
            moved_earlier: Vec::new(),
            setup_files: Vec::new(),
            setup_packages: Vec::new(),
            support_files: Vec::new(),
            aliases: Vec::new(),
            unmocked: Vec::new(),
            module_folders: Vec::new(),
            extensions: Vec::new(),
            js_compiler: compiler,
            ts_compiler: compiler,
            es_module_interop: true,
            native_esm: !config.runner.has(Behaviour::CompilesToCommonjs),
            environment: "node".into(),
            options: serde_json::Map::new(),
            compiler_options: Setting::empty_map(&settings.place),
            babel: Babel::default(),
            settings,
        }
    }

    pub fn has(&self, behaviour: Behaviour) -> bool {
        self.runner.framework().has(behaviour, self.version)
    }

    /// Whether the option with this meaning is on, if the config says.
    pub fn switch(&self, meaning: &str) -> Option<bool> {
        self.settings.option(self.runner, meaning)?.as_bool()
    }

    pub fn is_on(&self, option: &str) -> bool {
        self.options.get(option).and_then(serde_json::Value::as_bool) == Some(true)
    }

    pub fn alias_of(&self, specifier: &str) -> Option<&Alias> {
        self.aliases.iter().find(|alias| alias.pattern.is_match(specifier))
    }

    pub fn compiler_of(&self, file: &Path) -> Compiler {
        if paths::is_typescript(file) { self.ts_compiler } else { self.js_compiler }
    }
}
