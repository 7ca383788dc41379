//! The modules that run along with a file, once its mocks are in place, and what they want of each other.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::mock_calls::{LOADING_ACTUAL, MOCKING, UNMOCKING};
use crate::engine::{Context, Role};
use crate::frameworks::Behaviour;
use crate::paths::dotted;
use crate::project::Compiler;
use crate::project::graph::{Dependency, Facts, Graph, ModuleId, Running, Target, Use};

#[derive(Default)]
pub struct Loaded {
    /// For a test, what it loads; for any other file, what any test does.
    pub reach: Running,
    /// The modules that the file, a set-up file or one of their helpers mocks anywhere, and the packages whose manual
    /// mock applies unasked.
    pub mocked: Vec<Mocked>,
    /// Those whose own code never runs.
    replaced: FxHashSet<ModuleId>,
    unmocked: FxHashSet<ModuleId>,
}

pub struct Mocked {
    pub module: ModuleId,
    pub specifier: String,
    pub has_factory: bool,
    /// Whether no call asks for it.
    pub is_automatic: bool,
    /// The file that has the call.
    pub file: ModuleId,
    /// Whether that is a set-up file, or is loaded by one.
    pub is_set_up: bool,
    /// Whether the call is outside any function.
    pub is_top_level: bool,
    /// Whether it also runs before its file loads anything.
    pub is_hoisted: bool,
}

/// Worked out from the file as it was read.
pub fn loaded(cx: &Context) -> Rc<Loaded> {
    cx.file_memo(|| Loaded::of(cx))
}

impl Loaded {
    fn of(cx: &Context) -> Self {
        let (graph, own) = (cx.file.graph, cx.file.module);
        let (mut loaded, mut roots) = (Self::default(), graph.with_setup(own));
        let (mut read, mut real) = (FxHashSet::from_iter(roots.clone()), FxHashSet::default());
        for file in roots.clone() {
            roots.extend(loaded.read_calls(cx, file, file != own, &mut real));
        }
        let is_test = cx.file.role == Role::Test;
        let has_stand_in = |it: &&Mocked| it.has_factory || graph.manual_mock(&it.specifier, it.module).is_some();
        let replacing = loaded.mocked.iter().filter(|it| is_test && it.is_top_level).filter(has_stand_in);
        loaded.replaced = replacing.map(|it| it.module).filter(|module| !real.contains(module)).collect();
        loaded.reach = graph.running(roots, &loaded.replaced);

        // A helper's mock may come after a load of the real module, so it replaces nothing for certain.
        let (by_setup, mut next) = (OnceCell::new(), 0);
        while let Some(&file) = loaded.reach.modules.get(next) {
            next += 1;
            let runs = graph.path(file).is_some() && !loaded.replaced.contains(&file);
            if runs && !graph.facts(file).api_loads.is_empty() && read.insert(file) {
                let setup = || loaded.behind(graph, graph.with_setup(own).into_iter().filter(|it| *it != own));
                let is_set_up = by_setup.get_or_init(setup).contains(file);
                let more = loaded.read_calls(cx, file, is_set_up, &mut real);
                loaded.reach.extend(graph, more, &loaded.replaced);
            }
        }
        // In the order in which they run.
        loaded.mocked.sort_by_key(|it| !it.is_set_up);
        if !is_test {
            loaded.reach.extend(graph, graph.reach_of_suite().modules.iter().copied(), &loaded.replaced);
        }
        if graph.has_manual_mocks() && cx.file.suite.has(Behaviour::AppliesPackageMocks) {
            loaded.add_automatic_mocks(graph, own);
        }
        loaded
    }

