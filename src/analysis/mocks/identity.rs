//! Follows a mock function to the names that it goes by, since other files know it only by those.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::definitions::parameter_for;
use crate::analysis::modules::{ModuleCall, chain_end, chain_start, loaded};
use crate::engine::{Context, Role};
use crate::project::graph::ModuleId;
use crate::source::{Binding, Flag, Kind, Node, NodeId};

/// Keeps a long chain of aliases cheap.
const MOST_STEPS: usize = 32;

#[derive(Default)]
pub struct Identity {
    /// Of variables, properties and spied methods.
    pub names: BTreeSet<String>,
    /// The modules that export it, each with the path to it. An empty path is `module.exports` itself.
    pub exports: Vec<(ModuleId, Vec<String>)>,
    /// The modules whose functions it is passed to.
    pub passed_to: Vec<ModuleId>,
    /// The modules whose functions get an object that holds it.
    pub offered_to: Vec<ModuleId>,
    /// The `spyOn` calls that make it.
    pub spies: Vec<NodeId>,
    /// Whether it comes from where it cannot be followed, as a parameter does, and so might be any mock.
    pub is_unknown: bool,
    /// Whether it goes where it cannot be followed, and so may have other names.
    pub escapes: bool,
    seen: FxHashSet<NodeId>,
}

#[derive(Default)]
struct Known(RefCell<FxHashMap<NodeId, Rc<Identity>>>);

impl Identity {
    /// `mock` is any expression for it, with or without chained calls.
    pub fn of(cx: &Context, mock: Node) -> Rc<Self> {
        let start = unwrapped(cx, mock);
        let (known, key) = (cx.memo(Known::default), start.binding().map_or(start.id, |it| it.identifier.id));
        let found = known.0.borrow().get(&key).cloned();
        found.unwrap_or_else(|| {
            let mut identity = Self::default();
            identity.origin(cx, start);
            known.0.borrow_mut().entry(key).or_insert(Rc::new(identity)).clone()
        })
    }

    fn is_new(&mut self, node: Node) -> bool {
        self.seen.len() <= MOST_STEPS && self.seen.insert(node.id)
    }

    /// Looks at where the value comes from.
    fn origin(&mut self, cx: &Context, value: Node) {
        let value = unwrapped(cx, value);
        if let Some(module) = loaded_module(cx, value) {
            return self.exports.extend([(module, Vec::new()), (module, vec!["default".into()])]);
        }
        match (cx.called_api(value), value.member(), value.binding()) {
            (Some("jest.fn"), ..) => self.destination(cx, chain_end(value)),
            (Some("jest.spyOn"), ..) => {
                self.spies.push(value.id);
                match (value.argument(0), value.argument(1).and_then(|key| key.resolved().string())) {
                    (Some(object), Some(key)) => self.member(cx, object, &key),
                    _ => self.is_unknown = true,
                }
                self.destination(cx, chain_end(value));
            }
            (_, Some((object, key)), _) => self.member(cx, object, key),
            (_, _, Some(binding)) => self.variable(cx, binding),
            _ => self.origin_of_expression(cx, value),
        }
    }

    fn origin_of_expression(&mut self, cx: &Context, value: Node) {
        match value.kind() {
            Kind::LogicalExpression => value.children().for_each(|it| self.origin(cx, it)),
            Kind::ConditionalExpression => value.children().skip(1).for_each(|it| self.origin(cx, it)),
            Kind::AssignmentExpression => value.value().into_iter().for_each(|it| self.origin(cx, it)),
            Kind::CallExpression => match value.callee().and_then(|callee| callee.resolved().as_function()) {
                Some(helper) if self.is_new(value) => {
                    helper.returned_values().into_iter().for_each(|it| self.origin(cx, it));
                }
                Some(_) => {}
                None => self.is_unknown = true,
            },
            Kind::ComputedMemberExpression => self.is_unknown = true,
            _ => self.names.extend(value.global_name().map(String::from)),
        }
    }

