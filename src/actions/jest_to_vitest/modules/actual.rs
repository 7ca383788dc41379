//! `requireActual` and `createMockFromModule`, which Vitest has only as promises.

use std::collections::BTreeSet;

use super::awaited::{AwaitedLoad, written};
use crate::actions::jest_to_vitest::commonjs::loaders::{
    Loaders, is_commonjs_file, is_whole_under_default, needs_compiling,
};
use crate::actions::jest_to_vitest::commonjs::support_file::support_function;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{Change, ModuleCall, Part, Way, changes, is_in_default_alone, loaded};
use crate::engine::{Code, Context, Fix, Role, code};
use crate::project::graph::{ModuleId, Target, Usage, Use, uses_of_value};
use crate::source::{Kind, Node};

pub fn import_actual(cx: &Context, member: Node) -> Option<Fix> {
    let (call, path, mut fix) = (member.call()?, cx.variable("PATH")?, Fix::new());
    let makes_mock = cx.api(member)? != "jest.requireActual";
    let known = ModuleCall::of(cx, call);
    if is_synchronous(cx, call, known.as_ref().map(|it| it.module)) {
        let name = support_function(cx, &mut fix, if makes_mock { "createMockFromModule" } else { "requireActual" });
        return fix.replace(member, name).done();
    }
    let uses = uses_of_value(call);
    let takes_default = known
        .as_ref()
        .is_some_and(|it| takes_default(cx, it.module, &uses, makes_mock) || is_run_whole(cx, call, it.module, &uses));
    let vi = vi(cx, &mut fix);
    let types = type_arguments(cx, call, known.as_ref(), &uses, takes_default);
    let mut load = AwaitedLoad::new(code![&vi, ".importActual", types, "(", written(path), ")"], takes_default);
    let changed =
        known.as_ref().map(|it| it.module).filter(|it| !takes_default && is_sealed_and_changed(cx, call, *it));
    if makes_mock {
        (load.before, load.after) = (format!("{vi}.mockObject("), ")".into());
    } else if changed.is_some_and(|it| !loaded(cx).is_mocked(it)) {
        // An import gives the writable copy that all importers share.
        load.promise = code!["import(", written(path), ")"];
    } else if changed.is_some() || !takes_default && is_written_to(cx, call, known.as_ref().map(|it| it.module), &uses)
    {
        // A namespace is read-only.
        (load.before, load.after) =
            (format!("{{{}...", cx.style().brace_space), format!("{}}}", cx.style().brace_space));
    }
    // Under Jest too a factory's module is loaded once, so there it is better awaited once than by every caller.
    let is_in_factory = ModuleCall::around(cx, call).is_some();
    let placed = load.in_place(cx, call, &mut fix, !is_in_factory).or_else(|| {
        let known =
            known.filter(|it| it.path.string().is_some() || it.path.binding().is_some_and(|it| it.is_top_level()))?;
        load.lifted(cx, call, &mut fix, if makes_mock { "automock" } else { "actual" }, &known.specifier)
    });
    match placed {
        Some(()) => fix.done(),
        None => {
            let help = "Load it with `await vi.importActual(path)` before this function is called.";
            let message = "This function cannot wait for the real module, and its path is computed";
            Fix::new().manual(call, message, help).keep(member).done()
        }
    }
}

/// Whether the load must stay one of Node's, to get the instance that `require()` has or to keep a factory synchronous.
fn is_synchronous(cx: &Context, call: Node, module: Option<ModuleId>) -> bool {
    let (graph, loaders) = (cx.file.graph, Loaders::of(cx));
    let is_in_shared_factory =
        || ModuleCall::around(cx, call).is_some_and(|(mock, _)| loaders.is_required(cx, mock.module));
    match module {
        _ if loaders.is_native_file(cx) => true,
        None => loaders.has_commonjs_source,
        Some(module) if needs_compiling(graph, module) => false,
        Some(module) => {
            loaders.is_required(cx, module)
                || is_in_shared_factory()
                || loaders.has_commonjs_source && is_commonjs_file(graph, module)
        }
    }
}

