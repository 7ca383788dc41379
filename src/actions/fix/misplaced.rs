//! A mock that is made after the file's imports have loaded the real module.

use super::observations::{observations, running_tests};
use super::reload::{Load, Reload, apply, first_use, is_shared, late_loads, step_of};
use super::runner_names::api;
use crate::actions::imports::{TopImport, top_imports};
use crate::analysis::modules::{
    ModuleCall, Shape, is_loaded_late, loaded, loading_at_once, loading_ever, top_level_mock,
};
use crate::analysis::{Block, declaration_around, is_native_esm, likely_compiler, may_import_lazily, runs_before};
use crate::engine::{Context, Fix, Table, code, shifted};
use crate::project::Compiler;
use crate::source::{Kind, Node};

pub const ACTIONS: Table = &[("place-mock", place_mock)];

/// A mock that comes too late, with the imports that it misses and the tests that it is meant for.
struct Misplaced<'a> {
    mock: ModuleCall<'a>,
    statement: Node<'a>,
    imports: Vec<TopImport<'a>>,
    tests: Vec<Node<'a>>,
}

fn place_mock<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let (mock, do_mock) = (api(cx, "mock"), api(cx, "doMock"));
    let calls = ModuleCall::all(cx, &[&mock, &do_mock]);
    let mut fix = Fix::new();
    let mut reloads: Vec<Reload> = Vec::new();
    for call in calls.iter().filter(|it| !(it.is_top_level() && it.api == mock)) {
        let is_refused = call.api == "vi.mock" && cx.file.suite.version >= 5;
        let Some(found) = Misplaced::of(cx, call).filter(|_| call.api != "vi.mock" || is_refused) else {
            if is_refused {
                fix.rename(call.call.callee()?, "doMock");
            }
            continue;
        };
        let is_alone = calls.iter().filter(|it| it.module == call.module).count() == 1;
        if !found.is_plainly_meant(cx) && !is_refused {
            let message = format!("This mock has no effect: `{}` is loaded before it, and never again", call.specifier);
            fix.note(call.call, message, "Remove it, or move it to the top level of the file.");
        } else if is_alone && found.suits_whole_file(cx) {
            found.lift(&mut fix);
        } else if found.reload_in_tests(cx, &mut fix, &mut reloads).is_none() {
            let help =
                "In each test that needs it, call `resetModules` and `doMock`, and then import the code under test.";
            let message = format!("This mock comes after `{}` has been loaded", call.specifier);
            // Another mock keeps the real module away, so the tests may well pass.
            match is_refused || top_level_mock(cx, call.module).is_none_or(|it| it.call == call.call) {
                true => fix.manual(call.call, message, help),
                false => fix.note(call.call, message, help),
            };
        }
    }
    if !reloads.is_empty() {
        apply(cx, &reloads, &mut fix);
    }
    fix.done()
}

impl<'a> Misplaced<'a> {
    fn of(cx: &Context<'a>, mock: &ModuleCall<'a>) -> Option<Self> {
        let statement = mock.call.as_statement()?;
        let home = declaration_around(cx, mock.call);
        let is_direct = match home {
            Some(home) => home.function()?.body() == statement.parent() && !home.path.starts_with("after"),
            None => statement.parent_of(Kind::Program).is_some(),
        };
        let is_redundant =
            !mock.has_factory() && top_level_mock(cx, mock.module).is_some_and(|it| it.call != mock.call);
        (is_direct && !is_redundant && !is_native_esm(cx)).then_some(())?;
        let (at_once, ever) = (loading_at_once(cx, mock.module), loading_ever(cx, mock.module));
        let precedes = |it: &TopImport| {
            home.is_some()
                || it.statement.start() < statement.start()
                || it.is_declaration() && likely_compiler(cx) != Compiler::TsJest
        };
        let (imports, after): (Vec<_>, Vec<_>) =
            top_imports(cx).into_iter().filter(|it| at_once.contains(&it.module)).partition(precedes);
        let loads_again = !after.is_empty()
            || is_loaded_late(cx, mock.module)
            || late_loads(cx).iter().any(|(_, module)| module.is_none_or(|it| ever.contains(&it)));
        let loads_by_name = || {
            ever.iter().any(|&it| it != mock.module && cx.file.graph.facts(it).api.contains(&api(cx, "resetModules")))
        };
        if imports.is_empty() || loads_again || loads_by_name() || may_import_lazily(cx) {
            return None;
        }
        let scope =
            home.map_or(cx.source.root(), |home| if home.kind == Block::Hook { home.scope(cx) } else { home.call });
        let tests = running_tests(cx).into_iter().filter(|it| scope.contains(*it)).collect::<Vec<_>>();
        (!tests.is_empty()).then(|| Self { mock: mock.clone(), statement, imports, tests })
    }

