//! Spies on a CommonJS module that its other importers never see.

use super::observations::{first_reliance, running_tests};
use super::reload::first_use;
use super::runner_names::runner_object;
use crate::actions::imports::{TopImport, is_commonjs, top_imports};
use crate::analysis::modules::loaded;
use crate::analysis::{declaration_around, is_native_esm, likely_compiler, runs_in_collection};
use crate::engine::{Context, Fix, Table};
use crate::project::Compiler;
use crate::project::graph::ModuleId;
use crate::source::{Binding, Kind, Node, is_identifier};

pub const ACTIONS: Table = &[("spy-on-module-itself", spy_on_module_itself), ("forward-to-spy", forward_to_spy)];

/// How a file gets at an export.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    /// It looks the export up in the module at each call.
    Live,
    /// It takes it out of `require()` as it loads.
    Destructured,
    /// Through `import *`, of which Babel makes a copy.
    Copied,
}

struct Spy<'a> {
    call: Node<'a>,
    key: String,
    name: Binding<'a>,
    import: TopImport<'a>,
    /// How each of the modules that the spy's tests use gets at the export.
    callers: Vec<Access>,
}

impl<'a> Spy<'a> {
    /// A spy that a test counts on, on the whole of a CommonJS module that is not mocked.
    fn of(cx: &Context<'a>, callee: Node<'a>) -> Option<Self> {
        let call = callee.call().filter(|call| call.argument(2).is_none())?;
        let (name, key) = (call.argument(0)?.inner().binding()?, call.argument(1)?.string()?.to_string());
        name.imported().filter(|it| it.name.is_none())?;
        let imports = top_imports(cx);
        let import = imports.iter().find(|it| it.names.contains(&name))?.clone();
        let is_plain = !loaded(cx).is_mocked(import.module) && !runs_in_collection(cx, call);
        first_reliance(cx, call).filter(|_| is_plain && is_commonjs(cx, import.module))?;
        let home = declaration_around(cx, call)?;
        let scope = if home.title().is_some() { home.call } else { home.scope(cx) };
        let tests: Vec<Node> = running_tests(cx).into_iter().filter(|it| scope.contains(*it)).collect();
        let is_used =
            |it: &&TopImport<'a>| it.module != import.module && tests.iter().any(|test| first_use(it, *test).is_some());
        let subjects = imports.iter().filter(is_used).filter(|it| cx.file.graph.path(it.module).is_some());
        let callers = subjects.filter_map(|it| access(cx, it.module, import.module, &key)).collect();
        Some(Self { call, key, name, import, callers })
    }

    fn is_missed_by_all(&self, access: Access) -> bool {
        !self.callers.is_empty() && self.callers.iter().all(|it| *it == access)
    }
}

fn access(cx: &Context, file: ModuleId, module: ModuleId, key: &str) -> Option<Access> {
    let graph = cx.file.graph;
    graph
        .edges(file)
        .find(|(load, it)| *it == module && load.uses.iter().any(|it| it.path.iter().any(|name| name == key)))?;
    cx.in_module(file, |other| {
        let mut names = other.source.bindings().filter_map(|name| Some((name, name.imported()?)));
        let (name, imported) = names.find(|(_, it)| {
            graph.resolve(file, &it.specifier) == module
                && it.name.as_deref().is_none_or(|it| it == key || it == "default")
        })?;
        Some(match (imported.load.is(Kind::ImportDeclaration), imported.name) {
            (true, None) => Access::Copied,
            (false, Some(_)) if name.is_top_level() => Access::Destructured,
            _ => Access::Live,
        })
    })?
}

/// Babel's `import *` of a CommonJS module is the file's own copy. A default import is the module itself.
fn spy_on_module_itself<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let specifier =
        callee.call()?.argument(0)?.inner().binding()?.identifier.parent_of(Kind::ImportNamespaceSpecifier)?;
    let is_copy =
        specifier.previous_sibling().is_none() && likely_compiler(cx) == Compiler::Babel && !is_native_esm(cx);
    let spy = is_copy.then(|| Spy::of(cx, callee))?.filter(|it| it.is_missed_by_all(Access::Live))?;
    let reads_default = spy.name.references().any(|it| it.accessed().is_some_and(|(_, name)| name == "default"));
    (!reads_default).then(|| Fix::new().replace(specifier, spy.name.name()).done())?
}

/// The callers get a function that looks the export up at each call, and the spy goes on the real module.
fn forward_to_spy<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let spy = Spy::of(cx, callee).filter(|it| it.is_missed_by_all(Access::Destructured))?;
    let (jest, style) = (runner_object(cx), cx.style());
    let is_on_it = |call: &Node| call.argument(0).and_then(|it| it.inner().binding()) == Some(spy.name);
    let spies: Vec<Node> = cx.api_calls("jest.spyOn").filter(is_on_it).collect();
    let mut keys: Vec<String> = spies.iter().filter_map(|it| it.argument(1)?.string()).map(String::from).collect();
    keys.sort();
    keys.dedup();
    let mut fix = Fix::new();
    if spy.import.is_declaration() || cx.source.is_typescript() || !keys.iter().all(|key| is_identifier(key)) {
        let message = format!("The code under test took `{}` out of its module before this spy was made", spy.key);
        return fix.manual(spy.call, message, format!("Mock `{}` with a factory.", spy.import.specifier)).done();
    }
    let (path, indent, end) = (style.string(&spy.import.specifier), &style.indent, style.semicolon);
    let forwards: Vec<String> = keys.iter().map(|key| format!("{key}: (...args) => actual.{key}(...args)")).collect();
    let exports = style.braces(&format!("...actual, {}", forwards.join(", ")));
    let mock = format!(
        "{jest}.mock({path}, () => {{\n{indent}const actual = {jest}.requireActual({path}){end}\n{indent}return {exports}{end}\n}}){end}\n"
    );
    let first = top_imports(cx)
        .into_iter()
        .find(|it| cx.file.graph.path(it.module).is_some() || it.module == spy.import.module)?;
    fix.insert_before(first.statement, mock)
        .replace(spy.name.imported()?.load.callee()?, format!("{jest}.requireActual"))
        .done()
}
