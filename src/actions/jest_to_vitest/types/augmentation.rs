//! The declarations that give custom matchers their types.

use crate::engine::{Code, Context, Fix, code, shifted};
use crate::source::{Kind, Node, Span};

const JEST_MODULES: [&str; 3] = ["expect", "@jest/expect", "@jest/globals"];
const ASYMMETRIC: [&str; 3] = ["Expect", "InverseAsymmetricMatchers", "AsymmetricMatchers"];

pub fn augment_vitest<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let is_jests = |block: &Node| {
        let name = block.previous_sibling();
        name.is_some_and(|it| it.text() == "jest" || it.string().is_some_and(|module| JEST_MODULES.contains(&&*module)))
    };
    Fix::each(cx.source.nodes_of(Kind::TSModuleBlock).filter(is_jests).filter_map(|block| convert(cx, block)))
}

fn name_of(interface: Node<'_>) -> &str {
    let name = interface.of(Kind::TSInterfaceDeclaration).and_then(|it| it.child_of(Kind::BindingIdentifier));
    name.map_or("", Node::text)
}

fn convert<'a>(cx: &Context<'a>, block: Node<'a>) -> Option<Fix> {
    let (style, mut fix) = (cx.style(), Fix::new());
    let declaration = block.parent()?;
    let interfaces: Vec<Node> =
        block.children().map(|it| it.child_of(Kind::TSInterfaceDeclaration).unwrap_or(it)).collect();
    if let Some(other) =
        interfaces.iter().find(|it| name_of(**it) != "Matchers" && !ASYMMETRIC.contains(&name_of(**it)))
    {
        let help =
            "Move it out of the namespace, or into `declare module 'vitest'` under the name that Vitest has for it.";
        return fix.manual(*other, "Vitest does not read this addition to Jest's types", help).done();
    }
    // Vitest makes an asymmetric matcher of each matcher.
    let matchers: Vec<Node> = interfaces.iter().copied().filter(|it| name_of(*it) == "Matchers").collect();
    let is_covered = |interface: Node| {
        let body = interface.child_of(Kind::TSInterfaceBody);
        let mut members = body.into_iter().flat_map(Node::children).filter_map(Node::first_child);
        !matchers.is_empty() && members.all(|name| matchers.iter().any(|it| it.text().contains(name.text())))
    };
    let kept = interfaces.iter().copied().filter(|&it| name_of(it) == "Matchers" || !is_covered(it));
    let mut written = Vec::new();
    for interface in kept {
        let start = interface.statement()?.with_comments().start;
        let name = interface.child_of(Kind::BindingIdentifier)?;
        let head_end = interface.child_of(Kind::TSTypeParameterDeclaration).map_or(name.end(), Node::end);
        let head = match name.text() {
            "Matchers" => rename_parameters(cx, &mut fix, interface),
            _ => "AsymmetricMatchersContaining",
        };
        let copy = |span: Span| shifted(span, interface.indent(), "");
        written.push(code![copy(Span::new(start, name.start())), head, copy(Span::new(head_end, interface.end()))]);
    }
    let body = code!["\n", Code::join(written, "\n")].indented(&style.indent);
    let module = code!["declare module ", style.string("vitest"), " {", body, "\n}"];
    let top = declaration.top_statement()?;
    if top == declaration || declaration.parent().is_some_and(|it| it.children().count() == 1) {
        fix.replace(top, module);
    } else {
        fix.remove_lines(cx.source, declaration.statement()?.span()).insert_after(top, code!["\n", module]);
    }
    make_a_module(cx, &mut fix, top);
    fix.done()
}

/// Declarations of one interface must agree on the names of its parameters.
fn rename_parameters(cx: &Context, fix: &mut Fix, interface: Node) -> &'static str {
    let (head, names) =
        if cx.file.target_version >= 5 { ("Matchers<R, T>", ["R", "T"]) } else { ("Matchers<T = any>", ["void", "T"]) };
    let parameters = interface.child_of(Kind::TSTypeParameterDeclaration).into_iter().flat_map(Node::children);
    for (parameter, name) in parameters.filter_map(|it| it.first_child()?.binding()).zip(names) {
        parameter.references().filter(|it| it.text() != name).for_each(|it| _ = fix.replace(it, name));
    }
    head
}

/// In a script, `declare module` would replace Vitest's types and not add to them.
fn make_a_module(cx: &Context, fix: &mut Fix, top: Node) {
    let facts = cx.facts();
    if facts.has_esm || facts.api.iter().any(|path| !path.starts_with("jest")) {
        return;
    }
    fix.insert_before(top, format!("import {}{}\n", cx.style().string("vitest"), cx.style().semicolon));
    let is_global = |it: &Node| *it != top && !it.text().starts_with("declare module");
    if let Some(other) = cx.source.root().children().find(is_global) {
        let help = "If other files use it, move it into `declare global { … }`, or into a file of its own.";
        let message = "This declaration is no longer global, since adding to Vitest's types makes the file a module";
        fix.note(other, message, help);
    }
}
