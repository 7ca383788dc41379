//! Says which expressions are a test runner's API, by binding and never by spelling.

use rustc_hash::FxHashMap;

use super::{Binding, Flag, Kind, Node, NodeId, Source};
use crate::frameworks::{Names, Runner};

/// The names of all runners together.
#[derive(Debug)]
pub struct Api {
    pub globals: Vec<&'static str>,
    /// The paths of the functions whose first argument names a module.
    pub loaders: Vec<String>,
}

fn all_names() -> impl Iterator<Item = &'static Names> {
    Runner::ALL.into_iter().map(|runner| &runner.framework().api)
}

impl Api {
    pub fn of_all_runners() -> Self {
        let loaders = all_names().flat_map(|api| api.loaders.iter().map(|name| format!("{}.{name}", api.object)));
        Self {
            globals: all_names().flat_map(|api| &api.globals).map(String::as_str).collect(),
            loaders: loaders.collect(),
        }
    }

    pub fn is_module(&self, specifier: &str) -> bool {
        all_names().any(|api| api.module == specifier)
    }

    /// The path that was probably meant, for one with a part that is nearly a known name.
    pub fn correction(path: &str) -> Option<String> {
        let known = || all_names().flat_map(|api| [&api.globals, &api.members, &api.other_names]).flatten();
        let nearest = |part: &'_ str| {
            let by_distance = known().map(|name| (strsim::damerau_levenshtein(name, part), name));
            by_distance.min().filter(|(distance, _)| *distance <= part.len().div_ceil(3).min(2)).map(|it| it.1.clone())
        };
        let parts: Vec<String> = path.split('.').map(|part| nearest(part).unwrap_or(part.into())).collect();
        Some(parts.join(".")).filter(|meant| meant != path)
    }
}

/// Every use of the API in one file, under dotted paths such as `jest.mock` or `it.only.each`.
#[derive(Default)]
pub struct ApiUses {
    paths: Vec<(String, Vec<NodeId>)>,
    by_path: FxHashMap<String, usize>,
    by_node: FxHashMap<NodeId, usize>,
}

impl ApiUses {
    pub fn find(source: &Source, api: &Api) -> Self {
        let mut uses = Self::default();
        for global in source.globals() {
            let node = global.whole_global();
            let is_set = node.assignment().is_some() || node.has(Flag::Written);
            if let Some(name) = node.global_name().filter(|name| !is_set && api.globals.contains(name)) {
                uses.follow(node, name.into());
            }
        }
        for meta in
            source.text.contains("import.meta.").then(|| source.nodes_of(Kind::ImportMeta)).into_iter().flatten()
        {
            if let Some((member, name)) = meta.accessed().filter(|(_, name)| api.globals.contains(name)) {
                uses.follow(member, name.into());
            }
        }
        for binding in source.bindings() {
            if let Some(imported) = binding.imported().filter(|imported| api.is_module(&imported.specifier)) {
                let name = imported.name.as_deref().unwrap_or_default();
                uses.follow_binding(
                    binding,
                    all_names().find_map(|api| api.synonyms.get(name)).map_or(name, String::as_str),
                );
            }
        }
        uses.paths.iter_mut().for_each(|(_, nodes)| nodes.sort_unstable());
        uses
    }

    /// An empty path stands for a whole module.
    fn follow_binding(&mut self, binding: Binding, path: &str) {
        for reference in binding.references().filter(|reference| !reference.has(Flag::Written)) {
            match reference.accessed() {
                Some((member, name)) if path.is_empty() => self.follow(member, name.into()),
                _ if path.is_empty() => {}
                _ => self.follow(reference, path.into()),
            }
        }
    }

    fn follow(&mut self, mut node: Node, mut path: String) {
        loop {
            if self.by_node.contains_key(&node.id) {
                return;
            }
            self.record(node, &path);
            let Some((member, name)) = node.accessed() else { break };
            path.extend([".", name]);
            node = member;
        }
    }

    fn record(&mut self, node: Node, path: &str) {
        let index = self.by_path.get(path).copied().unwrap_or_else(|| {
            self.by_path.insert(path.into(), self.paths.len());
            self.paths.push((path.into(), Vec::new()));
            self.paths.len() - 1
        });
        self.paths[index].1.push(node.id);
        self.by_node.insert(node.id, index);
    }

    pub fn path_of(&self, node: Node) -> Option<&str> {
        self.by_node.get(&node.inner().id).map(|&index| self.paths[index].0.as_str())
    }

    /// The nodes with this path, in document order. A last part of `*` stands for any one name.
    pub fn with_path(&self, pattern: &str) -> Vec<NodeId> {
        let Some(prefix) = pattern.strip_suffix('*') else {
            return self.by_path.get(pattern).map(|&index| self.paths[index].1.clone()).unwrap_or_default();
        };
        let fits = |path: &str| path.strip_prefix(prefix).is_some_and(|name| !name.contains('.'));
        let mut nodes: Vec<NodeId> =
            self.paths.iter().filter(|(path, _)| fits(path)).flat_map(|(_, nodes)| nodes).copied().collect();
        nodes.sort_unstable();
        nodes
    }

    pub fn has(&self, path: &str) -> bool {
        self.by_path.contains_key(path)
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.paths.iter().map(|(path, _)| path.as_str())
    }
}
