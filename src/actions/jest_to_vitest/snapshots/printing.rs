//! Values that the two runners print differently.

use super::stored;
use crate::actions::jest_to_vitest::matchers::Assertion;
use crate::actions::jest_to_vitest::{any_loaded, libraries, option};
use crate::engine::{Context, Fix};
use crate::source::{Kind, Node};

const UNNAMED: &str = "[MockFunction]";

pub fn keep_snapshot_format(cx: &Context, _file: Node) -> Option<Fix> {
    let mut fix = Fix::new();
    if stored(cx).0.is_empty() && !cx.source.text.contains("InlineSnapshot") {
        return None;
    }
    if cx.file.suite.version < 29 {
        fix.need(option("test.snapshotFormat.escapeString", "true"))
            .need(option("test.snapshotFormat.printBasicPrototype", "true"));
    }
    if libraries::has_dom(cx)
        && any_loaded(cx, |facts| {
            facts.notable_names.contains("attachShadow")
                || facts.globals.contains("customElements")
                || facts.constructed.contains("LitElement")
        })
    {
        fix.need(option("test.snapshotFormat.printShadowRoot", "false"));
    }
    fix.done()
}

/// Vitest prints a spy with the name of its method. A snapshot cannot tell which of its mocks are spies, so
/// the spy is given the name that is not printed.
pub fn unname_spies<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let stored = stored(cx);
    let texts: Vec<&str> =
        [stored.0.as_str(), &cx.source.text].into_iter().filter(|text| text.contains(UNNAMED)).collect();
    texts.first()?;
    let matchers = ["toMatchSnapshot", "toMatchInlineSnapshot"].into_iter().flat_map(|name| cx.members(name));
    let subjects: Vec<Node> = matchers.filter_map(|it| Assertion::around(cx, it)).map(|it| it.subject).collect();
    let unname = format!(".mockName({})", cx.style().string("vi.fn()"));
    let unname_spy = |spy: Node<'a>| {
        let method = spy.argument(1)?.string()?;
        let chain: Vec<Node> = std::iter::successors(Some(spy), |it| Some(it.chained_call()?.0)).collect();
        let whole = *chain.last()?;
        let name = whole
            .declared_as()
            .or_else(|| whole.outer().parent_of(Kind::AssignmentExpression)?.first_child()?.binding());
        let is_handed_on = |it: Node<'a>| {
            let is_asserted = it.passed_to().is_some_and(|(call, _)| cx.called_api(call) == Some("expect"));
            subjects.contains(&it) || !is_asserted && it.accessed().is_none() && it.assignment().is_none()
        };
        let is_member = |it: Node| it.member().is_some_and(|(_, name)| name == method);
        let is_printed = texts.iter().any(|text| text.contains(&format!("\"{method}\": {UNNAMED}")))
            || name.is_some_and(|name| name.value_references().any(is_handed_on))
            || cx
                .members(&method)
                .any(|it| it.call().is_none() && is_handed_on(it) || subjects.iter().any(|it| is_member(it.inner())));
        let is_named = chain.iter().any(|it| it.method_call().is_some_and(|(_, name)| name == "mockName"));
        (is_printed && !is_named).then(|| Fix::new().wrap(spy, "", &unname).done())?
    };
    // An automock has its export's name too.
    let unname_automock = |&subject: &Node<'a>| {
        let root = std::iter::successors(Some(subject.inner()), |it| Some(it.member()?.0)).last()?;
        let module = cx.resolve(&root.binding()?.imported()?.specifier);
        let graph = cx.file.graph;
        let mut mocks = graph.with_setup(cx.file.module).into_iter().flat_map(|file| graph.api_edges(file));
        mocks.find(|(load, id)| *id == module && load.api == "jest.mock" && !load.has_factory)?;
        let key = subject.inner().member().map(|(_, name)| name);
        let is_whole_module = key.is_none() && root.binding()?.imported()?.name.is_none();
        if is_whole_module || subject.text().contains(".mock") {
            return None;
        }
        let mut fix = Fix::new();
        let vi = crate::actions::jest_to_vitest::vi(cx, &mut fix);
        fix.wrap(subject, format!("{vi}.mocked("), format!("){unname}"))
            .done()
            .filter(|_| is_called_mock(cx, subject, &texts))
    };
    Fix::each(cx.api_calls("jest.spyOn").filter_map(unname_spy).chain(subjects.iter().filter_map(unname_automock)))
}

/// Whether some snapshot is of a mock as a whole, and the file treats `subject` as a function.
fn is_called_mock(cx: &Context, subject: Node, texts: &[&str]) -> bool {
    let is_whole = |text: &&str| text.match_indices(UNNAMED).any(|(at, _)| text[..at].trim_end().ends_with('`'));
    let module = subject.inner().binding().and_then(|it| it.imported()).map(|it| cx.resolve(&it.specifier));
    texts.iter().any(is_whole)
        && (module.is_none()
            || crate::actions::definitions::with_definition(cx, subject, |_, it| {
                Some(it.is_function() || it.is(Kind::Class))
            }) != Some(false))
}
