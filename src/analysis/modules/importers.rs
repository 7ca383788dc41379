//! The modules that run along with a file, once its mocks are in place, and what they want of each other.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::mock_calls::{LOADING_ACTUAL, MOCKING, UNMOCKING};
use crate::engine::{Context, Role};
use crate::paths::dotted;
use crate::project::graph::{Dependency, Facts, Graph, ModuleId, Running, Target, Use};
use crate::runners::Runner;

pub struct Loaded {
    /// For a test, what it loads; for any other file, what any test does.
    pub reach: Running,
    /// The modules that the file or a set-up file mocks anywhere, and the packages whose manual mock applies unasked.
    pub mocked: Vec<Mocked>,
    /// Those whose own code never runs.
    replaced: FxHashSet<ModuleId>,
}

pub struct Mocked {
    pub module: ModuleId,
    pub specifier: String,
    pub has_factory: bool,
    /// Whether no call asks for it.
    pub is_automatic: bool,
}

/// Worked out from the file as it was read.
pub fn loaded(cx: &Context) -> Rc<Loaded> {
    cx.file_memo(|| Loaded::of(cx))
}

impl Loaded {
    fn of(cx: &Context) -> Self {
        let graph = cx.file.graph;
        let mut roots = graph.with_setup(cx.file.module);
        let (mut mocked, mut replaced, mut real) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        for (load, module) in roots.clone().into_iter().flat_map(|file| graph.api_edges(file)) {
            let api = load.api.as_str();
            if MOCKING.contains(&api) {
                let manual = graph.manual_mock(&load.specifier, module).filter(|_| !load.has_factory);
                if load.is_top_level && (load.has_factory || manual.is_some()) {
                    replaced.insert(module);
                }
                roots.extend(manual);
                mocked.push(Mocked {
                    module,
                    specifier: load.specifier.clone(),
                    has_factory: load.has_factory,
                    is_automatic: false,
                });
            } else if UNMOCKING.contains(&api) {
                real.insert(module);
                mocked.retain(|it| it.module != module || !load.is_top_level);
            } else {
                real.extend(LOADING_ACTUAL.contains(&api).then_some(module));
                roots.push(module);
            }
        }
        let is_test = cx.file.role == Role::Test;
        replaced.retain(|module| is_test && !real.contains(module));
        if !is_test {
            roots.extend(&graph.reach_of_suite().modules);
        }
        let reach = graph.running(roots, &replaced);
        let mut loaded = Self { reach, mocked, replaced };
        if graph.has_manual_mocks() && cx.file.suite.runner == Runner::Jest {
            loaded.add_automatic_mocks(graph, cx.file.module);
        }
        loaded
    }

    fn add_automatic_mocks(&mut self, graph: &Graph, file: ModuleId) {
        let opts_out =
            |module| graph.api_edges(file).any(|(load, it)| it == module && UNMOCKING.contains(&load.api.as_str()));
        let mut found = Vec::new();
        for (_, dependency, module) in self.edges(graph) {
            let mock =
                graph.named_mock(&dependency.specifier).filter(|_| !matches!(graph.target(module), Target::Builtin(_)));
            found.extend(mock.filter(|&mock| mock != module).map(|mock| (module, dependency.specifier.clone(), mock)));
        }
        for (module, specifier, mock) in found {
            if !self.is_mocked(module) && !opts_out(module) {
                self.mocked.push(Mocked { module, specifier, has_factory: false, is_automatic: true });
                self.reach.extend(graph, [mock], &self.replaced);
            }
        }
    }

    pub fn is_mocked(&self, module: ModuleId) -> bool {
        self.mocked.iter().any(|it| it.module == module)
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
