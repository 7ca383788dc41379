//! A test that counts on what a module does as it loads, where a reset or the module cache hides that.

use super::observations::{Observation, Reliance, observations, running_tests, uses_directly};
use super::reload::{Load, Reload, apply, first_use, late_loads, step_of};
use super::runner_names::api;
use crate::actions::imports::top_imports;
use crate::analysis::modules::{calls_into, export_of, loaded, loading_at_once, runs_at_load};
use crate::analysis::{is_in_hook_of, runs_before, runs_in_collection, setup_uses};
use crate::engine::{Context, Fix, Table};
use crate::frameworks::Behaviour;
use crate::project::graph::ModuleId;
use crate::source::Node;

pub const ACTIONS: Table = &[("load-in-test", load_in_test)];

/// The file's tests and loads, read once.
struct Scene<'c, 'a> {
    cx: &'c Context<'a>,
    tests: Vec<Node<'a>>,
    late_loads: Vec<(Node<'a>, Option<ModuleId>)>,
}

fn load_in_test<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let mocks_anything = ["mock", "doMock", "unstable_mockModule"].iter().any(|name| cx.uses_api(&api(cx, name)))
        || cx.file.graph.has_manual_mocks();
    let loads_in_tests = || cx.facts().dependencies.iter().any(|load| !load.is_eager);
    let loads_afresh = cx.file.suite.is_on("resetModules")
        || cx.uses_api("jest.isolateModules")
        || cx.uses_api("jest.isolateModulesAsync")
        || setup_uses(cx, &api(cx, "resetModules"));
    if !mocks_anything && !loads_in_tests() || loads_afresh {
        return None;
    }
    let scene = Scene { cx, tests: running_tests(cx), late_loads: late_loads(cx) };
    let observations = if mocks_anything { observations(cx) } else { Vec::new() };
    let mut reloads = Vec::new();
    for &test in scene.tests.iter().filter(|&&test| !scene.resets_modules(test)) {
        let mut own = observations.iter().filter(|it| test.contains(it.node));
        let found = own.find_map(|it| scene.hidden_call(test, it).map(|module| (module, it.node)));
        reloads.extend(
            found.or_else(|| scene.unseen_preparation(test)).map(|(module, node)| scene.reload(test, module, node)),
        );
    }
    let mut fix = Fix::new();
    if !reloads.is_empty() {
        apply(cx, &reloads, &mut fix);
    }
    fix.done()
}

