//! Arguments of mock functions that Vitest reads differently.

use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::Assertion;
use crate::analysis::mocks::Identity;
use crate::analysis::modules::{chain_start, is_mocked_without_factory, mock_root};
use crate::engine::{Context, Fix, code};
use crate::source::Node;

pub fn empty_implementation(cx: &Context, member: Node) -> Option<Fix> {
    let call = member.call().filter(|call| call.arguments().all(|it| it.is_global("undefined")))?;
    let spied = chain_start(call).argument(0).map(Node::inner);
    let identity = Identity::of(cx, call);
    let is_class = identity.names.iter().any(|name| name.starts_with(char::is_uppercase));
    let mut fix = Fix::new();
    // TypeScript wants the method's own result, unless that is `void`; a mock fits any.
    let nothing = match cx.source.is_typescript() && spied.and_then(Node::global_name) != Some("console") || is_class {
        true => format!("{}.fn()", vi(cx, &mut fix)),
        false => "() => {}".into(),
    };
    match call.argument(0) {
        Some(undefined) => fix.replace(undefined, nothing),
        None => fix.append_items(call, vec![code![nothing]]),
    };
    fix.done()
}

/// `fn(implementation)` as `fn().mockImplementation(implementation)`.
pub fn implement_apart(call: Node) -> Option<Fix> {
    let before = call.type_arguments().or(call.first_child())?;
    Fix::new().insert(before.end(), "().mockImplementation").done()
}

pub fn mock_around_mock(cx: &Context, member: Node) -> Option<Fix> {
    let (call, inner) = (member.call()?, cx.variable("INNER")?);
    let binding = inner.inner().binding();
    let is_mock = mock_root(cx, inner).is_some()
        || binding.is_some_and(|it| {
            it.values().any(|value| mock_root(cx, value).is_some())
                || it.imported().is_some_and(|it| is_mocked_without_factory(cx, cx.resolve(&it.specifier)))
        });
    is_mock.then(|| implement_apart(call))?
}

pub fn default_mock_name(cx: &Context, member: Node) -> Option<Fix> {
    let expected = Assertion::about(cx, member.call()?)?.expected();
    let expected = expected.filter(|it| it.string().is_some_and(|it| it == "jest.fn()"))?;
    let identity = Identity::of(cx, member.member()?.0);
    let spied = identity.spies.first().and_then(|&spy| cx.source.node(spy).argument(1)?.string());
    Fix::new().replace(expected, cx.style().string(spied.as_deref().unwrap_or("vi.fn()"))).done()
}

pub fn copy_saved_records(cx: &Context, member: Node) -> Option<Fix> {
    let name = member.held_by()?;
    let clears =
        ["mockClear", "mockReset", "clearAllMocks", "resetAllMocks"].into_iter().flat_map(|method| cx.members(method));
    let function = member.enclosing_function()?;
    let first_clear =
        clears.filter(|it| function.contains(*it) && it.start() > member.start()).map(Node::start).min()?;
    let reads_records = |it: Node| it.start() > first_clear && it.accessed().is_some_and(|(_, key)| key != "lastCall");
    let space = cx.style().brace_space;
    let is_read_later = name.references().any(reads_records);
    is_read_later.then(|| Fix::new().wrap(member, format!("{{{space}..."), format!("{space}}}")).done())?
}
