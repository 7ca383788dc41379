//! Follows a mock function to the names that it goes by, since other files know it only by those.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::modules::importers::loaded;
use crate::analysis::modules::mock_calls::{ModuleCall, chain_end, chain_start};
use crate::engine::Context;
use crate::project::graph::ModuleId;
use crate::source::{Binding, Kind, Node, NodeId};

#[derive(Default)]
pub struct Identity {
    /// Of variables, properties and spied methods.
    pub names: BTreeSet<String>,
    /// The modules that export it, each with the path to it. An empty path is `module.exports` itself.
    pub exports: Vec<(ModuleId, Vec<String>)>,
    /// The modules whose functions it is passed to.
    pub passed_to: Vec<ModuleId>,
    /// The `spyOn` calls that make it.
    pub spies: Vec<NodeId>,
    /// Whether it is a parameter, and so might be any mock.
    pub is_unknown: bool,
    seen: FxHashSet<NodeId>,
}

#[derive(Default)]
struct Known(RefCell<FxHashMap<NodeId, Rc<Identity>>>);

impl Identity {
    /// `mock` is any expression for it, with or without chained calls.
    pub fn of(cx: &Context, mock: Node) -> Rc<Self> {
        let mut start = chain_start(mock);
        while let (Some("jest.mocked"), Some(inner)) = (cx.called_api(start), start.argument(0)) {
            start = chain_start(inner);
        }
        let (known, key) = (cx.memo(Known::default), start.binding().map_or(start.id, |it| it.identifier.id));
        let found = known.0.borrow().get(&key).cloned();
        found.unwrap_or_else(|| {
            let mut identity = Self::default();
            identity.origin(cx, start);
            known.0.borrow_mut().entry(key).or_insert(Rc::new(identity)).clone()
        })
    }

    /// Looks at where the value comes from.
    fn origin(&mut self, cx: &Context, value: Node) {
        let value = chain_start(value);
        match cx.called_api(value) {
            Some("jest.mocked") => value.argument(0).into_iter().for_each(|it| self.origin(cx, it)),
            Some("jest.fn") => self.destination(cx, chain_end(value)),
            Some("jest.spyOn") => {
                self.spies.push(value.id);
                if let (Some(object), Some(key)) = (value.argument(0), value.argument(1).and_then(Node::string)) {
                    self.member(cx, object, &key);
                }
                self.destination(cx, chain_end(value));
            }
            _ => match (value.member(), value.binding()) {
                (Some((object, key)), _) => self.member(cx, object, key),
                (_, Some(binding)) => self.variable(cx, binding),
                _ => self.names.extend(value.global_name().map(String::from)),
            },
        }
    }

    fn member(&mut self, cx: &Context, object: Node, key: &str) {
        self.names.insert(key.into());
        if let Some(imported) = object.resolved().binding().or(object.inner().binding()).and_then(Binding::imported) {
            let path = imported.name.iter().map(|it| it.to_string()).chain([key.into()]).collect();
            self.exports.push((cx.resolve(&imported.specifier), path));
        }
    }

    fn variable(&mut self, cx: &Context, binding: Binding) {
        // The bound keeps a long chain of aliases cheap.
        if self.seen.len() > 32 || !self.seen.insert(binding.identifier.id) {
            return;
        }
        self.names.insert(binding.name().into());
        self.is_unknown |= binding.is_parameter()
            || binding
                .declarator()
                .and_then(Node::parent)
                .and_then(Node::parent)
                .is_some_and(|it| it.is(Kind::ForOfStatement));
        if let Some(imported) = binding.imported() {
            self.names.extend(imported.name.iter().map(|it| it.to_string()));
            self.exports
                .push((cx.resolve(&imported.specifier), imported.name.iter().map(|it| it.to_string()).collect()));
        }
        self.names.extend(binding.destructured().map(|(_, key)| key.to_string()));
        binding.values().for_each(|value| self.origin(cx, value));
        binding.value_references().for_each(|reference| self.destination(cx, reference));
    }

    /// Looks at where the value goes.
    fn destination(&mut self, cx: &Context, value: Node) {
        let outer = value.outer();
        let Some(parent) = outer.parent() else { return };
        if let Some(mock) = value.returned_by().and_then(|factory| ModuleCall::with_factory(cx, factory)) {
            return self.exports.extend([(mock.module, Vec::new()), (mock.module, vec!["default".into()])]);
        }
        match (parent.kind(), parent.first_child().map(Node::inner)) {
            (Kind::VariableDeclarator | Kind::AssignmentExpression, Some(target)) if parent.value() == Some(outer) => {
                match (target.binding(), target.member()) {
                    (Some(binding), _) => self.variable(cx, binding),
                    (_, Some((_, "exports" | "default"))) => self.own_default(cx),
                    (_, Some((object, key))) => self.member(cx, object, key),
                    _ => self.names.extend(target.name().map(String::from)),
                }
            }
            (Kind::ObjectProperty, _) => self.property(cx, parent),
            (Kind::ExportDefaultDeclaration, _) => self.own_default(cx),
            (Kind::CallExpression, Some(callee)) if callee != value.inner() && takes_implementation(cx, parent) => {
                self.seen.insert(parent.id).then(|| self.origin(cx, parent));
            }
            (Kind::CallExpression | Kind::NewExpression, Some(callee)) if callee != value.inner() => {
                let root = callee.member().map_or(callee, |(object, _)| object);
                self.passed_to.extend(root.binding().and_then(Binding::imported).map(|it| cx.resolve(&it.specifier)));
            }
            _ => {}
        }
    }

    fn property(&mut self, cx: &Context, property: Node) {
        let (Some(key), Some(object)) = (property.key(), property.parent()) else { return };
        let is_definition =
            |(call, _): &(Node, usize)| key == "value" && call.method_call().is_some_and(|it| it.1 == "defineProperty");
        let defined = object.passed_to().filter(is_definition).and_then(|(call, _)| call.argument(1)?.string());
        self.names.insert(defined.as_ref().unwrap_or(&key).to_string());
        if let Some((mock, _)) = ModuleCall::around(cx, property) {
            self.exports.extend((key == "default").then(|| (mock.module, Vec::new())));
            self.exports
                .extend([(mock.module, vec![key.to_string()]), (mock.module, vec!["default".into(), key.to_string()])]);
        }
    }

    /// The default export of a manual mock is that of the module it stands in for.
    fn own_default(&mut self, cx: &Context) {
        let (graph, loaded) = (cx.file.graph, loaded(cx));
        let real =
            loaded.edges(graph).filter(|(_, load, it)| graph.manual_mock(&load.specifier, *it) == Some(cx.file.module));
        for module in real.map(|(.., module)| module).take(1).chain([cx.file.module]) {
            self.exports.extend([(module, Vec::new()), (module, vec!["default".into()])]);
        }
    }
}

/// Whether a mock that is passed to this call runs in another's place.
fn takes_implementation(cx: &Context, call: Node) -> bool {
    cx.called_api(call) == Some("jest.fn")
        || call.method_call().is_some_and(|(_, name)| name.starts_with("mockImplementation"))
}
