//! Matchers that judge otherwise under Vitest, or that it lacks.

mod custom;
mod errors;
mod promises;

use crate::actions::Table;
use crate::engine::Context;
use crate::source::Node;

pub const ACTIONS: Table = &[
    ("compare-errors-by-message", errors::compare_errors_by_message),
    ("drop-empty-message", errors::drop_empty_message),
    ("await-assertion", promises::await_assertion),
    ("drop-type-arguments", promises::drop_type_arguments),
    ("adapt-resolves", promises::adapt_resolves),
    ("handle-rejection-early", promises::handle_rejection_early),
    ("define-array-of", custom::define_array_of),
    ("import-matcher-utils", custom::import_matcher_utils),
    ("equate-byte-arrays", custom::equate_byte_arrays),
];

const IMPORT_EXPECT: &str = "import { expect } from 'vitest';";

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
    /// The one that `member`, its matcher or a modifier, is a part of.
    pub fn around(cx: &Context<'a>, member: Node<'a>) -> Option<Self> {
        let last = std::iter::successors(Some(member), |it| Some(it.accessed()?.0)).last()?;
        let (mut object, matcher) = last.member()?;
        let (mut promise, mut is_negated) = (None, false);
        while let Some((inner, name)) = object.member() {
            match name {
                "not" => is_negated = true,
                "resolves" | "rejects" => promise = Some((object, name)),
                _ => return None,
            }
            object = inner;
        }
        let subject = object.argument(0).filter(|_| cx.called_api(object) == Some("expect"))?;
        Some(Self { call: last.call()?, matcher, subject, promise, is_negated })
    }
}
