//! An environment class of the project's own, carried over as a set-up file.

use std::ops::Range;
use std::path::Path;

use super::draft::{Draft, JestSuite, Script};
use super::setup_files::{SETUP_FILES, script_names};
use crate::frameworks::environments::{HIDDEN_BY_JSDOM, REPLACED_BY_JSDOM};
use crate::paths;
use crate::project::jest;
use crate::setup::js::{Js, quoted};
use crate::source::{Kind, Node, Source, encoding};
use crate::text::lists;

/// What Jest's base classes have on `this`, besides `global` and `dom`.
const JESTS_MEMBERS: &str =
    "context moduleMocker fakeTimers fakeTimersModern customExportConditions errorEventListener";

/// Returns the environment that the class is built on.
pub fn add(old: &JestSuite, stated: &str, config: &mut Js, draft: &mut Draft) -> &'static str {
    let file = old.own_file(stated);
    let text = file.as_deref().map(encoding::text_of).unwrap_or_default();
    let base = if stated.contains("jsdom") || text.contains("jsdom") { "jsdom" } else { "node" };
    let name = file.as_ref().map_or(stated.into(), |file| paths::dotted(old.home, file));
    let place = old.settings.at("testEnvironment");
    let source = file.and_then(|file| Source::parse(&file, text).ok());
    match source.as_ref().and_then(|source| Class::of(source, old.home)?.as_script()) {
        Some(script) if script.is_empty() => {
            let message = format!("The environment `{name}` only gives back globals of Node's, which Vitest never takes away");
            draft.dropped(place, message, "Delete its file.");
        }
        Some(script) => {
            let setup = draft.add_script(script_names(old, "environment"), script);
            draft.dropped(place, format!("`{setup}` now does what the environment `{name}` did"), "Delete the old file.");
            config.push(SETUP_FILES, format!("./{setup}"));
            config.set("test.sequence.setupFiles", "list");
        }
        None => draft.unsupported(
            place,
            format!("Vitest cannot use the Jest environment `{name}`"),
            "Move what it adds into a set-up file, or write it as a Vitest environment: https://vitest.dev/guide/environment",
        ),
    }
    base
}

struct Class<'s> {
    node: Node<'s>,
    home: &'s Path,
}

impl<'s> Class<'s> {
    /// The file's only class, if it extends one of Jest's own environments.
    fn of(source: &'s Source, home: &'s Path) -> Option<Self> {
        let [node] = source.nodes_of(Kind::Class).collect::<Vec<_>>()[..] else { return None };
        let base = node
            .children()
            .find(|it| it.is(Kind::IdentifierReference) || it.member().is_some() || it.as_load().is_some())?;
        let root = base.resolved().member_root();
        let module =
            root.as_load().and_then(|load| load.specifier()).or_else(|| Some(root.binding()?.imported()?.specifier))?;
        jest::environment(&module).map(|_| Self { node, home })
    }

    /// `None` unless all that the class does is to run code before and after each test file.
    fn as_script(&self) -> Option<Script> {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for member in self.node.child_of(Kind::ClassBody)?.children() {
            let function = member.last_child().filter(|it| it.is_function())?;
            let mut statements = Vec::new();
            for statement in function.body()?.children() {
                if !is_needless(statement)? {
                    statements.push(statement);
                }
            }
            match member.first_child()?.text() {
                _ if statements.is_empty() => {}
                "constructor" => drop(before.splice(..0, statements)),
                "setup" => before.extend(statements),
                "teardown" => after.extend(statements),
                _ => return None,
            }
        }
        let mut script = Script::default();
        for statement in self.needed_by(&[&before[..], &after[..]].concat())? {
            let code = self.code(&[statement], "")?;
            if statement.is(Kind::ImportDeclaration) { script.import(code) } else { script.add(code) }
        }
        let (before, after) = (self.code(&before, "")?, self.code(&after, "  ")?);
        if [&before, &after].iter().any(|code| code.contains("environment.")) {
            script.add("const environment = {};");
        }
        script.add(before);
        if !after.is_empty() {
            script.import("import { beforeAll } from 'vitest';");
            script.add(format!(
                "// What the hook returns runs after every afterAll.\nbeforeAll(() => async () => {{\n{after}\n}});"
            ));
        }
        Source::parse(Path::new("environment.mjs"), script.text()).is_ok().then_some(script)
    }

