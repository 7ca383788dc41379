//! Follows a module that a file loads to wherever its exports are replaced: through names, casts, functions and
//! classes, also in other files.

use rustc_hash::FxHashSet;

use super::change::{Change, Part, Way};
use super::mock_calls::ModuleCall;
use crate::analysis::definitions::with_definition;
use crate::engine::Context;
use crate::project::graph::{ModuleId, Target};
use crate::source::{Binding, Kind, Node, NodeId};

/// How many calls deep a module is followed.
const MOST_CALLS: usize = 4;

/// A module on its way.
#[derive(Clone, Copy)]
struct Held<'k> {
    part: Part,
    holder: Option<NodeId>,
    /// The argument of this file through which it went into a function.
    handed_at: Option<NodeId>,
    /// That function, and those of its arguments that are constant strings.
    called: Option<(NodeId, &'k [Option<String>])>,
    depth: usize,
}

impl Held<'_> {
    const START: Self = Self { part: Part::Whole, holder: None, handed_at: None, called: None, depth: 0 };

    fn string(self, node: Node) -> Option<String> {
        node.resolved().string().map(String::from).or_else(|| {
            let (parameter, (function, strings)) = (node.resolved().binding()?.owner()?, self.called?);
            let owner = parameter.enclosing_function().filter(|it| it.id == function)?;
            strings.get(owner.parameters().position(|it| it == parameter)?)?.clone()
        })
    }
}

pub(super) struct Flow {
    module: ModuleId,
    /// The file that loads it.
    home: ModuleId,
    follows_default: bool,
    is_fs: bool,
    seen: FxHashSet<(ModuleId, NodeId, Option<NodeId>, Part)>,
    found: Vec<Change>,
}

impl Flow {
    pub fn of(cx: &Context, specifier: &str) -> Self {
        let (graph, module) = (cx.file.graph, cx.resolve(specifier));
        Self {
            module,
            home: cx.file.module,
            follows_default: graph.path(module).is_none() || !graph.facts(module).needs_compiling(),
            is_fs: matches!(graph.target(module), Target::Builtin(name) if name == "fs"),
            seen: FxHashSet::default(),
            found: Vec::new(),
        }
    }

    pub fn finish(self, specifier: &str, is_required: bool) -> impl Iterator<Item = Change> {
        self.found.into_iter().map(move |change| Change { specifier: specifier.into(), is_required, ..change })
    }

    fn note(&mut self, node: Node, held: Held, key: Option<String>, way: Way) {
        let (module, site, Held { part, holder, .. }) = (self.module, held.handed_at.unwrap_or(node.id), held);
        self.found.push(Change { module, specifier: String::new(), is_required: false, part, key, way, site, holder });
    }

    /// The part that a member of the part in hand is, if it is followed.
    fn step(&self, part: Part, name: &str) -> Option<Part> {
        match (part, name) {
            (Part::Whole, "default") if self.follows_default => Some(Part::Default),
            (Part::Whole | Part::Default, "promises") if self.is_fs => Some(Part::Promises),
            _ => None,
        }
    }

