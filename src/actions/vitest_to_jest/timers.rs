//! Fake timers and the mocked date.

use crate::analysis::{declaration_around, runs_before, setup_uses};
use crate::engine::{Context, Fix, code, manual};
use crate::frameworks::timers::{FAKEABLE, TICKS};
use crate::needs::Need;
use crate::source::{Kind, Node, Style};

fn list<'n>(style: &Style, names: impl IntoIterator<Item = &'n str>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| style.string(name)).collect();
    if names.len() <= 4 {
        return format!("[{}]", names.join(", "));
    }
    let indent = &style.indent;
    format!("[\n{indent}{}{}\n]", names.join(&format!(",\n{indent}")), style.trailing_comma)
}

pub fn fake_timer_options<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let mut fix = Fix::new();
    let options = callee.call().and_then(|call| call.argument(0)).map(Node::resolved);
    let options = options.and_then(|options| options.of(Kind::ObjectExpression));
    let property = |name| options.and_then(|options| options.property(name));
    match property("toFake").or(property("toNotFake")) {
        None => _ = fix.need(Need::option("fakeTimers.doNotFake", &format!("['{}']", TICKS.join("', '")))),
        Some(choice) => {
            let items = choice.value()?.resolved().of(Kind::ArrayExpression);
            let Some(names) = items.and_then(|it| it.children().map(Node::string).collect::<Option<Vec<_>>>()) else {
                let message = "Jest lists what not to fake, and this list is computed";
                return manual(choice, message, "Write the rest as `doNotFake`.");
            };
            let is_named = |name: &str| names.iter().any(|it| it == name);
            let spared = FAKEABLE.split_whitespace().filter(|name| match property("toFake") {
                Some(_) => !is_named(name),
                None => is_named(name) || TICKS.contains(name),
            });
            fix.replace(choice, code!["doNotFake: ", list(cx.style(), spared)].indented(choice.indent()));
        }
    }
    if let Some(limit) = property("loopLimit") {
        fix.replace(limit, code!["timerLimit: ", limit.value()?]);
    }
    let delta = property("advanceTimeDelta");
    if let Some(advance) = property("shouldAdvanceTime") {
        let step = delta.filter(|_| advance.value().is_some_and(Node::is_true)).unwrap_or(advance);
        fix.replace(advance, code!["advanceTimers: ", step.value()?]);
    }
    for unknown in [delta, property("shouldClearNativeTimers"), property("ignoreMissingTimers")].into_iter().flatten() {
        fix.remove_item(unknown);
    }
    fix.done()
}

pub fn set_system_time<'a>(cx: &Context<'a>, callee: Node<'a>) -> Option<Fix> {
    let (call, time) = (callee.call()?, cx.variable("TIME")?);
    let is_text = time.resolved().string().is_some() || time.resolved().is(Kind::TemplateLiteral);
    let date = if is_text { code!["new Date(", time, ")"] } else { time.into() };
    let fakes: Vec<Node> = cx.api_calls("vi.useFakeTimers").collect();
    let is_in_helper = |node: Node<'a>| declaration_around(cx, node).is_none() && node.enclosing_function().is_some();
    let is_faked = setup_uses(cx, "vi.useFakeTimers")
        || fakes.iter().any(|&fake| {
            runs_before(cx, fake, call)
                || (is_in_helper(fake) || is_in_helper(call)) && fake.enclosing_function() != call.enclosing_function()
        });
    let mut fix = Fix::new();
    if is_faked {
        return is_text.then(|| fix.replace(time, date).done())?;
    }
    // Jest starts each new fake clock at the real time, where Vitest goes on from the mocked date.
    for later in fakes.into_iter().filter(|&fake| runs_before(cx, call, fake) && fake.argument(0).is_none()) {
        fix.append_items(later, vec![cx.style().braces("now: Date.now()").into()]);
    }
    let name = cx.free_name("allButDate");
    let spared = list(cx.style(), FAKEABLE.split_whitespace().filter(|name| *name != "Date"));
    let first = cx.source.first_below_imports()?;
    let as_type = if cx.source.is_typescript() { ": Parameters<typeof jest.useFakeTimers>[0]" } else { "" };
    let (indent, end) = (&cx.style().indent, cx.style().semicolon);
    let value = code!["doNotFake: ", spared, cx.style().trailing_comma].indented(indent);
    fix.insert_before(first, code![format!("const {name}{as_type} = {{\n{indent}"), value, "\n}", end, "\n"]);

    fix.rename(callee, "useFakeTimers").replace(time, cx.braces(code!["...", name, ", now: ", date])).done()
}