impl<'a> Scene<'_, 'a> {
    fn resets_modules(&self, test: Node<'a>) -> bool {
        // A reset in an earlier test is no help, but one in a hook or a helper may be.
        let is_in_other_test = |reset: Node<'a>| self.tests.iter().any(|it| *it != test && it.contains(reset));
        self.cx.api_calls(&api(self.cx, "resetModules")).any(|reset| !is_in_other_test(reset))
    }

    /// The module whose call of a mock, made as it loads, the test cannot see or steer.
    fn hidden_call(&self, test: Node<'a>, seen: &Observation<'a>) -> Option<ModuleId> {
        let (cx, export) = (self.cx, &seen.export);
        let is_hidden = match seen.reliance {
            Reliance::ExpectsCall => self.is_wiped(test, seen),
            Reliance::Configures => {
                self.late_loads.iter().any(|(load, _)| test.contains(*load) && load.start() > seen.node.start())
            }
        };
        (is_hidden && loaded(cx).is_mocked(export.module)).then_some(())?;
        let calls = calls_into(cx, export.module, |it| {
            export
                .path
                .starts_with(&it.path)
                .then(|| (it.caller, it.is_call && it.at_load && it.path == export.path, it.later))
        });
        let &(caller, ..) = calls.iter().find(|(_, at_load, _)| *at_load)?;
        let is_reexported =
            loaded(cx).importers(cx.file.graph, export.module).any(|(_, load)| !load.reexports.is_empty());
        if (is_reexported || calls.iter().any(|(.., later)| *later)) && self.runs_project_code(test)
            || uses_directly(cx, cx.source.root(), export)
        {
            return None;
        }
        let needs_own_load = seen.reliance == Reliance::Configures;
        (self.is_loaded_before(test, caller) && (!needs_own_load || self.own_load(test, caller).is_some()))
            .then_some(caller)
    }

    /// A test that sets a variable or spies on a global, and then loads a module that read it long ago.
    fn unseen_preparation(&self, test: Node<'a>) -> Option<(ModuleId, Node<'a>)> {
        let cx = self.cx;
        // The object, as the module would spell it, and its member.
        let prepared = |node: Node<'a>| match cx.called_api(node).filter(|_| node.callee().is_some()) {
            Some("vi.stubEnv") => Some(("process.env", node.argument(0)?.string()?.to_string())),
            Some("jest.spyOn" | "vi.spyOn") => {
                Some((node.argument(0)?.global_name()?, node.argument(1)?.string()?.to_string()))
            }
            _ => node
                .assignment()
                .and(node.member())
                .filter(|(env, _)| env.text() == "process.env")
                .map(|(env, name)| (env.text(), name.into())),
        };
        self.late_loads.iter().filter(|(load, _)| test.contains(*load)).find_map(|&(load, module)| {
            let module = module.filter(|it| cx.file.graph.path(*it).is_some() && !loaded(cx).is_mocked(*it))?;
            let is_read_only_at_load = |(object, name): (&str, String)| {
                let at_load = |other: &Context| {
                    let members =
                        other.members(&name).filter(|it| it.member().is_some_and(|(it, _)| it.text() == object));
                    let is_global = ["global", "globalThis", "window"].contains(&object);
                    let globals = other.source.globals().filter(|it| it.text() == name && is_global);
                    members.chain(globals).map(runs_at_load).reduce(|a, b| a && b)
                };
                cx.in_module(module, at_load).flatten() == Some(true)
            };
            let mut earlier = test.own_nodes().filter(|it| it.end() < load.start()).filter_map(prepared);
            (self.is_loaded_before(test, module) && earlier.any(is_read_only_at_load)).then_some((module, load))
        })
    }

    fn is_wiped(&self, test: Node<'a>, seen: &Observation<'a>) -> bool {
        let (cx, suite) = (self.cx, self.cx.file.suite);
        let clears = suite.switch("clear-mocks").unwrap_or(suite.has(Behaviour::ClearsMocks));
        if clears || suite.switch("reset-mocks") == Some(true) {
            return true;
        }
        let is_it = |node: Node<'a>| {
            export_of(cx, node).is_some_and(|it| it.module == seen.export.module && it.path == seen.export.path)
        };
        let clearings = ["mockClear", "mockReset"].into_iter().flat_map(|name| cx.members(name));
        let own = clearings.filter(|it| it.member().is_some_and(|(mock, _)| is_it(mock)));
        let mut wipes =
            ["clearAllMocks", "resetAllMocks"].into_iter().flat_map(|name| cx.api_nodes(&api(cx, name))).chain(own);
        let follows_a_test = |wipe: Node<'a>| {
            self.tests.iter().any(|it| it.end() < test.start() && is_in_hook_of(cx, wipe, "afterEach", *it))
        };
        let is_hook = |wipe: Node<'a>| {
            wipe.passed_to().is_some_and(|(hook, _)| {
                cx.called_api(hook) == Some("beforeEach")
                    && hook.statement().and_then(Node::parent).is_some_and(|it| it.contains(test))
            })
        };
        wipes.any(|wipe| runs_before(cx, wipe, seen.node) || follows_a_test(wipe) || is_hook(wipe))
    }

    /// Whether the test, or anything around it, calls into the project.
    fn runs_project_code(&self, test: Node<'a>) -> bool {
        let (cx, loaded) = (self.cx, loaded(self.cx));
        let is_own = |module: ModuleId| cx.file.graph.path(module).is_some() && !loaded.is_mocked(module);
        let concerns = |node: Node<'a>| !self.tests.iter().any(|it| *it != test && it.contains(node));
        let names = top_imports(cx).into_iter().filter(|it| is_own(it.module)).flat_map(|it| it.names);
        let keeps_result = |load: Node<'a>| load.with_await().as_statement().is_none();
        let calls_captured = test.text().contains(".mock.");
        names.flat_map(|name| name.value_references()).any(concerns)
            || calls_captured && test.text().matches("expect(").count() > 1
            || self
                .late_loads
                .iter()
                .any(|(load, module)| module.is_none_or(is_own) && concerns(*load) && keeps_result(*load))
    }

    fn own_load(&self, test: Node<'a>, module: ModuleId) -> Option<Node<'a>> {
        let loading = loading_at_once(self.cx, module);
        self.late_loads
            .iter()
            .find(|(load, it)| test.contains(*load) && it.is_some_and(|it| loading.contains(&it)))
            .map(|(load, _)| *load)
    }

    fn is_loaded_before(&self, test: Node<'a>, module: ModuleId) -> bool {
        let loading = loading_at_once(self.cx, module);
        let is_earlier = |load: Node<'a>| {
            let is_in_earlier_test = self.tests.iter().any(|it| it.contains(load) && it.end() < test.start());
            is_in_earlier_test || runs_in_collection(self.cx, load) || is_in_hook_of(self.cx, load, "beforeAll", test)
        };
        top_imports(self.cx).iter().any(|it| loading.contains(&it.module))
            || self.late_loads.iter().any(|(load, it)| it.is_some_and(|it| loading.contains(&it)) && is_earlier(*load))
    }

    fn reload(&self, test: Node<'a>, module: ModuleId, seen: Node<'a>) -> Reload<'a> {
        let (cx, loading) = (self.cx, loading_at_once(self.cx, module));
        let mut reload = Reload::after_reset(cx, test, &[]);
        let reaching = top_imports(cx).into_iter().filter(|it| loading.contains(&it.module));
        let imports: Vec<_> = reaching.filter(|it| !loaded(cx).is_mocked(it.module)).collect();
        let used: Vec<_> = imports.iter().filter_map(|import| Some((import, first_use(import, test)?))).collect();
        let first =
            used.iter().map(|(_, node)| *node).chain([seen]).min_by_key(|it| it.id).and_then(|it| step_of(test, it));
        reload.loads.extend(used.iter().map(|(import, _)| Load { import: (*import).clone(), before: first }));
        if used.is_empty() && self.own_load(test, module).is_none() {
            let own = imports.into_iter().find(|it| it.module == module).map(|import| Load { import, before: first });
            reload.loads.push(own.unwrap_or_else(|| Reload::load_of(cx, module, first)));
        }
        reload
    }
}
