//! One place that a rule has found, and the metavariables that it has there.

use crate::analysis::{Assertion, runner_call};
use crate::engine::{Capture, Context, Variables};
use crate::source::{Node, Span};

/// The metavariables that need no pattern.
pub const GIVEN: &str =
    "API MODULE MATCH FILE NAME OBJECT STATEMENT TYPES SUBJECT EXPECTED MATCHER EXPECT TITLE CALLBACK TIMEOUT TABLE";

#[derive(Clone)]
pub struct Found<'a> {
    /// What `on` found, or else the match.
    pub anchor: Node<'a>,
    /// What the latest pattern matched, or else the anchor.
    pub span: Span,
    pub variables: Variables,
}

impl<'a> Found<'a> {
    pub fn at(anchor: Node<'a>) -> Self {
        Self { anchor, span: anchor.span(), variables: Variables::default() }
    }

    pub fn is_file(&self) -> bool {
        self.anchor.parent().is_none()
    }

    pub fn anchor_name(&self) -> &'static str {
        if self.anchor.string().is_some() { "MODULE" } else { "API" }
    }

    pub fn node(&self, cx: &Context<'a>, name: &str) -> Option<Node<'a>> {
        self.get(cx, name)?.node(cx.source)
    }

    /// `A.key` stands for the value of that key in the object `A`.
    pub fn get(&self, cx: &Context<'a>, name: &str) -> Option<Capture> {
        let name = name.trim_start_matches('$');
        match (self.variables.get(name), name.split_once('.')) {
            (Some(capture), _) => Some(capture.clone()),
            (None, Some((object, key))) => Some(self.node(cx, object)?.resolved().property(key)?.value()?.into()),
            _ if name == "NAME" => Some(Capture::Text(last_name(cx, self.anchor).into())),
            _ if name == "MATCH" => Some(Capture::at(cx.source, self.span)),
            _ => self.given(cx, name).map(Capture::from),
        }
    }

    fn given(&self, cx: &Context<'a>, name: &str) -> Option<Node<'a>> {
        let anchor = self.anchor;
        let (assertion, declaration) = (|| Assertion::around(cx, anchor), || runner_call(cx, anchor.call()?));
        match name {
            "FILE" => Some(cx.source.root()),
            "OBJECT" => Some(anchor.member()?.0),
            "STATEMENT" => anchor.statement(),
            "TYPES" => assertion().map(|it| it.call).or(anchor.call())?.type_arguments(),
            "SUBJECT" => Some(assertion()?.subject),
            "EXPECTED" => assertion()?.expected(),
            "MATCHER" => assertion()?.call.callee(),
            "EXPECT" => assertion().and(anchor.member_root().callee()),
            "TITLE" => declaration()?.title(),
            "CALLBACK" => declaration()?.callback(),
            "TIMEOUT" => declaration()?.timeout(),
            "TABLE" => declaration()?.table(),
            _ => (name == self.anchor_name()).then_some(anchor),
        }
    }
}

/// `b` for `a.b`. A part of the API goes by its own name, however it is imported.
pub fn last_name<'a>(cx: &Context<'a>, node: Node<'a>) -> &'a str {
    let of_api = || cx.api(node)?.rsplit('.').next();
    node.member().map(|(_, name)| name).or_else(of_api).unwrap_or(node.text())
}
