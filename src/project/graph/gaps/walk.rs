//! Walks through the packages that tests load, and turns what it meets into remedies.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::loads::{Event, Loader, Step, Walk};
use super::{Entry, Gaps, visible_path};
use crate::project::graph::Graph;
use crate::project::graph::installed::Owner;
use crate::project::graph::ways::Way;

const MAX_FILES_OF_A_PACKAGE: usize = 400;

/// Adds the remedies that it finds. Returns the packages that Node loads for others which share them.
pub(super) fn run(graph: &Graph, entries: &[Entry], gaps: &mut Gaps) -> BTreeSet<String> {
    let known = gaps.clone();
    let walk = Walk::new(graph, &known);
    (gaps.unloadable, gaps.maps_requires) = Default::default();
    let (mut steps, mut seen) = (Vec::<Step>::new(), FxHashSet::default());
    let mut counts: FxHashMap<(Owner, Loader), usize> = FxHashMap::default();
    let (mut builds, mut shared) = (BTreeMap::<Owner, [bool; 2]>::new(), BTreeSet::new());
    let mut found: Vec<(Option<usize>, Vec<Event>)> = entries.par_iter().map(|it| (None, walk.enter(it))).collect();
    while !found.is_empty() {
        let done = steps.len();
        for (at, event) in found.into_iter().flat_map(|(at, events)| events.into_iter().map(move |it| (at, it))) {
            match event {
                Event::Loads(step) => {
                    let count = counts.entry((step.owner.clone(), step.loader)).or_default();
                    if (at.is_none() || *count < MAX_FILES_OF_A_PACKAGE)
                        && seen.insert((step.file.clone(), step.loader))
                    {
                        *count += 1;
                        steps.push(Step { parent: at, ..step });
                    }
                }
                Event::NeedsVite => hand_to_vite(graph, &chain(&steps, at), gaps),
                Event::GetsOtherBuild => {
                    let chain = chain(&steps, at);
                    match chain.iter().rfind(|it| it.loader == Loader::Import).filter(|it| it.has_other_build) {
                        Some(outermost) => _ = gaps.pinned.insert(outermost.owner.name.clone()),
                        None if chain.iter().all(|it| it.loader != Loader::Require) => {
                            hand_to_vite(graph, &chain, gaps)
                        }
                        None => {}
                    }
                }
                Event::Shares { owner, is_required, has_other_build } => {
                    let is_in_node = at.and_then(|at| steps.get(at)).is_some_and(|it| it.loader != Loader::Vite);
                    shared.extend(is_in_node.then(|| owner.name.clone()));
                    let [required, other] = builds.entry(owner).or_default();
                    (*required, *other) = (*required || is_required, *other || has_other_build);
                }
                Event::Redirects(specifier, file) => {
                    gaps.redirects.insert(specifier, visible_path(&graph.suite.home, &file));
                }
                Event::RequiresCompiled(specifier, file) => {
                    let home = graph.suite.home.join("index.js");
                    if walk.find(Way::Vite, &home, &specifier) == Some(file) {
                        gaps.handed_over.insert(specifier);
                    } else if let Some(requirer) = at.and_then(|at| steps.get(at)) {
                        gaps.unloadable.insert((requirer.owner.name.clone(), specifier));
                    }
                }
                Event::RequiresAsset(extension) => _ = gaps.required_assets.insert(extension),
                Event::RequiresMapped => gaps.maps_requires = true,
            }
        }
        found = steps.par_iter().enumerate().skip(done).map(|(at, step)| (Some(at), walk.look_at(step))).collect();
    }
    gaps.pinned.extend(builds.into_iter().filter(|(_, ways)| *ways == [true, true]).map(|(owner, _)| owner.name));
    gaps.packages = steps.into_iter().map(|step| step.owner.name).collect();
    shared
}

/// From a step outwards.
fn chain(steps: &[Step], at: Option<usize>) -> Vec<&Step> {
    std::iter::successors(at.and_then(|at| steps.get(at)), |step| steps.get(step.parent?)).collect()
}

/// Vite loads a file only if it loads all on the way there, or on the way from a `require()` that is handed the result.
fn hand_to_vite(graph: &Graph, chain: &[&Step], gaps: &mut Gaps) {
    let in_node = chain.iter().take_while(|it| graph.installed.scan(&it.file).is_es_module);
    gaps.inlined.extend(in_node.filter(|it| it.loader != Loader::Vite).map(|it| it.owner.name.clone()));
}
