//! Settings to a plan: finds the project, rewrites its tests in parallel, then its helpers, then its set-up.

mod diagnostics;
pub mod examples;
mod file;
mod helpers;
mod outcome;
mod shared_copy;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use rayon::prelude::*;

use crate::engine::Role;
use crate::frameworks::Behaviour;
use crate::plan::{Diagnostic, Plan, RuleSummary};
use crate::project::graph::{Disk, FactsStore, Graph, is_in_mocks_folder};
use crate::project::{Layout, Suite, jest};
use crate::rules::Rules;
use crate::settings::{Settings, Task};
use crate::setup;
use file::{Job, Planned, Rewriter};
use helpers::Sides;

/// Told, from any thread, how many files are done and how many there are.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// Reads the disk and never writes it.
pub fn plan(settings: &Settings, progress: Progress) -> Result<Plan> {
    Ok(Planner::new(settings)?.plan(settings, progress))
}

/// Reads the configs once for many plans, since an install in between may remove the packages that they load.
pub struct Planner {
    pub rules: Rules,
    layout: Layout,
}

impl Planner {
    pub fn new(settings: &Settings) -> Result<Self> {
        let (rules, layout) = rayon::join(|| Rules::load(&settings.rules), || Layout::discover(settings));
        let (rules, mut layout) = (rules?, layout?);
        layout.libraries = rules.libraries.clone();
        jest::map_as_observed(&mut layout, &settings.observed);
        Ok(Self { rules, layout })
    }

    pub fn plan(&self, settings: &Settings, progress: Progress) -> Plan {
        plan_with(settings, &self.rules, &self.layout, progress)
    }
}

fn plan_with(settings: &Settings, rules: &Rules, layout: &Layout, progress: Progress) -> Plan {
    let (store, mut disk) = (FactsStore::new(&rules.api), Disk::new(&layout.files));
    let is_mock = |path: &&Path| is_in_mocks_folder(path);
    let mocks: Vec<&Path> = layout.scripts.iter().map(AsRef::as_ref).filter(is_mock).collect();
    let graphs: Vec<Graph> = layout.suites.iter().map(|suite| Graph::new(suite, &mocks, &store, &mut disk)).collect();
    let rewriter = Rewriter::new(settings, rules, layout, &graphs);

    let tests = test_jobs(settings, &graphs);
    let done = AtomicUsize::new(0);
    let run = |job: &Job| {
        let planned = rewriter.run(job);
        progress(tests.len().min(done.fetch_add(1, Ordering::Relaxed) + 1), tests.len());
        planned
    };
    // Suite by suite, so that the tests that were parsed for its gaps do not wait long.
    let of_suite = |(index, graph): (usize, &Graph)| {
        if settings.task.source() == Some(graph.suite.runner) && graph.suite.has(Behaviour::OwnResolver) {
            graph.find_gaps();
        }
        let own: Vec<_> = tests.iter().enumerate().filter(|(_, job)| job.suite == index).collect();
        own.into_par_iter().with_max_len(4).map(|(place, job)| (place, run(job))).collect::<Vec<_>>()
    };
    let planned: BTreeMap<usize, Planned> = graphs.par_iter().enumerate().flat_map_iter(of_suite).collect();
    let mut planned: Vec<Planned> = planned.into_values().collect();
    let moved: BTreeSet<&Path> =
        tests.iter().zip(&planned).filter(|(_, it)| it.is_rewritten).map(|(job, _)| job.path).collect();
    let sides: Vec<Sides> = graphs.par_iter().map(|graph| Sides::of(settings, graph, &moved)).collect();
    let (helpers, notes) = helpers::jobs(settings, layout, &graphs, &sides);
    planned.par_extend(helpers.par_iter().map(|job| rewriter.run(job)));

    let jobs: Vec<&Job> = tests.iter().chain(&helpers).collect();
    let mut plan = Plan { scanned: jobs.len(), diagnostics: notes, ..Plan::default() };
    if let Task::Migrate { .. } = settings.task {
        let done: BTreeMap<&Path, &Planned> = jobs.iter().map(|job| job.path).zip(&planned).collect();
        let outcomes: Vec<_> =
            graphs.par_iter().zip(&sides).map(|(graph, sides)| outcome::of(graph, sides, &done)).collect();
        let changes = setup::migrate(settings, layout, &outcomes, &|id| rules.is_enabled(id));
        plan.changes = changes.changes;
        plan.diagnostics.extend(changes.diagnostics);
        plan.dependencies_changed = changes.dependencies_changed;
    }
    for (job, file) in jobs.iter().zip(planned) {
        plan.owners.extend(file.changes.iter().map(|change| (change.path.clone(), job.path.into())));
        plan.changes.extend(file.changes);
        plan.diagnostics.extend(file.diagnostics);
        plan.repairs_available += file.repairs_available;
    }
    plan.diagnostics.extend(layout.diagnostics.iter().filter(|it| rules.is_enabled(&it.rule)).cloned());
    let obstacles = layout.suites.iter().filter_map(|suite| obstacle(settings, suite));
    plan.diagnostics.extend(obstacles.filter(|it| rules.is_enabled(&it.rule)));
    sorted(plan, rules)
}

/// What keeps all the chosen tests of a suite from moving, if anything.
fn obstacle(settings: &Settings, suite: &Suite) -> Option<Diagnostic> {
    let obstacle = suite.runner.reading().obstacle(suite)?;
    (settings.task.source() == Some(suite.runner) && suite.tests.iter().any(|it| settings.selects(it)))
        .then_some(obstacle)
}

/// Each chosen test once, with the first suite that runs it.
fn test_jobs<'a>(settings: &Settings, graphs: &'a [Graph]) -> Vec<Job<'a>> {
    let mut jobs: BTreeMap<&Path, Job> = BTreeMap::new();
    let takes = |graph: &Graph| settings.task.works_on(graph.suite.runner) && obstacle(settings, graph.suite).is_none();
    for (suite, graph) in graphs.iter().enumerate().filter(|(_, graph)| takes(graph)) {
        let is_chosen = |test: &Path| settings.selects(test) && !helpers::loads_held_back(settings, graph, test);
        for path in graph.suite.tests.iter().filter(|test| is_chosen(test)) {
            jobs.entry(path).or_insert(Job { path, suite, role: Role::Test, is_shared: false });
        }
    }
    jobs.into_values().collect()
}

fn sorted(mut plan: Plan, rules: &Rules) -> Plan {
    plan.changes.sort_by(|a, b| a.path.cmp(&b.path));
    plan.diagnostics.sort();
    plan.diagnostics.dedup();
    let named = plan.changes.iter().flat_map(|change| &change.rules).chain(plan.diagnostics.iter().map(|it| &it.rule));
    let named = named.collect::<BTreeSet<_>>().into_iter().filter_map(|id| rules.get(id));
    plan.rules = named
        .map(|rule| RuleSummary { id: rule.id.clone(), message: rule.message.clone(), why: rule.why.clone() })
        .collect();
    plan
}

#[cfg(test)]
mod tests;