/// Whether the code wants `module.exports` itself, which an import has under `default`.
fn takes_default(cx: &Context, module: ModuleId, uses: &BTreeSet<Use>, makes_mock: bool) -> bool {
    let graph = cx.file.graph;
    let whole = |usage: Usage| uses.iter().any(|it| it.path.is_empty() && it.usage == usage);
    let is_written = uses.iter().any(|it| it.path.len() == 1 && it.usage == Usage::Written);
    // Node finds the names of a CommonJS package by reading its text, and so may miss some.
    let lacks_names = || {
        let wanted = loaded(cx).uses(graph, module, |_| true);
        let lacks = |name: &str| name != "default" && !graph.facts(module).exports.contains(name);
        matches!(graph.target(module), Target::Package { .. }) && wanted.iter().any(|it| it.export().is_none_or(lacks))
    };
    let is_in_other_build = || {
        let passed_on = if whole(Usage::Spread) { loaded(cx).uses(graph, module, |_| true) } else { BTreeSet::new() };
        let names = uses.iter().chain(&passed_on).filter_map(|it| it.path.iter().find(|name| *name != "default"));
        is_in_default_alone(graph, module, names.map(String::as_str))
    };
    if uses.iter().any(|it| it.export() == Some("default")) {
        return false;
    }
    is_in_other_build()
        || is_whole_under_default(cx, module)
            && (makes_mock
                || is_written
                || whole(Usage::Called)
                || whole(Usage::Constructed)
                || whole(Usage::Read)
                || whole(Usage::Spread) && lacks_names())
}

/// Whether a test replaces exports of the real package that this call gives.
fn is_sealed_and_changed(cx: &Context, call: Node, module: ModuleId) -> bool {
    let is_of_call =
        |it: &Change| it.module == module && it.is_required && it.part == Part::Whole && it.way != Way::Unknown;
    cx.file.graph.path(module).is_none() && ModuleCall::around(cx, call).is_none() && changes(cx).iter().any(is_of_call)
}

/// Whether a factory or a manual mock changes the real module's exports to make its own.
fn is_written_to(cx: &Context, call: Node, module: Option<ModuleId>, uses: &BTreeSet<Use>) -> bool {
    let names = call.declared_as().into_iter().flat_map(|name| name.references());
    // The exports of a project file can be defined anew, and Node seals those of a package.
    let is_sealed = module.is_none_or(|it| cx.file.graph.path(it).is_none());
    let changes = |name: &str| name == "assign" || is_sealed && matches!(name, "spyOn" | "defineProperty");
    let is_assign_target = |node: Node| {
        node.passed_to().is_some_and(|(call, place)| place == 0 && call.method_call().is_some_and(|it| changes(it.1)))
    };
    (cx.file.role == Role::Mock || ModuleCall::around(cx, call).is_some())
        && (uses.iter().any(|it| it.path.len() == 1 && it.usage == Usage::Written)
            || std::iter::once(call).chain(names).any(is_assign_target))
}

/// `requireActual` gives `any`, and `importActual` members of unknown type.
fn type_arguments(
    cx: &Context,
    call: Node,
    known: Option<&ModuleCall>,
    uses: &BTreeSet<Use>,
    takes_default: bool,
) -> Code {
    let is_cast = call.parent_of(Kind::TSAsExpression).is_some();
    let own = call.type_arguments().and_then(Node::first_child);
    let is_only_spread = uses.iter().all(|it| it.path.is_empty() && it.usage == Usage::Spread);
    let has_default = known.is_some_and(|it| needs_compiling(cx.file.graph, it.module));
    let module_type = match (own, known) {
        _ if !cx.source.is_typescript() => return Code::default(),
        (Some(own), _) => code![own.text()],
        _ if (is_cast || is_only_spread) && !takes_default => return Code::default(),
        (None, Some(known)) if !matches!(cx.file.graph.target(known.module), Target::Missing(_)) => {
            code!["typeof import(", cx.style().string(&known.specifier), ")"]
        }
        _ => code!["any"],
    };

    if takes_default && !has_default {
        code!["<", cx.braces(code!["default: ", module_type]), ">"]
    } else {
        code!["<", module_type, ">"]
    }
}

/// Whether a module with nothing but a default export is run as a function, as `add-module-exports` lets Babel's be.
fn is_run_whole(cx: &Context, call: Node, module: ModuleId, uses: &BTreeSet<Use>) -> bool {
    let mut mentions = std::iter::once(call).chain(call.declared_as().into_iter().flat_map(|name| name.references()));
    let is_implementation = |node: Node| {
        node.passed_to().and_then(|(it, _)| it.method_call()).is_some_and(|it| it.1.starts_with("mockImplementation"))
    };
    cx.file.graph.facts(module).exports.iter().eq(["default"])
        && (uses.iter().any(|it| it.path.is_empty() && it.usage >= Usage::Called) || mentions.any(is_implementation))
}