    /// The tests treat the module as a mock, or they run code that uses what the factory makes.
    fn is_plainly_meant(&self, cx: &Context<'a>) -> bool {
        let is_spied = |name: Option<&String>| {
            cx.api_calls(&api(cx, "spyOn"))
                .any(|spy| spy.argument(1).and_then(Node::string).as_deref() == name.map(String::as_str))
        };
        let mut references = self.imports.iter().flat_map(|it| &it.names).flat_map(|it| it.references());
        let is_assigned = references.any(|it| it.accessed().is_some_and(|(it, _)| it.assignment().is_some()));
        let has_other_mock = top_level_mock(cx, self.mock.module).is_some_and(|it| it.call != self.mock.call)
            || loaded(cx).mocked.iter().filter(|it| it.module == self.mock.module).any(|it| it.is_automatic);
        let is_treated_as_mock = !is_assigned
            && !has_other_mock
            && observations(cx)
                .iter()
                .any(|it| it.export.module == self.mock.module && !is_spied(it.export.path.last()));
        let Some(value) = self.mock.factory().and_then(|it| it.returned_values().pop()) else {
            return is_treated_as_mock;
        };
        let shape = Shape::of(cx, value);
        let uses = loaded(cx).uses(cx.file.graph, self.mock.module, |_| true);
        let is_supplied = uses.iter().any(|it| shape.is_bare || it.path.iter().take(2).any(|key| shape.has(key)));
        // The code under test uses the mocked module itself, and the test uses that code.
        let is_close = |import: &TopImport| {
            import.module == self.mock.module
                || cx.file.graph.edges(import.module).any(|(_, it)| it == self.mock.module)
        };
        is_treated_as_mock
            || is_supplied
                && !is_assigned
                && self
                    .imports
                    .iter()
                    .any(|import| is_close(import) && self.tests.iter().any(|test| first_use(import, *test).is_some()))
    }

    fn suits_whole_file(&self, cx: &Context<'a>) -> bool {
        let is_top_level =
            |it: Node| it.binding().is_none_or(|name| name.is_top_level() || self.statement.contains(name.identifier));
        let others = running_tests(cx).into_iter().filter(|it| !self.tests.contains(it));
        let is_in_test = declaration_around(cx, self.statement).is_some_and(|it| it.kind == Block::Test);
        let disturbs =
            |test: Node<'a>| self.imports.iter().any(|it| first_use(it, test).is_some() || is_shared(cx, it, test));
        !is_in_test && self.statement.descendants().all(is_top_level) && !others.into_iter().any(disturbs)
    }

    /// The statement, or that of a hook which holds nothing else.
    fn with_its_hook(&self, cx: &Context<'a>) -> Node<'a> {
        let is_alone = self.statement.parent().is_some_and(|block| block.children().count() == 1);
        let hook = declaration_around(cx, self.statement).filter(|it| it.kind == Block::Hook && is_alone);
        hook.and_then(|it| it.call.as_statement()).unwrap_or(self.statement)
    }

    fn lift(&self, fix: &mut Fix) {
        let (Some(top), Some(callee)) = (self.statement.top_statement(), self.mock.call.callee()) else { return };
        if self.mock.api.ends_with("doMock") {
            fix.rename(callee, "mock");
        }
        if top != self.statement {
            let whole = self.statement.with_comments();
            fix.remove_lines(top.source, whole)
                .insert_before(top, code![shifted(whole, self.statement.indent(), ""), "\n"]);
        }
    }

    fn reload_in_tests(&self, cx: &Context<'a>, fix: &mut Fix, reloads: &mut Vec<Reload<'a>>) -> Option<()> {
        let own_test = self.tests.iter().copied().find(|test| test.contains(self.statement));
        let is_used_early = |it: &TopImport<'a>| {
            own_test.and_then(|test| first_use(it, test)).is_some_and(|it| it.start() < self.statement.start())
        };
        let can_be_copied = own_test.is_some()
            || self.statement.descendants().filter_map(Node::binding).all(|name| {
                self.statement.contains(name.identifier)
                    || name.identifier.enclosing_function() != self.statement.enclosing_function()
                    || declaration_around(cx, self.statement).is_none_or(|it| it.kind == Block::Suite)
            });
        if !can_be_copied
            || self.imports.iter().any(|it| is_used_early(it) || self.tests.iter().any(|test| is_shared(cx, it, *test)))
        {
            return None;
        }
        let callee = self.mock.call.callee()?;
        match own_test {
            Some(_) if self.mock.api.ends_with("doMock") => {}
            Some(_) => _ = fix.rename(callee, "doMock"),
            None => _ = fix.remove_statement(self.with_its_hook(cx)),
        }
        for &test in self.tests.iter().filter(|test| self.imports.iter().any(|it| first_use(it, **test).is_some())) {
            if !reloads.iter().any(|it| it.test == test) {
                let mock_calls = ModuleCall::all(cx, &[&api(cx, "mock"), &api(cx, "doMock")]);
                let replaced: Vec<_> = mock_calls.iter().filter(|it| !it.is_top_level()).map(|it| it.module).collect();
                let mut reload = Reload::after_reset(cx, test, &replaced);
                reload
                    .opening
                    .pop_if(|_| cx.api_calls(&api(cx, "resetModules")).any(|it| runs_before(cx, it, self.statement)));
                reloads.push(reload);
            }
            let reload = reloads.iter_mut().find(|it| it.test == test)?;
            if own_test.is_none() {
                let arguments = shifted(callee.end()..self.statement.end(), self.statement.indent(), "");
                reload.opening.push(code![callee.member()?.0.text(), ".doMock", arguments]);
            }
            let before = step_of(test, self.statement).and_then(Node::next_sibling);
            for import in self.imports.iter().filter(|it| first_use(it, test).is_some()) {
                reload.loads.retain(|it| it.import.statement != import.statement);
                reload.loads.push(Load { import: import.clone(), before });
            }
        }
        Some(())
    }
}
