//! The words that the facts `is`, `position` and `suite` take.

use serde::Deserialize;

use crate::analysis::modules::{is_missing, mock_root};
use crate::analysis::{
    Block, dom, done_parameter, fakes_timers, has_legacy_timers, is_process, is_process_env, restoring_resets,
    runner_callback, runs_in_collection, runs_on_jasmine,
};
use crate::engine::Context;
use crate::source::{Flag, Kind, Node};

/// What an expression is.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sort {
    Function,
    SynchronousCallback,
    Class,
    Object,
    Call,
    String,
    Text,
    True,
    Undefined,
    Null,
    Mock,
    DescribeCallback,
    Process,
    ProcessEnv,
    DomNode,
    MissingModule,
}

impl Sort {
    pub fn holds<'a>(&self, cx: &Context<'a>, node: Node<'a>) -> bool {
        match self {
            Self::Function => node.is_function(),
            Self::SynchronousCallback => runner_callback(cx, node).is_some_and(|call| {
                let is_plain = node.is_function() && !node.has(Flag::Async) && !node.has(Flag::Generator);
                is_plain && node.returned_values().is_empty() && done_parameter(cx, call, node).is_none()
            }),
            Self::Class => node.is(Kind::Class),
            Self::Object => node.is(Kind::ObjectExpression),
            Self::Call => node.callee().is_some(),
            Self::String => node.string().is_some(),
            Self::Text => node.is_textual(),
            Self::True => node.is_true(),
            Self::Undefined => node.is_global("undefined"),
            Self::Null => node.is(Kind::NullLiteral),
            Self::Mock => mock_root(cx, node).is_some(),
            Self::DescribeCallback => runner_callback(cx, node).is_some_and(|it| it.kind == Block::Suite),
            Self::Process => is_process(node),
            Self::ProcessEnv => is_process_env(node),
            Self::DomNode => dom::is_dom_node(node),
            Self::MissingModule => node.module_name().is_some_and(|name| is_missing(cx, cx.resolve(&name))),
        }
    }
}

/// Where an expression stands.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Position {
    Statement,
    BlockStatement,
    TopLevel,
    InFunction,
    Collection,
    Argument,
    Value,
    Spread,
    Called,
    Accessed,
    Assigned,
    Probed,
    Type,
}

impl Position {
    pub fn holds<'a>(&self, cx: &Context<'a>, node: Node<'a>) -> bool {
        let holder = node.outer().parent();
        match self {
            Self::Statement => node.as_statement().is_some(),
            Self::BlockStatement => node.as_block_statement().is_some(),
            Self::TopLevel => node.statement().and_then(|it| it.parent_of(Kind::Program)).is_some(),
            Self::InFunction => node.enclosing_function().is_some(),
            Self::Collection => runs_in_collection(cx, node),
            Self::Argument => node.passed_to().is_some(),
            Self::Value => holder.is_some_and(|it| {
                matches!(it.kind(), Kind::JSXExpressionContainer | Kind::ArrayExpression)
                    || it.value() == Some(node.outer())
            }),
            Self::Spread => holder.is_some_and(|it| it.is(Kind::SpreadElement)),
            Self::Called => node.call().is_some(),
            Self::Accessed => node.accessed().is_some(),
            Self::Assigned => node.assignment().is_some(),
            Self::Probed => node.is_probed(),
            Self::Type => node.member_root().has(Flag::TypeOnly),
        }
    }
}

/// How the suite's runner behaves, by its version and its config.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SuiteTrait {
    Jasmine,
    LegacyTimers,
    FakesTimers,
    RestoringResets,
}

impl SuiteTrait {
    pub fn holds(&self, cx: &Context) -> bool {
        match self {
            Self::Jasmine => runs_on_jasmine(cx),
            Self::LegacyTimers => has_legacy_timers(cx),
            Self::FakesTimers => fakes_timers(cx),
            Self::RestoringResets => restoring_resets(cx),
        }
    }
}
