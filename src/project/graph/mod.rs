//! A suite's modules and who loads whom. Files are read when first asked about, from any thread.

mod answers;
mod expectations;
mod facts;
mod gaps;
mod installed;
mod lookup;
mod members;
mod module_set;
mod packages;
mod reach;
mod resolve;
mod running;
mod scan;
mod state;
mod store;
mod survey;
mod target;
mod uses;
mod ways;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

pub use expectations::is_jests_own;
pub use facts::{ApiLoad, Dependency, Facts};
pub use gaps::Gaps;
pub use installed::Expectations;
pub use module_set::Reach;
pub use resolve::{Disk, SuiteResolver};
pub use running::Running;
pub use store::{FactsStore, Parsed, Slot};
pub use target::{InnerLoad, ModuleId, Target};
pub use uses::{Usage, Use, uses_of, uses_of_value};
pub use ways::Conditions;

use super::suite::Suite;
use crate::paths::slashed;
use crate::source::read_script;
use answers::Answers;

pub const MOCKS_FOLDER: &str = "__mocks__";

struct Module {
    target: Target,
    slot: Arc<Slot>,
    /// Parallel to the dependencies of its facts.
    loaded: OnceLock<Vec<ModuleId>>,
    inner_loads: OnceLock<Vec<InnerLoad>>,
    inner_requires: OnceLock<Vec<InnerLoad>>,
    names_read: OnceLock<BTreeSet<String>>,
    survey: OnceLock<Option<Arc<survey::Survey>>>,
}

pub struct Graph<'a> {
    pub suite: &'a Suite,
    /// The scripts in `__mocks__` folders under the suite's roots, sorted.
    pub manual_mocks: Vec<&'a Path>,
    pub store: &'a FactsStore<'a>,
    resolver: SuiteResolver<'a>,
    modules: boxcar::Vec<Module>,
    ids: RwLock<FxHashMap<Target, ModuleId>>,
    resolved: Answers<ModuleId>,
    /// Each manual mock under its path below `__mocks__`, without the extension.
    mocks_by_name: FxHashMap<String, &'a Path>,
    whole_suite: OnceLock<Reach>,
    installed: Arc<installed::Installed>,
    gaps: OnceLock<Gaps>,
}

