//! Looks for gaps again and again, until the remedies call for no more.

use super::{Gaps, builds, entries, walk};
use crate::project::graph::Graph;

/// Each remedy changes what is loaded, which may call for another.
const MAX_ROUNDS: usize = 10;

impl Graph<'_> {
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
