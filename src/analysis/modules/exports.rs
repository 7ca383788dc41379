//! What a module exports, itself or through others.

use rustc_hash::FxHashSet;

use crate::answer::Answer;
use crate::project::graph::{Graph, ModuleId};

/// Whether a module exports a value of this name, and not only a type.
pub fn exports_value(graph: &Graph, module: ModuleId, name: &str) -> Answer {
    search(graph, module, name, &mut FxHashSet::default())
}

fn search<'g>(graph: &'g Graph, module: ModuleId, name: &'g str, seen: &mut FxHashSet<(ModuleId, &'g str)>) -> Answer {
    if !seen.insert((module, name)) {
        return Answer::No;
    }
    let facts = graph.facts(module);
    // Only an ES module of the project lists all that it has.
    if graph.path(module).is_none() || facts.error.is_some() || !facts.has_esm || facts.has_commonjs_exports {
        let is_whole = name == "default" && facts.has_commonjs_exports && !facts.has_es_module_mark;
        return if is_whole || facts.exports.contains(name) { Answer::Yes } else { Answer::Unknown };
    }
    let reexports =
        || graph.edges(module).flat_map(|(load, from)| load.reexports.iter().map(move |names| (names, from)));
    match reexports().find(|((_, outer), _)| outer == name) {
        Some(((inner, _), from)) if inner != "*" => search(graph, from, inner, seen),
        _ if facts.exports.contains(name) => Answer::Yes,
        _ => {
            let stars = reexports().filter(|((_, outer), _)| outer == "*" && name != "default");
            Answer::any(stars.map(|(_, from)| search(graph, from, name, seen)))
        }
    }
}

/// Whether a package's ES build has one of these members of its `module.exports` only in its default export, as
/// axios has `get`. What `require()` gave is then that default export.
pub fn is_in_default_alone<'n>(graph: &Graph, package: ModuleId, mut names: impl Iterator<Item = &'n str>) -> bool {
    let Some(entry) = graph.imported_entry(package).map(|it| graph.file(&it)) else { return false };
    let (required, imported) = (graph.facts(package), graph.facts(entry));
    let is_plain = !required.has_esm && !required.has_es_module_mark;
    is_plain
        && imported.has_esm
        && imported.exports.contains("default")
        && names.any(|name| !exports_value(graph, entry, name).is_possible())
}
