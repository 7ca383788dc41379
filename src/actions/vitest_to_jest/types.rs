//! Vitest's mock types, as `@types/jest` has them.

use crate::analysis::links_after;
use crate::engine::{Code, Context, Fix, code};
use crate::source::{Kind, Node, Span};

pub fn vitest_type(cx: &Context, name: Node) -> Option<Fix> {
    let reference = name.parent()?;
    let arguments = reference.type_arguments();
    let mut fix = Fix::new();
    let twin = match (cx.api(name)?, arguments.map(|it| it.children().count())) {
        ("MockInstance" | "SpyInstance", Some(1)) if cx.file.suite.version > 1 => "SpiedFunction",
        (own @ ("MockInstance" | "SpyInstance" | "Mock" | "MockContext"), _) => {
            arguments.into_iter().for_each(|arguments| split(cx, &mut fix, arguments));
            if own == "MockInstance" { "SpyInstance" } else { own }
        }
        ("MatcherState", _) => "MatcherContext",
        ("MatcherResult", _) => "CustomMatcherResult",
        ("MatchersObject", _) => "ExpectExtendMap",
        ("SnapshotSerializer", _) => "SnapshotSerializerPlugin",
        ("TestAPI", _) => "It",
        ("SuiteAPI", _) => "Describe",
        (same, _) => same,
    };
    fix.replace(name, format!("jest.{twin}")).done()
}

/// From one function type, or Vitest 1's `<Args, Result>`, to `<Result, Args>`.
fn split(cx: &Context, fix: &mut Fix, arguments: Node) {
    let Some(first) = arguments.first_child() else { return };
    let is_literal = first.is(Kind::TSFunctionType) && first.child_of(Kind::TSTypeParameterDeclaration).is_none();
    let pair = match (first.next_sibling(), is_literal.then(|| literal_parts(first)).flatten()) {
        (Some(result), _) => code![result, ", ", first],
        (None, Some(parts)) => parts,
        (None, None) if cx.file.suite.version <= 1 => code!["any, ", first],
        (None, None) => code!["ReturnType<", first, ">, Parameters<", first, ">"],
    };
    fix.replace(arguments, code!["<", pair, ">"]);
}

fn literal_parts(function: Node) -> Option<Code> {
    let result = function.child_of(Kind::TSTypeAnnotation)?.first_child().filter(|it| !it.is(Kind::TSTypePredicate))?;
    let parameters: Vec<Node> = function.parameters().collect();
    let is_labelled = |it: &Node| it.child_of(Kind::TSTypeAnnotation).is_some() && !it.text().starts_with(['{', '[']);
    let tuple = match parameters.as_slice() {
        [rest] if rest.is(Kind::FormalParameterRest) => {
            rest.descendants().find(|it| it.is(Kind::TSTypeAnnotation))?.first_child()?.into()
        }
        all if all.iter().all(is_labelled) => code!["[", Code::join(all.iter().map(|&it| it.into()), ", "), "]"],
        _ => return None,
    };
    Some(code![result, ", ", tuple])
}

pub fn fn_type_arguments(cx: &Context, callee: Node) -> Option<Fix> {
    let mut fix = Fix::new();
    let is_spy = cx.api(callee) == Some("vi.spyOn");
    let query = callee.parent_of(Kind::TSTypeQuery);
    let result = query.and_then(|query| query.parent()?.parent_of(Kind::TSTypeReference));
    let arguments = query.or(callee.outer().parent()).and_then(Node::type_arguments);
    match (result.filter(|it| it.first_child().is_some_and(|name| name.is_global("ReturnType"))), arguments) {
        (Some(result), _) if is_spy => _ = fix.replace(result, "jest.SpyInstance"),
        (Some(result), None) => _ = fix.replace(result, "jest.Mock"),
        (_, Some(arguments)) if is_spy => _ = fix.remove(arguments),
        (_, Some(arguments)) => split(cx, &mut fix, arguments),
        (None, None) => {}
    }
    fix.done()
}

/// Jest's `mocked` is always deep, and never partial.
pub fn mocked_options(cx: &Context, callee: Node) -> Option<Fix> {
    let (call, value, options) = (callee.call()?, cx.variable("VALUE")?, cx.variable("OPTIONS")?);
    let is_partial = options.property("partial").and_then(Node::value).is_some_and(Node::is_true);
    let mut fix = Fix::new();
    if !is_partial || !cx.source.is_typescript() {
        return fix.remove(value.end()..options.end()).done();
    }
    let links = links_after(call);
    let path = links.iter().take_while(|link| link.call.is_none() && !link.name.starts_with("mock"));
    let mock = path.last().map_or(call, |link| link.member);
    let cast = code![value.operand(), Span::new(call.end(), mock.end()), " as jest.Mock"];
    if mock.accessed().is_some() { fix.replace_bracketed(mock, cast, "") } else { fix.replace(mock, cast) }.done()
}

/// `declare module 'vitest' { interface Matchers … }` extends `jest.Matchers` instead.
pub fn matcher_types(cx: &Context, root: Node) -> Option<Fix> {
    let mut fix = Fix::new();
    for comment in cx.source.comments().iter().take(5) {
        let text = cx.source.slice(*comment);
        let types = text.strip_prefix("///").and_then(|_| text.split(['"', '\'']).nth(1)).unwrap_or_default();
        if ["vitest", "vitest/globals"].contains(&types) {
            fix.replace(*comment, text.replace(types, "jest"));
        }
    }
    let is_vitest = |it: &Node| {
        it.first_child().and_then(Node::string).is_some_and(|name| name == "vitest" || name == "@vitest/expect")
    };
    for module in root.children().filter(is_vitest) {
        let Some(body) = module.child_of(Kind::TSModuleBlock) else { continue };
        for interface in body.children().filter(|it| it.is(Kind::TSInterfaceDeclaration)) {
            let name = interface.first_child()?;
            // Vitest's `Matchers` declares the asymmetric forms too.
            if name.text() == "Matchers" {
                let asymmetric = ["Expect", "InverseAsymmetricMatchers"]
                    .map(|it| format!("interface {it} extends Matchers<any> {{}}"));
                fix.insert_after(interface, asymmetric.join("\n"));
            }
            match (name.text(), interface.child_of(Kind::TSTypeParameterDeclaration)) {
                ("Assertion" | "JestAssertion" | "Matchers", Some(parameters)) => {
                    // Merged interfaces must name their parameters alike.
                    let first = parameters.first_child()?.first_child()?.binding()?;
                    first.references().filter(|it| it.text() != "R").for_each(|it| _ = fix.replace(it, "R"));
                    fix.replace(name, "Matchers")
                        .replace(parameters, if parameters.children().count() > 1 { "<R, T>" } else { "<R>" });
                }
                ("Assertion" | "JestAssertion" | "Matchers", None) => _ = fix.replace(name, "Matchers<R>"),
                ("AsymmetricMatchersContaining", _) => _ = fix.replace(name, "Expect"),
                _ => {}
            }
        }
        let indent = &cx.style().indent;
        fix.replace(
            module,
            code!["declare global {\n", indent, "namespace jest ", Code::from(body).indented(indent), "\n}"],
        );
    }
    fix.done()
}
