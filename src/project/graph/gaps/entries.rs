//! The gaps at the project's own loads, where it enters a package.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Entry, Gaps, builds, is_asset, sources, visible_path};
use crate::paths::{self, is_script};
use crate::project::graph::lookup::names_package;
use crate::project::graph::members::{self, Member};
use crate::project::graph::ways::Way;
use crate::project::graph::{Graph, ModuleId, Target, Use};
use crate::project::package;
use crate::project::specifier::is_path;
use crate::source::LoadKind;
use crate::source::encoding;

struct Finder<'g> {
    graph: &'g Graph<'g>,
    has_page: bool,
    /// For each specifier, the files that it names, and whether Vite would miss each.
    named: BTreeMap<String, BTreeMap<PathBuf, bool>>,
    entries: BTreeMap<(ModuleKey, bool), Entry>,
    /// The folders and specifiers for which the disk has been asked.
    not_installed: FxHashSet<(OsString, String)>,
}

/// A specifier and the file that it names.
type ModuleKey = (String, PathBuf);

pub(super) fn find(graph: &Graph, gaps: &mut Gaps) -> Vec<Entry> {
    let suite = graph.suite;
    let roots = suite.setup_files.iter().chain(&suite.support_files).chain(&suite.tests).chain(&suite.moved_earlier);
    let reach = graph.reach_widely(roots.map(|path| graph.file(path)));
    let files = || reach.modules.iter().filter_map(|&id| Some((id, graph.path(id)?)));
    let in_page = |id: ModuleId| graph.facts(id).environment.as_ref().is_some_and(|it| it.contains("dom"));
    let has_page = suite.environment.contains("dom") || files().any(|(id, _)| in_page(id));
    let is_commonjs = |id: ModuleId| graph.path(id).is_some_and(is_script) && !graph.facts(id).needs_compiling();
    let required = files().flat_map(|(id, _)| graph.edges(id)).filter(|(load, _)| load.kind == LoadKind::Require);
    let required: Vec<ModuleId> = required.map(|(_, module)| module).filter(|&it| is_commonjs(it)).collect();
    let keeps_requires = !required.is_empty();
    let source = required.into_iter().filter(|&it| graph.facts(it).api.is_empty());
    gaps.required_files = source.filter_map(|it| graph.path(it)).map(PathBuf::from).collect();
    let mut finder =
        Finder { graph, has_page, named: BTreeMap::new(), entries: BTreeMap::new(), not_installed: <_>::default() };
    let config = suite.home.join("index.js");
    for specifier in &suite.setup_packages {
        gaps.setup_entries.extend(graph.entry_for_vitest(&config, specifier).map(|twin| (specifier.clone(), twin)));
        finder.add(&config, specifier, graph.resolve(graph.file(&config), specifier), false, gaps);
    }
    let (mut mocked, mut read) = (Vec::new(), FxHashMap::<ModuleId, BTreeSet<&str>>::default());
    for (id, path) in files() {
        let is_rewritten = !graph.facts(id).api.is_empty() && !keeps_requires;
        for (load, module) in graph.edges(id).filter(|(load, _)| load.kind != LoadKind::Type) {
            // A test's `require()` of a package with two builds becomes an import, where that is the only other.
            let is_import = || is_rewritten && graph.imported_entry(module).as_deref() != graph.target(module).file();
            let is_require = load.kind == LoadKind::Require && !is_import();
            finder.add(path, &load.specifier, module, is_require, gaps);
            if load.kind != LoadKind::Require && graph.path(module).is_none() {
                read.entry(module).or_default().extend(load.uses.iter().filter_map(Use::export));
            }
        }
        sources::read(graph, id, path, gaps);
        for (load, module) in graph.api_edges(id) {
            finder.add(path, &load.specifier, module, keeps_requires, gaps);
            mocked.extend(matches!(load.api.as_str(), "jest.mock" | "jest.doMock" | "jest.setMock").then_some(module));
        }
    }
    sources::add_fixture_packages(graph, gaps);
    // What a computed path loads may import any package of the workspace.
    if files().any(|(id, _)| graph.facts(id).has_computed_import) {
        for specifier in members::all_entries(&suite.home) {
            let module = graph.resolve(graph.file(&config), &specifier);
            if graph.path(module).is_some() {
                finder.add(&config, &specifier, module, false, gaps);
            }
        }
    }
    let Finder { mut named, entries, .. } = finder;
    // An alias holds for every file that spells a path so.
    for (load, module) in files().flat_map(|(id, _)| graph.edges(id)).filter(|(load, _)| is_path(&load.specifier)) {
        if let (Some(files), Some(file)) = (named.get_mut(&load.specifier), graph.path(module)) {
            files.entry(file.into()).or_default();
        }
    }
    for (specifier, files) in named.into_iter().filter(|(_, files)| files.values().any(|is_missed| *is_missed)) {
        match Vec::from_iter(files.into_keys()).as_slice() {
            [file] => _ = gaps.redirects.insert(specifier, file.clone()),
            _ => _ = gaps.ambiguous.insert(specifier),
        }
    }
    let entries: Vec<Entry> = entries.into_values().collect();
    let lacking = read.iter().filter(|(module, names)| !suite.native_esm && builds::lacks_name(graph, **module, names));
    gaps.pinned.extend(lacking.filter_map(|(module, _)| graph.target(*module).package_name()).map(String::from));
    gaps.mocked = mocked.iter().copied().collect();
    gaps.mocks_builtins = mocked.iter().any(|&module| matches!(graph.target(module), Target::Builtin(_)));
    mocked.iter().for_each(|&module| builds::add_mocked_file(graph, module, &entries, gaps));
    entries
}

