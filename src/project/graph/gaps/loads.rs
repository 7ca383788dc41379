//! What comes of each load inside a package, as Vitest would make it.

use std::path::Path;
use std::sync::Arc;

use super::{Entry, Gaps, is_asset};
use crate::paths::{self, extension, is_script};
use crate::project::graph::Graph;
use crate::project::graph::installed::Owner;
use crate::project::graph::scan::ScannedLoad;
use crate::project::graph::ways::Way;
use crate::project::jest::ROOT_DIR;
use crate::project::pattern::{Pattern, escape};
use crate::project::specifier::{is_builtin, is_path, package_name};
use crate::project::suite::Suite;

/// A build that only wraps another reaches it within so many files.
const WRAPPER_FILES: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Loader {
    Vite,
    /// Node, by way of imports alone, so that Vite could take over.
    Import,
    /// Node, with a `require()` on the way.
    Require,
}

/// A file that is loaded, and how it first came to that.
pub(super) struct Step {
    pub file: Arc<Path>,
    pub owner: Owner,
    pub loader: Loader,
    pub parent: Option<usize>,
    /// The file that `require()` would get in its place, where that is a CommonJS build of its own.
    pub has_other_build: bool,
}

pub(super) enum Event {
    Loads(Step),
    /// Node would refuse the file, or give it another module than Jest does.
    NeedsVite,
    /// It would get another copy of a package than the project has.
    GetsOtherBuild,
    /// It shares a package with its own users, and loads it so.
    Shares {
        owner: Owner,
        is_required: bool,
        has_other_build: bool,
    },
    Redirects(String, Arc<Path>),
    /// It requires, by this specifier, an ES module that Vite must load.
    RequiresCompiled(String, Arc<Path>),
    RequiresAsset(String),
    RequiresMapped,
}

pub(super) struct Walk<'w> {
    graph: &'w Graph<'w>,
    gaps: &'w Gaps,
    /// The files that Jest leaves uncompiled.
    ignored: Vec<Pattern>,
}

impl<'w> Walk<'w> {
    pub fn new(graph: &'w Graph<'w>, gaps: &'w Gaps) -> Self {
        Self { graph, gaps, ignored: uncompiled(graph.suite) }
    }

    pub fn find(&self, way: Way, from: &Path, specifier: &str) -> Option<Arc<Path>> {
        self.graph.resolver.lookup.ways.find(way, from, specifier)
    }

    pub fn enter(&self, entry: &Entry) -> Vec<Event> {
        let mut events = Vec::new();
        let loader = if entry.is_require { Loader::Require } else { Loader::Vite };
        let in_jest = self.find(Way::Jest, &entry.from, &entry.specifier);
        if in_jest.is_none_or(|file| self.runs_in_jest(&file)) {
            self.follow(&entry.from, &entry.specifier, loader, entry.is_require, true, &mut events);
        }
        events
    }

    /// An ES module that Jest does not compile cannot have run, so every test must mock it.
    fn runs_in_jest(&self, file: &Path) -> bool {
        self.graph.suite.native_esm
            || !self.graph.installed.scan(file).is_es_module
            || !self.ignored.iter().any(|pattern| pattern.is_match(&paths::text(file)))
    }

    pub fn look_at(&self, step: &Step) -> Vec<Event> {
        let (mut events, scanned) = (Vec::new(), self.graph.installed.scan(&step.file));
        if step.loader == Loader::Import && scanned.needs_commonjs_names && !self.graph.suite.native_esm {
            events.push(Event::NeedsVite);
        }
        for load in scanned.loads.iter().filter(|it| !is_builtin(&it.specifier)) {
            let (from, specifier) = (&*step.file, load.specifier.as_str());
            let is_asset = is_asset(Path::new(specifier));
            let is_mapped = self.is_mapped(from, specifier);
            if load.is_require && is_asset && (load.is_bare || !is_mapped) {
                events.push(Event::RequiresAsset(extension(Path::new(specifier)).into()));
            } else if load.is_require && is_mapped {
                events.push(Event::RequiresMapped);
            } else if !load.is_require && step.loader != Loader::Vite && (is_mapped || self.is_refused(from, load)) {
                events.push(Event::NeedsVite);
            } else if !is_mapped {
                let is_shared = !is_path(specifier) && self.shares(&step.owner, package_name(specifier));
                let loader = if load.is_require { Loader::Require } else { step.loader };
                self.follow(from, specifier, loader, load.is_require, is_shared, &mut events);
            }
        }
        events
    }

