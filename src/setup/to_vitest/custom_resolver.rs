//! Tells the resolvers that only make up for what Jest lacks from those that tests depend on.

use super::draft::{Draft, JestSuite};
use crate::project::config::Setting;
use crate::project::jest;
use crate::source::{Kind, Node, Source, encoding};
use crate::text::lists;

/// The fields of a `package.json` among which Vite chooses itself.
const BUILT_ENTRIES: &str = "main module browser exports es2015";

pub fn check(old: &JestSuite, resolver: &Setting, draft: &mut Draft) {
    let Some(name) = resolver.as_text() else { return };
    if old.layout.libraries.is(jest::specifier(name), "resolves-as-vite") {
        return;
    }
    let source = old.own_file(name).and_then(|file| Source::parse(&file, encoding::text_of(&file)).ok());
    if source.as_ref().is_some_and(only_chooses_builds) {
        let message = format!("The resolver `{name}` only finds the files that Jest can load, and Vite needs none");
        draft.dropped(&resolver.place, message, "Delete its file.");
    } else {
        let help = "Do what it does with `test.alias`, `resolve.extensions` or `resolve.conditions`, or in a Vite plugin's `resolveId`.";
        draft.unsupported(&resolver.place, format!("Vitest cannot use the Jest resolver `{name}`"), help);
    }
}

/// Whether every answer is that of Jest's own resolver, to the same request or to its TypeScript twin.
fn only_chooses_builds(source: &Source) -> bool {
    let is_default = |call: &Node| call.callee().is_some_and(|callee| callee.text().ends_with("defaultResolver"));
    let calls: Vec<_> = source.nodes_of(Kind::CallExpression).filter(is_default).collect();
    let is_request = |node: Node| node.binding().is_some_and(|it| it.is_parameter() && !it.is_reassigned());
    let is_twin = |node: Node| {
        let ending = node.argument(1).and_then(Node::string);
        node.method_call().is_some_and(|(owner, method)| method == "replace" && is_request(owner))
            && ending.is_some_and(|ending| lists(".ts .tsx .mts .cts", &ending) || ending.is_empty())
    };
    let hands_on = |call: &Node| {
        let answers = call.enclosing_function().map(Node::returned_values).unwrap_or_default();
        call.argument(0).is_some_and(|request| is_request(request) || is_twin(request.resolved()))
            && answers.iter().all(|answer| is_default(&answer.resolved()))
    };
    let sets_entry = |node: &Node| {
        let key = node.key().map(String::from).or_else(|| Some(node.first_child()?.member()?.1.into()));
        key.is_some_and(|key| lists(BUILT_ENTRIES, &key))
    };
    let settings = source.nodes_of(Kind::AssignmentExpression).chain(source.nodes_of(Kind::ObjectProperty));
    let mut entries =
        settings.filter(sets_entry).filter(|it| !it.text().starts_with("module.exports")).filter_map(Node::value);
    let leads_to_source = |text: &str| ["source", "src", "development"].iter().any(|word| text.contains(word));
    let mut strings = source.nodes_of(Kind::StringLiteral);
    !calls.is_empty()
        && calls.iter().all(hands_on)
        && !entries.any(|entry| leads_to_source(entry.text()))
        && !strings.any(|it| leads_to_source(it.text()))
}