/// As in `module.exports = { __esModule: true, default: Icon }`, where Vite would take the whole for the default export.
fn assigns_marked_exports(graph: &Graph, module: ModuleId, file: &Path) -> bool {
    let facts = graph.facts(module);
    let is_plain = facts.has_es_module_mark && !facts.needs_compiling() && facts.api.is_empty();
    is_plain && {
        let text = encoding::text_of(file);
        text.contains("module.exports = {") && text.contains("default")
    }
}

impl Finder<'_> {
    fn add(&mut self, from: &Path, written: &str, module: ModuleId, is_require: bool, gaps: &mut Gaps) {
        let (graph, lookup) = (self.graph, &self.graph.resolver.lookup);
        let is_mapped = || graph.suite.alias_of(written).is_some();
        let in_vite = |specifier: &str| lookup.ways.find(Way::Vite, from, specifier);
        match graph.target(module) {
            Target::Builtin(name) if self.has_page && name == written && !is_require => {
                let is_shadowed = || package::installed(paths::parent(from), name).is_some();
                if !gaps.shadowed_builtins.contains(name) && is_shadowed() {
                    gaps.shadowed_builtins.insert(name.clone());
                }
            }
            Target::File(file) => {
                if is_require && is_asset(file) && !is_mapped() {
                    gaps.required_assets.insert(paths::extension(file).into());
                }
                if !is_require && assigns_marked_exports(graph, module, file) {
                    gaps.marked_files.insert(file.to_path_buf());
                }
                if is_path(written) && !names_package(paths::parent(from), written, file) || is_mapped() {
                    return;
                }
                // Vite reads `exports` also for a folder that is named by its path.
                let folder = paths::join(paths::parent(from), written);
                if is_path(written) && graph.installed.manifest(&folder)["exports"].to_string().contains("\"import\"") {
                    self.named.entry(written.into()).or_default().insert(file.clone(), true);
                }
                // What only a folder of modules or an extension leads to is carried over with that setting.
                let in_jest = lookup.ways.find(Way::Jest, from, written);
                // A stub that installs a compiler leaves its endings behind.
                let has_hook = |stub: &Path| paths::is_typescript(file) && graph.installed.scan(stub).loads.len() > 1;
                gaps.resolves_typescript |= in_jest
                    .as_deref()
                    .is_some_and(|it| it != file && members::behind_stub(&lookup.ways, it).is_some() && has_hook(it));
                let is_built = !is_path(written) && in_jest.as_deref() == Some(file) && {
                    let facts = graph.facts(module);
                    facts.has_es_module_mark && !facts.needs_compiling() && facts.api.is_empty()
                };
                if is_built && let Some(member) = Member::named(paths::parent(from), written) {
                    gaps.built_folders.extend(member.build_folder());
                }
                let is_named = || graph.resolver.find_by_name(from, written).as_ref() == Some(graph.target(module));
                let is_source =
                    || !is_path(written) && (lookup.source_of_member(from, written).is_some() || is_named());
                if in_jest.is_some_and(|in_jest| !is_path(written) || *in_jest != **file) || is_source() {
                    let is_missed = in_vite(written).as_deref() != Some(file);
                    *self.named.entry(written.into()).or_default().entry(file.clone()).or_default() |= is_missed;
                }
            }
            Target::Package { specifier, entry: Some(entry) } if !paths::is_declaration(entry) => {
                let key = ((specifier.clone(), entry.clone()), is_require);
                if self.entries.contains_key(&key) {
                    return;
                }
                self.entries.insert(key, Entry { from: from.into(), specifier: specifier.clone(), is_require });
                if is_mapped() && graph.resolver.drops_mapping(from, written) {
                    gaps.unmapped.insert(written.into());
                }
                if is_path(specifier) || is_mapped() {
                    return;
                }
                // The set-up file mocks a package from the config's folder.
                let home = graph.suite.home.join("index.js");
                let is_nested = || lookup.ways.find(Way::Vite, &home, specifier).is_none();
                let is_unseen = graph.named_mock(specifier).is_some() && is_nested();
                let found = in_vite(specifier);
                let is_missed = is_unseen || found.is_none();
                let file = visible_path(from, found.as_deref().filter(|_| is_unseen).unwrap_or(entry));
                let files = self.named.entry(specifier.clone()).or_default();
                // Whichever copy it is, the mock takes its place.
                if !is_unseen || files.is_empty() {
                    *files.entry(file).or_default() |= is_missed;
                }
            }
            Target::Package { specifier, entry: None } if !is_path(specifier) && !gaps.unbuilt.contains(specifier) => {
                let is_new = self.not_installed.insert((paths::parent(from).into(), specifier.clone()));
                let member = is_new.then(|| Member::named(paths::parent(from), specifier)?.build_folder());
                gaps.unbuilt.extend(member.flatten().map(|_| specifier.clone()));
            }
            _ => {}
        }
    }
}
