//! What is known of a value that stands in for a module: its kind, and its keys.

use std::borrow::Cow;

use super::exports::exports_value;
use super::mock_calls::{actual_module, mock_root};
use crate::analysis::definitions::with_definition;
use crate::answer::Answer;
use crate::engine::Context;
use crate::project::graph::{Graph, ModuleId};
use crate::source::{Binding, Flag, Kind, Node};

/// How many values are looked at for one shape, since they may refer to each other.
const MOST_PARTS: usize = 200;

#[derive(Default)]
pub struct Shape<'a> {
    /// The keys that it has for certain.
    pub keys: Vec<Cow<'a, str>>,
    /// The real modules whose keys it has too.
    pub actuals: Vec<ModuleId>,
    /// Whether it may have others.
    pub is_open: bool,
    /// A function, class, array or primitive: nothing that Vitest takes for a module.
    pub is_bare: bool,
    /// An object that the test code makes. A value that is neither this nor bare may be anything.
    pub is_object: bool,
    /// Whether a copy would not do: it has accessors or inherits keys, or the test goes on to change it.
    pub is_live: bool,
    pub is_proxy: bool,
    pub has_es_module_mark: bool,
    /// The modules that it is loaded from, as they may be mocked.
    loaded: Vec<ModuleId>,
    has_unknown_part: bool,
    parts: usize,
}

impl<'a> Shape<'a> {
    pub fn of(cx: &Context<'a>, value: Node<'a>) -> Self {
        let mut shape = Self::default();
        shape.read(cx, value);
        shape.is_open = shape.has_unknown_part || !shape.loaded.is_empty();
        shape
    }

    pub fn has(&self, key: &str) -> bool {
        self.keys.iter().any(|it| it == key)
    }

    /// Whether it is without a key that somebody imports from the `mocked` module.
    pub fn lacks(&self, graph: &Graph, mocked: Option<ModuleId>, key: &str) -> Answer {
        let from_module = |&module: &ModuleId| match exports_value(graph, module, key) {
            // What is imported from a module is taken to be in it.
            Answer::Unknown if Some(module) == mocked => Answer::Yes,
            answer => answer,
        };
        match Answer::any(self.actuals.iter().chain(&self.loaded).map(from_module).chain([self.has(key).into()])) {
            Answer::Yes => Answer::No,
            Answer::No if !self.has_unknown_part => Answer::Yes,
            _ => Answer::Unknown,
        }
    }

    fn add_key(&mut self, key: &str) {
        self.keys.push(key.to_string().into());
    }

