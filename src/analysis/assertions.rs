//! What a chain on `expect(…)` says.

use super::chains::{Link, links_after};
use crate::engine::Context;
use crate::source::Node;

/// `expect(subject).rejects.not.matcher(…)`.
#[derive(Clone, Copy)]
pub struct Assertion<'a> {
    /// The call of the matcher, which is the whole expression.
    pub call: Node<'a>,
    pub matcher: &'a str,
    pub subject: Node<'a>,
    /// The member `resolves` or `rejects`, and that name.
    pub promise: Option<(Node<'a>, &'a str)>,
    pub is_negated: bool,
}

impl<'a> Assertion<'a> {
    /// The one that starts with this call of `expect`.
    pub fn starting_at(expect: Node<'a>) -> Option<Self> {
        let (mut object, mut promise, mut is_negated) = (expect, None, false);
        loop {
            let (member, name) = object.accessed()?;
            match (name, member.call()) {
                ("not", None) => is_negated = true,
                ("resolves" | "rejects", None) => promise = Some((member, name)),
                (matcher, call) => {
                    return Some(Self { call: call?, matcher, subject: expect.argument(0)?, promise, is_negated });
                }
            }
            object = member;
        }
    }

    /// The one that `member`, its matcher or a modifier, is a part of.
    pub fn around(cx: &Context<'a>, member: Node<'a>) -> Option<Self> {
        Some(member.member_root()).filter(|root| cx.called_api(*root) == Some("expect")).and_then(Self::starting_at)
    }

    /// The one whose subject this is.
    pub fn about(cx: &Context<'a>, subject: Node<'a>) -> Option<Self> {
        let (expect, _) = subject.passed_to().filter(|(call, _)| cx.called_api(*call) == Some("expect"))?;
        Self::starting_at(expect)
    }

    /// The file's assertions with any of these matchers.
    pub fn with_matchers(cx: &Context<'a>, matchers: &[&str]) -> Vec<Self> {
        matchers.iter().flat_map(|name| cx.members(name)).filter_map(|member| Self::around(cx, member)).collect()
    }

    pub fn expected(self) -> Option<Node<'a>> {
        self.call.argument(0)
    }
}

/// The `expect(…)` call whose callee this is, and what is chained on it, be it in the style of Jest or of Chai.
pub fn chain_of(expect: Node) -> Option<(Node, Vec<Link>)> {
    let call = expect.call().filter(|call| call.argument(0).is_some())?;
    Some((call, links_after(call)))
}
