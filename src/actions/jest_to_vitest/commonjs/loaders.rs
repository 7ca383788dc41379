//! Which modules Vite will load, and which Node will. Under Jest one loader served both `import` and `require()`.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::analysis::modules::{Loaded, loaded};
use crate::engine::{Context, Role};
use crate::observed::Fact;
use crate::paths::{is_installed, is_script};
use crate::project::graph::{Graph, InnerLoad, ModuleId, Target, is_in_mocks_folder};
use crate::source::{Kind, LoadKind, Node};

pub struct Loaders {
    pub loaded: Rc<Loaded>,
    /// Every `require()` that runs: who makes it, and of what.
    requires: Vec<(ModuleId, ModuleId)>,
    required: FxHashSet<ModuleId>,
    /// The files that a run showed to be loaded with `require()`.
    seen_required: FxHashSet<ModuleId>,
    /// Whether some CommonJS file of the project is loaded with `require()`.
    pub has_commonjs_source: bool,
    /// Whether source that runs has a `require()` of a computed path, which may name anything.
    pub has_computed_require: bool,
    /// The mocked modules whose name the file also has as plain text, to hand to the code that loads them.
    named_in_text: FxHashSet<ModuleId>,
    packages: Vec<(ModuleId, bool)>,
}

/// Whether Node could not load this project file with `require()`.
pub fn needs_compiling(graph: &Graph, module: ModuleId) -> bool {
    graph.path(module).is_some() && graph.facts(module).needs_compiling()
}

/// Whether it is a project file that Node can load as it stands.
pub fn is_commonjs_file(graph: &Graph, module: ModuleId) -> bool {
    graph.path(module).is_some_and(is_script) && !graph.facts(module).needs_compiling()
}

/// Whether it is a builtin, a JSON file, or CommonJS that is not compiled from an ES module. An import has all of
/// such a module under `default`.
pub fn is_whole_under_default(cx: &Context, module: ModuleId) -> bool {
    let graph = cx.file.graph;
    let facts = graph.facts(graph.entry_for_import(cx.file.module, module).unwrap_or(module));
    match graph.target(module) {
        Target::Builtin(_) => true,
        Target::File(path) if !is_script(path) => true,
        Target::File(_) => facts.has_commonjs_exports && !facts.has_esm && !facts.has_es_module_mark,
        Target::Package { entry: Some(_), .. } => {
            !facts.has_esm && !facts.has_es_module_mark && !facts.forwards_exports
        }
        _ => false,
    }
}

impl Loaders {
    pub fn of(cx: &Context) -> Rc<Self> {
        cx.file_memo(|| {
            let (graph, loaded) = (cx.file.graph, loaded(cx));
            let edges = loaded.edges(graph).filter(|(_, load, _)| load.kind == LoadKind::Require);
            let mut requires: Vec<_> = edges.map(|(file, _, module)| (file, module)).collect();
            let has_commonjs_source = requires.iter().any(|&(_, module)| is_commonjs_file(graph, module));
            let packages = running_packages(graph, &loaded, has_commonjs_source);
            // A mapping leads a package's `require()` to a file of the project.
            for &way in packages.iter().filter(|_| graph.gaps().maps_requires) {
                let stubs = loads_of(graph, way).iter().filter(|it| it.imported_through.is_none());
                requires.extend(stubs.filter(|it| graph.path(it.module).is_some()).map(|it| (way.0, it.module)));
            }
            let seen = cx.seen(Fact::Required).map(|it| graph.file(Path::new(it.value("file"))));
            let seen_required: FxHashSet<_> = seen.filter(|it| is_commonjs_file(graph, *it)).collect();
            let required = requires.iter().map(|&(_, module)| module).chain(seen_required.iter().copied()).collect();
            let computes = |file: ModuleId| graph.facts(file).has_computed_require && graph.facts(file).api.is_empty();
            let has_computed_require = loaded.files(graph).any(computes);
            let is_plain = |text: &Node| {
                text.named_load().is_none()
                    && text.passed_to().is_some_and(|(call, _)| {
                        cx.called_api(call).is_none() && call.callee().is_some_and(|it| it.binding().is_some())
                    })
            };
            let texts: FxHashSet<_> =
                cx.source.nodes_of(Kind::StringLiteral).filter(is_plain).filter_map(Node::string).collect();
            let named_in_text =
                loaded.mocked.iter().filter(|it| texts.contains(it.specifier.as_str())).map(|it| it.module).collect();
            Self {
                loaded,
                requires,
                required,
                seen_required,
                has_commonjs_source,
                has_computed_require,
                named_in_text,
                packages,
            }
        })
    }

