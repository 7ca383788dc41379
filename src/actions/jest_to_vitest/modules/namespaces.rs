//! Under Jest a module's namespace is a plain `exports` object. Under Vitest its exports are getters.

use super::additions::namespace_name;
use crate::actions::jest_to_vitest::commonjs::loaders::needs_compiling;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{
    Change, Part, Shape, StandIn, Way, changes, changes_by_helpers, specifier_of, stand_in, with_factory_call,
};
use crate::engine::{Code, Context, Fix, Role, code};
use crate::project::graph::ModuleId;
use crate::source::{Kind, LoadKind, Node};

/// With more assignments than this, one statement that allows them all is the smaller change.
const MOST_REWRITTEN: usize = 3;

pub fn assign_to_namespace(cx: &Context, _: Node) -> Option<Fix> {
    let is_write = |it: &&Change| it.part == Part::Whole && !it.is_required && it.way != Way::Redefined;
    let changes = changes(cx);
    let mut writes: Vec<&Change> = changes.iter().filter(is_write).collect();
    let mut fix = Fix::new();
    while let Some(&&Change { module, holder, .. }) = writes.first() {
        let group: Vec<&Change> = writes.extract_if(.., |it| it.module == module && it.holder == holder).collect();
        if !is_read_only(cx, module) {
            continue;
        }
        let holder = holder.map(|it| cx.source.node(it));
        let plain: Option<Vec<_>> = group.iter().map(|it| plain_assignment(cx, it)).collect();
        match plain.filter(|it| it.len() <= MOST_REWRITTEN || holder.is_none()) {
            Some(plain) => plain.into_iter().for_each(|it| _ = rewrite(cx, &mut fix, module, it)),
            None => allow_writes(cx, &mut fix, holder, &group),
        }
    }
    // A helper that does not use the runner's API is left as it is, like production code.
    let by_helpers = if cx.file.role == Role::Test { changes_by_helpers(cx).0 } else { Vec::new() };
    for (_, change) in by_helpers.iter().filter(|(file, it)| cx.file.graph.facts(*file).api.is_empty() && is_write(&it))
    {
        if change.way != Way::Unknown
            && is_read_only(cx, change.module)
            && let Some(last) = cx.source.last_import()
        {
            let name = import_namespace(cx, &mut fix, change.module, last);
            fix.insert_after(last, code!["\n", make_writable(cx, &name, change.module)]);
        }
    }
    fix.done()
}

/// A package's namespace is sealed, and another rule gives the test a copy of it.
fn is_read_only(cx: &Context, module: ModuleId) -> bool {
    match stand_in(cx, module) {
        StandIn::Real => needs_compiling(cx.file.graph, module),
        StandIn::Automock => false,
        StandIn::Manual | StandIn::Varies => true,
        StandIn::Factory(file) => with_factory_call(cx, file, module, |home, mock| {
            let is_own = |value: &Node| Some(Shape::of(home, *value)).is_some_and(|it| it.is_object || it.is_bare);
            mock.factory()?.returned_values().iter().all(is_own).then_some(())
        })
        .is_none(),
    }
}

/// What is assigned to and its key, if the change is `module.key = value` or `name = value`, and its result is not used.
fn plain_assignment<'a, 'c>(cx: &Context<'a>, change: &'c Change) -> Option<(Node<'a>, &'c str)> {
    let Way::Assigned(target) = change.way else { return None };
    let target = cx.source.node(target);
    let assignment = target.assignment().filter(|it| it.operator() == Some("="))?;
    let is_constant = target.member().is_some() || target.is(Kind::IdentifierReference);
    let is_plain = is_constant && (assignment.as_statement().is_some() || assignment.body_of().is_some());
    Some((target, change.key.as_deref().filter(|_| is_plain)?))
}

fn rewrite(cx: &Context, fix: &mut Fix, module: ModuleId, (target, key): (Node, &str)) -> Option<()> {
    let (style, assignment) = (cx.style(), target.assignment()?);
    let Some((object, _)) = target.member() else {
        let name = import_namespace(cx, fix, module, target.binding()?.imported()?.load);
        return define_property(cx, fix, assignment, code![name], key);
    };
    // A reset would undo a spy, and it never undid an assignment.
    let is_reset = ["jest.resetAllMocks", "jest.restoreAllMocks"].iter().any(|api| cx.uses_api(api))
        || ["resetMocks", "restoreMocks"].iter().any(|option| cx.file.suite.is_on(option))
        || !cx.file.suite.setup_files.is_empty();
    let is_real_export = stand_in(cx, module) == StandIn::Real && cx.file.graph.facts(module).exports.contains(key);
    if is_reset || !is_real_export || cx.source.is_typescript() || cx.file.role != Role::Test {
        return define_property(cx, fix, assignment, code![object], key);
    }
    let spy = code![vi(cx, fix), ".spyOn(", object, ", ", style.string(key), ", ", style.string("get"), ")"];
    fix.replace(assignment, code![spy, ".mockReturnValue(", assignment.value()?, ")"]);
    Some(())
}

