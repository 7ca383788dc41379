//! The places where test code replaces a module's exports.

use std::rc::Rc;

use super::change::{Change, Part, Way};
use super::flow::Flow;
use super::importers::loaded;
use super::mock_calls::ModuleCall;
use crate::engine::{Context, Role};
use crate::observed::Fact;
use crate::project::graph::{ModuleId, Usage, Use};
use crate::source::{Kind, LoadKind, Node};

pub fn changes(cx: &Context) -> Rc<Vec<Change>> {
    cx.memo(|| {
        let mut changes = Vec::new();
        for load in cx.source.loads().filter(|it| it.kind != LoadKind::Type) {
            let Some(specifier) = load.specifier() else { continue };
            let mut flow = Flow::of(cx, &specifier);
            flow.load(cx, load.node);
            changes.extend(flow.finish(&specifier, load.kind == LoadKind::Require));
        }
        for call in ModuleCall::all(cx, &["jest.requireActual", "jest.requireMock"]) {
            // A factory and a manual mock change a copy.
            if cx.file.role != Role::Mock && ModuleCall::around(cx, call.call).is_none() {
                let mut flow = Flow::of(cx, &call.specifier);
                flow.start(cx, call.call, Part::Whole);
                changes.extend(flow.finish(&call.specifier, call.api == "jest.requireActual"));
            }
        }
        let mut flow = Flow::of(cx, "node:process");
        cx.globals("process").for_each(|it| flow.start(cx, it, Part::Default));
        changes.extend(flow.finish("node:process", false));
        changes.extend(seen_in_a_run(cx));
        changes
    })
}

/// An error names only the export, so each namespace in hand that may have it counts as changed.
fn seen_in_a_run(cx: &Context) -> Vec<Change> {
    let mut changes = Vec::new();
    for name in cx.seen(Fact::ExportWritten).map(|symptom| symptom.value("name")) {
        for load in cx.source.loads().filter(|it| it.kind == LoadKind::Import) {
            let namespace = load.node.children().find(|it| it.is(Kind::ImportNamespaceSpecifier));
            let Some((holder, specifier)) = namespace.and_then(Node::first_child).zip(load.specifier()) else {
                continue;
            };
            let (graph, module) = (cx.file.graph, cx.resolve(&specifier));
            if graph.path(module).is_none() || graph.facts(module).exports.contains(name) {
                let (specifier, key, site) = (specifier.into(), Some(name.into()), holder.id);
                let (part, way, holder) = (Part::Whole, Way::Written, Some(site));
                changes.push(Change { module, specifier, is_required: false, part, key, way, site, holder });
            }
        }
    }
    changes
}

/// Changes, each with the file that its nodes are in.
pub type Elsewhere = Vec<(ModuleId, Change)>;

/// The changes in the other files that this one loads; and for a test, those in the set-up files and their helpers.
pub fn changes_by_helpers(cx: &Context) -> (Elsewhere, Elsewhere) {
    let (graph, own, loaded) = (cx.file.graph, cx.file.module, loaded(cx));
    let may_change = |file: &ModuleId| {
        let facts = graph.facts(*file);
        let is_write = |it: &Use| it.usage == Usage::Written && it.path.len() <= 1 + usize::from(!facts.api.is_empty());
        facts.api.contains("jest.spyOn")
            || facts.api.contains("jest.replaceProperty")
            || facts.dependencies.iter().any(|load| load.uses.iter().any(is_write))
    };
    let files: Vec<ModuleId> = match cx.file.role {
        Role::Test => loaded.files(graph).filter(|it| *it != own).filter(may_change).collect(),
        _ => {
            let behind = loaded.behind(graph, [own]).modules.into_iter();
            behind.filter(|it| *it != own && graph.path(*it).is_some()).filter(may_change).collect()
        }
    };
    let setup =
        graph.with_setup(own).into_iter().filter(|it| *it != own && !files.is_empty() && cx.file.role == Role::Test);
    let by_setup = loaded.behind(graph, setup);
    let read = |file: ModuleId| {
        let found = cx.in_module(file, |helper| changes(helper).to_vec()).unwrap_or_default();
        found.into_iter().map(move |change| (file, change))
    };
    files.iter().copied().flat_map(read).partition(|(file, _)| !by_setup.contains(*file))
}
