//! Spies on a package or a builtin. Node loads those, and seals their namespaces and copies their named exports.

use std::collections::{BTreeMap, BTreeSet};

use super::additions::add_mocks;
use crate::actions::jest_to_vitest::commonjs::loaders::{Loaders, is_commonjs_file, is_whole_under_default};
use crate::actions::jest_to_vitest::commonjs::sharing::real_module_mock;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{Change, Part, Way, changes, changes_by_helpers, specifier_of};
use crate::engine::{Code, Context, Fix, Role, code};
use crate::paths;
use crate::project::graph::{ModuleId, Target};
use crate::source::{LoadKind, Node, member_access};

/// The keys of one module that are spied on or assigned to. `None` stands for any.
#[derive(Default)]
struct Spied {
    /// On its namespace.
    by_name: BTreeSet<Option<String>>,
    /// On `module.exports`, which is its default export.
    on_exports: BTreeSet<Option<String>>,
}

fn includes(keys: &BTreeSet<Option<String>>, key: &str) -> bool {
    keys.iter().any(|it| it.as_deref().is_none_or(|it| it == key))
}

/// A mock in a helper would replace the one that a test has for the same module, so each test gets its own.
pub fn open_package_to_spies(cx: &Context, _: Node) -> Option<Fix> {
    let (graph, own) = (cx.file.graph, cx.file.module);
    if !matches!(cx.file.role, Role::Test | Role::Setup) {
        return None;
    }
    let mut modules: BTreeMap<String, Spied> = BTreeMap::new();
    let (by_helpers, by_setup) = changes_by_helpers(cx);
    let by_file = changes(cx);
    for (file, change) in by_file.iter().map(|it| (own, it)).chain(by_helpers.iter().map(|(file, it)| (*file, it))) {
        if let Some((specifier, is_namespace)) = external_module(cx, file, change) {
            // The first spelling serves for both `fs` and `node:fs`.
            let known = modules.keys().find(|it| cx.resolve(it) == cx.resolve(&specifier)).cloned();
            let spied = modules.entry(known.unwrap_or(specifier)).or_default();
            if is_namespace { &mut spied.by_name } else { &mut spied.on_exports }.insert(change.key.clone());
        }
    }
    for (file, change) in &by_setup {
        let Some((specifier, is_namespace)) = external_module(cx, *file, change) else { continue };
        let is_same = |name: &str| graph.resolve(own, name) == cx.resolve(&specifier);
        // The set-up file has its own mock of the module, whose spies a second copy would not have.
        modules.retain(|name, spied| !(is_same(name) && is_namespace && spied.on_exports.is_empty()));
        for (_, spied) in modules.iter_mut().filter(|(name, _)| is_same(name) && !is_namespace) {
            spied.on_exports.insert(change.key.clone());
        }
    }
    let mut fix = Fix::new();
    let mocks: Vec<Code> =
        modules.iter().filter_map(|(specifier, spied)| mock_for(cx, &mut fix, specifier, spied)).collect();
    add_mocks(cx, &mut fix, mocks);
    fix.done()
}

/// For a change in `file` to a module that Node loads, its specifier here, and whether that is to its namespace.
fn external_module(cx: &Context, file: ModuleId, change: &Change) -> Option<(String, bool)> {
    let (graph, module) = (cx.file.graph, change.module);
    // Modules are mostly handed on to be used. It takes a spy on something unnamed to make more of that.
    if change.way == Way::Unknown && change.key.is_none() && !spies_on_parameter(cx) {
        return None;
    }
    if change.part == Part::Promises {
        return Some((format!("{}/promises", change.specifier), false));
    }
    let specifier = match graph.target(module) {
        Target::Package { .. } | Target::Builtin(_) => change.specifier.clone(),
        _ if !is_commonjs_file(graph, module) => return None,
        _ if file == cx.file.module => change.specifier.clone(),
        _ => specifier_of(cx, module),
    };
    let is_imported = || !change.is_required || Loaders::of(cx).becomes_import(cx, file, module);
    Some((specifier, change.part == Part::Whole && is_imported()))
}

fn spies_on_parameter(cx: &Context) -> bool {
    struct Spies(bool);
    let is_unnamed = |object: Node| {
        object.member_root().binding().is_some_and(|it| it.initial_value().is_none() && it.imported().is_none())
    };
    cx.memo(|| Spies(cx.api_calls("jest.spyOn").filter_map(|it| it.argument(0)).any(is_unnamed))).0
}

/// Under `automock` a package has a mock already, unless the config or a call spares it.
fn is_automocked(cx: &Context, module: ModuleId) -> bool {
    let Target::Package { entry: Some(entry), .. } = cx.file.graph.target(module) else { return false };
    let is_spared = || cx.file.suite.unmocked.iter().any(|it| it.is_match(&paths::text(entry)));
    cx.file.suite.is_on("automock") && !Loaders::of(cx).loaded.is_unmocked(module) && !is_spared()
}

fn mock_for(cx: &Context, fix: &mut Fix, specifier: &str, spied: &Spied) -> Option<Code> {
    let (graph, module, loaders) = (cx.file.graph, cx.resolve(specifier), Loaders::of(cx));
    let entry = graph.facts(graph.entry_for_import(cx.file.module, module).unwrap_or(module));
    // For a package that is compiled from an ES module, Vitest hands out `module.exports` itself.
    let is_writable = entry.has_es_module_mark && !entry.has_esm && graph.path(module).is_none();
    if is_writable || loaders.loaded.is_mocked(module) || is_automocked(cx, module) {
        return None;
    }
    let uses = loaders.loaded.uses(graph, module, |load| load.kind != LoadKind::Require);
    let is_whole = is_whole_under_default(cx, module) || entry.forwards_exports;
    let read_by_name = uses.iter().filter_map(|it| it.export()).filter(|key| is_whole && *key != "default");
    let read_by_name: BTreeSet<&str> = read_by_name.filter(|key| includes(&spied.on_exports, key)).collect();
    if spied.by_name.is_empty() && read_by_name.is_empty() {
        return None;
    }
    let is_read_on_exports = || {
        uses.iter()
            .any(|it| it.export() == Some("default") && it.path.get(1).is_some_and(|key| includes(&spied.by_name, key)))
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
fn copying_mock(cx: &Context, fix: &mut Fix, specifier: &str, forwarded: &BTreeSet<&str>) -> Code {
    let (style, vi) = (cx.style(), vi(cx, fix));
    let (path, end, indent) = (style.string(specifier), style.semicolon, &style.indent);
    let typed = |module: String| if cx.source.is_typescript() { format!("<{module}>") } else { String::new() };
    let head = format!("{vi}.mock({path}, async (importOriginal) => ");
    if forwarded.is_empty() {
        let spread = format!("...(await importOriginal{}())", typed(format!("typeof import({path})")));
        let line = format!("{head}({})){end}", style.braces(&spread));
        let broken = format!("{head}({{\n{indent}{spread}{}\n}})){end}", style.trailing_comma);
        return code![if line.len() <= style.width { line } else { broken }];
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
