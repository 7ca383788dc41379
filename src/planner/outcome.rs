//! Sums up a suite's files for the step that writes its set-up.

use std::collections::BTreeMap;
use std::path::Path;

use super::file::Planned;
use super::helpers::Sides;
use crate::project::graph::{Facts, Graph};
use crate::setup::{SuiteOutcome, Trait};
use crate::source::LoadKind;

pub fn of(graph: &Graph, sides: &Sides, done: &BTreeMap<&Path, &Planned>) -> SuiteOutcome {
    let mut outcome =
        SuiteOutcome { moved: sides.moved.clone(), staying: sides.staying.clone(), ..SuiteOutcome::default() };
    let mut loaded: Vec<_> =
        sides.loaded_by_moved.modules.iter().filter_map(|&id| Some((graph.path(id)?, id))).collect();
    loaded.sort_unstable_by_key(|(path, _)| *path);
    outcome.gaps = graph.gaps().clone();
    for (path, id) in loaded {
        outcome.loaded.push(path.into());
        outcome.slots.push(graph.slot(id).clone());
        let is_test = sides.moved.binary_search_by(|it| it.as_path().cmp(path)).is_ok();
        outcome.traits.extend(traits(path, is_test, graph.facts(id)));
        for (need, rule) in done.get(path).into_iter().flat_map(|planned| &planned.needs) {
            outcome.needs.entry(need.clone()).or_insert_with(|| rule.clone());
        }
    }
    outcome
}

fn traits<'a>(path: &Path, in_test: bool, facts: &'a Facts) -> impl Iterator<Item = Trait> + 'a {
    let is_plain_js =
        path.extension().is_some_and(|extension| extension == "js" || extension == "mjs" || extension == "cjs");
    let syntax = [
        (facts.has_jsx && is_plain_js, Trait::JsxInJs),
        (facts.has_flow, Trait::Flow),
        (facts.has_decorators, Trait::Decorators),
        (facts.has_bare_fields, Trait::BareField { in_test }),
    ];
    let named = facts.dependencies.iter().map(|dependency| (dependency.kind, dependency.specifier.clone()));
    let computed = facts.computed_extensions.iter().map(|(kind, extension)| (*kind, format!("./*.{extension}")));
    let loads = named.chain(computed).filter_map(|(kind, specifier)| match kind {
        LoadKind::Import | LoadKind::Dynamic => Some(Trait::Imports(specifier)),
        LoadKind::Require => Some(Trait::Requires(specifier)),
        LoadKind::Type => None,
    });
    (syntax.into_iter().filter(|(holds, _)| *holds).map(|(_, found)| found))
        .chain(loads)
        .chain(facts.api_loads.iter().map(|load| Trait::Imports(load.specifier.clone())))
        .chain(facts.env.iter().cloned().map(Trait::ReadsEnv))
        .chain(facts.environment.clone().map(Trait::Environment))
}
