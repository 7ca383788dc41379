//! The modules that run along with one test. Every test of a large project may import the same barrel file, so what
//! lies behind one is surveyed once, and there one module stands for all that look the same from outside.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::{Edge, Survey};
use super::{Dependency, Facts, Graph, ModuleId, Reach};
use crate::source::LoadKind;

/// A barrel has at least this many re-exports, and is worth a survey if it leads to this many modules.
const BARREL_EXPORTS: usize = 8;
const SURVEY_MODULES: usize = 256;

#[derive(Default)]
pub struct Running {
    /// Behind a large barrel, one of each kind of project file, and every package.
    pub modules: Vec<ModuleId>,
    near: Reach,
    edges: Vec<Edge>,
    surveys: Vec<Arc<Survey>>,
}

impl Running {
    pub fn contains(&self, id: ModuleId) -> bool {
        self.near.contains(id) || self.surveys.iter().any(|survey| survey.reach.contains(id))
    }

    /// Adds all that these load. A `replaced` module is reached, but what it loads is not.
    pub fn extend(&mut self, graph: &Graph, roots: impl IntoIterator<Item = ModuleId>, replaced: &FxHashSet<ModuleId>) {
        let mut next = self.near.modules.len();
        roots.into_iter().for_each(|root| self.add(root));
        while let Some(&id) = self.near.modules.get(next) {
            next += 1;
            if graph.path(id).is_none() || replaced.contains(&id) {
                continue;
            }
            let hides_files = |it: &ModuleId| graph.edges(*it).any(|(_, loaded)| graph.path(loaded).is_some());
            match graph
                .survey(id)
                .filter(|survey| !replaced.iter().filter(|it| survey.reach.contains(**it)).any(hides_files))
            {
                Some(survey) => {
                    self.modules.extend(&survey.typical);
                    self.surveys.push(survey.clone());
                }
                None => graph.running_edges(id).for_each(|edge| {
                    self.edges.push(edge);
                    self.add(edge.2);
                }),
            }
        }
    }

    fn add(&mut self, id: ModuleId) {
        if !self.contains(id) && self.near.add(id) {
            self.modules.push(id);
        }
    }

    /// Each importer, with a load of its that runs, and the module that it names.
    pub fn edges<'g>(&self, graph: &'g Graph) -> impl Iterator<Item = (ModuleId, &'g Dependency, ModuleId)> {
        let edges = self.edges.iter().chain(self.surveys.iter().flat_map(|survey| &survey.edges));
        edges.map(|&(file, place, module)| (file, &graph.facts(file).dependencies[place], module))
    }

    pub fn importers<'g>(
        &self,
        graph: &'g Graph,
        module: ModuleId,
    ) -> impl Iterator<Item = (ModuleId, &'g Dependency)> {
        let surveyed = self.surveys.iter().filter_map(move |survey| survey.importers.get(&module)).flatten();
        let edges = self.edges.iter().filter(move |edge| edge.2 == module).chain(surveyed);
        edges.map(|&(file, place, _)| (file, &graph.facts(file).dependencies[place]))
    }
}

impl Graph<'_> {
    pub fn running(&self, roots: impl IntoIterator<Item = ModuleId>, replaced: &FxHashSet<ModuleId>) -> Running {
        let mut running = Running::default();
        running.extend(self, roots, replaced);
        running
    }

    fn running_edges(&self, id: ModuleId) -> impl Iterator<Item = Edge> {
        let edges = self.edges(id).enumerate().filter(|(_, (load, _))| load.kind != LoadKind::Type);
        edges.map(move |(place, (_, module))| (id, place, module))
    }

    fn survey(&self, id: ModuleId) -> Option<&Arc<Survey>> {
        let make = || {
            let is_barrel =
                self.facts(id).dependencies.iter().filter(|it| !it.reexports.is_empty()).count() >= BARREL_EXPORTS;
            let reach =
                is_barrel.then(|| self.reach([id], |_| true)).filter(|it| it.modules.len() >= SURVEY_MODULES)?;
            Some(Arc::new(self.make_survey(reach)))
        };
        self.modules[id.0].survey.get_or_init(make).as_ref()
    }

    fn make_survey(&self, reach: Reach) -> Survey {
        let (mut kinds, mut seen) = (FxHashMap::default(), FxHashSet::default());
        let (mut typical, mut edges, mut importers) = (Vec::new(), Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for &id in &reach.modules {
            if self.path(id).is_none() {
                typical.push(id);
                continue;
            }
            let kind = *kinds.entry(outward_look(self.facts(id))).or_insert(id);
            typical.extend((kind == id).then_some(id));
            for edge @ (_, place, module) in self.running_edges(id) {
                let load = &self.facts(id).dependencies[place];
                if load.reexports.is_empty() && !seen.insert((kind, module, load.kind as u8, load.is_eager, &load.uses))
                {
                    continue;
                }
                importers.entry(module).or_default().push(edge);
                let is_plain_reexport =
                    !load.reexports.is_empty() && load.specifier.starts_with('.') && self.facts(module).has_esm;
                edges.extend((!is_plain_reexport).then_some(edge));
            }
        }
        Survey { reach, typical, edges, importers }
    }
}

/// All that rules ask of the files that run, as opposed to one file that they name.
fn outward_look(facts: &Facts) -> impl std::hash::Hash + Eq {
    let flags = [
        facts.runs_code,
        facts.constructs_unknown,
        facts.probes_api,
        facts.needs_compiling(),
        facts.has_commonjs_exports,
        facts.has_computed_require,
    ];
    let names =
        [&facts.api, &facts.constructed, &facts.env, &facts.globals, &facts.probed_globals, &facts.mock_methods];
    (flags, names, &facts.notable_names)
}
