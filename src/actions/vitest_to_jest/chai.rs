//! Chai's chains and its `assert`, which Vitest has and Jest has not.

use super::matchers::{Operands, keep_as_comment};
use super::templates::{Template, WORDS};
use crate::analysis::{Link, chain_of};
use crate::engine::{Code, Context, Fix, code, manual};
use crate::source::{Kind, Node};

const HELP: &str = "Write it with one of Jest's matchers.";

pub fn chai_chain<'a>(cx: &Context<'a>, expect: Node<'a>) -> Option<Fix> {
    let (call, links) = chain_of(expect)?;
    let subject = call.argument(0)?;
    let is_chai = |link: &Link| {
        let operands = Operands { subject, arguments: link.arguments() };
        WORDS.fillers.contains(link.name)
            || link.name == "deep"
            || !link.name.starts_with("to") && template(link.name, &[], &operands).is_some()
    };
    links.iter().take_while(|link| !link.name.starts_with("to") || link.name == "to").find(|link| is_chai(link))?;
    let end = links.last()?.end();
    let unknown = |link: &Link| {
        let message = format!("Jest has no matcher for Chai's `{}` as it is used here", link.name);
        manual(link.member.last_child()?, message, HELP)
    };
    let (mut flags, mut assertions) = (Vec::new(), Vec::new());
    for link in &links {
        if WORDS.fillers.contains(link.name) || link.call.is_none() && WORDS.flags.contains(link.name) {
            flags.push(link.name);
            continue;
        }
        let operands = Operands { subject, arguments: link.arguments() };
        let changes_subject = link.end() != end && ["property", "throw", "throws"].contains(&link.name);
        let found = template(link.name, &flags, &operands).filter(|_| !changes_subject);
        let Some(assertion) = found.and_then(|it| operands.assertion(it, flags.contains(&"not"))) else {
            return unknown(link);
        };
        assertions.push(code![expect.text(), assertion]);
    }
    let is_repeatable = end.as_block_statement().is_some()
        && !subject.descendants().any(|node| matches!(node.kind(), Kind::CallExpression | Kind::AwaitExpression));
    if assertions.is_empty() || assertions.len() > 1 && !is_repeatable {
        return unknown(links.last()?);
    }
    Fix::new().replace(end, Code::join(assertions, &format!("{}\n{}", cx.style().semicolon, end.indent()))).done()
}

fn template(name: &str, flags: &[&str], operands: &Operands) -> Option<Template> {
    let has = |names: &[&str]| flags.iter().any(|flag| names.contains(flag));
    let (is_deep, is_partial) = (has(&["deep"]), has(&["include", "includes", "contain", "contains"]));
    let first = operands.arguments.first().map(|it| it.resolved());
    let measured = if has(&["length", "lengthOf"]) { "^0.length" } else { "$0" };
    let matcher = match name {
        "equal" | "equals" | "eq" if !is_deep => "toBe($1)",
        "equal" | "equals" | "eq" => "toEqual($1)",
        "include" | "includes" | "contain" | "contains" if is_deep => "toContainEqual($1)",
        "include" | "includes" | "contain" | "contains" | "containSubset"
            if first.is_some_and(|it| it.is(Kind::ObjectExpression)) =>
        {
            "toMatchObject($1)"
        }
        "include" | "includes" | "contain" | "contains" => "toContain($1)",
        "within" if measured == "$0" => return Some(("^0 >= ^1 && ^0 <= ^2", "toBe(true)")),
        "oneOf" if !is_partial => return Some(("$1", if is_deep { "toContainEqual($0)" } else { "toContain($0)" })),
        "a" | "an" => return type_template(&first?.string()?.to_lowercase()),
        "property" | "ownProperty" | "haveOwnProperty" => {
            let is_path = has(&["nested"]) || first?.string().is_some_and(|key| !key.contains(['.', '[']));
            match (is_path, operands.arguments.len() > 1) {
                (true, true) => "toHaveProperty($1, $2)",
                (true, false) => "toHaveProperty($1)",
                (false, true) => "toHaveProperty([$1], $2)",
                (false, false) => "toHaveProperty([$1])",
            }
        }
        "keys" | "key" if !has(&["any"]) => {
            let is_list = first?.is(Kind::ArrayExpression);
            return Some(match (is_partial, is_list) {
                (true, true) => ("Object.keys($0)", "toEqual(expect.arrayContaining($1))"),
                (true, false) => ("Object.keys($0)", "toEqual(expect.arrayContaining([$*]))"),
                (false, true) => ("new Set(Object.keys($0))", "toEqual(new Set($1))"),
                (false, false) => ("new Set(Object.keys($0))", "toEqual(new Set([$*]))"),
            });
        }
        "members" if has(&["ordered"]) && !is_partial => "toEqual($1)",
        "members" if is_partial && !has(&["ordered"]) => "toEqual(expect.arrayContaining($1))",
        "members" if !is_partial && !is_deep => return Some(("[...$0].sort()", "toEqual([...$1].sort())")),
        "throw" | "throws" | "Throw" if operands.arguments.len() < 2 => "toThrow($*)",
        "throw" | "throws" | "Throw" => "toThrow($2)",
        _ => {
            let comparison = WORDS.comparisons.get(name).map(|matcher| (measured, matcher.as_str()));
            return comparison.or(WORDS.chai.get(name)).or(WORDS.vitest.get(name));
        }
    };
    Some(("$0", matcher))
}