    /// Takes in a file's calls of the API, and returns the modules that they load.
    fn read_calls(
        &mut self,
        cx: &Context,
        file: ModuleId,
        is_set_up: bool,
        real: &mut FxHashSet<ModuleId>,
    ) -> Vec<ModuleId> {
        let (graph, mut roots) = (cx.file.graph, Vec::new());
        for (load, module) in graph.api_edges(file) {
            let api = load.api.as_str();
            if MOCKING.contains(&api) {
                roots.extend(graph.manual_mock(&load.specifier, module).filter(|_| !load.has_factory));
                let hoists = graph.path(file).is_some_and(|it| cx.file.suite.compiler_of(it) != Compiler::None);
                self.mocked.push(Mocked {
                    module,
                    specifier: load.specifier.clone(),
                    has_factory: load.has_factory,
                    is_automatic: false,
                    file,
                    is_set_up,
                    is_top_level: load.is_top_level,
                    is_hoisted: load.is_top_level && api.ends_with(".mock") && hoists,
                });
            } else if UNMOCKING.contains(&api) {
                real.insert(module);
                self.unmocked.insert(module);
                let comes_after = |it: &Mocked| !is_set_up || it.is_set_up;
                self.mocked.retain(|it| it.module != module || !load.is_top_level || !comes_after(it));
            } else {
                real.extend(LOADING_ACTUAL.contains(&api).then_some(module));
                roots.push(module);
            }
        }
        roots
    }

    fn add_automatic_mocks(&mut self, graph: &Graph, file: ModuleId) {
        let opts_out =
            |module| graph.api_edges(file).any(|(load, it)| it == module && UNMOCKING.contains(&load.api.as_str()));
        let by_project = self.edges(graph).map(|(_, load, module)| (load.specifier.as_str(), module));
        // A package that has a manual mock does not run.
        let runs = |package: &&ModuleId| match graph.target(**package) {
            Target::Package { specifier, .. } => !self.is_mocked(**package) && graph.named_mock(specifier).is_none(),
            _ => false,
        };
        let inner_loads = self.reach.modules.iter().filter(runs).flat_map(|&package| graph.inner_loads(package));
        let by_packages = inner_loads.filter_map(|it| match graph.target(it.module) {
            Target::Package { specifier, .. } => Some((specifier.as_str(), it.module)),
            _ => None,
        });
        let mut found = Vec::new();
        for (specifier, module) in by_project.chain(by_packages) {
            let mock = graph.named_mock(specifier).filter(|_| !matches!(graph.target(module), Target::Builtin(_)));
            found.extend(mock.filter(|&mock| mock != module).map(|mock| (module, specifier.to_string(), mock)));
        }
        for (module, specifier, mock) in found {
            if !self.is_mocked(module) && !opts_out(module) {
                self.mocked.push(Mocked {
                    module,
                    specifier,
                    has_factory: false,
                    is_automatic: true,
                    file,
                    is_set_up: true,
                    is_top_level: true,
                    is_hoisted: false,
                });
                self.reach.extend(graph, [mock], &self.replaced);
            }
        }
    }

    pub fn mocks_of(&self, module: ModuleId) -> impl Iterator<Item = &Mocked> {
        self.mocked.iter().filter(move |it| it.module == module)
    }

    pub fn is_mocked(&self, module: ModuleId) -> bool {
        self.mocks_of(module).next().is_some()
    }

    /// Whether some call, at any time, has the real module loaded in place of its mock.
    pub fn is_unmocked(&self, module: ModuleId) -> bool {
        self.unmocked.contains(&module)
    }

    /// What these modules load, with the file's mocks in place.
    pub fn behind(&self, graph: &Graph, roots: impl IntoIterator<Item = ModuleId>) -> Running {
        graph.running(roots, &self.replaced)
    }

    /// The project files whose code runs.
    pub fn files(&self, graph: &Graph) -> impl Iterator<Item = ModuleId> {
        self.reach.modules.iter().copied().filter(move |&it| graph.path(it).is_some() && !self.replaced.contains(&it))
    }

