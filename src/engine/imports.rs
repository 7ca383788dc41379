//! The one place that writes imports. Rules ask for a name, and get it once the file's other edits are made.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Code, Context, Fix, Import, code};
use crate::source::{Flag, Kind, Node, NodeId, Source};
use crate::text::capitalised;

/// For each declared name, the module and export of each declaration that has it, if it is an import.
struct Declared(FxHashMap<String, Vec<Option<(String, String)>>>);

impl Import {
    pub fn new(cx: &Context, module: &str, name: &str, is_type: bool) -> Self {
        let declared = cx.memo(|| {
            let mut declared: FxHashMap<String, Vec<_>> = FxHashMap::default();
            for binding in cx.source.bindings() {
                let origin = binding.imported().and_then(|it| Some((it.specifier.into(), it.name?.into())));
                declared.entry(binding.name().into()).or_default().push(origin);
            }
            Declared(declared)
        });
        // The API of one runner gives way to that of the other.
        let gives_way = |(from, export): &(String, String)| {
            export == name && (from == module || cx.api.is_module(from) && cx.api.is_module(module))
        };
        let is_free = declared.0.get(name).is_none_or(|all| all.iter().all(|it| it.as_ref().is_some_and(gives_way)));
        let local = if is_free { name.into() } else { cx.free_name(&prefixed(module, name)) };
        Self { module: module.into(), is_type, name: name.into(), local }
    }

    fn specifier(&self, marks_type: bool, renames_with: &str) -> String {
        let mark = if self.is_type && marks_type { "type " } else { "" };
        match self.local == self.name {
            true => format!("{mark}{}", self.name),
            false => format!("{mark}{}{renames_with}{}", self.name, self.local),
        }
    }
}

impl Context<'_> {
    /// Whether this export can be imported under its own name.
    pub fn can_import_as(&self, module: &str, name: &str) -> bool {
        Import::new(self, module, name, false).local == name
    }
}

impl Fix {
    /// Asks for a named import, and returns the name to write.
    pub fn import(&mut self, cx: &Context, module: &str, name: &str) -> String {
        self.imports.push_mut(Import::new(cx, module, name, false)).local.clone()
    }

    pub fn import_type(&mut self, cx: &Context, module: &str, name: &str) -> String {
        self.imports.push_mut(Import::new(cx, module, name, true)).local.clone()
    }

    /// Imports an export under a name that the file already reads.
    pub fn import_as(&mut self, module: &str, name: &str, local: &str) -> &mut Self {
        self.imports.push(Import { module: module.into(), is_type: false, name: name.into(), local: local.into() });
        self
    }

    /// Removes an import, and has the file's new imports written where it stood.
    pub fn import_in_place_of(&mut self, statement: Node) -> &mut Self {
        self.replaced_imports.push(statement.id);
        self
    }
}

/// `vitestVi` for the export `vi` of `vitest`; `VitestMock` for `Mock`.
fn prefixed(module: &str, name: &str) -> String {
    let word =
        module.split(|character: char| !character.is_ascii_alphabetic()).find(|word| !word.is_empty()).unwrap_or("the");
    let prefix = if name.starts_with(char::is_uppercase) { capitalised(word) } else { word.to_lowercase() };
    prefix + &capitalised(name)
}

/// Adds each import that the file lacks: to a declaration of that module if there is one, else in a new one.
pub fn add_missing(source: &Source, wanted: &BTreeSet<Import>, replaced: &[NodeId], by_require: bool) -> Fix {
    let present: Vec<_> = source.bindings().filter_map(|binding| Some((binding.name(), binding.imported()?))).collect();
    // As by `const { a } = await vi.hoisted(() => import('a'))`.
    let is_hoisted = |import: &Import| {
        let loads = source.loads().filter(|load| load.specifier().is_some_and(|it| it == import.module));
        let statements = loads.filter_map(|load| load.node.top_statement()?.of(Kind::VariableDeclaration));
        statements.flat_map(Node::declared_bindings).any(|binding| binding.name() == import.local)
    };
    let is_present = |import: &Import| {
        present.iter().any(|(local, it)| *local == import.local && it.specifier == import.module) || is_hoisted(import)
    };
    let is_also_a_value =
        |import: &Import| import.is_type && wanted.contains(&Import { is_type: false, ..import.clone() });
    let mut missing: BTreeMap<&str, Vec<&Import>> = BTreeMap::new();
    for import in wanted.iter().filter(|import| !is_present(import) && !is_also_a_value(import)) {
        missing.entry(&import.module).or_default().push(import);
    }
    let mut fix = Fix::new();
    let mut declarations = Vec::new();
    let mut modules: Vec<_> = missing.into_iter().collect();
    modules.sort_by_key(|(module, _)| module.starts_with('.'));
    for (module, imports) in modules {
        match existing_list(source, module) {
            Some(list) => extend(&mut fix, list, &imports),
            None => declarations.push(declaration(source, module, &imports, by_require)),
        }
    }
    let mut replaced = replaced.iter().map(|&id| source.node(id));
    if let Some(first) = (!declarations.is_empty()).then(|| replaced.next()).flatten() {
        fix.replace(first, declarations.join("\n"));
    } else if !declarations.is_empty() {
        insert_at_top(&mut fix, source, &declarations.join("\n"));
    }
    replaced.for_each(|statement| _ = fix.remove_statement(statement));
    fix
}