    fn read<'b>(&mut self, cx: &Context<'b>, value: Node<'b>) {
        use Kind::*;
        self.parts += 1;
        if self.parts > MOST_PARTS {
            self.has_unknown_part = true;
            return;
        }
        if let Some(name) = value.inner().binding() {
            self.read_changes(cx, name, value);
        }
        let resolved = value.resolved();
        if let Some(actual) = actual_module(cx, resolved) {
            return self.actuals.push(actual.module);
        }
        if let Some(specifier) = resolved.without_await().as_load().and_then(|load| load.specifier()) {
            return self.loaded.push(cx.resolve(&specifier));
        }
        match resolved.kind() {
            ObjectExpression => {
                resolved.children().for_each(|property| self.read_property(cx, property));
                self.is_object = true;
            }
            Class => self.read_statics(resolved),
            Function
            | ArrowFunctionExpression
            | ArrayExpression
            | StringLiteral
            | TemplateLiteral
            | NumericLiteral
            | BooleanLiteral
            | NullLiteral
            | UnaryExpression => self.is_bare = true,
            NewExpression => {
                let class = resolved.callee();
                self.is_proxy = class.is_some_and(|it| it.is_global("Proxy"));
                self.is_object = !self.is_proxy && !class.is_some_and(|it| it.is_global("Array"));
                (self.is_live, self.has_unknown_part) = (true, true);
            }
            _ if resolved.is_global("undefined") || mock_root(cx, resolved).is_some() => self.is_bare = true,
            CallExpression => self.read_call(cx, resolved),
            _ => {
                let is_imported = resolved.binding().is_some_and(|it| it.imported().is_some());
                let read = is_imported.then(|| self.read_definition(cx, resolved, |value| Some(value))).flatten();
                self.has_unknown_part |= read.is_none();
                self.is_live |= resolved.binding().is_some();
            }
        }
    }

    /// Takes the keys of a value that is copied into this one, and not its kind.
    fn read_copied<'b>(&mut self, cx: &Context<'b>, part: Node<'b>) {
        let kind = (self.is_bare, self.is_object, self.is_live, self.is_proxy);
        self.read(cx, part);
        (self.is_bare, self.is_object, self.is_live, self.is_proxy) = kind;
    }

    fn read_definition<'b>(
        &mut self,
        cx: &Context<'b>,
        name: Node<'b>,
        pick: impl for<'c> FnOnce(Node<'c>) -> Option<Node<'c>>,
    ) -> Option<()> {
        with_definition(cx, name, |home, definition| pick(definition).map(|value| self.read(home, value)))
    }

    fn read_call<'b>(&mut self, cx: &Context<'b>, call: Node<'b>) {
        let of_object = call.method_call().filter(|(object, _)| object.is_global("Object")).map(|(_, name)| name);
        match (of_object, call.argument(0)) {
            (Some("assign"), Some(target)) => {
                self.read(cx, target);
                call.arguments().skip(1).for_each(|part| self.read_copied(cx, part));
            }
            (Some("defineProperty"), Some(target)) => {
                self.read(cx, target);
                self.read_assigned_key(call.argument(1).and_then(Node::string).as_deref());
                self.is_live = true;
            }
            _ => {
                let read = call.callee().and_then(|callee| self.read_definition(cx, callee, only_result));
                self.has_unknown_part |= read.is_none();
            }
        }
    }

    fn read_property<'b>(&mut self, cx: &Context<'b>, property: Node<'b>) {
        self.is_live |= property.has(Flag::Accessor);
        match (property.key(), property.value()) {
            (Some(key), Some(prototype)) if key == "__proto__" => {
                self.read_copied(cx, prototype);
                self.is_live = true;
            }
            (Some(key), value) => {
                self.has_es_module_mark |= key == "__esModule" && value.is_some_and(Node::is_true);
                self.add_key(&key);
            }
            (None, Some(spread)) if !property.has(Flag::Computed) => self.read_copied(cx, spread),
            _ => self.has_unknown_part = true,
        }
    }

    fn read_statics(&mut self, class: Node) {
        let members = class.child_of(Kind::ClassBody).into_iter().flat_map(Node::children);
        for name in members.filter(|it| it.has(Flag::Static)).filter_map(|it| it.child_of(Kind::IdentifierName)) {
            self.add_key(name.text());
            self.is_live = true;
        }
        self.is_bare = true;
    }

    /// `mocked.key = …` and the like, on the name that `mention` reads.
    fn read_changes<'b>(&mut self, cx: &Context<'b>, name: Binding<'b>, mention: Node<'b>) {
        for reference in name.value_references().filter(|it| !mention.contains(*it)) {
            let member = reference.outer().parent().filter(|it| it.first_child() == Some(reference.outer()));
            let method = reference.passed_to().filter(|(_, place)| *place == 0).and_then(|it| it.0.method_call());
            match (member.filter(|it| it.assignment().is_some()), method.map(|it| it.1), reference.passed_to()) {
                (Some(member), ..) => self.read_assigned_key(member.member().map(|it| it.1)),
                (_, Some("defineProperty"), Some((call, _))) => {
                    self.read_assigned_key(call.argument(1).and_then(Node::string).as_deref());
                    self.is_live = true;
                }
                (_, Some("assign"), Some((call, _))) => {
                    call.arguments().skip(1).for_each(|part| self.read_copied(cx, part));
                }
                (_, Some("spyOn" | "replaceProperty"), _) => {}
                _ => continue,
            }
            self.is_live |= reference.enclosing_function() != mention.enclosing_function();
        }
    }

    fn read_assigned_key(&mut self, key: Option<&str>) {
        self.has_es_module_mark |= key == Some("__esModule");
        match key {
            Some(key) => self.add_key(key),
            None => self.has_unknown_part = true,
        }
    }
}

/// What a function gives, if it has one `return`.
fn only_result(function: Node) -> Option<Node> {
    let function = function.as_function().filter(|it| !it.has(Flag::Async) && !it.has(Flag::Generator))?;
    let mut values = function.returned_values();
    values.pop().filter(|_| values.is_empty())
}
