//! After `resetModules`, Jest makes each mock anew, and the one that the file imported sees no more calls.

use super::observations::{observations, running_tests, uses_directly};
use super::reload::{Load, Reload, apply, first_use, is_shared, late_loads, pin, step_of};
use crate::actions::imports::{TopImport, top_imports};
use crate::analysis::modules::{
    Export, ModuleCall, calls_into, factory_value, loaded, loading_ever, mock_root, top_level_mock,
};
use crate::analysis::{first_declaring_statement, is_in_hook_of, runs_before};
use crate::engine::{Context, Fix, Table, code};
use crate::source::Node;

pub const ACTIONS: Table = &[("import-mock-after-reset", import_mock_after_reset)];

fn import_mock_after_reset<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    let resets: Vec<Node> = cx.api_calls("jest.resetModules").collect();
    let by_config = cx.file.suite.is_on("resetModules");
    (by_config || !resets.is_empty()).then_some(())?;
    let (imports, tests, late_loads, observations) =
        (top_imports(cx), running_tests(cx), late_loads(cx), observations(cx));
    let again = ModuleCall::all(cx, &["jest.doMock", "jest.setMock", "jest.unmock", "jest.dontMock"]);
    let (mut fix, mut reloads) = (Fix::new(), Vec::<Reload>::new());
    for import in imports
        .iter()
        .filter(|it| loaded(cx).is_mocked(it.module) && !again.iter().any(|call| call.module == it.module))
    {
        let loading = loading_ever(cx, import.module);
        let is_stale = |test: &Node<'a>| {
            let concerns = |node: Node<'a>| test.contains(node) || is_in_hook_of(cx, node, "beforeEach", *test);
            let is_reset = |load: Node<'a>| {
                let follows = |reset: Node<'a>| {
                    tests.iter().any(|it| {
                        it.end() < test.start() && (it.contains(reset) || is_in_hook_of(cx, reset, "afterEach", *it))
                    })
                };
                by_config
                    || resets.iter().any(|&reset| concerns(reset) && runs_before(cx, reset, load) || follows(reset))
            };
            let loads_anew = late_loads.iter().any(|(load, module)| {
                module.is_some_and(|it| it != import.module && loading.contains(&it))
                    && concerns(*load)
                    && is_reset(*load)
            });
            let uses_old_code = imports.iter().any(|it| {
                it.module != import.module
                    && loading.contains(&it.module)
                    && (first_use(it, *test).is_some() || is_shared(cx, it, *test))
            });
            let mut own = observations
                .iter()
                .filter(|it| concerns(it.node) && it.export.import.is_some_and(|name| import.names.contains(&name)));
            loads_anew
                && !uses_old_code
                && own.any(|it| is_remade(cx, import, &it.export) && !uses_directly(cx, *test, &it.export))
        };
        let stale: Vec<Node> = tests.iter().copied().filter(is_stale).collect();
        if stale.iter().any(|&test| is_shared(cx, import, test)) {
            fix.insert_before(first_declaring_statement(cx)?, code![pin(cx, import), "\n"]);
            continue;
        }
        for test in stale {
            let before =
                resets.iter().rfind(|it| test.contains(**it)).and_then(|it| step_of(test, *it)?.next_sibling());
            let load = Load { import: import.clone(), before };
            match reloads.iter_mut().find(|it| it.test == test) {
                _ if before.zip(first_use(import, test)).is_some_and(|(step, used)| used.start() < step.start()) => {
                    fix.insert_before(first_declaring_statement(cx)?, code![pin(cx, import), "\n"]);
                }
                Some(reload) => reload.loads.push(load),
                None => reloads.push(Reload { test, opening: Vec::new(), loads: vec![load] }),
            }
        }
    }
    if !reloads.is_empty() {
        apply(cx, &reloads, &mut fix);
    }
    fix.done()
}

/// Whether the project calls this mock, and a reset makes another.
fn is_remade<'a>(cx: &Context<'a>, import: &TopImport<'a>, export: &Export<'a>) -> bool {
    let is_called =
        !calls_into(cx, import.module, |it| (it.is_call && it.path == export.path).then_some(())).is_empty();
    let is_new = match top_level_mock(cx, import.module) {
        Some(mock) if mock.has_factory() => {
            let value = mock.factory().and_then(|factory| Some((factory, factory_value(cx, factory, &export.path)?)));
            value.is_some_and(|(factory, value)| mock_root(cx, value.resolved()).is_some_and(|it| factory.contains(it)))
        }
        _ => loaded(cx).mocked.iter().any(|it| it.module == import.module && !it.has_factory),
    };
    is_called && is_new
}
