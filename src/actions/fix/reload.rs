//! Has a test load its own copies of modules that the file imports at its top.

use super::observations::running_tests;
use super::runner_names::runner_object;
use crate::actions::imports::{Loader, TopImport, remove_names, top_imports};
use crate::analysis::modules::{ModuleCall, loaded, specifier_of};
use crate::analysis::{Block, declaration_around, is_native_esm};
use crate::engine::{Code, Context, Fix, code};
use crate::frameworks::Behaviour;
use crate::project::graph::ModuleId;
use crate::source::{Binding, Flag, Kind, Node};

/// One load that a test gets.
pub struct Load<'a> {
    pub import: TopImport<'a>,
    /// The statement of the test that it must precede; the first, by default.
    pub before: Option<Node<'a>>,
}

pub struct Reload<'a> {
    pub test: Node<'a>,
    /// Statements to start the test with.
    pub opening: Vec<Code>,
    pub loads: Vec<Load<'a>>,
}

/// The names of an import that this code reads.
pub fn names_in<'a>(import: &TopImport<'a>, code: Node<'a>) -> Vec<Binding<'a>> {
    import.names.iter().copied().filter(|name| name.value_references().any(|it| code.contains(it))).collect()
}

/// The statement of a test's own block that holds `node`.
pub fn step_of<'a>(test: Node<'a>, node: Node<'a>) -> Option<Node<'a>> {
    test.body()?.of(Kind::FunctionBody)?.children().find(|step| step.contains(node))
}

pub fn first_use<'a>(import: &TopImport<'a>, test: Node<'a>) -> Option<Node<'a>> {
    import.names.iter().flat_map(|name| name.value_references()).filter(|it| test.contains(*it)).min_by_key(|it| it.id)
}

/// The `require()`, `import()` and `requireMock` calls of the file that are no top-level import. `None` is a computed path.
pub fn late_loads<'a>(cx: &Context<'a>) -> Vec<(Node<'a>, Option<ModuleId>)> {
    let imports = top_imports(cx);
    let loads = cx.source.loads().filter(|it| it.node.callee().is_some() || it.node.is(Kind::ImportExpression));
    let loads = loads.filter(|load| !imports.iter().any(|it| it.statement.contains(load.node)));
    let by_api = ["jest.requireMock", "jest.requireActual", "vi.importActual", "vi.importMock"]
        .into_iter()
        .flat_map(|path| cx.api_calls(path));
    let by_api = by_api.map(|call| (call, ModuleCall::of(cx, call).map(|it| it.module)));
    let all = loads.map(|load| (load.node, load.specifier().map(|it| cx.resolve(&it)))).chain(by_api);
    all.filter(|(node, _)| {
        ModuleCall::around(cx, *node).is_none()
            && node.passed_to().is_none_or(|(call, _)| cx.called_api(call) != Some("vi.mock"))
    })
    .collect()
}

/// Whether a mock is counted on outside the tests, where a test's own copy would not be seen.
pub fn is_shared<'a>(cx: &Context<'a>, import: &TopImport<'a>, test: Node<'a>) -> bool {
    let only_clears = |it: Node<'a>| {
        it.statement().is_some_and(|it| {
            ["mockClear()", "mockReset()"].iter().any(|end| it.text().trim_end_matches(';').ends_with(end))
        })
    };
    let reaches_test = |it: Node<'a>| {
        declaration_around(cx, it).is_none_or(|home| match home.kind {
            Block::Test => false,
            Block::Hook => home.scope(cx).contains(test),
            Block::Suite => home.call.contains(test),
        })
    };
    import.names.iter().flat_map(|name| name.value_references()).any(|it| reaches_test(it) && !only_clears(it))
}

/// A statement that has Jest serve the same mock after `resetModules`.
pub fn pin(cx: &Context, import: &TopImport) -> Code {
    let (jest, path) = (runner_object(cx), cx.style().string(&import.specifier));
    format!("{jest}.setMock({path}, {jest}.requireMock({path})){}", cx.style().semicolon).into()
}

