//! What an installed package loads from outside itself, and what Node sees of its exports.

use std::collections::{BTreeSet, VecDeque};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::installed::Owner;
use super::ways::Way;
use super::{Graph, InnerLoad, ModuleId, Target, Use};
use crate::paths::is_script;
use crate::project::specifier::is_path;

/// The nearest files are scanned first.
const MAX_FILES: usize = 600;
const MAX_FILES_OF_A_PACKAGE: usize = 200;
const MAX_REEXPORT_STEPS: usize = 4;

impl Graph<'_> {
    /// Below the build that an `import` gets.
    pub fn inner_loads(&self, package: ModuleId) -> &[InnerLoad] {
        self.modules[package.0].inner_loads.get_or_init(|| {
            let entry = self.imported_entry(package);
            entry.map(|entry| self.loads_below(entry, Some(Vec::new()))).unwrap_or_default()
        })
    }

    /// Below the build that `require()` gets.
    pub fn inner_loads_when_required(&self, package: ModuleId) -> &[InnerLoad] {
        self.modules[package.0].inner_requires.get_or_init(|| match self.target(package) {
            Target::Package { entry: Some(entry), .. } => self.loads_below(entry.as_path().into(), None),
            _ => Vec::new(),
        })
    }

    /// The file that Vitest loads for an `import` of a package.
    pub fn imported_entry(&self, package: ModuleId) -> Option<Arc<Path>> {
        let Target::Package { specifier, entry: Some(entry) } = self.target(package) else { return None };
        // A mapping to a path names its file, and from beside the package its name leads to this very copy.
        let beside = Owner::of(entry).filter(|_| !is_path(specifier)).map(|owner| owner.folder);
        let imported = beside.and_then(|from| self.file_in_vite(self.gaps(), &from, specifier));
        Some(imported.unwrap_or_else(|| entry.as_path().into()))
    }

    fn loads_below(&self, entry: Arc<Path>, through: Option<Vec<String>>) -> Vec<InnerLoad> {
        let mut seen = FxHashSet::from_iter([entry.clone()]);
        let mut counts: FxHashMap<Owner, usize> = FxHashMap::default();
        let mut queue = VecDeque::from([(entry, through)]);
        let (mut loads, mut listed) = (Vec::new(), FxHashSet::default());
        while let Some((file, mut through)) = queue.pop_front() {
            let Some(owner) = Owner::of(&file) else { continue };
            through.iter_mut().filter(|it| !it.contains(&owner.name)).for_each(|it| it.push(owner.name.clone()));
            for load in &self.installed.scan(&file).loads {
                let mut through = through.clone().filter(|_| !load.is_require);
                let next = match load.is_require {
                    true => self.resolver.lookup.ways.find(Way::Require, &file, &load.specifier),
                    false => self.file_in_vite(self.gaps(), &file, &load.specifier),
                };
                let named =
                    (!is_path(&load.specifier)).then(|| self.intern(self.resolver.resolve(&file, &load.specifier)));
                let mocked = next.as_ref().and_then(|it| self.gaps().mocked_files.get(it)).copied();
                for module in named.into_iter().chain(mocked).filter(|it| listed.insert((*it, through.is_some()))) {
                    loads.push(InnerLoad { module, imported_through: through.clone() });
                }
                // Vite loads a package that is handed over, and all that it imports.
                if self.gaps().handed_over.contains(&load.specifier) {
                    through.get_or_insert_default();
                }
                let Some(next) = next.filter(|it| is_script(it) && seen.len() < MAX_FILES && !seen.contains(it)) else {
                    continue;
                };
                let Some(count) = Owner::of(&next).map(|owner| counts.entry(owner).or_default()) else { continue };
                if *count < MAX_FILES_OF_A_PACKAGE {
                    *count += 1;
                    seen.insert(next.clone());
                    queue.push_back((next, through));
                }
            }
        }
        loads
    }

    /// The exports of a package that any file of the suite reads, or passes on.
    pub fn names_read_from(&self, package: ModuleId) -> &BTreeSet<String> {
        self.modules[package.0].names_read.get_or_init(|| {
            let files = self.reach_of_suite().modules.iter().filter(|id| self.path(**id).is_some());
            let loads = files.flat_map(|&id| self.edges(id)).filter(|(_, module)| *module == package);
            let names = loads.flat_map(|(load, _)| {
                load.uses.iter().filter_map(Use::export).chain(load.reexports.iter().map(|(name, _)| name.as_str()))
            });
            names.map(String::from).collect()
        })
    }

    /// An entry and the nearest scripts of the same package that it loads by their paths.
    pub fn own_files(&self, entry: &Path, most: usize) -> Vec<Arc<Path>> {
        let mut files: Vec<Arc<Path>> = vec![entry.into()];
        let mut seen: FxHashSet<Arc<Path>> = files.iter().cloned().collect();
        let mut next = 0;
        while let Some(file) = files.get(next).filter(|_| files.len() < most).cloned() {
            for load in self.installed.scan(&file).loads.iter().filter(|it| is_path(&it.specifier)) {
                let way = if load.is_require { Way::Require } else { Way::Vite };
                let found = self.resolver.lookup.ways.find(way, &file, &load.specifier);
                files.extend(found.filter(|it| is_script(it) && seen.insert(it.clone())));
            }
            next += 1;
        }
        files.truncate(most);
        files
    }

    /// Whether an installed file is CommonJS that is not compiled from an ES module.
    pub fn is_plain_commonjs(&self, file: &Path) -> bool {
        let is_es = self.installed.scan(file).is_es_module || self.installed.is_declared_es_module(file);
        is_script(file) && !is_es && !self.shows_export(file, "__esModule")
    }

    /// Whether Node can tell, without running a CommonJS file, that it exports this name.
    pub fn shows_export(&self, file: &Path, name: &str) -> bool {
        let mut files: Vec<Arc<Path>> = vec![file.into()];
        for _ in 0..MAX_REEXPORT_STEPS {
            let mut further = Vec::new();
            for file in &files {
                let lexed = self.installed.lex(file);
                if lexed.names.binary_search_by(|it| it.as_str().cmp(name)).is_ok() {
                    return true;
                }
                let ways = &self.resolver.lookup.ways;
                further.extend(lexed.reexports.iter().filter_map(|it| ways.find(Way::Require, file, it)));
            }
            further.sort();
            further.dedup();
            files = further;
        }
        false
    }
}
