//! The modules that some files load, directly or not. Packages are reached, but not entered.

use rayon::prelude::*;

use super::{Graph, ModuleId, Reach};
use crate::source::LoadKind;

impl Graph<'_> {
    /// Follows what runs. A module that `enters` turns down is reached, but what it loads is not.
    pub fn reach(&self, roots: impl IntoIterator<Item = ModuleId>, enters: impl Fn(ModuleId) -> bool) -> Reach {
        let mut reach = Reach::default();
        roots.into_iter().for_each(|root| _ = reach.add(root));
        let mut next = 0;
        while let Some(&id) = reach.modules.get(next) {
            if self.path(id).is_some() && enters(id) {
                for (_, loaded) in self.edges(id).filter(|(dependency, _)| dependency.kind != LoadKind::Type) {
                    reach.add(loaded);
                }
            }
            next += 1;
        }
        reach
    }

    /// What any of the suite's tests loads.
    pub fn reach_of_suite(&self) -> &Reach {
        let files = self.suite.setup_files.iter().chain(&self.suite.tests).chain(&self.suite.moved_earlier);
        self.whole_suite.get_or_init(|| self.reach(files.map(|path| self.file(path)), |_| true))
    }

    /// All that these files might need, with types, what they name to the runner, and manual mocks. Reads in parallel.
    pub fn reach_widely(&self, roots: impl IntoIterator<Item = ModuleId>) -> Reach {
        let mut reach = Reach::default();
        roots.into_iter().for_each(|root| _ = reach.add(root));
        let mut done = 0;
        while done < reach.modules.len() {
            let level: Vec<ModuleId> =
                reach.modules[done..].par_iter().flat_map_iter(|&id| self.neighbours(id)).collect();
            done = reach.modules.len();
            level.into_iter().for_each(|id| _ = reach.add(id));
        }
        reach
    }

    fn neighbours(&self, id: ModuleId) -> Vec<ModuleId> {
        if self.path(id).is_none() {
            return Vec::new();
        }
        let loaded = self.edges(id).flat_map(|(it, target)| {
            [Some(target), self.has_manual_mocks().then(|| self.named_mock(&it.specifier)).flatten()]
        });
        let named = self.api_edges(id).flat_map(|(it, target)| [Some(target), self.manual_mock(&it.specifier, target)]);
        loaded.chain(named).flatten().collect()
    }
}
