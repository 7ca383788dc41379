//! Lets code `await` where it could not: `async` spreads to the functions that must wait, and never to one whose
//! caller expects a value.

use crate::analysis::modules::ModuleCall;
use crate::analysis::runner_callback;
use crate::engine::{Context, Fix, code};
use crate::source::{Flag, Kind, Node};

/// Says whether a mock's factory may turn async.
pub type FactoryMayWait<'r> = &'r dyn Fn(&ModuleCall) -> bool;

/// The edits that make an `await` legal, and keep everything else in order.
#[derive(Default)]
pub struct Waiting<'a> {
    functions: Vec<Node<'a>>,
    calls: Vec<Node<'a>>,
    /// The `expect(…)` calls whose function must be awaited to see it throw.
    throw_checks: Vec<Node<'a>>,
    /// The `forEach` calls that become loops.
    loops: Vec<Node<'a>>,
    awaited_exports: Vec<String>,
}

impl<'a> Waiting<'a> {
    /// `None` if some function on the way cannot be made to wait.
    pub fn at(cx: &Context<'a>, node: Node<'a>, factory_may_wait: FactoryMayWait) -> Option<Self> {
        Self::with_exports(cx, node, factory_may_wait, Vec::new())
    }

    /// As `at`, given the file's exported functions whose callers in other files will await them.
    pub fn with_exports(
        cx: &Context<'a>,
        node: Node<'a>,
        factory_may_wait: FactoryMayWait,
        awaited_exports: Vec<String>,
    ) -> Option<Self> {
        let mut waiting = Self { awaited_exports, ..Self::default() };
        waiting.reach(cx, node, factory_may_wait)?;
        Some(waiting)
    }

    /// For a function of another file that turns async: has this mention of it await the result.
    pub fn for_mention(cx: &Context<'a>, mention: Node<'a>, awaited_exports: Vec<String>) -> Option<Self> {
        let mut waiting = Self { awaited_exports, ..Self::default() };
        waiting.mention(cx, mention, &|_| true)?;
        Some(waiting)
    }

    /// Whether no caller has to change.
    pub fn is_local(&self) -> bool {
        self.calls.is_empty() && self.throw_checks.is_empty() && self.loops.is_empty()
    }

    fn reach(&mut self, cx: &Context<'a>, node: Node<'a>, factory_may_wait: FactoryMayWait) -> Option<()> {
        let Some(function) = node.enclosing_function() else { return Some(()) };
        if !function.body()?.contains(node) || function.has(Flag::Generator) {
            return None;
        }
        if function.has(Flag::Async) || self.functions.contains(&function) {
            return Some(());
        }
        if let Some(call) = for_each_call(function) {
            self.loops.push(call);
            return self.reach(cx, call, factory_may_wait);
        }
        self.functions.push(function);
        let name = function.declared_as();
        let is_exported = name.is_some_and(|it| {
            let mut around = it.identifier.ancestors().take(3);
            around.any(|it| matches!(it.kind(), Kind::ExportDeclaration | Kind::ExportDefaultDeclaration))
        });
        let has_own_type =
            name.and_then(|it| it.declarator()).is_some_and(|it| it.child_of(Kind::TSTypeAnnotation).is_some());
        let is_exported =
            is_exported && !name.is_some_and(|it| self.awaited_exports.iter().any(|export| export == it.name()));
        if function.is_method() || is_exported || has_own_type || name.is_some_and(|it| it.is_reassigned()) {
            return None;
        }
        let is_a_value = function.outer().parent().is_some_and(|it| {
            !it.is_block() && !matches!(it.kind(), Kind::VariableDeclarator | Kind::ExportDeclaration)
        });
        let mentions =
            is_a_value.then_some(function).into_iter().chain(name.into_iter().flat_map(|it| it.value_references()));
        mentions.collect::<Vec<_>>().into_iter().try_for_each(|mention| self.mention(cx, mention, factory_may_wait))
    }

    /// A place where a function that is to turn async is called or handed on.
    fn mention(&mut self, cx: &Context<'a>, mention: Node<'a>, factory_may_wait: FactoryMayWait) -> Option<()> {
        if let Some(call) = mention.call() {
            if call.outer().parent_of(Kind::AwaitExpression).is_none() {
                self.calls.push(call);
            }
            return self.reach(cx, call, factory_may_wait);
        }
        let (call, _) = mention.passed_to()?;
        match cx.called_api(call) {
            _ if runner_callback(cx, mention).is_some() => Some(()),
            Some("vi.hoisted") => {
                self.calls.push(call);
                Some(())
            }
            Some("expect") => {
                self.throw_checks.push(call);
                self.reach(cx, throw_matcher(call)?.0, factory_may_wait)
            }
            _ => ModuleCall::with_factory(cx, mention).is_some_and(|mock| factory_may_wait(&mock)).then_some(()),
        }
    }

    pub fn apply(&self, fix: &mut Fix) {
        self.functions.iter().for_each(|&function| _ = fix.make_async(function));
        self.calls.iter().for_each(|&call| _ = fix.replace_awaited(call, call));
        self.loops.iter().for_each(|&call| _ = for_each_to_loop(fix, call));
        for &expect in &self.throw_checks {
            let (Some((assertion, is_negated)), Some(function)) = (throw_matcher(expect), expect.argument(0)) else {
                continue;
            };
            await_throw_check(fix, expect, assertion, is_negated);
            if is_negated {
                let (open, close) = if function.is_function() { ("(", ")()") } else { ("", "()") };
                fix.wrap(function, open, close);
            }
        }
    }
}

/// For `expect(f)`, the whole of `expect(f).toThrow()`, and whether it has a `.not`.
pub fn throw_matcher(expect: Node) -> Option<(Node, bool)> {
    let negated = expect.accessed().filter(|(_, name)| *name == "not").map(|(member, _)| member);
    let (assertion, matcher) = negated.unwrap_or(expect).chained_call()?;
    matcher.starts_with("toThrow").then_some((assertion, negated.is_some()))
}

/// `expect(f).toThrow()` as `await expect(f).rejects.toThrow()`.
pub fn await_throw_check(fix: &mut Fix, expect: Node, assertion: Node, is_negated: bool) {
    let modifier = if is_negated { ".resolves" } else { ".rejects" };
    fix.replace(assertion, code!["await ", assertion]).wrap(expect, "", modifier);
}

/// The statement `list.forEach(function)`, if a `for … of` loop would do the same.
fn for_each_call(function: Node) -> Option<Node> {
    let (call, _) = function.passed_to().filter(|(call, _)| call.method_call().is_some_and(|it| it.1 == "forEach"))?;
    let returns = function.own_nodes().any(|it| it.is(Kind::ReturnStatement));
    call.parent_of(Kind::ExpressionStatement)?;
    (function.parameters().count() <= 1 && !returns && function.is(Kind::ArrowFunctionExpression)).then_some(call)
}

fn for_each_to_loop(fix: &mut Fix, call: Node) -> Option<()> {
    let (function, statement) = (call.argument(0)?.inner(), call.parent()?);
    let item = function.parameters().next().and_then(Node::first_child).map_or(code!["_"], |it| code![it]);
    let (body, list) = (function.body()?, call.callee()?.first_child()?);
    let end = if body.is_block() { "" } else { call.source.style().semicolon };
    let start = statement.leading_semicolon().map_or(statement.start(), |it| it.start);
    fix.replace(start..statement.end(), code!["for (const ", item, " of ", list, ") ", body, end]);
    Some(())
}