    fn follow(
        &self,
        from: &Path,
        specifier: &str,
        by: Loader,
        is_require: bool,
        is_shared: bool,
        events: &mut Vec<Event>,
    ) {
        let file = match by {
            Loader::Vite => self.graph.file_in_vite(self.gaps, from, specifier),
            _ => self.find(if is_require { Way::Require } else { Way::Import }, from, specifier),
        };
        let Some((owner, file)) = file.filter(|it| is_script(it)).and_then(|it| Some((Owner::of(&it)?, it))) else {
            return;
        };
        if is_require && self.find(Way::Jest, from, specifier).is_some_and(|it| !self.runs_in_jest(&it)) {
            return;
        }
        let has_other_build = !is_require && !is_path(specifier) && self.has_other_build(from, specifier, &file);
        let is_pinned = self.gaps.pinned.contains(&owner.name) && !is_path(specifier);
        if is_pinned && by == Loader::Vite && self.find(Way::RequireInConfig, from, specifier).as_ref() != Some(&file) {
            events.push(Event::Redirects(specifier.into(), file.clone()));
        }
        if is_shared && is_pinned && has_other_build && by != Loader::Vite {
            return events.push(Event::GetsOtherBuild);
        }
        let is_for_vite = self.is_for_vite(&owner, &file);
        let is_compiled = || self.find(Way::Jest, from, specifier).as_ref() == Some(&file);
        if is_require
            && is_for_vite
            && !is_path(specifier)
            && self.graph.installed.scan(&file).is_es_module
            && is_compiled()
        {
            events.push(Event::RequiresCompiled(specifier.into(), file.clone()));
            return events.push(Event::Loads(Step {
                file,
                owner,
                loader: Loader::Vite,
                parent: None,
                has_other_build,
            }));
        }
        if !is_require && by != Loader::Vite && is_for_vite {
            return events.push(Event::NeedsVite);
        }
        if is_shared {
            events.push(Event::Shares { owner: owner.clone(), is_required: is_require, has_other_build });
        }
        let loader = if by == Loader::Vite && !is_for_vite { Loader::Import } else { by };
        events.push(Event::Loads(Step { file, owner, loader, parent: None, has_other_build }));
    }

    /// Whether Vitest has Vite load it, when Vite asks for it.
    fn is_for_vite(&self, owner: &Owner, file: &Path) -> bool {
        let installed = &self.graph.installed;
        self.gaps.inlined.contains(&owner.name) && !self.gaps.pinned.contains(&owner.name)
            || !matches!(extension(file), "js" | "mjs" | "cjs")
            || installed.scan(file).is_es_module && !installed.is_declared_es_module(file)
    }

    /// Whether `require()` gets a CommonJS build that has no file in common with this one.
    fn has_other_build(&self, from: &Path, specifier: &str, file: &Path) -> bool {
        let graph = self.graph;
        let is_apart = |required: Arc<Path>| {
            let own = graph.own_files(&required, WRAPPER_FILES);
            !graph.installed.scan(&required).is_es_module
                && graph.own_files(file, WRAPPER_FILES).iter().all(|it| !own.contains(it))
        };
        !graph.suite.native_esm
            && self.find(Way::Require, from, specifier).filter(|it| **it != *file).is_some_and(is_apart)
    }

    /// A package cannot count on having the same copy of a plain dependency as others, unless they are released together.
    fn shares(&self, owner: &Owner, name: &str) -> bool {
        let manifest = self.graph.installed.manifest(&owner.folder);
        let family = |name: &str| name.split(['/', '-']).next().map(String::from);
        owner.name != name
            && (manifest["dependencies"][name].is_null()
                || !manifest["peerDependencies"][name].is_null()
                || family(&owner.name) == family(name))
    }

    /// Whether the config puts another module in its place. A mapping to the package's own other build only served Jest.
    fn is_mapped(&self, from: &Path, specifier: &str) -> bool {
        let resolver = &self.graph.resolver;
        self.graph.suite.alias_of(specifier).is_some() && {
            let (mapped, plain) = (resolver.resolve(from, specifier), resolver.lookup.find(from, specifier));
            let owner = |file: Option<&Path>| Some(Owner::of(file?)?.name);
            mapped.file().is_some() && (owner(mapped.file()).is_none() || owner(mapped.file()) != owner(plain.file()))
        }
    }

    /// Whether an import that a bundler would take fails in Node, or gets something else there.
    fn is_refused(&self, from: &Path, load: &ScannedLoad) -> bool {
        let (graph, specifier) = (self.graph, load.specifier.as_str());
        let Some(file) = self.find(Way::Import, from, specifier) else {
            return self.find(Way::Vite, from, specifier).is_some();
        };
        let is_exact = specifier.rsplit('/').next() == Some(paths::name(&file));
        let has_own_map = || {
            let has_exports = |owner: Owner| !graph.installed.manifest(&owner.folder)["exports"].is_null();
            specifier.starts_with('#')
                || package_name(specifier) == specifier
                || Owner::of(&file).is_none_or(has_exports)
        };
        if !is_exact && (is_path(specifier) || !has_own_map()) {
            return true;
        }
        if !is_script(&file) {
            return !load.has_attributes && extension(&file) != "wasm";
        }
        let scanned = graph.installed.scan(&file);
        let is_commonjs = !scanned.is_es_module && !graph.installed.is_declared_es_module(&file);
        // Node's default export is all of `module.exports`. A wrapper of the package's own build counts on that.
        let loses_default = || {
            load.trusts_default
                && scanned.has_es_module_mark
                && Owner::of(from) != Owner::of(&file)
                && graph.shows_export(&file, "__esModule")
                && graph.shows_export(&file, "default")
        };
        is_commonjs
            && !graph.suite.native_esm
            && (loses_default() || load.names.iter().any(|name| !graph.shows_export(&file, name)))
    }
}

fn uncompiled(suite: &Suite) -> Vec<Pattern> {
    const KEY: &str = "transformIgnorePatterns";
    let sources = if suite.settings.get(KEY).is_some() { suite.settings.texts_of(KEY) } else { vec!["/node_modules/"] };
    let root = escape(&paths::text(&suite.home));
    sources.into_iter().filter_map(|source| Pattern::new(&source.replace(ROOT_DIR, &root))).collect()
}
