//! Makes Vitest's automock of a module like Jest's, where the two differ.

use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{ModuleCall, is_mocked_without_factory, loaded};
use crate::analysis::{Gap, automock_gaps, with_definition};
use crate::engine::{Context, Fix, code};
use crate::source::{Binding, Flag, Kind, LoadKind, Node, member_access};

const GETTER_REASON: &str = "// Jest's automock leaves out the getters that decorators add.";

pub fn close_gaps<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let mocks = ModuleCall::all(cx, &["jest.mock", "jest.doMock", "vi.mock", "vi.doMock"]).into_iter();
    let is_automock = |it: &ModuleCall| {
        it.call.argument(1).is_none() && cx.file.graph.manual_mock(&it.specifier, it.module).is_none()
    };
    Fix::each(mocks.filter(is_automock).filter_map(|mock| mend(cx, mock)))
}

fn mend<'a>(cx: &Context<'a>, mock: ModuleCall<'a>) -> Option<Fix> {
    let (graph, style, mut fix) = (cx.file.graph, cx.style(), Fix::new());
    let (mut after, mut in_factory) = (Vec::new(), Vec::new());
    let delete = |object: &str, key: &str| format!("Reflect.deleteProperty({object}, {key}){}", style.semicolon);
    let mocked = |path: &[String]| {
        path.iter().fold("mocked".to_string(), |object, key| object + &member_access(key, style.quote))
    };
    for gap in automock_gaps(cx, mock.module) {
        match gap {
            Gap::StaticGetter { class, key } => match imported_class(cx, &mock, &class) {
                Some(local) => after.push(delete(local.name(), &style.string(&key))),
                None => in_factory.push((GETTER_REASON, delete(&mocked(&[class]), &style.string(&key)))),
            },
            Gap::Skipped(path) => {
                let statement = format!("{} = {}.fn(){}", mocked(&path), vi(cx, &mut fix), style.semicolon);
                in_factory.push(("// Vitest's automock leaves out a function with such a name.", statement));
            }
            Gap::Promisified(name) => {
                let twin = format!("Symbol.for({})", style.string("nodejs.util.promisify.custom"));
                let reason = "// As under Jest, `promisify` is to call the mock, and not a mock of its twin.";
                in_factory.push((reason, delete(&mocked(&[name.into()]), &twin)));
            }
        }
    }
    if let Some(statement) = mock.call.as_block_statement().filter(|_| !after.is_empty()) {
        fix.insert_after(statement, format!("{GETTER_REASON}\n{}", after.join("\n")));
    }
    // What `require()` gets is made by the support for CommonJS, which cannot wait for a factory.
    let is_required = loaded(cx).importers(graph, mock.module).any(|(_, load)| load.kind == LoadKind::Require);
    if !in_factory.is_empty() && !is_required {
        let (vi, end) = (vi(cx, &mut fix), style.semicolon);
        let annotation = if cx.source.is_typescript() { ": any" } else { "" };
        let mut lines = vec![format!("const mocked{annotation} = {vi}.mockObject(await importOriginal()){end}")];
        for (reason, statement) in in_factory {
            lines.extend((!lines.iter().any(|line| line == reason)).then(|| reason.to_string()));
            lines.push(statement);
        }
        let body = code![format!("\n{}\nreturn mocked{end}", lines.join("\n"))].indented(&style.indent);
        fix.append_items(mock.call, vec![code!["async (importOriginal) => {", body, "\n}"]]);
    }
    fix.done()
}

/// The name under which the file's imports have the mocked class.
fn imported_class<'a>(cx: &Context<'a>, mock: &ModuleCall, export: &str) -> Option<Binding<'a>> {
    let is_it = |binding: &Binding| {
        binding.imported().is_some_and(|it| {
            it.name.as_deref() == Some(export)
                && it.load.is(Kind::ImportDeclaration)
                && !binding.identifier.ancestors().take(2).any(|it| it.has(Flag::TypeOnly))
                && cx.resolve(&it.specifier) == mock.module
        })
    };
    cx.source.bindings().filter(|_| mock.is_top_level()).find(is_it)
}

/// Each instance of an automocked class gets mocks of its own, which under Vitest defer only to a mock.
pub fn mock_prototype_member<'a>(cx: &Context<'a>, prototype: Node<'a>) -> Option<Fix> {
    let class = prototype.member()?.0.resolved();
    let is_wrapped = matches!(cx.called_api(class), Some("jest.mocked" | "vi.mocked"));
    let class = class.argument(0).filter(|_| is_wrapped).unwrap_or(class);
    let imported = class.member_root().binding()?.imported()?;
    let (graph, module) = (cx.file.graph, cx.resolve(&imported.specifier));
    if !is_mocked_without_factory(cx, module) || graph.manual_mock(&imported.specifier, module).is_some() {
        return None;
    }
    let assigned = prototype.accessed().and_then(|(method, _)| method.assignment()?.value());
    let merged = prototype.passed_to().filter(|(call, _)| call.method_call().is_some_and(|it| it.1 == "assign"));
    let properties = merged.into_iter().flat_map(|(call, _)| call.arguments().skip(1)).flat_map(Node::children);
    let values = properties.filter(|it| it.is(Kind::ObjectProperty) && !it.has(Flag::Accessor)).filter_map(Node::value);
    let mut fix = Fix::new();
    for value in assigned.into_iter().chain(values) {
        if with_definition(cx, value, |_, it| it.as_function().map(|_| ())).is_none() {
            continue;
        }
        let call = format!("{}.fn(", vi(cx, &mut fix));
        match value.parent().filter(|it| it.has(Flag::Method) || it.has(Flag::Shorthand)) {
            Some(property) if property.has(Flag::Shorthand) => {
                fix.replace(property, format!("{0}: {call}{0})", value.text()))
            }
            Some(property) => {
                let keyword = if value.has(Flag::Async) { "async function " } else { "function " };
                fix.replace(property, code![cx.style().key(&property.key()?), ": ", call, keyword, value, ")"])
            }
            None => fix.wrap(value, call, ")"),
        };
    }
    fix.done()
}
