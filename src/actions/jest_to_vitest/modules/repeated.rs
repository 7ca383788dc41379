//! A second mock of one module. Jest keeps the factory and the mock that it has, and Vitest starts afresh.

use super::awaited::note_top_level_await;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{
    Mocked, ModuleCall, captures, earlier_factory, first_load_at_once, is_loaded_late, is_made_before, loaded,
    loaded_late, loading_ever, specifier_of, with_factory_call,
};
use crate::engine::{Context, Fix, code};
use crate::project::graph::ModuleId;
use crate::source::{Kind, Node};

pub fn repeated_mock(cx: &Context, member: Node) -> Option<Fix> {
    let loaded = loaded(cx);
    let mock = ModuleCall::of(cx, member.call()?).filter(|it| loaded.mocks_of(it.module).nth(1).is_some())?;
    let (module, mut fix) = (mock.module, Fix::new());
    if is_made_before(cx, &mock) && (mock.is_top_level() || is_loaded_after(cx, &mock)) {
        if mock.has_factory() {
            let message =
                format!("Jest never ran this factory, as it had made its mock of `{}` already", mock.specifier);
            fix.note(mock.call, message, "The call is removed. Steer that mock, if the test needs other results.");
        }
        return remove_call(&mut fix, mock.call)?.done();
    }
    let file = earlier_factory(cx, &mock).filter(|_| !mock.has_factory())?;
    if !loaded.is_unmocked(module) {
        return remove_call(&mut fix, mock.call)?.done();
    }
    let factory = match file == cx.file.module {
        true => with_factory_call(cx, file, module, |_, own| Some(own.call.argument(1)?.dedented())),
        false => factory_as_written_here(cx, file, module).map(|it| code![it]),
    };
    match factory {
        Some(factory) => fix.append_items(mock.call, vec![factory]),
        None => {
            let message = "Jest goes back to this module's earlier factory here, and Vitest would make an automock";
            fix.manual(mock.call, message, "Give this call the same factory.")
        }
    };
    fix.done()
}

/// Whether anything may ask for the module once the file has loaded.
fn is_loaded_after(cx: &Context, mock: &ModuleCall) -> bool {
    let loading = loading_ever(cx, mock.module);
    loaded_late(cx, mock.call).iter().any(|it| loading.contains(it)) || is_loaded_late(cx, mock.module)
}

fn remove_call<'f>(fix: &'f mut Fix, call: Node) -> Option<&'f mut Fix> {
    match call.as_statement() {
        Some(statement) => Some(fix.remove_statement(statement)),
        None => call.body_of().map(|_| fix.replace(call.outer(), "{}")),
    }
}

/// The text of another file's factory, with its paths from this file. `None` if it reads that file's variables.
pub fn factory_as_written_here(cx: &Context, file: ModuleId, module: ModuleId) -> Option<String> {
    with_factory_call(cx, file, module, |home, mock| {
        let factory = mock.factory()?;
        let has_markup = || factory.descendants().any(|it| matches!(it.kind(), Kind::JSXElement | Kind::JSXFragment));
        let is_foreign = home.source.is_typescript() && !cx.source.is_typescript() || has_markup();
        if is_foreign || captures(factory).iter().any(|it| it.reference.text() != "jest") {
            return None;
        }
        let (mut text, mut done) = (String::new(), factory.start());
        for node in factory.descendants() {
            let path = node.as_load().map(|it| it.path).or_else(|| Some(ModuleCall::of(home, node)?.path));
            if let Some((path, name)) =
                path.and_then(|it| Some((it, it.module_name()?))).filter(|it| it.1.starts_with('.'))
            {
                text.push_str(home.source.slice(done..path.start()));
                text.push_str(&cx.style().string(&specifier_of(cx, home.resolve(&name))));
                done = path.end();
            }
        }
        Some((text + home.source.slice(done..factory.end())).replace("\r\n", "\n"))
    })
}

/// An imported helper's mock call runs after the test's own, and under Vitest replaces it.
pub fn mock_beside_helper(cx: &Context, member: Node) -> Option<Fix> {
    let (graph, loaded) = (cx.file.graph, loaded(cx));
    let mock = ModuleCall::of(cx, member.call()?).filter(|it| it.is_top_level())?;
    let is_of_helper = |it: &&Mocked| it.file != cx.file.module && !it.is_set_up && it.is_top_level;
    let other = loaded.mocks_of(mock.module).filter(is_of_helper).last()?;
    let helper = first_load_at_once(cx, other.file)?;
    let earlier_load = first_load_at_once(cx, mock.module).filter(|it| it.node.id < helper.node.id);
    let (statement, mut fix) = (helper.node.top_statement()?, Fix::new());
    match (mock.has_factory(), other.has_factory, earlier_load) {
        (false, false, None) | (_, true, None) => return None,
        // Either call gives the same mock, as long as both come before the first load.
        (false, false, Some(load)) => {
            return fix.remove_statement(statement).insert_before(load.node.top_statement()?, statement).done();
        }
        _ => {}
    }
    let behind = loaded.behind(graph, [cx.resolve(&helper.specifier()?)]);
    if loaded.mocked.iter().any(|it| it.file == cx.file.module && behind.contains(it.module)) {
        let message =
            format!("A helper mocks `{}` too. Jest keeps this mock, and Vitest takes the helper's", mock.specifier);
        return fix.manual(mock.call, message, "Remove one of the two calls.").done();
    }
    let first = ModuleCall::all(cx, &["jest.mock"]).into_iter().find(ModuleCall::is_top_level)?.call.statement()?;
    let load =
        code!["await ", vi(cx, &mut fix), ".hoisted(() => import(", helper.path.text(), "))", cx.style().semicolon];
    note_top_level_await(cx, &mut fix, mock.call);
    fix.insert_before(first, code!["// Its mocks go first, so that those below replace them.\n", load]).done()
}
