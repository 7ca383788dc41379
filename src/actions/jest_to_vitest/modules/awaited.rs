//! Puts an awaited load in the place of a synchronous one: there if its function can wait, else further out.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::additions::variable_name;
use super::waiting_helpers::own_awaited_exports;
use crate::actions::jest_to_vitest::commonjs::loaders::Loaders;
use crate::actions::waiting::Waiting;
use crate::analysis::modules::{ModuleCall, loaded, runs_with};
use crate::analysis::{Block, runner_callback};
use crate::engine::{Code, Context, Fix, Role, code};
use crate::project::config::tsconfig;
use crate::source::{Binding, Flag, Kind, Node, NodeId};
use crate::text::capitalised;

/// What stands for a synchronous load: `before`, `await promise`, `after`.
pub struct AwaitedLoad {
    pub promise: Code,
    /// Whether the value is the namespace's `default`.
    pub takes_default: bool,
    pub before: String,
    pub after: String,
    /// The type that the namespace is cast to.
    pub cast: Option<String>,
}

impl AwaitedLoad {
    pub fn new(promise: Code, takes_default: bool) -> Self {
        Self { promise, takes_default, before: String::new(), after: String::new(), cast: None }
    }

    fn is_plain(&self) -> bool {
        !self.takes_default && self.before.is_empty() && self.cast.is_none()
    }

    /// As an operand that needs no brackets of its own.
    fn value(&self) -> Code {
        let awaited = code!["await ", self.promise.clone()];
        let awaited = self.cast.iter().fold(awaited, |awaited, cast| code!["(", awaited, ") as ", cast]);
        let brackets = self.takes_default || self.before.contains("...");
        let value = if brackets { code!["(", awaited, ")"] } else { awaited };
        code![&self.before, value, if self.takes_default { ".default" } else { "" }, &self.after]
    }

    /// Awaits it where it stands. `None` if the function there cannot wait.
    pub fn in_place(&self, cx: &Context, load: Node, fix: &mut Fix, may_spread: bool) -> Option<()> {
        let waiting = Waiting::with_exports(cx, load, &|_| true, own_awaited_exports(cx));
        let waiting = waiting.filter(|waiting| may_spread || waiting.is_local())?;
        if load.enclosing_function().is_none() && refuses_top_level_await(cx) {
            if self.in_hook(cx, load, fix).is_some() {
                return Some(());
            }
            note_top_level_await(cx, fix, load);
        }
        waiting.apply(fix);
        let guard = if load.needs_leading_semicolon() && self.before.is_empty() { ";" } else { "" };
        match self.is_plain() {
            true => fix.replace_awaited(load, self.promise.clone()),
            false
                if !self.takes_default && self.cast.is_some() && load.binds_tighter_than_await()
                    || load.outer().parent_of(Kind::NewExpression).is_some() && !self.before.is_empty() =>
            {
                fix.replace_bracketed(load, self.value(), "")
            }
            false => fix.replace(load, code![guard, self.value()]),
        };
        Some(())
    }

    /// `let a: any; beforeAll(async () => { a = await … })`, for a declaration that only tests and hooks read.
    fn in_hook(&self, cx: &Context, load: Node, fix: &mut Fix) -> Option<()> {
        let declaration =
            load.top_statement()?.of(Kind::VariableDeclaration).filter(|it| it.children().count() == 1)?;
        let (declarator, names) = (declaration.first_child()?, declaration.declared_bindings());
        let is_read_late = |name: &Binding| name.references().all(|it| test_or_hook_around(cx, it).is_some());
        let is_plain = declarator.value()? == load && declarator.children().count() <= 2;
        if cx.file.role != Role::Test || !is_plain || !names.iter().all(is_read_late) {
            return None;
        }
        let (style, pattern) = (cx.style(), declarator.first_child()?);
        let lets: String = names.iter().map(|name| format!("let {}: any{}\n", name.name(), style.semicolon)).collect();
        let assignment = match pattern.name() {
            Some(name) => code![name, " = ", self.value()],
            None => code![if style.semicolon.is_empty() { ";(" } else { "(" }, pattern, " = ", self.value(), ")"],
        };
        let body = code!["\n", assignment, style.semicolon].indented(&style.indent);
        fix.replace(declaration, code![lets, "beforeAll(async () => {", body, "\n})", style.semicolon]);
        Some(())
    }

