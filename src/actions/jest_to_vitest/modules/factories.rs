//! What the rules on factories share: which ones serve imports, who reads their result, and how to edit it.

use std::collections::BTreeSet;

use crate::actions::jest_to_vitest::commonjs::loaders::{Loaders, needs_compiling};
use crate::analysis::modules::{ModuleCall, loaded};
use crate::engine::{Code, Context, Fix, code};
use crate::observed::Fact;
use crate::project::graph::{ModuleId, Usage, Use, uses_of};
use crate::source::{Kind, LoadKind, Node};

/// A factory that serves imports.
pub struct Factory<'a> {
    pub function: Node<'a>,
    /// `None` if its path is computed.
    pub module: Option<ModuleId>,
}

impl<'a> Factory<'a> {
    /// `None` for one that `require()` reaches, which keeps its Jest shape.
    pub fn of(cx: &Context<'a>, member: Node<'a>) -> Option<Self> {
        let (call, loaders) = (member.call()?, Loaders::of(cx));
        let function = cx.variable("FACTORY")?.resolved();
        let module = ModuleCall::of(cx, call).map(|it| it.module);
        let must_wait = function.own_nodes().any(|node| {
            node.is(Kind::ImportExpression)
                || ModuleCall::of(cx, node).is_some_and(|it| needs_compiling(cx.file.graph, it.module))
        });
        let is_required = module.map_or(loaders.has_commonjs_source, |it| loaders.is_required(cx, it));
        (must_wait || !is_required).then_some(Self { function, module })
    }

    /// What is done with the module's namespace. This file's own loads are read as they now stand.
    pub fn uses(&self, cx: &Context) -> BTreeSet<Use> {
        struct OwnLoads(Vec<(ModuleId, BTreeSet<Use>)>);
        let read = |path: &[&str]| Use { path: path.iter().map(ToString::to_string).collect(), usage: Usage::Read };
        let Some(module) = self.module else { return BTreeSet::from([read(&[]), read(&["default"])]) };
        let own = cx.memo(|| {
            let loads = cx.source.loads().filter(|load| load.kind != LoadKind::Require);
            OwnLoads(loads.filter_map(|load| Some((cx.resolve(&load.specifier()?), uses_of(load)))).collect())
        });
        let own_before = cx.facts().dependencies.as_ptr_range();
        let mut uses = loaded(cx).uses(cx.file.graph, module, |load| !own_before.contains(&std::ptr::from_ref(load)));
        uses.extend(own.0.iter().filter(|(it, _)| *it == module).flat_map(|(_, uses)| uses.iter().cloned()));
        if self.is_imported_by_package(cx) {
            uses.extend([read(&[]), read(&["default"])]);
        }
        let seen = cx.seen(Fact::ExportRead).filter(|it| cx.resolve(it.value("module")) == module);
        uses.extend(seen.map(|it| read(&[it.value("name")])));
        uses
    }

    /// What a package does with its imports is not read.
    fn is_imported_by_package(&self, cx: &Context) -> bool {
        self.module.is_some_and(|it| Loaders::of(cx).packages_loading(cx, it).any(|through| through.is_some()))
    }

    /// Whether the code under test reads keys that its text does not name, as in `icons[name]`.
    pub fn has_unseen_readers(&self, cx: &Context) -> bool {
        let (graph, Some(module)) = (cx.file.graph, self.module) else { return true };
        let loaded = loaded(cx);
        let by_source = loaded.importers(graph, module).filter(|(file, _)| graph.facts(*file).api.is_empty());
        by_source.flat_map(|(_, load)| &load.uses).any(|it| it.path.is_empty() && it.usage == Usage::Read)
            || self.is_imported_by_package(cx)
    }

    /// Returns `{ key: value }` in the place of a value.
    pub fn return_under(&self, cx: &Context, fix: &mut Fix, key: &str, value: Node) {
        let style = cx.style();
        let is_arrow_body = self.function.body() == Some(value);
        // An arrow's value on a line of its own joins the arrow's line again.
        let arrow = Some(self.function).filter(|_| is_arrow_body && cx.source.starts_line(value.start()));
        let object = match cx.source.is_multiline(value) || arrow.is_some() {
            true => {
                let property = code!["\n", key, ": ", value.bare(), style.trailing_comma].indented(&style.indent);
                code!["{", property, "\n}"].indented(arrow.map_or(value.indent(), Node::indent))
            }
            false => cx.braces(code![key, ": ", value.bare()]),
        };
        match arrow {
            Some(arrow) => fix.replace(arrow.arrow_end()..arrow.hugged_end(), code![" (", object, ")"]),
            None if is_arrow_body => fix.replace(value, code!["(", object, ")"]),
            None => fix.replace(value, object),
        };
    }

    /// Names the returned value, and has `finish` say what runs next and what is returned in its place.
    pub fn return_through_name(
        &self,
        cx: &Context,
        fix: &mut Fix,
        value: Node,
        finish: impl Fn(&str) -> (Code, String),
    ) {
        let end = cx.style().semicolon;
        let is_named = value.inner().is(Kind::IdentifierReference);
        let name = if is_named { value.inner().text().into() } else { cx.free_name("mocked") };
        let (steps, result) = finish(&name);
        if is_named && steps.is_empty() {
            let needs_brackets = self.function.body() == Some(value) && result.starts_with('{');
            fix.replace(value, if needs_brackets { format!("({result})") } else { result });
            return;
        }
        let declaration =
            if is_named { Code::default() } else { code!["const ", &name, " = ", value.bare(), end, "\n"] };
        let statements = code![declaration, steps, "return ", result, end];
        match value.parent_of(Kind::ReturnStatement) {
            Some(statement) if statement.parent().is_some_and(Node::is_block) => {
                fix.replace(statement, statements.indented(statement.indent()))
            }
            Some(statement) => fix.replace(statement, code!["{\n", statements, "\n}"].indented(statement.indent())),
            None => fix.replace_expression_body(self.function, statements),
        };
    }
}
