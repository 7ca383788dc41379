//! Values that the two runners print differently.

use super::stored;
use crate::actions::jest_to_vitest::libraries;
use crate::analysis::modules::importers::any_loaded;
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::project::graph::Facts;
use crate::snapshot::path_of;
use crate::source::{Kind, Node};

const UNNAME_MOCKS: &str = "// The snapshots print a spy as Jest does: without the name of its method.
expect.addSnapshotSerializer({
  test: (value) => vi.isMockFunction(value) && value.getMockName() === value.name,
  serialize: (mock, config, indent, depth, refs, print) => print(mock.mockName('vi.fn()'), config, indent, depth, refs),
});";

pub fn keep_snapshot_format(cx: &Context, _file: Node) -> Option<Fix> {
    let mut fix = Fix::new();
    if stored(cx).0.is_empty() && !cx.source.text.contains("InlineSnapshot") {
        return None;
    }
    if cx.file.suite.version < 29 {
        fix.need(Need::option("test.snapshotFormat.escapeString", "true"))
            .need(Need::option("test.snapshotFormat.printBasicPrototype", "true"));
    }
    if libraries::has_dom(cx)
        && any_loaded(cx, |facts| {
            facts.notable_names.contains("attachShadow")
                || facts.globals.contains("customElements")
                || facts.constructed.contains("LitElement")
        })
    {
        fix.need(Need::option("test.snapshotFormat.printShadowRoot", "false"));
    }
    fix.done()
}

/// A snapshot cannot tell which of its mocks are spies or automocks, so the names go as they are printed.
pub fn unname_spies(cx: &Context, _file: Node) -> Option<Fix> {
    let has_mocks = [&stored(cx).0, &cx.source.text].iter().any(|text| text.contains("[MockFunction]"));
    let makes_named_mocks = |facts: &Facts| {
        facts.api.contains("jest.spyOn")
            || facts.api_loads.iter().any(|load| load.api != "jest.requireActual" && !load.has_factory)
    };
    let is_needed =
        has_mocks && (cx.is_called_for() || cx.file.suite.is_on("automock") || any_loaded(cx, makes_named_mocks));
    is_needed
        .then(|| Fix::new().need(Need::setup_code(&["import { expect, vi } from 'vitest';"], UNNAME_MOCKS)).done())?
}

/// A renderer prints a component under the name of its function.
pub fn rename_mock_components(cx: &Context, file: Node) -> Option<Fix> {
    const OLD: &str = "mockConstructor";
    let (new, mut fix) = (if cx.file.target_version >= 4 { "Mock" } else { "spy" }, Fix::new());
    let renamed = |text: &str| {
        ["<", "</", "("]
            .iter()
            .fold(text.to_string(), |text, mark| text.replace(&format!("{mark}{OLD}"), &format!("{mark}{new}")))
    };
    let path = path_of(&cx.source.path);
    if let Some(text) = stored(cx).0.contains(OLD).then(|| cx.sibling(&path)?.ok()).flatten() {
        fix.write_sibling(path, renamed(&text));
    }
    let texts = file.descendants().filter(|it| matches!(it.kind(), Kind::StringLiteral | Kind::TemplateLiteral));
    for text in cx.source.text.contains(OLD).then_some(texts).into_iter().flatten() {
        match text.string() {
            Some(value) if value == OLD => _ = fix.replace(text, cx.style().string(new)),
            Some(_) if renamed(text.text()) != text.text() => {
                for (start, _) in text.text().match_indices(OLD) {
                    fix.replace(text.start() + start..text.start() + start + OLD.len(), new);
                }
            }
            _ => {}
        }
    }
    fix.done()
}