fn type_template(name: &str) -> Option<Template> {
    Some(match name {
        "array" => ("Array.isArray($0)", "toBe(true)"),
        "null" => ("$0", "toBeNull()"),
        "undefined" => ("$0", "toBeUndefined()"),
        "string" | "number" | "boolean" | "function" | "symbol" | "bigint" => ("typeof ^0", "toBe($1)"),
        _ => ("Object.prototype.toString.call($0).slice(8, -1).toLowerCase()", "toBe(^1.toLowerCase())"),
    })
}

/// What `node:assert` does alike keeps its name, and with it the narrowing of types.
pub const IN_NODE: [&str; 8] =
    ["assert", "ok", "fail", "equal", "notEqual", "strictEqual", "notStrictEqual", "ifError"];

pub fn chai_assert<'a>(cx: &Context<'a>, assert: Node<'a>) -> Option<Fix> {
    let (callee, name) = assert.accessed().unwrap_or((assert, "assert"));
    let mut fix = Fix::new();
    if IN_NODE.contains(&name) {
        return None;
    }
    let unknown = || manual(callee, format!("Jest has no matcher for Chai's `assert.{name}`"), HELP);
    let Some((call, subject)) = callee.call().and_then(|call| Some((call, call.argument(0)?))) else {
        return unknown();
    };
    let operands = Operands { subject, arguments: call.arguments().skip(1).collect() };
    let negated = ["isNot", "doesNot", "not"].iter().find_map(|prefix| name.strip_prefix(prefix));
    let word = negated.or(name.strip_prefix("is")).unwrap_or(name);
    let (initial, rest) = word.split_at_checked(1).unwrap_or_default();
    let word = if word == "NaN" { word.into() } else { initial.to_lowercase() + rest };
    let found = match word.as_str() {
        "atLeast" => template("least", &[], &operands),
        "atMost" => template("most", &[], &operands),
        "typeOf" => template("a", &[], &operands),
        "deepInclude" => template("include", &["deep"], &operands),
        "sameMembers" => template("members", &[], &operands),
        "includeMembers" => template("members", &["include"], &operands),
        "array" => type_template("array"),
        word => WORDS.assert.get(word).or_else(|| template(word, &[], &operands)),
    };
    let Some((found, assertion)) = found.and_then(|it| Some((it, operands.assertion(it, negated.is_some())?))) else {
        return unknown();
    };
    let is_unused = |index: &usize| {
        !format!("{}{}", found.0, found.1).replace('^', "$").contains(&format!("${index}")) && !found.1.contains("$*")
    };
    if let Some(index) = Some(operands.arguments.len()).filter(|index| *index > 0).filter(is_unused) {
        keep_as_comment(cx, &mut fix, call, call.argument(index)?);
    }
    fix.replace(call, code!["expect", assertion]).done()
}
