//! What happens while modules load: which load others, and what they call before any test runs.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::captures::runs_with;
use super::importers::loaded;
use crate::engine::Context;
use crate::project::graph::ModuleId;
use crate::source::{Kind, LoadKind, Node};

/// In a path, what the function before it returns.
pub const RESULT: &str = "()";
pub const LONGEST_PATH: usize = 6;

/// For each module, its importers, and whether each loads it at once.
struct Importers(FxHashMap<ModuleId, Vec<(ModuleId, bool)>>);

fn importers(cx: &Context) -> Rc<Importers> {
    cx.file_memo(|| {
        let mut importers: FxHashMap<ModuleId, Vec<_>> = FxHashMap::default();
        for (file, load, module) in loaded(cx).edges(cx.file.graph).filter(|(file, ..)| *file != cx.file.module) {
            importers.entry(module).or_default().push((file, load.is_eager && load.kind != LoadKind::Dynamic));
        }
        Importers(importers)
    })
}

fn closure(cx: &Context, module: ModuleId, only_at_once: bool) -> FxHashSet<ModuleId> {
    let importers = importers(cx);
    let (mut found, mut open) = (FxHashSet::from_iter([module]), vec![module]);
    while let Some(next) = open.pop() {
        let files = importers.0.get(&next).into_iter().flatten().filter(|(_, at_once)| *at_once || !only_at_once);
        open.extend(files.map(|(file, _)| *file).filter(|file| found.insert(*file)));
    }
    found
}

/// A module, and those that load it as they load. The file in hand is not among them.
pub fn loading_at_once(cx: &Context, module: ModuleId) -> FxHashSet<ModuleId> {
    closure(cx, module, true)
}

/// A module, and those that ever load it.
pub fn loading_ever(cx: &Context, module: ModuleId) -> FxHashSet<ModuleId> {
    closure(cx, module, false)
}

/// Whether some other file may load the module after it has itself been loaded.
pub fn is_loaded_late(cx: &Context, module: ModuleId) -> bool {
    let importers = importers(cx);
    loading_ever(cx, module).iter().filter_map(|it| importers.0.get(it)).flatten().any(|(_, at_once)| !at_once)
}

/// A place where a module calls, constructs or hands on something that it imports.
pub struct ImportedCall {
    pub caller: ModuleId,
    pub module: ModuleId,
    /// From the module, without a leading `default`.
    pub path: Vec<String>,
    pub is_call: bool,
    /// Whether it runs as the caller loads.
    pub at_load: bool,
    /// Whether it may run afterwards.
    pub later: bool,
}

#[derive(Default)]
struct Calls(RefCell<FxHashMap<ModuleId, Rc<Vec<ImportedCall>>>>);

pub fn imported_calls(cx: &Context, caller: ModuleId) -> Rc<Vec<ImportedCall>> {
    let known = cx.file_memo(Calls::default);
    let read = || Rc::new(cx.in_module(caller, |other| read_calls(other, caller)).unwrap_or_default());
    known.0.borrow_mut().entry(caller).or_insert_with(read).clone()
}

/// The calls of a module's exports by the other files that run, mocked ones aside.
pub fn calls_into<T>(cx: &Context, module: ModuleId, read: impl Fn(&ImportedCall) -> Option<T>) -> Vec<T> {
    let (importers, loaded) = (importers(cx), loaded(cx));
    let mut callers: Vec<ModuleId> = importers.0.get(&module).into_iter().flatten().map(|(file, _)| *file).collect();
    callers.dedup();
    let of = |caller| {
        imported_calls(cx, caller).iter().filter(|call| call.module == module).filter_map(&read).collect::<Vec<_>>()
    };
    callers.into_iter().filter(|&caller| !loaded.is_mocked(caller)).flat_map(of).collect()
}

fn read_calls(cx: &Context, caller: ModuleId) -> Vec<ImportedCall> {
    let mut calls = Vec::new();
    for (binding, imported) in cx.source.bindings().filter_map(|binding| Some((binding, binding.imported()?))) {
        let module = cx.file.graph.resolve(caller, &imported.specifier);
        let start: Vec<&str> = imported.name.as_deref().into_iter().collect();
        let mut open: Vec<(Node, Vec<&str>)> = binding.value_references().map(|it| (it, start.clone())).collect();
        while let Some((mut node, mut path)) = open.pop() {
            while let Some((member, name)) = node.accessed() {
                node = member;
                path.push(name);
            }
            let call = node.outer().parent().filter(|it| it.callee() == Some(node));
            let at_load = runs_at_load(node);
            let later = call.is_none() || !at_load || node.enclosing_function().is_some_and(may_run_later);
            calls.push(ImportedCall {
                caller,
                module,
                path: without_default(path.clone()),
                is_call: call.is_some(),
                at_load,
                later,
            });
            // The result goes on in a chain, or under a name that no other file can read.
            let Some(call) = call.filter(|it| it.as_statement().is_none() && path.len() < LONGEST_PATH) else {
                continue;
            };
            path.push(RESULT);
            match call.declared_as().filter(|_| !is_exported(call)) {
                Some(name) => open.extend(name.value_references().map(|it| (it, path.clone()))),
                None => open.push((call, path)),
            }
        }
    }
    calls
}

fn is_exported(node: Node) -> bool {
    node.top_statement().is_some_and(|it| it.text().starts_with("export"))
}

pub fn without_default<'n>(names: impl IntoIterator<Item = &'n str>) -> Vec<String> {
    let mut names = names.into_iter().peekable();
    names.next_if_eq(&"default");
    names.map(String::from).collect()
}

/// Whether code runs as its file loads, also in a class of which the file makes an instance.
pub fn runs_at_load(node: Node) -> bool {
    let root = node.source.root();
    let is_constructed = || {
        let member = node.enclosing_function().map(|it| it.parent_of(Kind::MethodDefinition).unwrap_or(it))?;
        let builds = member.is(Kind::PropertyDefinition) || member.first_child()?.text() == "constructor";
        let class = member.parent()?.parent_of(Kind::Class).filter(|_| builds)?.declared_as()?;
        Some(class.references().any(|it| it.parent_of(Kind::NewExpression).is_some() && runs_with(it, root, 0)))
    };
    runs_with(node, root, 0) || is_constructed() == Some(true)
}

fn may_run_later(function: Node) -> bool {
    match function.declared_as() {
        Some(name) => {
            is_exported(function)
                || name.references().any(|it| it.call().is_none() || it.enclosing_function().is_some())
        }
        None => function.is_method() || function.is(Kind::PropertyDefinition),
    }
}
