//! Specifiers to modules, as a suite's config has them resolved.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use oxc_resolver::{ResolveError, ResolveOptions, Resolver, TsconfigDiscovery};

use crate::paths;
use crate::project::pattern::fill_groups;
use crate::project::specifier;
use crate::project::suite::Suite;

/// One module, however it is spelled.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Target {
    /// A file of the project, or of a package that is linked into it.
    File(PathBuf),
    /// `entry` is the file that `require()` gets, if the package is installed.
    Package { specifier: String, entry: Option<PathBuf> },
    /// Without `node:`.
    Builtin(String),
    /// A relative path that leads to no file.
    Missing(PathBuf),
}

impl Target {
    /// The file behind it, in the project or installed.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Package { entry: Some(path), .. } => Some(path),
            _ => None,
        }
    }

    /// `a` for `a/b`, and `@a/b` for `@a/b/c`.
    pub fn package_name(&self) -> Option<&str> {
        let Self::Package { specifier, .. } = self else { return None };
        Some(specifier::package_name(specifier))
    }
}

/// Holds what is known of the disk, for all suites.
pub struct Disk(Resolver);

impl Default for Disk {
    fn default() -> Self {
        Self(Resolver::new(ResolveOptions::default()))
    }
}

pub(super) struct SuiteResolver<'a> {
    suite: &'a Suite,
    plain: Resolver,
    for_imports: Resolver,
    /// Stands in for a custom resolver or a plugin, which mostly serve the `paths` of `tsconfig.json`.
    by_tsconfig: Resolver,
}

impl<'a> SuiteResolver<'a> {
    pub fn new(suite: &'a Suite, disk: &Disk) -> Self {
        let strings = |items: &[&str]| items.iter().map(|item| item.to_string()).collect::<Vec<_>>();
        let others = strings(&[".js", ".mjs", ".cjs", ".jsx", ".ts", ".tsx", ".mts", ".cts", ".json", ".d.ts"]);
        let folders = suite.module_folders.iter().map(|folder| folder.to_string_lossy().into_owned());
        let options = ResolveOptions {
            extensions: suite
                .extensions
                .iter()
                .cloned()
                .chain(others.into_iter().filter(|it| !suite.extensions.contains(it)))
                .collect(),
            extension_alias: vec![
                (".js".into(), strings(&[".js", ".ts", ".tsx", ".jsx"])),
                (".jsx".into(), strings(&[".jsx", ".tsx"])),
                (".mjs".into(), strings(&[".mjs", ".mts"])),
                (".cjs".into(), strings(&[".cjs", ".cts"])),
            ],
            modules: std::iter::once("node_modules".into()).chain(folders).collect(),
            condition_names: strings(&["node", "require"]),
            builtin_modules: true,
            node_path: false,
            ..ResolveOptions::default()
        };
        let for_imports = ResolveOptions { condition_names: strings(&["node", "import"]), ..options.clone() };
        let by_tsconfig = ResolveOptions { tsconfig: Some(TsconfigDiscovery::Auto), ..options.clone() };
        let with = |options| disk.0.clone_with_options(options);
        Self { suite, plain: with(options), for_imports: with(for_imports), by_tsconfig: with(by_tsconfig) }
    }

    pub fn resolve(&self, from: &Path, specifier: &str) -> Target {
        let mapped = self.mapped(specifier);
        let mut targets = mapped.iter().map(|specifier| self.resolve_plainly(from, specifier));
        let first = targets.next().unwrap_or_else(|| self.resolve_plainly(from, specifier));
        let exists = |target: &Target| !matches!(target, Target::Missing(_) | Target::Package { entry: None, .. });
        if exists(&first) { first } else { targets.find(exists).unwrap_or(first) }
    }

    /// The file that an `import` of a package gets from Node.
    pub fn entry_for_import(&self, from: &Path, specifier: &str) -> Option<PathBuf> {
        Some(self.for_imports.resolve(from.parent()?, specifier).ok()?.into_path_buf())
    }

    /// The resolver gives up on every file of a package whose `package.json` is not UTF-8.
    fn probe(&self, path: PathBuf) -> Target {
        let with = |stem: PathBuf| {
            let stem = stem.into_os_string();
            self.suite
                .extensions
                .iter()
                .map(move |extension| PathBuf::from([stem.clone(), extension.into()].join(OsStr::new(""))))
        };
        let mut candidates = std::iter::once(path.clone()).chain(with(path.clone())).chain(with(path.join("index")));
        candidates
            .find(|file| file.is_file() && !paths::is_installed(file))
            .map_or(Target::Missing(path.clone()), Target::File)
    }

    fn mapped(&self, specifier: &str) -> Vec<String> {
        let found = self.suite.aliases.iter().find_map(|it| Some((it, it.pattern.matches(specifier).next()?.1)));
        found.map_or_else(Vec::new, |(alias, groups)| {
            alias.targets.iter().map(|target| fill_groups(target, &groups)).collect()
        })
    }

    pub fn resolve_plainly(&self, from: &Path, specifier: &str) -> Target {
        let folder = from.parent().unwrap_or(from);
        let is_path = specifier::is_path(specifier);
        let found = match self.plain.resolve(folder, specifier) {
            Err(ResolveError::Builtin { resolved, .. }) => {
                return Target::Builtin(resolved.trim_start_matches("node:").into());
            }
            Err(_) if !is_path => {
                self.for_imports.resolve(folder, specifier).or_else(|_| self.by_tsconfig.resolve_file(from, specifier))
            }
            found => found,
        };
        match found.map(|found| found.into_path_buf()) {
            Ok(path) if !paths::is_installed(&path) => Target::File(path),
            Err(ResolveError::NotFound(_)) if is_path => Target::Missing(paths::join(folder, specifier)),
            Err(_) if is_path => self.probe(paths::join(folder, specifier)),
            entry => Target::Package { specifier: specifier.into(), entry: entry.ok() },
        }
    }
}
