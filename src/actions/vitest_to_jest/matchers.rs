//! The matchers and the forms of `expect` that only Vitest has.

use super::support::WAITING;
use super::templates::{Template, WORDS};
use crate::analysis::chain_of;
use crate::engine::{Code, Context, Fix, code, manual};
use crate::source::{Kind, Node, Span};

/// An assertion's parts, as its template sees them.
pub struct Operands<'a> {
    pub subject: Node<'a>,
    pub arguments: Vec<Node<'a>>,
}

impl Operands<'_> {
    /// `None` if an argument is missing.
    pub fn fill(&self, template: &str) -> Option<Code> {
        let (mut filled, mut rest) = (Code::default(), template);
        while let Some(at) = rest.find(['$', '^']) {
            let (mark, index) = (&rest[at..=at], rest.get(at + 1..at + 2)?);
            filled.push(&rest[..at]);
            rest = &rest[at + 2..];
            let node = match index.parse::<usize>() {
                Ok(0) => self.subject,
                Ok(index) => *self.arguments.get(index - 1)?,
                Err(_) => {
                    filled.push(Code::join(self.arguments.iter().map(|&it| it.into()), ", "));
                    continue;
                }
            };
            filled.push(if mark == "^" { node.operand() } else { node.into() });
        }
        Some(filled.then(rest))
    }

    /// `(subject).not.matcher(…)`, to follow `expect`.
    pub fn assertion(&self, (subject, matcher): Template, is_negated: bool) -> Option<Code> {
        let (matcher, is_negated) = matcher.strip_prefix('!').map_or((matcher, is_negated), |it| (it, !is_negated));
        Some(code!["(", self.fill(subject)?, if is_negated { ").not." } else { ")." }, self.fill(matcher)?])
    }
}

pub fn vitest_matcher<'a>(cx: &Context<'a>, expect: Node<'a>) -> Option<Fix> {
    let (call, links) = chain_of(expect)?;
    let last = *links.iter().find(|link| link.call.is_some()).filter(|link| link.name.starts_with("to"))?;
    let help = "Assert the same with one of Jest's matchers.";
    let missing = || manual(last.member.last_child()?, format!("Jest has no `{}`", last.name), help);
    if last.name.contains("Resolved") || ["toMatchFileSnapshot", "toHaveBeenExhausted"].contains(&last.name) {
        return missing();
    }
    let template = WORDS.vitest.get(last.name)?;
    let has = |name| links.iter().any(|link| link.name == name);
    let operands = Operands { subject: call.argument(0)?, arguments: last.arguments() };
    let (name, mut fix) = (last.member.last_child()?, Fix::new());
    let statement = last.end().as_block_statement();
    // A second assertion would evaluate the subject again, and be counted.
    let can_be_split = !cx.uses_api("expect.assertions")
        && !operands.subject.descendants().any(|it| it.is(Kind::CallExpression) && cx.called_api(it).is_none());
    if template.0 == "$0" {
        return fix.replace(name.start()..last.end().end(), operands.fill(template.1)?).done();
    }
    if let Some(statement) = statement.filter(|_| last.name.ends_with("OnceWith") && links.len() == 1 && can_be_split) {
        fix.insert_before(statement, code![call.text(), ".toHaveBeenCalledTimes(1)", cx.style().semicolon]);
        return fix.rename(last.member, "toHaveBeenCalledWith").done();
    }
    let Some(assertion) = operands.assertion(template, has("not")).filter(|_| !has("rejects")) else {
        return missing();
    };
    if !has("resolves") {
        return fix.replace(last.end(), code![expect, assertion]).done();
    }
    // The subject is a promise, so the template goes by its value.
    let value = cx.free_name("value");
    let rename = |template: &str| template.replace("$0", &value).replace("^0", &value);
    let (subject, matcher) = (operands.fill(&rename(template.0))?, operands.fill(&rename(template.1))?);
    let check = code![expect.text(), "(", subject, if has("not") { ").not." } else { ")." }, matcher];
    fix.replace(last.end(), code!["Promise.resolve(", operands.subject, ").then((", &value, ") => ", check, ")"]).done()
}

pub fn expect_message(cx: &Context, expect: Node) -> Option<Fix> {
    let (subject, message, mut fix) = (cx.variable("SUBJECT")?, cx.variable("MESSAGE")?, Fix::new());
    fix.remove(subject.end()..message.end());
    keep_as_comment(cx, &mut fix, expect.call()?, message);
    fix.done()
}

pub fn keep_as_comment(cx: &Context, fix: &mut Fix, call: Node, message: Node) {
    let text = message.string().unwrap_or_else(|| message.text().trim_matches('`').into());
    let comment = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let statement = call
        .statement()
        .filter(|it| cx.source.starts_line(it.start()) && it.enclosing_function() == call.enclosing_function());
    // Past the whole assertion, any part of which may be written anew.
    let chain = std::iter::successors(Some(call), |it| it.call().or(it.accessed().map(|(member, _)| member)));
    let whole = chain.last().unwrap_or(call);
    match statement {
        _ if comment.is_empty() => fix,
        Some(statement) => fix.insert(statement.start(), format!("// {comment}\n{}", statement.indent())),
        None => fix.insert(whole.end(), format!(" /* {} */", comment.replace("*/", "* /"))),
    };
}

pub fn expect_poll<'a>(cx: &Context<'a>, poll: Node<'a>) -> Option<Fix> {
    let (call, links) = chain_of(poll)?;
    let (read, end) = (call.argument(0)?, links.last()?.end());
    let value = match read.as_function().and_then(Node::body).filter(|body| !body.is(Kind::FunctionBody)) {
        Some(body) => body.operand(),
        None => code![read.operand(), "()"],
    };
    let mut fix = Fix::new();
    let wait_for = WAITING.function(cx, &mut fix, poll, "waitFor");
    let options = call.argument(1).map(|options| code![", ", options]).unwrap_or_default();
    let matcher = Span::new(call.end(), end.end());
    fix.replace(end, code![wait_for, "(async () => ", poll.member()?.0, "(await ", value, ")", matcher, options, ")"])
        .done()
}
