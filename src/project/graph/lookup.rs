//! Finds the module that a specifier names on the disk, once the aliases have been applied.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use oxc_resolver::{ResolveError, ResolveOptions, Resolver, TsconfigDiscovery};

use super::answers::Answers;
use super::members::Member;
use super::ways::{Conditions, Way, Ways};
use super::{Target, members};
use crate::frameworks::Behaviour;
use crate::paths;
use crate::project::specifier;
use crate::project::suite::Suite;

/// Where pnpm links every package. Its launchers put this folder into `NODE_PATH`, which Jest reads and Vite does not.
pub(super) const HOISTED: &str = "node_modules/.pnpm/node_modules";

pub(super) struct Lookup {
    extensions: Vec<String>,
    module_folders: Vec<PathBuf>,
    conditions: Conditions,
    has_own_resolver: bool,
    /// Whether the suite is in TypeScript, so that it can take a member's source for its build.
    compiles_members: bool,
    sources: Answers<bool>,
    pub ways: Ways,
    plain: Resolver,
    for_imports: Resolver,
    /// Stands in for a custom resolver or a plugin, which mostly serve the `paths` of `tsconfig.json`.
    by_tsconfig: Resolver,
    answers: Answers<Target>,
}

impl Lookup {
    pub fn new(suite: &Suite, disk: &Resolver) -> Self {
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
        let conditions = Conditions::of(suite);
        Self {
            ways: Ways::new(&conditions, &options, disk),
            conditions,
            has_own_resolver: suite.has(Behaviour::OwnResolver),
            compiles_members: compiles_members(suite),
            sources: Answers::new(),
            extensions: suite.extensions.clone(),
            module_folders: suite.module_folders.clone(),
            plain: disk.clone_with_options(options),
            for_imports: disk.clone_with_options(for_imports),
            by_tsconfig: disk.clone_with_options(by_tsconfig),
            answers: Answers::new(),
        }
    }

    pub fn serves(&self, suite: &Suite) -> bool {
        self.extensions == suite.extensions
            && self.module_folders == suite.module_folders
            && self.conditions == Conditions::of(suite)
            && self.compiles_members == compiles_members(suite)
            && self.has_own_resolver == suite.has(Behaviour::OwnResolver)
    }

    pub fn find(&self, from: &Path, specifier: &str) -> Target {
        // An absolute path leads to the same file from anywhere.
        let asker = if Path::new(specifier).is_absolute() { Path::new("") } else { from };
        self.answers.get(asker, specifier, || self.search(from, specifier))
    }

    /// The resolver gives up on every file of a package whose `package.json` is not UTF-8.
    fn probe(&self, path: PathBuf) -> Target {
        let with = |stem: PathBuf| {
            let stem = stem.into_os_string();
            self.extensions
                .iter()
                .map(move |extension| PathBuf::from([stem.clone(), extension.into()].join(OsStr::new(""))))
        };
        let mut candidates = std::iter::once(path.clone()).chain(with(path.clone())).chain(with(path.join("index")));
        candidates
            .find(|file| file.is_file() && !paths::is_installed(file))
            .map_or(Target::Missing(path.clone()), Target::File)
    }

    fn search(&self, from: &Path, specifier: &str) -> Target {
        let folder = paths::parent(from);
        let is_path = specifier::is_path(specifier);
        let in_jest =
            || self.ways.find(Way::Jest, from, specifier).filter(|_| self.has_own_resolver).map(|it| it.to_path_buf());
        if let Some(source) = (!is_path).then(|| self.source_of_member(from, specifier)).flatten() {
            return Target::File(source);
        }
        // Of the project's own packages, there is only the file that Jest takes.
        if let Some(file) = (!is_path).then(in_jest).flatten().filter(|file| !paths::is_installed(file)) {
            return Target::File(self.behind_stub(file));
        }
        let found = match self.plain.resolve(folder, specifier).map(|found| found.into_path_buf()) {
            Err(ResolveError::Builtin { resolved, .. }) => {
                return Target::Builtin(resolved.trim_start_matches("node:").into());
            }
            Err(error) if !is_path => {
                let found =
                    in_jest().or_else(|| Some(self.for_imports.resolve(folder, specifier).ok()?.into_path_buf()));
                let found =
                    found.or_else(|| Some(self.by_tsconfig.resolve_file(from, specifier).ok()?.into_path_buf()));
                found.or_else(|| self.hoisted(folder, specifier)).ok_or(error)
            }
            found => found,
        };
        match found {
            Ok(path) if paths::is_installed(&path) => {
                Target::Package { specifier: specifier.into(), entry: Some(path) }
            }
            Ok(path) if !is_path || names_package(folder, specifier, &path) => Target::File(self.behind_stub(path)),
            Ok(path) => Target::File(path),
            Err(ResolveError::NotFound(_)) if is_path => Target::Missing(paths::join(folder, specifier)),
            Err(_) if is_path => self.probe(paths::join(folder, specifier)),
            Err(_) => Target::Package { specifier: specifier.into(), entry: None },
        }
    }

    fn hoisted(&self, folder: &Path, specifier: &str) -> Option<PathBuf> {
        let modules =
            folder.ancestors().filter(|_| self.has_own_resolver).map(|it| it.join(HOISTED)).find(|it| it.is_dir())?;
        self.ways.find(Way::Jest, &modules, specifier).map(|it| it.to_path_buf())
    }

    fn behind_stub(&self, file: PathBuf) -> PathBuf {
        self.has_own_resolver.then(|| members::behind_stub(&self.ways, &file)).flatten().unwrap_or(file)
    }

    /// The source that stands for the build of a workspace's package.
    pub fn source_of_member(&self, from: &Path, specifier: &str) -> Option<PathBuf> {
        let is_installed = || self.ways.find(Way::Jest, from, specifier).is_some_and(|it| paths::is_installed(&it));
        (self.compiles_members && !paths::is_installed(from) && !specifier::is_builtin(specifier) && !is_installed())
            .then_some(())?;
        let member = Member::named(paths::parent(from), specifier)?;
        let source = member.source()?;
        self.sources.get(&member.manifest_path(), "", || member.runs_unbuilt(&self.ways)).then_some(source)
    }
}

fn compiles_members(suite: &Suite) -> bool {
    suite.has(Behaviour::OwnResolver)
        && suite.tests.iter().chain(&suite.moved_earlier).any(|it| paths::is_typescript(it))
}

/// Whether a relative path names a folder whose `package.json` led on to this file.
pub(super) fn names_package(folder: &Path, specifier: &str, file: &Path) -> bool {
    let named = paths::join(folder, specifier);
    let is_index = paths::parent(file) == named && paths::name(file).starts_with("index.");
    specifier.starts_with('.') && file != named && paths::is_within(file, &named) && !is_index
}