    fn member(&mut self, cx: &Context, object: Node, key: &str) {
        self.names.insert(key.into());
        let object = unwrapped(cx, object);
        if let Some(imported) = object.resolved().binding().or(object.binding()).and_then(Binding::imported) {
            let path = imported.name.iter().map(|it| it.to_string()).chain([key.into()]).collect();
            self.exports.push((cx.resolve(&imported.specifier), path));
        } else if let Some(module) = loaded_module(cx, object.resolved()) {
            self.exports.push((module, vec![key.into()]));
        }
    }

    fn variable(&mut self, cx: &Context, binding: Binding) {
        if !self.is_new(binding.identifier) {
            return;
        }
        self.names.insert(binding.name().into());
        let around = binding.declarator().and_then(Node::parent).and_then(Node::parent);
        self.is_unknown |= binding.is_parameter() || around.is_some_and(|it| it.is(Kind::ForOfStatement));
        self.escapes |= is_exported_by_helper(cx, binding);
        if let Some(imported) = binding.imported() {
            self.names.extend(imported.name.iter().map(|it| it.to_string()));
            self.exports
                .push((cx.resolve(&imported.specifier), imported.name.iter().map(|it| it.to_string()).collect()));
        } else if let Some((object, key)) = binding.destructured() {
            self.member(cx, object, &key);
        }
        binding.values().for_each(|value| self.origin(cx, value));
        binding.value_references().for_each(|reference| self.destination(cx, reference));
    }

    /// Looks at where the value goes.
    fn destination(&mut self, cx: &Context, value: Node) {
        let outer = value.outer();
        let Some(parent) = outer.parent() else { return };
        if let Some(function) = value.returned_by() {
            return self.returned(cx, function);
        }
        let (first, is_first) = (parent.first_child().map(Node::inner), parent.first_child() == Some(outer));
        match (parent.kind(), first) {
            (Kind::LogicalExpression | Kind::SequenceExpression | Kind::AwaitExpression, _) => {
                self.destination(cx, parent)
            }
            (Kind::ConditionalExpression, _) if !is_first => self.destination(cx, parent),
            (
                Kind::VariableDeclarator | Kind::AssignmentExpression | Kind::AssignmentPattern | Kind::FormalParameter,
                Some(target),
            ) if !is_first => {
                self.assigned(cx, target);
                parent.of(Kind::AssignmentExpression).into_iter().for_each(|it| self.destination(cx, it));
            }
            (Kind::ObjectProperty, _) => self.property(cx, parent),
            (Kind::PropertyDefinition, Some(key)) => self.names.extend(key.name().map(String::from)),
            (Kind::JSXExpressionContainer, _) => {
                let key = parent.parent_of(Kind::JSXAttribute).and_then(Node::first_child);
                self.names.extend(key.and_then(Node::name).map(String::from));
            }
            (Kind::ExportDefaultDeclaration, _) => self.own_default(cx),
            (Kind::ArrayExpression, _) => self.escapes = true,
            (Kind::CallExpression | Kind::NewExpression, Some(callee)) if !is_first => {
                self.argument(cx, value, parent, callee);
            }
            _ => {}
        }
    }

    fn assigned(&mut self, cx: &Context, target: Node) {
        match (target.binding(), target.member()) {
            (Some(binding), _) => self.variable(cx, binding),
            (_, Some((_, "exports" | "default"))) => self.own_default(cx),
            (_, Some((object, key))) => self.member(cx, object, key),
            _ if target.is(Kind::ComputedMemberExpression) => self.escapes = true,
            _ => self.names.extend(target.name().map(String::from)),
        }
    }

    fn returned(&mut self, cx: &Context, function: Node) {
        if let Some(mock) = ModuleCall::with_factory(cx, function) {
            return self.exports.extend([(mock.module, Vec::new()), (mock.module, vec!["default".into()])]);
        }
        let is_getter = |it: &Node| it.has(Flag::Accessor) || it.key().is_some_and(|key| key == "get");
        if let Some(getter) = function.outer().parent_of(Kind::ObjectProperty).filter(is_getter) {
            return self.property(cx, getter);
        }
        match function.declared_as() {
            Some(helper) if self.is_new(function) => {
                self.escapes |= is_exported_by_helper(cx, helper);
                for call in helper.value_references().filter_map(Node::call) {
                    self.destination(cx, chain_end(call));
                }
            }
            Some(_) => {}
            // What a test or a hook returns goes nowhere.
            None => self.escapes |= function.passed_to().is_none_or(|(call, _)| takes_implementation(cx, call)),
        }
    }

