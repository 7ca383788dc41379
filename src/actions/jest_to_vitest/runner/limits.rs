//! Timeouts and retries, which Jest sets by a call and Vitest when a test is declared.

use crate::actions::jest_to_vitest::gap_before;
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::titles::number_of;
use crate::analysis::{Block, declaration_around, declarations, first_declaring_statement, runs_in_collection};
use crate::engine::{Code, Context, Fix, Role, code};
use crate::needs::Need;
use crate::source::{Kind, Node};

pub fn set_timeouts<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    // Until Jest 27 the limit was read as each test started, so a hook could set it.
    let in_early_hook = |call| {
        cx.file.suite.version < 27 && declaration_around(cx, call).is_some_and(|it| it.path.starts_with("before"))
    };
    let (effective, idle): (Vec<Node>, Vec<Node>) =
        cx.api_calls("jest.setTimeout").partition(|&call| runs_in_collection(cx, call) || in_early_hook(call));
    let mut fix = Fix::new();
    for &call in &idle {
        let config = set_config(cx, &mut fix, call.argument(0)?.into());
        fix.replace(call, config);
        if declaration_around(cx, call).is_some_and(|around| around.kind != Block::Suite) {
            let help = "If a longer limit was meant, pass it as the last argument of the test or hook.";
            fix.note(call, "A timeout that is set while the tests run has no effect, under Jest or Vitest", help);
        }
    }
    let top = first_declaring_statement(cx);
    let is_late = |call: &Node| top.is_some_and(|top| call.start() > top.start());
    let last_late = effective.iter().rfind(|call| is_late(call));
    for call in &effective {
        let limit = call.argument(0)?;
        let Some((statement, top)) = call.as_statement().zip(top).filter(|_| is_late(call)) else {
            let config = set_config(cx, &mut fix, limit.into());
            fix.replace(*call, config);
            continue;
        };
        if Some(call) != last_late {
            fix.remove_statement(statement);
        } else if let Some(limit) = at_the_top(cx, limit, top).filter(|_| !is_conditional(statement)) {
            let config = set_config(cx, &mut fix, limit);
            fix.remove_statement(statement).insert_before(top, code![config, cx.style().semicolon, "\n"]);
        } else {
            let config = set_config(cx, &mut fix, limit.into());
            let help = "If the tests above need this limit too, move the call to the top of the file.";
            let message = "Under Vitest this limit covers only the tests that are declared later";
            fix.replace(*call, config).note(*call, message, help);
        }
    }
    fix.done()
}

fn set_config(cx: &Context, fix: &mut Fix, limit: Code) -> Code {
    code![vi(cx, fix), ".setConfig(", cx.braces(code!["testTimeout: ", limit.clone(), ", hookTimeout: ", limit]), ")"]
}

fn is_conditional(statement: Node) -> bool {
    statement.ancestors().any(|it| matches!(it.kind(), Kind::IfStatement | Kind::SwitchCase))
}

/// The expression as it can be written above `top`: itself if its names are known there, else its value.
fn at_the_top<'a>(cx: &Context<'a>, value: Node<'a>, top: Node<'a>) -> Option<Code> {
    let mut names = value.descendants().filter_map(Node::binding);
    if names.all(|name| name.is_top_level() && name.identifier.start() < top.start()) {
        return Some(value.text().into());
    }
    let initial = value.resolved();
    (initial != value.inner()).then(|| at_the_top(cx, initial, top))?.or_else(|| number_of(cx, value).map(Code::from))
}

/// The last call covers the whole file.
pub fn retry_options<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let calls: Vec<Node> = cx.api_calls("jest.retryTimes").collect();
    let last = *calls.last()?;
    converted_retries(cx, &calls).or_else(|| {
        let help = "Give the tests or their `describe` the option `{ retry: count }`, or set `retry` in the config.";
        let mut fix = Fix::new();
        calls.iter().for_each(|&call| _ = fix.keep(call));
        fix.manual(last, "Vitest has no call that sets retries, and this one cannot become an option", help).done()
    })
}

fn converted_retries<'a>(cx: &Context<'a>, calls: &[Node<'a>]) -> Option<Fix> {
    let (mut fix, last) = (Fix::new(), *calls.last()?);
    let setting = |name| last.argument(1)?.resolved().property(name)?.value();
    if setting("entireDescribe").is_some_and(Node::is_true) {
        return None;
    }
    let is_for_suite = cx.file.role == Role::Setup;
    let top = first_declaring_statement(cx).filter(|_| !is_for_suite);
    let written = |value: Node<'a>| match top {
        Some(top) => at_the_top(cx, value, top),
        None if value.descendants().all(|it| it.binding().is_none()) => Some(value.text().into()),
        None => number_of(cx, value).map(Code::from),
    };
    let mut retry = written(last.argument(0)?)?;
    for call in calls {
        let statement = call.as_statement()?;
        let block = statement.parent().filter(|it| it.is(Kind::BlockStatement) && it.children().count() == 1);
        match block.unwrap_or(statement).parent_of(Kind::IfStatement) {
            Some(branch) if calls.len() == 1 && branch.children().count() == 2 && !is_conditional(branch) => {
                retry = code![written(branch.first_child()?)?, " ? ", retry, " : 0"];
                fix.remove_statement(branch)
            }
            _ if is_conditional(statement) => return None,
            _ => fix.remove_statement(statement),
        };
    }

    if let Some(delay) = setting("waitBeforeRetry") {
        retry = cx.braces(code!["count: ", retry, ", delay: ", written(delay)?]);
    }
    if is_for_suite {
        return fix.need(Need::option("test.retry", &retry.new_text())).done();
    }
    let outermost =
        declarations(cx).into_iter().filter(|it| it.kind != Block::Hook && declaration_around(cx, it.call).is_none());
    for call in outermost.filter(|call| call.callback().is_some()) {
        let mut options = code!["retry: ", retry.clone()];
        if let Some(timeout) = call.timeout() {
            options.push(code![", timeout: ", timeout.text()]);
            fix.remove_item(timeout);
        }
        fix.insert(call.title()?.end(), code![",", gap_before(call.callback()?), cx.braces(options)]);
    }
    (cx.file.role == Role::Test).then(|| fix.done())?
}