impl<'a> Graph<'a> {
    pub fn new(suite: &'a Suite, all_mocks: &[&'a Path], store: &'a FactsStore<'a>, disk: &mut Disk) -> Self {
        let manual_mocks: Vec<&Path> =
            all_mocks.iter().copied().filter(|mock| suite.roots.iter().any(|root| mock.starts_with(root))).collect();
        let mut mocks_by_name: FxHashMap<String, &Path> = FxHashMap::default();
        for &mock in &manual_mocks {
            let Some(folder) = mock.ancestors().find(|folder| folder.ends_with(MOCKS_FOLDER)) else { continue };
            let known = mocks_by_name.entry(slashed(folder, &mock.with_extension(""))).or_insert(mock);
            if mock.components().count() < known.components().count() {
                *known = mock;
            }
        }
        let resolver = SuiteResolver::new(suite, disk);
        Self {
            suite,
            manual_mocks,
            store,
            resolver,
            modules: boxcar::Vec::new(),
            ids: RwLock::default(),
            resolved: Answers::new(),
            mocks_by_name,
            whole_suite: OnceLock::new(),
            installed: disk.installed.clone(),
            gaps: OnceLock::new(),
        }
    }

    fn intern(&self, target: Target) -> ModuleId {
        if let Some(&id) = self.ids.read().unwrap_or_else(PoisonError::into_inner).get(&target) {
            return id;
        }
        let mut ids = self.ids.write().unwrap_or_else(PoisonError::into_inner);
        *ids.entry(target.clone()).or_insert_with(|| {
            let slot = target.file().map(|path| self.store.slot(path)).unwrap_or_default();
            ModuleId(self.modules.push(Module {
                target,
                slot,
                loaded: OnceLock::new(),
                inner_loads: OnceLock::new(),
                inner_requires: OnceLock::new(),
                names_read: OnceLock::new(),
                survey: OnceLock::new(),
            }))
        })
    }

    pub fn file(&self, path: &Path) -> ModuleId {
        self.intern(Target::File(path.into()))
    }

    pub fn resolve(&self, from: ModuleId, specifier: &str) -> ModuleId {
        let from = self.target(from).file().map_or_else(|| self.suite.home.join("index.js"), PathBuf::from);
        self.resolved.get(&from, specifier, || self.intern(self.resolver.resolve(&from, specifier)))
    }

    pub fn target(&self, id: ModuleId) -> &Target {
        &self.modules[id.0].target
    }

    /// The path of a project file.
    pub fn path(&self, id: ModuleId) -> Option<&Path> {
        match self.target(id) {
            Target::File(path) => Some(path),
            _ => None,
        }
    }

    /// For a package, those of its entry. Empty for what is no script.
    pub fn facts(&self, id: ModuleId) -> &Facts {
        self.facts_from(id, || self.target(id).file().map(|path| self.store.read(path)).unwrap_or_default())
    }

    /// As `facts`, for a caller that has the file's tree at hand.
    pub fn facts_from(&self, id: ModuleId, read: impl FnOnce() -> Facts) -> &Facts {
        self.modules[id.0].slot.facts.get_or_init(read)
    }

    pub fn slot(&self, id: ModuleId) -> &Arc<Slot> {
        &self.modules[id.0].slot
    }

    /// A project file as it is on the disk.
    pub fn parsed(&self, id: ModuleId) -> Option<&Parsed> {
        let path = self.path(id)?;
        let parse = || read_script(path)?.ok().and_then(|(path, text)| self.store.parse(&path, text).ok());
        self.slot(id).parsed.get_or_init(|| parse().map(Box::new)).as_deref()
    }

    /// The file that an `import` of this package gets, which may not be its `entry`.
    pub fn entry_for_import(&self, _from: ModuleId, package: ModuleId) -> Option<ModuleId> {
        Some(self.file(&self.imported_entry(package)?))
    }

    /// What a module loads, in order.
    pub fn edges(&self, id: ModuleId) -> impl Iterator<Item = (&Dependency, ModuleId)> {
        let dependencies = &self.facts(id).dependencies;
        let resolve = || dependencies.iter().map(|dependency| self.resolve(id, &dependency.specifier)).collect();
        dependencies.iter().zip(self.modules[id.0].loaded.get_or_init(resolve).iter().copied())
    }

    /// The modules that a file names to the runner, as in `jest.mock('./a')`.
    pub fn api_edges(&self, id: ModuleId) -> impl Iterator<Item = (&ApiLoad, ModuleId)> {
        self.facts(id).api_loads.iter().map(move |load| (load, self.resolve(id, &load.specifier)))
    }

    /// The suite's set-up files, then this one.
    pub fn with_setup(&self, id: ModuleId) -> Vec<ModuleId> {
        self.suite.setup_files.iter().map(|path| self.file(path)).chain([id]).collect()
    }

    /// The manual mock that Jest has for a bare specifier: one of that name in any `__mocks__` folder.
    pub fn named_mock(&self, specifier: &str) -> Option<ModuleId> {
        let name = specifier.trim_start_matches("node:");
        let mock = self.mocks_by_name.get(name).or_else(|| self.mocks_by_name.get(&format!("{name}/index")));
        mock.map(|path| self.file(path))
    }

    pub fn has_manual_mocks(&self) -> bool {
        !self.mocks_by_name.is_empty()
    }

    /// The manual mock in the `__mocks__` folder beside a project file.
    pub fn adjacent_mock(&self, id: ModuleId) -> Option<ModuleId> {
        let path = self.path(id).filter(|_| self.has_manual_mocks())?;
        let mock = path.parent()?.join(MOCKS_FOLDER).join(path.file_name()?);
        self.manual_mocks.binary_search(&mock.as_path()).ok().map(|_| self.file(&mock))
    }

    /// The manual mock that stands in when this module is mocked with no factory.
    pub fn manual_mock(&self, specifier: &str, id: ModuleId) -> Option<ModuleId> {
        self.has_manual_mocks().then(|| self.named_mock(specifier).or_else(|| self.adjacent_mock(id)))?
    }
}

pub fn is_in_mocks_folder(path: &Path) -> bool {
    path.iter().any(|part| part == MOCKS_FOLDER)
}
