//! Ways to write an assertion that Jest lets pass, and on which Chai, beneath Vitest, throws.

use crate::analysis::{Assertion, chain_of};
use crate::engine::{Context, Fix, manual};
use crate::source::{Kind, Node, member_access};
use crate::text::lists;

/// The matchers that both runners have, and that are often left uncalled.
const COMMON_MATCHERS: &str = "toBe toEqual toStrictEqual toBeDefined toBeUndefined toBeNull toBeTruthy toBeFalsy toBeNaN \
    toBeCalled toHaveBeenCalled toBeCalledTimes toHaveBeenCalledTimes toBeCalledWith toHaveBeenCalledWith toReturn \
    toHaveReturned toThrow toThrowError toMatchSnapshot toMatchInlineSnapshot toContain toMatch toHaveLength";
const DOM_MATCHERS: &str =
    "toBeInTheDocument toBeVisible toBeDisabled toBeEnabled toBeChecked toHaveFocus toBeRequired";

/// Under Jest, a chain that calls no matcher only reads properties. Chai's getters assert, or refuse the name.
pub fn drop_uncalled_matcher(cx: &Context, expect: Node) -> Option<Fix> {
    let (call, links) = chain_of(expect)?;
    let last = links.last().filter(|_| links.iter().all(|link| link.call.is_none()))?;
    let whole = last.member.with_await();
    whole.as_statement().or(whole.returned_by())?;
    let is_harmless = |name: &str| {
        name == "not"
            || lists(COMMON_MATCHERS, name)
            || lists(DOM_MATCHERS, name) && cx.declares("@testing-library/jest-dom")
    };
    if links.iter().all(|link| is_harmless(link.name)) {
        return None;
    }
    let chain: String = links.iter().map(|link| format!(".{}", link.name)).collect();
    let message = format!(
        "`{chain}` calls no matcher, so it checked nothing under Jest. Vitest may throw on it, so it was removed"
    );
    Fix::new().replace(last.member, call).note(call, message, "Add the matcher that was meant, and call it.").done()
}

/// Chai's paths cannot name the key `''`.
pub fn split_property_path<'a>(cx: &Context<'a>, matcher: Node<'a>) -> Option<Fix> {
    let assertion = Assertion::around(cx, matcher)?;
    let written = assertion.expected()?;
    let path = written.resolved();
    let keys: Vec<Option<String>> = match path.string() {
        Some(text) => text.split('.').map(|key| (!key.contains('[')).then(|| key.into())).collect(),
        None => {
            path.of(Kind::ArrayExpression)?.children().map(|key| key.resolved().string().map(String::from)).collect()
        }
    };
    if keys.len() < 2 || !keys.contains(&Some(String::new())) {
        return None;
    }
    let keys = keys.into_iter().collect::<Option<Vec<_>>>();
    let is_plain = !assertion.is_negated && assertion.promise.is_none();
    let Some((last, parents)) = keys.as_deref().and_then(<[String]>::split_last).filter(|_| is_plain) else {
        let help = "Read the object under that key yourself, as in `expect(lock.packages[''])`.";
        return manual(written, "Vitest's `toHaveProperty` passes over an empty key in a path", help);
    };
    let (style, subject) = (cx.style(), assertion.subject);
    let members: String = parents.iter().map(|key| member_access(key, style.quote)).collect();
    let is_simple = subject.name().is_some() || subject.member().is_some() || subject.is(Kind::CallExpression);
    let (open, close) = if is_simple { ("", "") } else { ("(", ")") };
    Fix::new().wrap(subject, open, format!("{close}{members}")).replace(written, style.string(last)).done()
}