    /// The statements outside the class that declare what these use. `None` if they use what Jest passes to the class.
    fn needed_by(&self, statements: &[Node<'s>]) -> Option<Vec<Node<'s>>> {
        let (mut needed, mut open) = (Vec::<Node>::new(), statements.to_vec());
        while let Some(statement) = open.pop() {
            let names = statement.descendants().filter(|it| it.is(Kind::IdentifierReference));
            for binding in names.filter_map(Node::binding) {
                let owner = binding.owner()?;
                if binding.is_parameter() && !statement.contains(owner) {
                    return None;
                }
                let declaration = owner.top_statement().filter(|_| binding.is_top_level());
                if let Some(declaration) = declaration.filter(|it| !needed.contains(it)) {
                    (!declaration.contains(self.node)).then_some(())?;
                    needed.push(declaration);
                    open.push(declaration);
                }
            }
        }
        needed.sort_by_key(|statement| statement.start());
        Some(needed)
    }

    /// The statements as they read in a file of the config's folder.
    fn code(&self, statements: &[Node], indent: &str) -> Option<String> {
        let mut lines = Vec::new();
        for statement in statements {
            let mut text = statement.text().to_string();
            let edits: Option<Vec<_>> = statement.descendants().map(|node| self.edit(node, *statement)).collect();
            for (range, new) in edits?.into_iter().flatten().rev() {
                let range = range.start - statement.start()..range.end - statement.start();
                text.get(range.clone())?;
                text.replace_range(range, &new);
            }
            let dedented = text.lines().map(|line| line.strip_prefix(statement.indent()).unwrap_or(line));
            lines.extend(dedented.map(|line| format!("{indent}{line}")));
        }
        Some(lines.join("\n"))
    }

    /// The outer `None` is for a node that cannot be carried over.
    fn edit(&self, node: Node, statement: Node) -> Option<Option<(Range<usize>, String)>> {
        let folder = paths::parent(&node.source.path);
        let replaced = |node: Node, new: String| Some(Some((node.start()..node.end(), new)));
        match node.kind() {
            Kind::ThisExpression if self.node.contains(node) => match node.accessed()? {
                (member, "global") => replaced(member, "globalThis".into()),
                (member, "dom") => replaced(member, "globalThis.jsdom".into()),
                (_, name) if lists(JESTS_MEMBERS, name) => None,
                _ => replaced(node, "environment".into()),
            },
            Kind::Super => None,
            Kind::ReturnStatement if node.enclosing_function().is_none_or(|it| !statement.contains(it)) => None,
            Kind::IdentifierReference if node.text() == "__dirname" && folder != self.home => None,
            Kind::StringLiteral if node.named_load().is_some() && node.string()?.starts_with('.') => {
                replaced(node, quoted(&paths::dotted(self.home, &paths::join(folder, &*node.string()?))))
            }
            _ => Some(None),
        }
    }
}

/// Whether the statement only hands on to the base class, or gives a global of Node's back. `None` where it hands on
/// something that may matter.
fn is_needless(statement: Node) -> Option<bool> {
    let is_nodes = |name: &str| lists(HIDDEN_BY_JSDOM, name) || lists(REPLACED_BY_JSDOM, name) || name == "Error";
    let value = statement.value().map(Node::without_await);
    let callee = value.and_then(Node::callee);
    if let (Some(call), true) = (value, callee.is_some_and(|it| it.member_root().is(Kind::Super))) {
        let mut inside = call.arguments().flat_map(Node::descendants);
        let is_harmless = |node: Node| match node.kind() {
            Kind::IdentifierReference => {
                node.binding().is_some_and(|it| it.is_parameter()) || is_nodes(node.text()) || node.text() == "Object"
            }
            Kind::StringLiteral | Kind::NumericLiteral | Kind::BooleanLiteral => false,
            _ => true,
        };
        return inside.all(is_harmless).then_some(true);
    }
    let gives_back = |assignment: Node| {
        let name = assignment.first_child().and_then(Node::member).map(|(_, name)| name);
        let is_plain = |value: Node| value.is(Kind::IdentifierReference) || value.member().is_some();
        name.is_some_and(is_nodes) && assignment.value().is_some_and(is_plain)
    };
    let mut assignments = statement.descendants().filter(|it| it.is(Kind::AssignmentExpression)).peekable();
    let calls = statement.descendants().any(|it| it.callee().is_some() && it.as_load().is_none());
    Some(assignments.peek().is_some() && !calls && assignments.all(gives_back))
}
