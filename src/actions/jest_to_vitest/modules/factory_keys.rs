//! Keys that a factory's result lacks. Jest gave `undefined` for them, and Vitest throws.

use std::collections::BTreeSet;

use super::factories::Factory;
use crate::analysis::modules::Shape;
use crate::answer::Answer;
use crate::engine::{Code, Context, Fix, code};
use crate::project::graph::{Usage, Use};
use crate::source::{Kind, Node};

const HAS_EVERY_KEY: &str = "has: () => true";

pub fn missing_keys<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let (factory, mut fix) = (Factory::of(cx, member)?, Fix::new());
    let uses = factory.uses(cx);
    // To call a missing export, or to read a member of it, threw under Jest too.
    let read = || uses.iter().filter(|it| it.path.len() == 1 && it.usage < Usage::Written);
    // Code that asks for a key with `in` reads it only if it is there, and must be told the truth.
    let probed = uses.iter().filter(|it| it.path.len() == 1 && it.usage == Usage::Probed).filter_map(Use::export);
    let probed: Vec<&str> = probed.collect();
    for value in factory.function.returned_values() {
        let shape = Shape::of(cx, value);
        let lacks = |it: &Use| {
            // Decorators read the names of types too, which a package does not have.
            let mocked = factory.module.filter(|_| it.usage != Usage::Metadata);
            let key = it.export().filter(|key| *key != "__esModule");
            key.map_or(Answer::No, |key| shape.lacks(cx.file.graph, mocked, key))
        };
        let lacking = read().filter(|it| lacks(it).is_possible()).filter_map(Use::export);
        let missing: BTreeSet<&str> = lacking.filter(|key| !probed.contains(key)).collect();
        let is_whole = factory.module.is_some_and(|it| shape.actuals.contains(&it));
        let has_unseen_readers = !is_whole && factory.has_unseen_readers(cx);
        if shape.is_proxy || missing.is_empty() && !has_unseen_readers {
            continue;
        }
        let is_listed = !shape.is_open && shape.actuals.is_empty() && !has_unseen_readers;
        let literal = value.resolved().of(Kind::ObjectExpression);
        match literal.filter(|it| is_listed && factory.function.contains(*it) && it.property("__proto__").is_none()) {
            Some(object) => {
                let keys = missing.into_iter().map(|key| code![cx.style().key(key), ": undefined"]);
                fix.append_items(object, keys.collect());
            }
            None => answer_every_key(cx, &mut fix, &factory, value, &probed, |value| value),
        }
    }
    fix.done()
}

/// Returns a Proxy that claims to have every key but those that are `probed`, of what `target` makes of the value.
fn answer_every_key(
    cx: &Context,
    fix: &mut Fix,
    factory: &Factory,
    value: Node,
    probed: &[&str],
    target: impl Fn(Code) -> Code,
) {
    let others: Vec<String> = probed.iter().map(|key| format!("key !== {}", cx.style().string(key))).collect();
    let trap = match others.is_empty() {
        true => HAS_EVERY_KEY.into(),
        false => format!("has: (target, key) => key in target || ({})", others.join(" && ")),
    };
    let proxy = |value: Code| code!["new Proxy(", target(value), ", ", cx.braces(&trap), ")"];
    if value.inner().is(Kind::ImportExpression) {
        fix.make_async(factory.function).replace(value, proxy(code!["await ", value]));
    } else if cx.source.is_multiline(value) {
        factory.return_through_name(cx, fix, value, |name| (Code::default(), proxy(code![name]).new_text()));
    } else {
        fix.replace(value, proxy(value.bare()));
    }
}

pub fn proxy_factory<'a>(cx: &Context<'a>, member: Node<'a>) -> Option<Fix> {
    let function = cx.variable("FACTORY")?.resolved();
    let mut fix = Fix::new();
    for value in function.returned_values().into_iter().filter(|it| Shape::of(cx, *it).is_proxy) {
        if mend_traps(cx, &mut fix, value.resolved()).is_none()
            && let Some(factory) = Factory::of(cx, member)
        {
            let hiding_then = |proxy: Code| cx.braces(code!["__proto__: ", proxy, ", then: undefined"]);
            answer_every_key(cx, &mut fix, &factory, value, &[], hiding_then);
        }
    }
    fix.done()
}

/// `None` unless the Proxy is written here with its traps, and stands for an object.
fn mend_traps(cx: &Context, fix: &mut Fix, proxy: Node) -> Option<()> {
    let target = proxy.of(Kind::NewExpression)?.argument(0)?;
    let traps = proxy.argument(1)?.resolved().of(Kind::ObjectExpression).filter(|_| !Shape::of(cx, target).is_bare)?;
    let has_trap = traps.property("has").is_some();
    if let Some(get) = traps.property("get") {
        hide_then(cx, fix, get.value()?.resolved().as_function()?)?;
    }
    if !has_trap {
        fix.prepend_item(traps, HAS_EVERY_KEY);
    }
    Some(())
}

/// Vitest awaits the result, and would call whatever the `get` trap gives for `then`.
fn hide_then(cx: &Context, fix: &mut Fix, get: Node) -> Option<()> {
    if get.descendants().any(|node| node.string().is_some_and(|it| it == "then")) {
        return Some(());
    }
    let (style, body, list) = (cx.style(), get.body()?, get.child_of(Kind::FormalParameters)?);
    let parameters: Vec<Node> = get.parameters().map(|it| it.of(Kind::FormalParameter)).collect::<Option<_>>()?;
    let key = match parameters.get(1) {
        Some(parameter) => parameter.first_child()?.name()?.to_string(),
        None => cx.free_name("key"),
    };
    if parameters.len() < 2 {
        let target = parameters.first().map_or_else(|| code!["_target"], |&it| code![it]);
        fix.replace(list, code!["(", target, ", ", &key, ")"]);
    }
    let is_then = format!("{key} === {}", style.string("then"));
    match body.is(Kind::FunctionBody) {
        true => fix.prepend_statements(get, format!("if ({is_then}) return undefined{}", style.semicolon)),
        false => fix.wrap(body, format!("{is_then} ? undefined : "), ""),
    };
    Some(())
}