    fn argument(&mut self, cx: &Context, value: Node, call: Node, callee: Node) {
        let is_merged = callee.member().is_some_and(|(object, name)| object.is_global("Object") && name == "assign");
        if takes_implementation(cx, call) {
            self.is_new(call).then(|| self.origin(cx, call));
        } else if is_merged || cx.api(callee) == Some("jest.mocked") {
            self.destination(cx, chain_end(call));
        } else if let Some(parameter) = parameter_for(value) {
            let was_unknown = self.is_unknown;
            self.variable(cx, parameter);
            self.is_unknown = was_unknown;
        } else if cx.api(callee.chain_root()).is_none_or(|root| root == "jest") {
            // As in `jest.replaceProperty(window, 'Worker', mock)` and `container.register('Mailer', mock)`.
            let key = value.outer().previous_sibling().and_then(Node::string);
            self.names.extend(key.map(String::from));
            match module_called(cx, call) {
                Some(module) => self.passed_to.push(module),
                None => self.escapes = true,
            }
        }
    }

    fn property(&mut self, cx: &Context, property: Node) {
        let (Some(key), Some(object)) = (property.key(), property.parent()) else {
            self.escapes = true;
            return;
        };
        let is_descriptor = key == "value" || key == "get";
        let definer =
            object.passed_to().filter(|(call, _)| call.method_call().is_some_and(|it| it.1 == "defineProperty"));
        let defined = match definer {
            Some((call, _)) => call.argument(1).and_then(|it| it.resolved().string()),
            // As in `Object.defineProperties(window, { Worker: { value: mock } })`.
            None => object.parent().and_then(Node::key),
        };
        self.names.extend(defined.filter(|_| is_descriptor).map(String::from));
        self.names.insert(key.to_string());
        let holders = object.declared_as().into_iter().flat_map(Binding::value_references).take(MOST_STEPS);
        let calls = holders.chain([object]).filter_map(Node::passed_to);
        self.offered_to.extend(calls.filter_map(|(call, _)| module_called(cx, call)));
        if let Some((mock, _)) = ModuleCall::around(cx, property) {
            self.exports.extend((key == "default").then(|| (mock.module, Vec::new())));
            self.exports
                .extend([(mock.module, vec![key.to_string()]), (mock.module, vec!["default".into(), key.to_string()])]);
        } else if key == "default" && cx.file.role == Role::Mock {
            self.own_default(cx);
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

/// The expression without the calls that only hand it on: `jest.mocked(…)` and a mock's own methods.
fn unwrapped<'a>(cx: &Context, mock: Node<'a>) -> Node<'a> {
    let mut start = chain_start(mock.without_await());
    while let (Some("jest.mocked"), Some(inner)) = (cx.called_api(start), start.argument(0)) {
        start = chain_start(inner);
    }
    start
}

/// The module that `require(…)`, `await import(…)` or `jest.requireMock(…)` gives.
fn loaded_module(cx: &Context, value: Node) -> Option<ModuleId> {
    let call = value.without_await();
    let named = || call.argument(0).filter(|_| cx.called_api(call).is_some_and(|path| cx.is_loader(path)));
    Some(cx.resolve(&call.as_load().map(|load| load.path).or_else(named)?.resolved().string()?))
}

/// The module that the function of a call, or the class of its receiver, is imported from.
fn module_called(cx: &Context, call: Node) -> Option<ModuleId> {
    let root = call.chain_root();
    let imported = root.binding()?.imported().or_else(|| root.resolved().chain_root().binding()?.imported())?;
    Some(cx.resolve(&imported.specifier))
}

/// What a manual mock exports goes by that name. What a helper exports may be put anywhere.
fn is_exported_by_helper(cx: &Context, binding: Binding) -> bool {
    cx.file.role == Role::Helper && binding.is_top_level() && cx.facts().exports.contains(binding.name())
}

/// Whether a mock that is passed to this call runs in another's place.
fn takes_implementation(cx: &Context, call: Node) -> bool {
    cx.called_api(call) == Some("jest.fn")
        || call.method_call().is_some_and(|(_, name)| name.starts_with("mockImplementation"))
}