/// Has the namespace made writable as soon as a name holds it.
fn allow_writes(cx: &Context, fix: &mut Fix, holder: Option<Node>, group: &[&Change]) {
    let Some((change, site)) = group.first().map(|it| (it, cx.source.node(it.site))) else { return };
    let import = site.binding().and_then(|it| it.imported()).map(|it| it.load);
    let (name, statement) = match (holder.and_then(|it| Some((it, it.statement()?))), import) {
        (Some((holder, statement)), _) if holder.enclosing_function() == statement.enclosing_function() => {
            (holder.text().to_string(), statement)
        }
        (None, Some(import)) => (import_namespace(cx, fix, change.module, import), import),
        _ => {
            if group.iter().any(|it| it.way != Way::Unknown) {
                let help = "Use `vi.spyOn(module, key, 'get')` or `Object.defineProperty` in place of the assignment.";
                fix.manual(site, "This writes to a module's exports, which are read-only under Vitest", help);
            }
            return;
        }
    };
    let is_import = |it: &Node| it.is(Kind::ImportDeclaration);
    let imports = std::iter::successors(Some(statement), |it| it.next_sibling()).take_while(is_import);
    match imports.last() {
        Some(last) => fix.insert_after(last, code!["\n", make_writable(cx, &name, change.module)]),
        None => fix.insert_after(statement, make_writable(cx, &name, change.module)),
    };
}

/// Turns each getter into a plain value, but for the variables that the module itself goes on to change.
fn make_writable(cx: &Context, name: &str, module: ModuleId) -> Code {
    let (style, key) = (cx.style(), if name == "key" { "name" } else { "key" });
    let value =
        if cx.source.is_typescript() { format!("Reflect.get({name}, {key})") } else { format!("{name}[{key}]") };
    let changing = cx.file.graph.facts(module).changing_exports.iter();
    let skips: String =
        changing.map(|it| format!("\nif ({key} === {}) continue{}", style.string(it), style.semicolon)).collect();
    let descriptor = style.braces(&format!("value: {value}, writable: true"));
    let body = code![skips, format!("\nObject.defineProperty({name}, {key}, {descriptor}){}", style.semicolon)];
    let head = format!("// Lets these exports be assigned to.\nfor (const {key} of Object.keys({name})) {{");
    code![head, body.indented(&style.indent), "\n}"]
}

/// The name of the module's namespace, which is imported below `beside` if the file lacks it.
fn import_namespace(cx: &Context, fix: &mut Fix, module: ModuleId, beside: Node) -> String {
    let is_namespace = |name: &Node| name.is(Kind::ImportNamespaceSpecifier);
    let of_module = cx.source.loads().filter(|it| it.specifier().is_some_and(|it| cx.resolve(&it) == module));
    let imports: Vec<_> = of_module.filter(|it| it.kind == LoadKind::Import).collect();
    if let Some(name) = imports.iter().find_map(|it| it.node.children().find(is_namespace)?.first_child()) {
        return name.text().into();
    }
    let specifier =
        imports.first().and_then(|it| it.specifier()).map_or_else(|| specifier_of(cx, module), String::from);
    let name = namespace_name(cx, &specifier, beside);
    let (path, end) = (cx.style().string(&specifier), cx.style().semicolon);
    fix.insert_after(beside, format!("import * as {name} from {path}{end}"));
    name
}

/// An assignment that also works on a getter.
pub fn define_property(cx: &Context, fix: &mut Fix, assignment: Node, object: Code, key: &str) -> Option<()> {
    let descriptor = cx.braces(code!["value: ", assignment.value()?, ", writable: true, configurable: true"]);
    let key = cx.style().string(key);
    fix.replace(assignment, code!["Object.defineProperty(", object, ", ", key, ", ", descriptor, ")"]);
    let statement = assignment.as_statement().filter(|it| it.start() == assignment.start());
    if let Some(guard) = statement.and_then(|it| it.leading_semicolon()) {
        fix.remove(guard);
    }
    Some(())
}