/// The `import { … }` declaration, or the pattern of `const { … } = require()`, for this module.
fn existing_list<'a>(source: &'a Source, module: &str) -> Option<Node<'a>> {
    let names_module = |node: Node| node.as_load().and_then(|load| load.specifier()).is_some_and(|it| it == module);
    source.root().children().find_map(|statement| match statement.kind() {
        Kind::ImportDeclaration if !statement.has(Flag::TypeOnly) && names_module(statement) => {
            statement.child_of(Kind::ImportSpecifier).map(|_| statement)
        }
        Kind::VariableDeclaration => {
            let declarator = statement.first_child().filter(|it| it.value().is_some_and(names_module))?;
            declarator.child_of(Kind::ObjectPattern).filter(|it| it.child_of(Kind::BindingProperty).is_some())
        }
        _ => None,
    })
}

fn extend(fix: &mut Fix, list: Node, imports: &[&Import]) {
    let items = list.children().filter(|item| matches!(item.kind(), Kind::ImportSpecifier | Kind::BindingProperty));
    let Some(last) = items.last() else { return };
    let renames_with = if last.is(Kind::ImportSpecifier) { " as " } else { ": " };
    let separator = if list.source.starts_line(last.start()) { format!(",\n{}", last.indent()) } else { ", ".into() };
    let specifiers = imports.iter().map(|import| code![&separator, import.specifier(true, renames_with)]);
    fix.insert(last.end(), Code::join(specifiers, ""));
}

fn declaration(source: &Source, module: &str, imports: &[&Import], by_require: bool) -> String {
    let style = source.style();
    let only_types = imports.iter().all(|import| import.is_type);
    let renames_with = if by_require { ": " } else { " as " };
    let specifiers: Vec<String> = imports.iter().map(|import| import.specifier(!only_types, renames_with)).collect();
    let (module, end) = (style.string(module), style.semicolon);
    let statement = |list: String| match (by_require, only_types) {
        (true, false) => format!("const {list} = require({module}){end}"),
        (false, false) => format!("import {list} from {module}{end}"),
        (_, true) => format!("import type {list} from {module}{end}"),
    };
    let line = statement(style.braces(&specifiers.join(", ")));
    if line.len() <= style.width || specifiers.len() == 1 {
        return line;
    }
    let indent = &style.indent;
    statement(format!("{{\n{indent}{}{}\n}}", specifiers.join(&format!(",\n{indent}")), style.trailing_comma))
}

/// Below the shebang, the directives and the comments on the file; above the comments on its first statement.
fn insert_at_top(fix: &mut Fix, source: &Source, declarations: &str) {
    let first = source.root().children().find(|node| !matches!(node.kind(), Kind::Hashbang | Kind::Directive));
    let Some(first) = first else {
        fix.insert(source.text.len(), format!("\n{declarations}\n"));
        return;
    };
    let is_import = first.as_load().is_some()
        || first.is(Kind::VariableDeclaration)
            && first.first_child().and_then(Node::value).and_then(Node::as_load).is_some();
    let comments = first.with_comments().start;
    // A docblock over the first import is about the file.
    let is_header =
        is_import && first.previous_sibling().is_none() && source.slice(comments..first.start()).starts_with("/**");
    let start = if is_header { first.start() } else { comments };
    let start = if source.starts_line(start) { source.line_start(start) } else { start };
    let needs_guard = first.text().starts_with(['(', '[', '`']) && source.style().semicolon.is_empty();
    fix.insert(start, code![declarations, if needs_guard { ";" } else { "" }, if is_import { "\n" } else { "\n\n" }]);
}