    /// Whether Node loads the file in hand, so that it must stay CommonJS.
    pub fn is_native_file(&self, cx: &Context) -> bool {
        matches!(cx.file.role, Role::Mock | Role::Helper) && self.is_native(cx, cx.file.module)
    }

    fn is_native(&self, cx: &Context, file: ModuleId) -> bool {
        let graph = cx.file.graph;
        let stands_in_for_required = || {
            let mocks = self.requires.iter().flat_map(|&(importer, _)| graph.edges(importer));
            let is_loaded_by_packages = graph.path(file).and_then(|it| it.file_stem()?.to_str()).is_some_and(|name| {
                self.inner_loads(graph).any(|inner| match graph.target(inner.module) {
                    Target::Builtin(specifier) | Target::Package { specifier, .. } => {
                        specifier.rsplit('/').next() == Some(name)
                    }
                    _ => false,
                })
            });
            let mut required = mocks.filter(|(load, _)| load.kind == LoadKind::Require);
            is_loaded_by_packages || required.any(|(load, it)| graph.manual_mock(&load.specifier, it) == Some(file))
        };
        is_commonjs_file(graph, file)
            && (self.required.contains(&file)
                || is_manual_mock(graph, file) && (self.has_commonjs_source || stands_in_for_required()))
    }

    /// Whether mockmod turns this `require()` into an import.
    pub fn becomes_import(&self, cx: &Context, importer: ModuleId, module: ModuleId) -> bool {
        let graph = cx.file.graph;
        let is_setup =
            || graph.path(importer).is_some_and(|path| cx.file.suite.setup_files.iter().any(|it| it == path));
        let is_ours = importer == cx.file.module
            || graph.path(importer).is_some() && !graph.facts(importer).api.is_empty()
            || is_manual_mock(graph, importer)
            || is_setup();
        is_ours && self.wants_import(cx, module) && !self.is_native(cx, importer)
    }

    fn wants_import(&self, cx: &Context, module: ModuleId) -> bool {
        let graph = cx.file.graph;
        let has_two_builds = || {
            let for_import = graph.entry_for_import(cx.file.module, module).and_then(|it| graph.path(it));
            matches!((graph.target(module), for_import), (Target::Package { entry: Some(entry), .. }, Some(other)) if entry != other)
                && self.loaded.importers(graph, module).any(|(_, load)| load.kind != LoadKind::Require)
        };
        match graph.target(module) {
            Target::File(path) if is_script(path) => graph.facts(module).needs_compiling(),
            Target::File(path) if path.extension().is_some_and(|it| it != "json" && it != "node") => true,
            Target::Package { .. } if graph.facts(module).has_esm => true,
            _ if self.has_commonjs_source => false,
            _ => self.loaded.is_mocked(module) || has_two_builds(),
        }
    }

    /// The `require()` calls that stay: who makes each, and of what.
    pub fn staying<'s>(&'s self, cx: &'s Context) -> impl Iterator<Item = (ModuleId, ModuleId)> + 's {
        self.requires.iter().copied().filter(move |&(importer, module)| !self.becomes_import(cx, importer, module))
    }

