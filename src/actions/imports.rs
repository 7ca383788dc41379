//! Takes names out of a file's imports, and loads them later instead.

use crate::analysis::modules::{MOCKING, ModuleCall, Shape};
use crate::engine::{Context, Fix};
use crate::frameworks::Behaviour;
use crate::needs::support::COMMONJS_SUPPORT;
use crate::project::graph::{ModuleId, Target};
use crate::source::{Binding, Flag, Kind, LoadKind, Node};

/// An `import`, or a `const … = require()`, among the statements of the file.
#[derive(Clone)]
pub struct TopImport<'a> {
    pub statement: Node<'a>,
    pub specifier: String,
    pub module: ModuleId,
    /// Those that are more than types.
    pub names: Vec<Binding<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loader {
    Require,
    Await,
}

pub fn top_imports<'a>(cx: &Context<'a>) -> Vec<TopImport<'a>> {
    let read = |statement: Node<'a>| {
        let load = match statement.kind() {
            Kind::ImportDeclaration | Kind::TSImportEqualsDeclaration => statement.as_load()?,
            Kind::ExpressionStatement => statement.value()?.as_load()?,
            Kind::VariableDeclaration if statement.children().count() == 1 => {
                let value = statement.first_child()?.value()?.inner();
                value.member().map_or(value, |(object, _)| object).as_load()?
            }
            _ => return None,
        };
        let specifier = load.specifier().filter(|_| matches!(load.kind, LoadKind::Import | LoadKind::Require))?;
        let is_value = |name: &Binding| name.value_references().next().is_some() || !cx.source.is_typescript();
        let names = statement.declared_bindings().into_iter().filter(is_value).collect();
        Some(TopImport { statement, module: cx.resolve(&specifier), specifier: specifier.into(), names })
    };
    cx.source.root().children().filter_map(read).collect()
}

/// Whether the suite has the set-up file with which Vitest reads factories, and resets modules, as Jest does.
pub fn has_commonjs_support(cx: &Context) -> bool {
    cx.file.suite.setup_files.iter().any(|file| file.ends_with(COMMONJS_SUPPORT))
}

/// Whether a module has no `default` of its own, so that a default import gets all of it.
pub fn is_commonjs(cx: &Context, module: ModuleId) -> bool {
    let (graph, facts) = (cx.file.graph, cx.file.graph.facts(module));
    match graph.target(module) {
        Target::Builtin(_) => true,
        Target::File(_) | Target::Package { entry: Some(_), .. } => {
            !facts.has_esm && !facts.has_es_module_mark && facts.error.is_none()
        }
        _ => false,
    }
}

/// As `is_commonjs`, for what stands in for the module in this file.
pub fn loads_as_commonjs(cx: &Context, specifier: &str, module: ModuleId) -> bool {
    let mock = ModuleCall::all(cx, &MOCKING).into_iter().find(|mock| mock.module == module);
    let value = mock.as_ref().and_then(|mock| mock.factory()?.returned_values().pop());
    match value.map(|value| Shape::of(cx, value)) {
        Some(shape) if shape.has_es_module_mark => false,
        Some(shape) if cx.file.suite.has(Behaviour::StrictFactories) => !shape.has("default") && !shape.is_open,
        Some(_) => true,
        None => is_commonjs(cx, mock.and_then(|_| cx.file.graph.manual_mock(specifier, module)).unwrap_or(module)),
    }
}

impl<'a> TopImport<'a> {
    pub fn is_declaration(&self) -> bool {
        self.statement.is(Kind::ImportDeclaration)
    }

    /// Statements that load the module where they stand, and bind these of its names.
    pub fn late(&self, cx: &Context, names: &[Binding], loader: Loader) -> String {
        let (style, path) = (cx.style(), cx.style().string(&self.specifier));
        if !self.is_declaration() && !names.is_empty() && !self.statement.is(Kind::TSImportEqualsDeclaration) {
            return self.statement.text().into();
        }
        let load = if loader == Loader::Await { format!("await import({path})") } else { format!("require({path})") };
        let is_cast = loader == Loader::Require && cx.source.is_typescript();
        let typed = if is_cast { format!("{load} as typeof import({path})") } else { load.clone() };
        let default_is_whole = loader == Loader::Require && loads_as_commonjs(cx, &self.specifier, self.module);
        let (mut statements, mut keys) = (Vec::new(), Vec::new());
        for name in names {
            let local = name.name();
            match name.imported().and_then(|it| it.name) {
                Some(export) if export == "default" && default_is_whole => {
                    let has_default = is_cast && !is_commonjs(cx, self.module);
                    let value =
                        if has_default { format!("{load} as typeof import({path}).default") } else { typed.clone() };
                    statements.push(format!("const {local} = {value}"));
                }
                Some(export) if export == local => keys.push(local.to_string()),
                Some(export) => keys.push(format!("{}: {local}", style.key(&export))),
                None => statements.push(format!("const {local} = {typed}")),
            }
        }
        statements.extend((!keys.is_empty()).then(|| format!("const {} = {typed}", style.braces(&keys.join(", ")))));
        statements.extend(names.is_empty().then_some(load));
        statements.iter().map(|statement| format!("{statement}{}", style.semicolon)).collect::<Vec<_>>().join("\n")
    }

