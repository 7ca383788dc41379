//! Jest runs tests inside jsdom's window. Vitest copies that window's members onto Node's own global.

use crate::analysis::modules::any_loaded;
use crate::analysis::{Assertion, has_dom};
use crate::embedded::snippet;
use crate::engine::{Context, Fix};
use crate::frameworks::environments::HIDDEN_BY_JSDOM;
use crate::needs::Need;
use crate::project::graph::{Facts, Target};
use crate::source::{Kind, Node};

/// Only those that the project's code asks about, since it then takes another path.
pub fn hide_node_globals(cx: &Context, _file: Node) -> Option<Fix> {
    let mut fix = Fix::new();
    let (graph, reach) = (cx.file.graph, has_dom(cx).then(|| cx.reach())?);
    let probed_by = |id| match graph.target(id) {
        Target::File(_) => graph.facts(id).probed_globals.iter().map(String::as_str).collect(),
        Target::Package { specifier, .. } if cx.file.libraries.is(specifier, "fills-in-fetch") => vec!["fetch"],
        _ => Vec::new(),
    };
    let mut probed: Vec<&str> = reach.modules.iter().copied().flat_map(probed_by).collect();
    probed.extend(cx.is_called_for.get().then_some("fetch"));
    let was_hidden = |name: &&str| *name != "setImmediate" || cx.file.suite.version >= 28;
    for name in HIDDEN_BY_JSDOM.split_whitespace().filter(|name| probed.contains(name) && was_hidden(name)) {
        // The fake clock takes the one for a sign of the other.
        let twin =
            if name == "setImmediate" { "\nif (globalThis.jsdom) delete globalThis.clearImmediate;" } else { "" };
        let code = format!(
            "// The code asks whether there is a `{name}`, and under Jest's jsdom there was none.\nif (globalThis.jsdom) delete globalThis.{name};{twin}"
        );
        fix.need(Need::setup_code(&[], &code));
    }
    fix.done()
}

/// jsdom checks that an event's `view` is one of its windows.
pub fn give_real_window<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let global = if cx.source.is_typescript() { "(globalThis as any)" } else { "globalThis" };
    let swap = |property: Node<'a>| {
        let view = property.value().filter(|_| property.key().is_some_and(|key| key == "view"))?;
        let is_window = view.inner().is_global("window") || view.text() == "document.defaultView";
        is_window.then(|| Fix::new().replace(view, format!("{global}.jsdom.window")).done())?
    };
    let own_facts = has_dom(cx).then(|| cx.facts())?;
    let gives_view = |facts: &Facts| {
        facts.notable_names.contains("view") && facts.constructed.iter().any(|class| class.ends_with("Event"))
    };
    // Production code is never changed.
    if cx.is_called_for.get() || any_loaded(cx, |facts| gives_view(facts) && !std::ptr::eq(facts, own_facts)) {
        return Fix::new().need(Need::setup_code(&[], snippet!("window-as-view.js"))).done();
    }
    let names_view = own_facts.notable_names.contains("view");
    names_view.then(|| Fix::each(cx.source.nodes_of(Kind::ObjectProperty).filter_map(swap)))?
}

/// Where a test watches `console.error`, on which Jest prints what jsdom has to say.
pub fn forward_jsdom_errors<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let is_spy = |call: Node<'a>| {
        let watches_errors = call.argument(1).and_then(Node::string).is_some_and(|method| method == "error");
        watches_errors
            && cx.called_api(call) == Some("jest.spyOn")
            && call.argument(0).is_some_and(|it| it.text().ends_with("console"))
    };
    let expects_errors = |Assertion { subject, is_negated, .. }: Assertion<'a>| {
        let mut values = subject.inner().binding().into_iter().flat_map(|name| name.values());
        !is_negated
            && (subject.text().ends_with("console.error") || values.any(|value| value.descendants().any(is_spy)))
    };
    let matchers = has_dom(cx).then_some(["toHaveBeenCalled", "toHaveBeenCalledWith", "toHaveBeenCalledTimes"])?;
    let mut assertions = Assertion::with_matchers(cx, &matchers).into_iter();
    (cx.is_called_for.get() || assertions.any(expects_errors))
        .then(|| Fix::new().need(Need::setup_code(&[], snippet!("jsdom-errors.js"))).done())?
}