    /// Loads it once: at the top of the factory around it, or else above the statement that holds it in the nearest
    /// test, hook or file.
    pub fn lifted(&self, cx: &Context, load: Node, fix: &mut Fix, prefix: &str, specifier: &str) -> Option<()> {
        let around = ModuleCall::around(cx, load);
        let leaves_factory = around.as_ref().is_some_and(|(mock, factory)| {
            !runs_with(load, factory.body().unwrap_or(*factory), 0) && must_load_after(cx, mock, specifier)
        });
        let factory = around.filter(|_| !leaves_factory);
        let host = factory.as_ref().map(|(_, factory)| *factory).or_else(|| test_or_hook_around(cx, load));
        let purpose = format!("{:?}", self.value());
        let statement = match movable_declaration(cx, load).filter(|_| host.is_some()) {
            Some(declaration) => {
                fix.remove_statement(declaration);
                let head = cx.source.slice(declaration.start()..load.start());
                let tail = cx.source.slice(load.end()..declaration.end());
                let needs_brackets = self.is_plain() && !matches!(tail.trim(), "" | ";");
                code![head, if needs_brackets { code!["(", self.value(), ")"] } else { self.value() }, tail]
            }
            None => {
                let is_own = factory.as_ref().is_some_and(|(mock, _)| mock.specifier == specifier);
                let subject = if is_own { String::new() } else { capitalised(&variable_name(specifier)) };
                let name = cx.new_name(&format!("{prefix}{subject}"), &purpose);
                // A member that a long call had pushed to the next line comes back.
                let is_wrapped =
                    cx.source.is_multiline(load) && load.accessed().is_some() && cx.source.ends_line(load.end());
                let end = if is_wrapped { cx.source.skip_trivia(load.end()) } else { load.end() };
                fix.replace(load.start()..end, &name);
                code!["const ", name, " = ", self.value(), cx.style().semicolon]
            }
        };
        let block = host.map_or(Some(cx.source.root()), Node::body)?;
        match host {
            Some(_) => Waiting::at(cx, block, &|_| true)?.apply(fix),
            None => note_top_level_await(cx, fix, load),
        }
        match host.filter(|_| factory.is_some() || !block.is_block()) {
            Some(function) => fix.prepend_statements(function, statement),
            None => {
                let holder = first_holder(cx, block, load, format!("{statement:?}"))?;
                fix.insert_before(holder, code![statement, if host.is_none() { "\n" } else { "" }])
            }
        };
        Some(())
    }
}

/// Whether a factory cannot wait for this module: `require()` is to get the mock, or the module itself is.
fn must_load_after(cx: &Context, mock: &ModuleCall, specifier: &str) -> bool {
    let (graph, module) = (cx.file.graph, cx.resolve(specifier));
    let needs_mock = || {
        let behind = loaded(cx).behind(graph, [module]);
        behind.contains(mock.module)
            || behind.modules.iter().any(|it| graph.inner_loads(*it).iter().any(|inner| inner.module == mock.module))
    };
    module != mock.module && (Loaders::of(cx).is_required(cx, mock.module) || needs_mock())
}

pub fn test_or_hook_around<'a>(cx: &Context<'a>, node: Node<'a>) -> Option<Node<'a>> {
    node.ancestors().find(|it| it.is_function() && runner_callback(cx, *it).is_some_and(|it| it.kind != Block::Suite))
}

/// The first statement of `block` that asked for this same declaration.
fn first_holder<'a>(cx: &Context<'a>, block: Node<'a>, load: Node<'a>, declaration: String) -> Option<Node<'a>> {
    #[derive(Default)]
    struct Holders(RefCell<FxHashMap<(NodeId, String), NodeId>>);
    let own = load.ancestors().find(|it| it.parent() == Some(block))?;
    let holders = cx.memo(Holders::default);
    let first = *holders.0.borrow_mut().entry((block.id, declaration)).or_insert(own.id);
    Some(cx.source.node(first))
}

/// `const name = load`, if no other variable of the file has that name, so that it can move to an outer scope.
fn movable_declaration<'a>(cx: &Context<'a>, load: Node<'a>) -> Option<Node<'a>> {
    let declarator = load.outer().parent_of(Kind::VariableDeclarator)?;
    let declaration = declarator
        .parent()
        .filter(|it| it.has(Flag::Const) && it.children().count() == 1 && it.parent().is_some_and(Node::is_block))?;
    let name = declarator.first_child()?.binding()?.name();
    let is_unique =
        cx.source.bindings().filter(|it| it.name() == name).count() == 1 && cx.globals(name).next().is_none();
    is_unique.then_some(declaration)
}

/// A string is written anew and not copied, so that equal loads are equal edits.
pub fn written(path: Node) -> Code {
    if path.is(Kind::StringLiteral) { code![path.text()] } else { code![path] }
}

/// Whether `tsc` checks this file as CommonJS, where it rejects an `await` outside a function.
fn refuses_top_level_await(cx: &Context) -> bool {
    let module = cx.file.suite.compiler_options.text_of("module");
    cx.source.is_typescript()
        && module.is_some_and(|it| {
            it.eq_ignore_ascii_case("commonjs")
                || it.to_lowercase().starts_with("node") && cx.file.manifest["type"] != "module"
        })
        && tsconfig::checks(&cx.source.path, &cx.file.suite.home)
}

pub fn note_top_level_await(cx: &Context, fix: &mut Fix, at: Node) {
    if refuses_top_level_await(cx) {
        let help = "Check the tests with a `tsconfig.json` of their own, whose `module` is `esnext`.";
        fix.note(at, "This takes a top-level `await`, which Vitest runs but `tsc` rejects in CommonJS", help);
    }
}
