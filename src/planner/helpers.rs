//! Chooses the files besides tests that are rewritten: set-up files, manual mocks, and helpers that use the API.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::diagnostics;
use super::file::Job;
use crate::engine::Role;
use crate::paths::is_declaration;
use crate::plan::Diagnostic;
use crate::project::graph::{Facts, Graph, Reach, is_in_mocks_folder};
use crate::project::vitest::support::is_support_for_vitest;
use crate::project::{Layout, walk};
use crate::settings::{Settings, Task};
use crate::source::encoding;

/// A suite's tests by the runner that they end up on, and what each side loads.
#[derive(Default)]
pub struct Sides {
    pub moved: Vec<PathBuf>,
    pub staying: Vec<PathBuf>,
    pub loaded_by_moved: Reach,
    loaded_by_staying: Reach,
}

impl Sides {
    pub fn of(settings: &Settings, graph: &Graph, rewritten: &BTreeSet<&Path>) -> Self {
        let suite = graph.suite;
        if !settings.task.works_on(suite.runner) {
            return Self { staying: suite.tests.clone(), ..Self::default() };
        }
        let (mut moved, staying): (Vec<PathBuf>, Vec<PathBuf>) =
            suite.tests.iter().cloned().partition(|test| rewritten.contains(test.as_path()));
        moved.extend(suite.moved_earlier.iter().cloned());
        moved.sort();
        let loaded_by = |tests: &[PathBuf], more: &[&Path]| {
            let config = suite.setup_files.iter().chain(&suite.support_files).filter(|_| !tests.is_empty());
            let roots = tests.iter().chain(config).map(PathBuf::as_path).chain(more.iter().copied());
            graph.reach_widely(roots.map(|path| graph.file(path)))
        };
        // The last tests to move take along the mocks that none of them loads.
        let is_last = staying.is_empty() && !moved.is_empty();
        let loaded_by_moved = loaded_by(&moved, if is_last { &graph.manual_mocks } else { &[] });
        let loaded_by_staying = if settings.task == Task::Fix { Reach::default() } else { loaded_by(&staying, &[]) };
        Self { moved, staying, loaded_by_moved, loaded_by_staying }
    }
}

/// Whether a test must stay because a helper of its own does.
pub fn loads_held_back(settings: &Settings, graph: &Graph, test: &Path) -> bool {
    let is_helper = |path: &&PathBuf| graph.suite.tests.binary_search(path).is_err();
    let mut helpers = settings.held_back.iter().filter(is_helper).peekable();
    helpers.peek().is_some() && {
        let reach = graph.reach_widely(graph.with_setup(graph.file(test)));
        helpers.any(|helper| reach.contains(graph.file(helper)))
    }
}

/// The jobs, and a note for each production file that could not be read.
pub fn jobs<'a>(
    settings: &Settings,
    layout: &'a Layout,
    graphs: &'a [Graph],
    sides: &[Sides],
) -> (Vec<Job<'a>>, Vec<Diagnostic>) {
    let tests = layout.suites.iter().flat_map(|suite| suite.tests.iter().chain(&suite.moved_earlier));
    let tests: FxHashSet<&OsStr> = tests.map(|test| test.as_os_str()).collect();
    let others: FxHashSet<&OsStr> =
        layout.scripts.iter().map(|it| it.as_os_str()).filter(|it| !tests.contains(it)).collect();
    let by_suite = graphs.iter().zip(sides);
    let shared = by_suite.flat_map(|(graph, it)| it.loaded_by_staying.modules.iter().filter_map(|&id| graph.path(id)));
    let shared: BTreeSet<&Path> = shared.collect();
    let mut jobs: BTreeMap<&Path, Job> = BTreeMap::new();
    let mut notes = BTreeMap::new();
    for (suite, (graph, sides)) in graphs.iter().zip(sides).enumerate() {
        let is_last = sides.staying.is_empty() && !sides.moved.is_empty();
        let declarations = if is_last { type_declarations(layout, graph) } else { Vec::new() };
        for path in sides.loaded_by_moved.modules.iter().filter_map(|&id| graph.path(id)).chain(declarations) {
            if !others.contains(path.as_os_str()) || is_support_for_vitest(path) {
                continue;
            }
            let facts = graph.facts(graph.file(path));
            let Some(role) = role_of(path, facts, graph) else {
                notes.extend(facts.error.as_ref().filter(|_| settings.selects(path)).map(|error| (path, error)));
                continue;
            };
            let takes_along = is_last && settings.task != Task::Fix && !settings.excludes(path);
            let is_shared = shared.contains(path) || !settings.selects(path) && !takes_along;
            if !is_shared || settings.task != Task::Fix {
                jobs.entry(path).or_insert(Job { path, suite, role, is_shared });
            }
        }
    }
    (
        jobs.into_values().collect(),
        notes.into_iter().map(|(path, error)| diagnostics::partly_read(path, error)).collect(),
    )
}

/// The package's `.d.ts` files, which no test loads, but which may extend the runner's types.
fn type_declarations<'a>(layout: &'a Layout, graph: &Graph) -> Vec<&'a Path> {
    let in_home = walk::under(&layout.scripts, &graph.suite.home).iter();
    let declarations: Vec<&Path> = in_home.map(PathBuf::as_path).filter(|path| is_declaration(path)).collect();
    let names_runner = |path: &&Path| {
        let text = encoding::text_of(path);
        text.split(|character: char| !character.is_alphanumeric()).any(|word| word == graph.suite.runner.package())
    };
    declarations.into_par_iter().filter(names_runner).collect()
}

/// `None` for production code.
fn role_of(path: &Path, facts: &Facts, graph: &Graph) -> Option<Role> {
    let own_module = &graph.suite.runner.framework().api.module;
    let imports_api = facts.dependencies.iter().any(|dependency| dependency.specifier == *own_module);
    if graph.suite.setup_files.iter().any(|setup| setup == path) {
        Some(Role::Setup)
    } else if is_in_mocks_folder(path) {
        Some(Role::Mock)
    } else {
        let uses_api = !facts.api.is_empty() && !facts.probes_api || imports_api;
        (uses_api || is_declaration(path) && !facts.probes_api).then_some(Role::Helper)
    }
}