    /// Removes the import but for its types, and returns the statements that take its place lower down.
    pub fn lower(&self, cx: &Context<'a>, fix: &mut Fix, loader: Loader) -> String {
        let path = cx.style().string(&self.specifier);
        let mut names = self.names.clone();
        let mut late = String::new();
        // A constant would not follow a variable that the module goes on to change.
        let live: Vec<Binding> =
            names.extract_if(.., |name| self.is_declaration() && self.changes(cx, *name)).collect();
        if let Some(first) = live.first() {
            let whole = cx.free_name(&format!("{}Module", first.name()));
            for name in &live {
                let export = name.imported().and_then(|it| it.name).unwrap_or_default();
                name.references()
                    .for_each(|it| super::rename::replace_reference(fix, it, &format!("{whole}.{export}")));
            }
            late = self.late(cx, &[], loader);
            let cast = format!(") as typeof import({path})");
            let is_cast = loader == Loader::Require && cx.source.is_typescript();
            late = format!(
                "const {whole} = {}",
                if is_cast { late.replace(&format!("{path})"), &format!("{path}{cast}")) } else { late }
            );
        }
        if live.is_empty() || !names.is_empty() {
            late = [late, self.late(cx, &names, loader)].join("\n").trim_start().into();
        }
        for name in names.iter().filter(|_| self.is_declaration()) {
            let member = name.imported().and_then(|it| it.name).map(|export| format!(".{export}")).unwrap_or_default();
            let is_queried = |it: &Node| {
                it.ancestors().find(|it| !it.is(Kind::TSQualifiedName)).is_some_and(|it| it.is(Kind::TSTypeQuery))
            };
            for reference in name.references().filter(|it| it.has(Flag::TypeOnly) && !is_queried(it)) {
                fix.replace(reference, format!("import({path}){member}"));
            }
        }
        remove_names(fix, self.statement, &self.names);
        late
    }

    fn changes(&self, cx: &Context<'a>, name: Binding) -> bool {
        let export = name.imported().and_then(|it| it.name);
        export.is_some_and(|it| cx.file.graph.facts(self.module).changing_exports.contains(&*it))
    }
}

/// Removes names from an import or a declaration, and the statement if it has no others.
pub fn remove_names(fix: &mut Fix, statement: Node, gone: &[Binding]) {
    let all = statement.declared_bindings();
    let kept: Vec<Node> =
        all.iter().filter(|name| !gone.contains(name)).filter_map(|name| name.identifier.parent()).collect();
    if kept.is_empty() {
        fix.remove_statement(statement);
        return;
    }
    let style = statement.source.style();
    let (named, whole): (Vec<Node>, Vec<Node>) =
        kept.iter().partition(|it| matches!(it.kind(), Kind::ImportSpecifier | Kind::BindingProperty));
    let list = || {
        let items: Vec<&str> = named.iter().map(|it| it.text()).collect();
        let (outer, indent) = (statement.indent(), &style.indent);
        match named.first().is_some_and(|first| statement.source.starts_line(first.start())) {
            true => format!(
                "{{\n{outer}{indent}{}{}\n{outer}}}",
                items.join(&format!(",\n{outer}{indent}")),
                style.trailing_comma
            ),
            false => style.braces(&items.join(", ")),
        }
    };
    if gone.is_empty() {
    } else if let Some(load) = statement.of(Kind::ImportDeclaration).and_then(Node::as_load) {
        let are_types = whole.is_empty() && named.iter().all(|it| it.has(Flag::TypeOnly));
        // With `{ type A }` left, some compilers would still load the module.
        let list = || if are_types { list().replace("type ", "") } else { list() };
        let parts = whole.iter().map(|it| it.text().to_string()).chain((!named.is_empty()).then(list));
        let mark = if statement.has(Flag::TypeOnly) || are_types { "type " } else { "" };
        fix.replace(
            statement.start()..load.path.start(),
            format!("import {mark}{} from ", parts.collect::<Vec<_>>().join(", ")),
        );
    } else if let Some(pattern) = named.first().and_then(|it| it.parent()) {
        fix.replace(pattern, list());
    }
}