    pub fn start<'a>(&mut self, cx: &Context<'a>, value: Node<'a>, part: Part) {
        self.value(cx, value, Held { part, ..Held::START });
    }

    pub fn load<'a>(&mut self, cx: &Context<'a>, load: Node<'a>) {
        match (load.kind(), load.chained_call()) {
            (Kind::ImportExpression, Some((call, "then"))) => {
                let parameter = call.argument(0).and_then(|it| it.parameters().next()?.first_child());
                parameter.into_iter().for_each(|it| self.target(cx, it, Held::START));
            }
            (Kind::ImportExpression | Kind::CallExpression, _) => self.value(cx, load, Held::START),
            _ => load.declared_bindings().into_iter().for_each(|name| self.import(cx, name)),
        }
    }

    fn import<'a>(&mut self, cx: &Context<'a>, name: Binding<'a>) {
        let Some(export) = name.imported().and_then(|it| it.name) else {
            return self.target(cx, name.identifier, Held::START);
        };
        for assigned in name.references().filter(|it| it.assignment().is_some()) {
            self.note(assigned, Held::START, Some(export.to_string()), Way::Assigned(assigned.id));
        }
        if let Some(part) = self.step(Part::Whole, &export) {
            self.target(cx, name.identifier, Held { part, ..Held::START });
        }
    }

    /// The module is bound to a name, a pattern or a member.
    fn target<'a>(&mut self, cx: &Context<'a>, target: Node<'a>, held: Held) {
        if let Some(name) = target.inner().binding() {
            let holder = held.holder.or(held.handed_at.is_none().then_some(target.inner().id));
            for reference in name.value_references().filter(|it| it.assignment().is_none()) {
                self.value(cx, reference, Held { holder, ..held });
            }
        } else if let Some((object, field)) = target.inner().member() {
            match object.is(Kind::ThisExpression) {
                true => self.field(cx, field, held),
                false => self.note(target, held, None, Way::Unknown),
            }
        }
        for property in target.of(Kind::ObjectPattern).into_iter().flat_map(Node::children) {
            if let Some((part, value)) = property.key().and_then(|key| self.step(held.part, &key)).zip(property.value())
            {
                self.target(cx, value, Held { part, ..held });
            }
        }
    }

    fn field(&mut self, cx: &Context, name: &str, held: Held) {
        let is_read =
            |it: &Node| it.member().is_some_and(|it| it.0.is(Kind::ThisExpression)) && it.assignment().is_none();
        cx.members(name).filter(is_read).for_each(|it| self.value(cx, it, held));
    }

    /// The module is the value of this expression.
    fn value<'a>(&mut self, cx: &Context<'a>, node: Node<'a>, held: Held) {
        use Kind::*;
        let outer = node.outer();
        let is_new = self.seen.insert((cx.file.module, node.id, held.handed_at, held.part));
        let Some(parent) = outer.parent().filter(|_| is_new) else { return };
        let first = parent.first_child().unwrap_or(outer);
        match parent.kind() {
            StaticMemberExpression | ComputedMemberExpression if first == outer => self.member(cx, parent, held),
            AwaitExpression | ConditionalExpression | LogicalExpression => self.value(cx, parent, held),
            VariableDeclarator | AssignmentExpression if first != outer => self.target(cx, first, held),
            FormalParameter | AssignmentPattern if first != outer => self.target(cx, first, held),
            PropertyDefinition => self.field(cx, first.text(), held),
            CallExpression | NewExpression if first != outer => self.argument(cx, outer, held),
            ObjectProperty | ArrayExpression if may_reach_test_code(cx, parent) => {
                self.note(node, held, None, Way::Unknown);
            }
            _ => {
                let function = node.returned_by().and_then(Node::declared_as);
                let calls = function.into_iter().flat_map(Binding::references).filter_map(Node::call);
                calls.for_each(|call| self.value(cx, call, held));
            }
        }
    }

    fn member<'a>(&mut self, cx: &Context<'a>, member: Node<'a>, held: Held) {
        use Kind::*;
        let key = member.member().map(|it| it.1.to_string()).or_else(|| held.string(member.last_child()?));
        let is_set = |it: Node| match it.kind() {
            UpdateExpression | ArrayAssignmentTarget | AssignmentTargetPropertyProperty => true,
            _ => member.assignment().is_some(),
        };
        if member.outer().parent().is_some_and(is_set) {
            let is_here = cx.file.module == self.home && held.handed_at.is_none() && member.assignment().is_some();
            self.note(member, held, key, if is_here { Way::Assigned(member.id) } else { Way::Written });
        } else if let Some(part) = key.and_then(|key| self.step(held.part, &key)) {
            self.value(cx, member, Held { part, ..held });
        }
    }

    fn argument<'a>(&mut self, cx: &Context<'a>, argument: Node<'a>, held: Held) {
        let Some((call, place)) = argument.passed_to() else { return };
        let Some(callee) = call.callee() else { return };
        let key = argument.next_sibling().and_then(|it| held.string(it));
        let name = callee.member().map(|it| it.1).or(callee.name()).unwrap_or_default();
        let is_builtin = callee.member().is_some_and(|(it, _)| it.is_global("Object") || it.is_global("Reflect"));
        match name {
            _ if is_project_code(cx, callee) => self.enter(cx, call, place, held),
            "mocked" => self.value(cx, call, held),
            "spyOn" | "replaceProperty" | "defineProperty" | "defineProperties" if place == 0 => {
                self.note(call, held, key, Way::Redefined);
            }
            "set" if is_builtin && place == 0 => self.note(call, held, key, Way::Written),
            "assign" if is_builtin && place == 0 => {
                for source in call.arguments().skip(1).map(Node::resolved) {
                    match source.is(Kind::ObjectExpression) {
                        true => source
                            .children()
                            .for_each(|it| self.note(call, held, it.key().map(String::from), Way::Written)),
                        false => self.note(call, held, None, Way::Written),
                    }
                }
            }
            // As a package of stubs is called: `sinon.stub(module, 'key')`.
            _ if key.is_some() && !is_builtin && !is_of_runner(cx, callee) => self.note(call, held, key, Way::Unknown),
            _ => {}
        }
    }

    /// Goes on in the function or class that is called.
    fn enter<'a>(&mut self, cx: &Context<'a>, call: Node<'a>, place: usize, held: Held) {
        let strings: Vec<Option<String>> = call.arguments().map(|it| held.string(it)).collect();
        let handed_at = held.handed_at.or(Some(call.id));
        let entered = call.callee().filter(|_| held.depth < MOST_CALLS).and_then(|callee| {
            with_definition(cx, callee, |home, definition| {
                let function = definition.as_function().or_else(|| constructor(definition))?;
                let parameter = function.parameters().nth(place)?.of(Kind::FormalParameter)?;
                let target = parameter.children().find(|it| !it.is(Kind::Decorator))?;
                let inside = Held { handed_at, called: Some((function.id, &strings)), depth: held.depth + 1, ..held };
                self.target(home, target, inside);
                if definition.is(Kind::Class) {
                    // TypeScript makes a field of a parameter such as `private subject`.
                    self.field(home, target.text(), inside);
                }
                Some(())
            })
        });
        if entered.is_none() {
            self.note(call, held, strings.get(place + 1).cloned().flatten(), Way::Unknown);
        }
    }
}

