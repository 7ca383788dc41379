//! Code that asks whether a runner is there, as with `typeof jest`. It also runs without one, so it is never changed.

use std::collections::BTreeSet;

use super::globals::works_unseen;
use crate::embedded::snippet;
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::needs::support::IMPORT_VI;
use crate::paths;
use crate::project::graph::{ModuleId, is_in_mocks_folder};
use crate::source::Node;

pub fn serve_probing_code(cx: &Context, file: Node) -> Option<Fix> {
    let (graph, mut fix) = (cx.file.graph, Fix::new());
    let is_left_alone = |&id: &ModuleId| {
        graph.path(id).is_some_and(|path| {
            graph.facts(id).probes_api
                && id != cx.file.module
                && !is_in_mocks_folder(path)
                && !cx.file.suite.setup_files.iter().any(|it| it == path)
        })
    };
    for id in cx.reach().modules.iter().copied().filter(is_left_alone) {
        let facts = graph.facts(id);
        let is_global = |path: &&String| facts.globals.contains(path.split('.').next().unwrap_or_default());
        let mut members = BTreeSet::new();
        for path in facts.api.iter().filter(is_global) {
            match path.split('.').collect::<Vec<_>>().as_slice() {
                ["jest"] => _ = fix.need(Need::setup_code(&[], snippet!("jest-marker.js"))),
                ["jest", name] => _ = members.insert(*name),
                ["jest" | "vi", ..] => {}
                _ => _ = fix.need(Need::option("test.globals", "true")),
            }
        }
        for name in members {
            if works_unseen(cx, name) {
                let code = format!(
                    "// The project's code calls this where `jest` is defined.\nglobalThis.jest = {{ ...globalThis.jest, {name}: vi.{name} }};"
                );
                fix.need(Need::setup_code(&[IMPORT_VI], &code));
                continue;
            }
            let own_load = cx.source.loads().find(|load| load.specifier().is_some_and(|it| cx.resolve(&it) == id));
            let owner = paths::dotted(&cx.file.suite.home, graph.path(id)?);
            let message = format!("`{owner}` calls `jest.{name}`, and was left alone since it also runs without Jest");
            let help = "Move that call into a set-up file or a test, and run mockmod again.";
            fix.manual(own_load.map_or(file, |load| load.path), message, help);
        }
    }
    fix.done()
}
