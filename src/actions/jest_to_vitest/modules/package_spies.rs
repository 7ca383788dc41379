//! Spies on a package or a builtin. Node loads those, and seals their namespaces and copies their named exports.

use std::collections::{BTreeMap, BTreeSet};

use super::add_mocks;
use crate::actions::Table;
use crate::actions::jest_to_vitest::commonjs::loaders::{Loaders, is_commonjs_file, is_whole_under_default};
use crate::actions::jest_to_vitest::commonjs::sharing::real_module_mock;
use crate::actions::jest_to_vitest::vi;
use crate::engine::{Code, Context, Fix, code};
use crate::project::graph::{ModuleId, Target};
use crate::source::{Kind, LoadKind, Node, member_access};

pub const ACTIONS: Table = &[("open-package-to-spies", open_package_to_spies)];

/// The keys of one module that are spied on or assigned to.
#[derive(Default)]
struct Spied {
    /// On its namespace.
    by_name: BTreeSet<String>,
    /// On `module.exports`, which is its default export.
    on_exports: BTreeSet<String>,
}

fn open_package_to_spies(cx: &Context, _: Node) -> Option<Fix> {
    let spies = ["jest.spyOn", "jest.replaceProperty"].into_iter().flat_map(|api| cx.api_calls(api));
    let spies = spies.filter_map(|call| Some((call.argument(0)?, call.argument(1)?.resolved().string()?.to_string())));
    let assigned = cx.source.nodes_of(Kind::AssignmentExpression).filter_map(|it| it.first_child()?.inner().member());
    let mut modules: BTreeMap<String, Spied> = BTreeMap::new();
    for (object, key) in spies.chain(assigned.map(|(object, key)| (object, key.to_string()))) {
        if let Some((specifier, is_namespace)) = external_module(cx, object) {
            let spied = modules.entry(specifier).or_default();
            if is_namespace { &mut spied.by_name } else { &mut spied.on_exports }.insert(key);
        }
    }
    let mut fix = Fix::new();
    let mocks: Vec<Code> =
        modules.iter().filter_map(|(specifier, spied)| mock_for(cx, &mut fix, specifier, spied)).collect();
    add_mocks(cx, &mut fix, mocks);
    fix.done()
}

/// The specifier of the module that an expression is, and whether that is its namespace.
fn external_module(cx: &Context, object: Node) -> Option<(String, bool)> {
    let object = object.resolved();
    if object.global_name() == Some("process") {
        return Some(("node:process".into(), false));
    }
    if let Some((fs, "promises")) = object.member() {
        return external_module(cx, fs)
            .filter(|(it, _)| it.ends_with("fs"))
            .map(|(it, _)| (format!("{it}/promises"), false));
    }
    let awaited = object.without_await();
    let (specifier, export, load) = match (awaited.as_load(), object.binding().and_then(|it| it.imported())) {
        (Some(load), _) => (load.specifier()?, None, load),
        (_, Some(imported)) => (imported.specifier, imported.name, imported.load.as_load()?),
        _ => return None,
    };
    let (graph, module) = (cx.file.graph, cx.resolve(&specifier));
    if export.as_deref() == Some("promises") && specifier.ends_with("fs") {
        return Some((format!("{specifier}/promises"), false));
    }
    let is_external =
        matches!(graph.target(module), Target::Package { .. } | Target::Builtin(_)) || is_commonjs_file(graph, module);
    let is_imported = || load.kind != LoadKind::Require || Loaders::of(cx).becomes_import(cx, cx.file.module, module);
    (is_external && export.as_deref().is_none_or(|it| it == "default"))
        .then(|| (specifier.to_string(), export.is_none() && is_imported()))
}

fn mock_for(cx: &Context, fix: &mut Fix, specifier: &str, spied: &Spied) -> Option<Code> {
    let (graph, module, loaders) = (cx.file.graph, cx.resolve(specifier), Loaders::of(cx));
    let entry = graph.facts(graph.entry_for_import(cx.file.module, module).unwrap_or(module));
    // For a package that is compiled from an ES module, Vitest hands out `module.exports` itself.
    if loaders.loaded.is_mocked(module) || entry.has_es_module_mark && !entry.has_esm && graph.path(module).is_none() {
        return None;
    }
    let uses = loaders.loaded.uses(graph, module, |load| load.kind != LoadKind::Require);
    let is_whole = is_whole_under_default(cx, module) || entry.forwards_exports;
    let read_by_name = spied.on_exports.iter().filter(|key| is_whole && uses.iter().any(|it| it.export() == Some(key)));
    let read_by_name: Vec<&String> = read_by_name.collect();
    if spied.by_name.is_empty() && read_by_name.is_empty() {
        return None;
    }
    let is_read_on_exports = || {
        uses.iter()
            .any(|it| it.export() == Some("default") && it.path.get(1).is_some_and(|key| spied.by_name.contains(key)))
            || loaders.staying(cx).any(|(_, it)| it == module)
    };
    let hides_names = || {
        let is_listed = |name: &str| name == "default" || entry.exports.contains(name) || entry.forwards_exports;
        !matches!(graph.target(module), Target::Builtin(_)) && !uses.iter().filter_map(|it| it.export()).all(is_listed)
    };
    if is_whole && (!spied.by_name.is_empty() && is_read_on_exports() || hides_names() || graph.path(module).is_some())
    {
        return (!is_shared_anyway(cx, module)).then(|| real_module_mock(cx, fix, specifier));
    }
    Some(copying_mock(cx, fix, specifier, &read_by_name))
}

/// A project file that is both imported and required gets this mock from another rule.
fn is_shared_anyway(cx: &Context, module: ModuleId) -> bool {
    cx.file.graph.path(module).is_some() && Loaders::of(cx).is_required(cx, module)
}

/// A mock that is a writable copy of the module, in which the `forwarded` names follow the default export.
fn copying_mock(cx: &Context, fix: &mut Fix, specifier: &str, forwarded: &[&String]) -> Code {
    let (style, vi) = (cx.style(), vi(cx, fix));
    let (path, end, indent) = (style.string(specifier), style.semicolon, &style.indent);
    let typed = |module: String| if cx.source.is_typescript() { format!("<{module}>") } else { String::new() };
    let head = format!("{vi}.mock({path}, async (importOriginal) => ");
    if forwarded.is_empty() {
        let spread = format!("...(await importOriginal{}())", typed(format!("typeof import({path})")));
        let line = format!("{head}({})){end}", style.braces(&spread));
        return code![if line.len() <= style.width {
            line
        } else {
            format!("{head}({{\n{indent}{spread}{}\n}})){end}", style.trailing_comma)
        }];
    }
    let getters = forwarded.iter().map(|key| {
        let member = member_access(key, style.quote);
        format!(",\nget {}() {{\n{indent}return actual.default{member}{end}\n}}", style.key(key))
    });
    let object = code!["\n...actual", getters.collect::<String>(), style.trailing_comma].indented(indent);
    let types = typed(style.braces(&format!("default: typeof import({path})")));
    let body = code![format!("\nconst actual = await importOriginal{types}(){end}\nreturn {{"), object, "\n}", end];
    code!["// Lets named imports see a spy on the default export.\n", head, "{", body.indented(indent), "\n})", end]
}