impl<'a> Reload<'a> {
    /// Starts a test with `resetModules`, and gives it the mocks that the reset makes anew.
    pub fn after_reset(cx: &Context<'a>, test: Node<'a>, replaced: &[ModuleId]) -> Self {
        let (mut opening, mut loads, loaded) = (Vec::new(), Vec::new(), loaded(cx));
        let is_remade = |it: &TopImport| {
            cx.file.suite.has(Behaviour::RemakesMocksAfterReset)
                || cx.file.graph.manual_mock(&it.specifier, it.module).is_some()
        };
        for import in top_imports(cx)
            .into_iter()
            .filter(|it| loaded.is_mocked(it.module) && !replaced.contains(&it.module) && is_remade(it))
        {
            if has_require(cx) && is_shared(cx, &import, test) {
                opening.push(pin(cx, &import));
            } else if first_use(&import, test).is_some() {
                loads.push(Load { import, before: None });
            }
        }
        opening.push(format!("{}.resetModules(){}", runner_object(cx), cx.style().semicolon).into());
        Self { test, opening, loads }
    }

    /// Loads a module that the file reaches only through others.
    pub fn load_of(cx: &Context<'a>, module: ModuleId, before: Option<Node<'a>>) -> Load<'a> {
        Load {
            import: TopImport {
                statement: cx.source.root(),
                specifier: specifier_of(cx, module),
                module,
                names: Vec::new(),
            },
            before,
        }
    }

    fn write(&self, cx: &Context<'a>, fix: &mut Fix) {
        let takes_done = declaration_around(cx, self.test.body().unwrap_or(self.test))
            .is_some_and(|it| it.table().is_none())
            && self.test.parameters().next().is_some();
        let has_imports = cx.facts().has_esm;
        let loader = if has_require(cx) && (takes_done || !has_imports) { Loader::Require } else { Loader::Await };
        let mut opening = self.opening.clone();
        let first = self.test.body().and_then(Node::first_child);
        let mut later = Vec::new();
        for Load { import, before } in &self.loads {
            let statements = import.late(cx, &names_in(import, self.test), loader);
            if statements.contains("await ") {
                fix.make_async(self.test);
            }
            match before.filter(|it| Some(*it) != first) {
                Some(step) => later.push((step, statements)),
                None => opening.push(statements.into()),
            }
        }
        if !opening.is_empty() {
            fix.prepend_statements(self.test, Code::join(opening, "\n"));
        }
        later.into_iter().for_each(|(step, statements)| _ = fix.insert_before(step, statements));
    }
}

/// Writes the tests' loads, and takes out of the file's imports what nothing else reads.
pub fn apply<'a>(cx: &Context<'a>, reloads: &[Reload<'a>], fix: &mut Fix) {
    reloads.iter().for_each(|reload| reload.write(cx, fix));
    for import in top_imports(cx) {
        let reloading = reloads.iter().filter(|it| it.loads.iter().any(|it| it.import.statement == import.statement));
        let tests: Vec<Node> = reloading.map(|it| it.test).collect();
        let is_gone = |name: &Binding| {
            name.references().all(|it| {
                tests.iter().any(|test| test.body().is_some_and(|body| body.contains(it))) && !it.has(Flag::TypeOnly)
            })
        };
        let gone: Vec<Binding> = import.names.iter().copied().filter(is_gone).collect();
        let serves_others = !loaded(cx).is_mocked(import.module)
            && running_tests(cx).iter().any(|it| !reloads.iter().any(|reload| reload.test == *it));
        match gone.len() == import.names.len() && serves_others {
            _ if tests.is_empty() || gone.is_empty() && !import.names.is_empty() => {}
            // The other tests may count on what the module does as it loads.
            true if import.is_declaration()
                && !gone.is_empty()
                && import.statement.declared_bindings().len() == gone.len() =>
            {
                fix.replace(
                    import.statement,
                    code!["import ", cx.style().string(&import.specifier), cx.style().semicolon],
                );
            }
            true => {}
            false => remove_names(fix, import.statement, &gone),
        }
    }
    fix.join_removals(cx.source);
}

fn has_require(cx: &Context) -> bool {
    cx.file.suite.has(Behaviour::CompilesToCommonjs) && !is_native_esm(cx)
}
