//! Looks for gaps again and again, until the remedies call for no more.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::{Gaps, builds, entries, walk};
use crate::paths;
use crate::project::graph::Graph;
use crate::project::graph::ways::Way;
use crate::project::specifier::{is_path, package_name};

/// Each remedy changes what is loaded, which may call for another.
const MAX_ROUNDS: usize = 10;

impl Graph<'_> {
    /// None, unless `find_gaps` has run.
    pub fn gaps(&self) -> &Gaps {
        static NONE: LazyLock<Gaps> = LazyLock::new(Gaps::default);
        self.gaps.get().unwrap_or(&NONE)
    }

    /// The file that an import gets from Vite, once these gaps are closed.
    pub(in crate::project::graph) fn file_in_vite(
        &self,
        gaps: &Gaps,
        from: &Path,
        specifier: &str,
    ) -> Option<Arc<Path>> {
        let way = match gaps.redirects.get(specifier) {
            Some(file) if !is_path(specifier) => return Some(paths::canonical(file).ok()?.into()),
            _ if gaps.pinned.contains(package_name(specifier)) => Way::Require,
            _ if gaps.takes_browser_builds => Way::ViteInPage,
            _ => Way::Vite,
        };
        self.resolver.lookup.ways.find(way, from, specifier)
    }

    /// Looks at all that the suite's tests load. Reads in parallel, so no lock may be held meanwhile.
    pub fn find_gaps(&self) {
        let mut gaps = Gaps::default();
        let entries = entries::find(self, &mut gaps);
        let remedies = |it: &Gaps| (it.pinned.len(), it.inlined.len(), it.redirects.len(), it.takes_browser_builds);
        for round in 0..MAX_ROUNDS {
            let before = remedies(&gaps);
            let shared = walk::run(self, &entries, &mut gaps);
            if round == 0 {
                builds::add_browser_builds(self, &entries, &shared, &mut gaps);
            }
            if remedies(&gaps) == before {
                break;
            }
        }
        // Inlined, a CommonJS build would be a second copy of what `require()` has.
        gaps.inlined.retain(|name| !gaps.pinned.contains(name));
        _ = self.gaps.set(gaps);
    }
}