    /// Whether Node will be asked for this module, by the project or from inside a package.
    pub fn is_required(&self, cx: &Context, module: ModuleId) -> bool {
        let by_project =
            self.requires.iter().any(|&(importer, it)| it == module && !self.becomes_import(cx, importer, module));
        let graph = cx.file.graph;
        let is_unseen = |it: ModuleId| !needs_compiling(graph, it) && self.loaded.importers(graph, it).next().is_none();
        // A mock that nothing is seen to load is loaded by a computed path, and what else that leads to is unknown.
        let by_computed_path = || {
            let is_absent = |it: ModuleId| matches!(graph.target(it), Target::Missing(_));
            let is_virtual = |it: ModuleId| is_absent(it) && is_unseen(it);
            let may_be_computed = self.has_commonjs_source
                || self.has_computed_require && self.loaded.is_mocked(module)
                || self.named_in_text.contains(&module);
            may_be_computed && is_unseen(module)
                || self.has_computed_require
                    && matches!(graph.target(module), Target::Builtin(_))
                    && self.loaded.mocked.iter().any(|it| is_virtual(it.module))
        };
        let has_required_mock = || {
            let mut mocks =
                self.loaded.importers(graph, module).filter_map(|(_, it)| graph.manual_mock(&it.specifier, module));
            !self.seen_required.is_empty() && mocks.any(|mock| self.seen_required.contains(&mock))
        };
        by_project
            || by_computed_path()
            || has_required_mock()
            || self.packages_loading(cx, module).any(|through| through.is_none())
    }

    /// For each way by which a package that runs loads this module, the packages on it; `None` if it has a `require()`.
    pub fn packages_loading<'g>(
        &self,
        cx: &Context<'g>,
        module: ModuleId,
    ) -> impl Iterator<Item = Option<&'g [String]>> {
        let graph = cx.file.graph;
        let is_external =
            graph.target(module).file().is_some_and(is_installed) || matches!(graph.target(module), Target::Builtin(_));
        let loads = self.inner_loads(graph).take_while(move |_| is_external);
        loads.filter(move |it| it.module == module).map(|it| it.imported_through.as_deref())
    }

    /// All that the packages which run load in their turn.
    pub fn inner_loads<'g>(&self, graph: &'g Graph) -> impl Iterator<Item = &'g InnerLoad> {
        self.packages.iter().flat_map(|&way| loads_of(graph, way))
    }
}

fn loads_of<'g>(graph: &'g Graph, (package, is_required): (ModuleId, bool)) -> &'g [InnerLoad] {
    if is_required { graph.inner_loads_when_required(package) } else { graph.inner_loads(package) }
}

/// The packages whose real code runs, each with whether it is the build for `require()`.
fn running_packages(graph: &Graph, loaded: &Loaded, has_commonjs_source: bool) -> Vec<(ModuleId, bool)> {
    let named = loaded.files(graph).flat_map(|file| graph.api_edges(file));
    let actual: FxHashSet<ModuleId> =
        named.filter(|(load, _)| load.api == "jest.requireActual").map(|(_, module)| module).collect();
    let runs = |package: &ModuleId| {
        matches!(graph.target(*package), Target::Package { specifier, .. } if !specifier.contains("jest"))
            && (!loaded.is_mocked(*package) || actual.contains(package))
    };
    let mut ways = Vec::new();
    let mut seen = FxHashSet::default();
    let loads = loaded.edges(graph).map(|(file, load, module)| {
        (module, load.kind == LoadKind::Require && (has_commonjs_source || graph.facts(file).api.is_empty()))
    });
    let named = loaded.files(graph).flat_map(|file| graph.api_edges(file)).filter(|(_, it)| actual.contains(it));
    for way in loads.chain(named.map(|(_, module)| (module, has_commonjs_source))) {
        ways.extend((seen.insert(way) && runs(&way.0)).then_some(way));
    }
    ways
}

fn is_manual_mock(graph: &Graph, file: ModuleId) -> bool {
    graph.path(file).is_some_and(is_in_mocks_folder)
}
