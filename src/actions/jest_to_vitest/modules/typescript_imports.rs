//! Imports that only TypeScript's own compiler gets right. In production code, which stays as it is, a plugin
//! mends each as Vite loads the file.

use std::collections::BTreeSet;

use crate::analysis::modules::{exports_value, loaded};
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::paths::slashed;
use crate::project::graph::{Usage, Use, uses_of};
use crate::source::{Kind, LoadKind, Node, quoted};

pub fn call_namespace(cx: &Context, root: Node) -> Option<Fix> {
    if cx.file.suite.es_module_interop {
        return None;
    }
    let is_called = |uses: &BTreeSet<Use>| uses.iter().any(|it| it.path.is_empty() && it.usage >= Usage::Called);
    let (graph, loaded, mut fix) = (cx.file.graph, loaded(cx), Fix::new());
    for load in root.children().filter_map(Node::as_load).filter(|load| load.kind == LoadKind::Import) {
        if let Some(namespace) =
            load.node.child_of(Kind::ImportNamespaceSpecifier).filter(|_| is_called(&uses_of(load)))
        {
            fix.replace(namespace, namespace.first_child()?);
        }
    }
    for (file, load, _) in loaded.edges(graph) {
        if load.kind == LoadKind::Import && graph.facts(file).api.is_empty() && is_called(&load.uses) {
            let change = format!(r"code.replace(/import \* as (\w+ {})/, 'import $1')", from(&load.specifier));
            fix.need(plugin(&format!("callable-namespace:{}", load.specifier), &format!("(code) => {change}")));
        }
    }
    fix.done()
}

pub fn erase_type_import(cx: &Context, _: Node) -> Option<Fix> {
    let emits_metadata = cx.file.suite.compiler_options.is_on("emitDecoratorMetadata");
    let (graph, loaded, mut fix) = (cx.file.graph, loaded(cx), Fix::new());
    for (file, load, module) in loaded.edges(graph) {
        let has_usage = |usage: Usage| load.uses.iter().any(|it| it.usage == usage);
        let names_only_types = || {
            let is_type = |it: &Use| it.export().is_some_and(|name| !exports_value(graph, module, name).is_possible());
            graph.facts(file).is_typescript && graph.facts(module).is_typescript && load.uses.iter().all(is_type)
        };
        // `new Notification()` beside an imported interface of that name means the global.
        let hides_global =
            has_usage(Usage::Constructed) && names_only_types() && !graph.facts(module).has_commonjs_exports;
        let closes_cycle = || {
            emits_metadata
                && has_usage(Usage::Metadata)
                && names_only_types()
                && graph.reach([module], |_| true).contains(file)
        };
        if hides_global || closes_cycle() {
            let path = slashed(&cx.file.suite.home, graph.path(file)?);
            let change = format!(r"code.replace(/import (\{{[^}}]*\}} {})/, 'import type $1')", from(&load.specifier));
            let transform = format!("(code, id) => (id.endsWith({}) ? {change} : code)", quoted(&path, '\''));
            fix.need(plugin(&format!("type-import:{}", load.specifier), &transform));
        }
    }
    fix.done()
}

/// A pattern for `from 'specifier'`.
fn from(specifier: &str) -> String {
    format!(r#"from ['"]{}['"]"#, regex::escape(specifier).replace('/', r"\/").replace(r"\-", "-"))
}

fn plugin(name: &str, transform: &str) -> Need {
    let value = format!("{{\n  name: {},\n  enforce: 'pre',\n  transform: {transform},\n}}", quoted(name, '\''));
    Need::plugin(value)
}