fn constructor(class: Node) -> Option<Node> {
    let mut members = class.child_of(Kind::ClassBody)?.children();
    members.find(|it| it.first_child().is_some_and(|key| key.text() == "constructor"))?.last_child()
}

fn is_of_runner(cx: &Context, callee: Node) -> bool {
    cx.api(callee.chain_root()).is_some() || callee.member().is_some_and(|(_, name)| name.starts_with("mock"))
}

/// Whether what is called is neither a global, nor a package's, nor the runner's.
fn is_project_code(cx: &Context, callee: Node) -> bool {
    let root = callee.chain_root();
    let is_own =
        |name: Binding| name.imported().is_none_or(|it| cx.file.graph.path(cx.resolve(&it.specifier)).is_some());
    !is_of_runner(cx, callee) && root.binding().map_or(!root.is(Kind::IdentifierReference), is_own)
}

/// Whether an object or array literal goes anywhere but into a package, an assertion, JSX or a mock.
fn may_reach_test_code<'a>(cx: &Context<'a>, item: Node<'a>) -> bool {
    let is_literal =
        |it: &Node| matches!(it.kind(), Kind::ObjectProperty | Kind::ObjectExpression | Kind::ArrayExpression);
    let whole = item.ancestors().take_while(is_literal).last().unwrap_or(item);
    match whole.passed_to().and_then(|(call, _)| call.callee()) {
        Some(callee) => is_project_code(cx, callee) || cx.api(callee).is_some_and(|path| path.ends_with(".each")),
        None => whole.parent_of(Kind::JSXExpressionContainer).is_none() && ModuleCall::around(cx, whole).is_none(),
    }
}