    /// Each importer, with a load of its that runs, and the module that it names.
    pub fn edges<'g>(&self, graph: &'g Graph) -> impl Iterator<Item = (ModuleId, &'g Dependency, ModuleId)> {
        self.reach.edges(graph)
    }

    pub fn importers<'g>(
        &self,
        graph: &'g Graph,
        module: ModuleId,
    ) -> impl Iterator<Item = (ModuleId, &'g Dependency)> {
        self.reach.importers(graph, module)
    }

    /// What is done with a module by the loads that `counts` accepts, also through files that export it again.
    pub fn uses(&self, graph: &Graph, module: ModuleId, counts: impl Fn(&Dependency) -> bool) -> BTreeSet<Use> {
        let mut uses = BTreeSet::new();
        let mut seen = FxHashSet::from_iter([module]);
        self.collect_uses(graph, module, &counts, &mut seen, &mut uses);
        uses
    }

    fn collect_uses(
        &self,
        graph: &Graph,
        module: ModuleId,
        counts: &dyn Fn(&Dependency) -> bool,
        seen: &mut FxHashSet<ModuleId>,
        uses: &mut BTreeSet<Use>,
    ) {
        for (file, load) in self.importers(graph, module).filter(|(_, load)| counts(load)) {
            uses.extend(load.uses.iter().cloned());
            if load.reexports.is_empty() || seen.len() > 64 || !seen.insert(file) {
                continue;
            }
            let mut outer = BTreeSet::new();
            self.collect_uses(graph, file, &|_| true, seen, &mut outer);
            seen.remove(&file);
            let (own, real) = (&graph.facts(file).exports, &graph.facts(module).exports);
            for (inner_name, outer_name) in &load.reexports {
                uses.extend(outer.iter().filter_map(|found| {
                    let (first, rest) = found.path.split_first()?;
                    let path = match (inner_name.as_str(), outer_name.as_str()) {
                        ("*", "*") if real.contains(first) && !own.contains(first) && first != "default" => {
                            found.path.clone()
                        }
                        ("*", name) if name == first => rest.to_vec(),
                        (inner, name) if name == first => [&[inner.to_string()], rest].concat(),
                        _ => return None,
                    };
                    Some(Use { path, usage: found.usage })
                }));
            }
        }
    }
}

/// How the file in hand would name a project file.
pub fn specifier_of_file(cx: &Context, file: &Path) -> String {
    let folder = cx.source.path.parent().unwrap_or(file);
    let dotted = |path: &Path| dotted(folder, path);
    let short = dotted(&file.with_extension(""));
    let has_extension = |load: &Dependency| load.specifier.starts_with('.') && load.specifier.ends_with("js");
    let writes_extensions = cx.facts().dependencies.iter().any(has_extension);
    let choices = [short.clone() + ".js", short.trim_end_matches("/index").into(), short];
    let mut choices = choices.into_iter().skip(usize::from(!writes_extensions));
    let is_plain = file.extension().is_some_and(|it| ["js", "jsx", "ts", "tsx"].iter().any(|plain| it == *plain));
    choices.find(|it| is_plain && cx.resolve(it) == cx.file.graph.file(file)).unwrap_or_else(|| dotted(file))
}

/// How the file in hand would name a module.
pub fn specifier_of(cx: &Context, module: ModuleId) -> String {
    match cx.file.graph.target(module) {
        Target::File(path) | Target::Missing(path) => specifier_of_file(cx, path),
        Target::Package { specifier, .. } | Target::Builtin(specifier) => specifier.clone(),
    }
}

/// Whether it holds of this file, a set-up file, or a project file that they load.
pub fn any_loaded(cx: &Context, holds: impl Fn(&Facts) -> bool) -> bool {
    let graph = cx.file.graph;
    cx.reach().modules.iter().any(|&id| graph.path(id).is_some() && holds(graph.facts(id)))
}

/// Whether a call without a factory mocks the module.
pub fn is_mocked_without_factory(cx: &Context, module: ModuleId) -> bool {
    loaded(cx).mocked.iter().any(|it| it.module == module && !it.has_factory)
}
