//! The options of `useFakeTimers`, and the lists of what is faked.

use crate::actions::jest_to_vitest::gap_before;
use crate::analysis::has_dom;
use crate::analysis::titles::{Value, rows_of};
use crate::engine::{Code, Context, Fix, code};
use crate::frameworks::timers::{CLOCKS, FRAMES, TIMERS};
use crate::source::{Flag, Kind, Node};

/// What Jest's timers fake, but for ticks and microtasks.
pub fn faked_by_jest(cx: &Context, is_legacy: bool) -> Vec<&'static str> {
    let has_frames = has_dom(cx) && (!is_legacy || cx.file.suite.version >= 27);
    let clocks = CLOCKS.into_iter().filter(|_| !is_legacy);
    TIMERS.into_iter().chain(clocks).chain(FRAMES.into_iter().filter(|_| has_frames)).collect()
}

/// An array of strings, on as few lines as fit below a line with this indentation.
pub fn list(cx: &Context, names: &[&str], indent: &str) -> String {
    let style = cx.style();
    let mut lines: Vec<String> = Vec::new();
    for name in names.iter().map(|name| style.string(name)) {
        let needed = indent.len() + 2 * style.indent.len() + name.len() + 3;
        match lines.last_mut().filter(|line| line.len() + needed <= style.width) {
            Some(line) => *line += &format!(", {name}"),
            None => lines.push(name),
        }
    }
    match lines.as_slice() {
        [line] if line.len() + indent.len() + 40 <= style.width => format!("[{line}]"),
        _ => {
            format!("[\n{0}{1}{2}\n]", style.indent, lines.join(&format!(",\n{}", style.indent)), style.trailing_comma)
        }
    }
}

pub fn spared<'a>(cx: &Context<'a>, options: Option<Node<'a>>) -> Option<Vec<String>> {
    let Some(list) = options.and_then(|it| it.property("doNotFake")?.value()) else {
        let configured = cx.file.suite.options.get("fakeTimers").and_then(|it| it["doNotFake"].as_array());
        return Some(configured.into_iter().flatten().filter_map(|name| name.as_str().map(String::from)).collect());
    };
    rows_of(cx, list)?.iter().map(Value::text).collect()
}

/// Gives the keys their Vitest names. With `to_fake`, that list takes the place of `doNotFake`.
pub fn convert<'a>(cx: &Context<'a>, fix: &mut Fix, options: Node<'a>, to_fake: &mut Option<Code>) {
    for property in options.children().filter(|it| it.is(Kind::ObjectProperty)) {
        let (Some(key), Some(name), Some(value)) = (property.first_child(), property.key(), property.value()) else {
            continue;
        };
        let rename = |fix: &mut Fix, new: &str| match property.has(Flag::Shorthand) {
            true => _ = fix.replace(property, format!("{new}: {name}")),
            false => _ = fix.replace(key, new),
        };
        match &*name {
            "doNotFake" | "legacyFakeTimers" if to_fake.is_some() => {
                fix.replace(property, to_fake.take().unwrap_or_default().indented(property.indent()));
            }
            "doNotFake" if cx.file.target_version >= 5 => rename(fix, "toNotFake"),
            "doNotFake" | "legacyFakeTimers" => _ = fix.remove_item(property),
            "timerLimit" => rename(fix, "loopLimit"),
            "advanceTimers" if value.resolved().is(Kind::NumericLiteral) => {
                let gap = gap_before(property);
                fix.replace(property, code!["shouldAdvanceTime: true,", gap, "advanceTimeDelta: ", value]);
            }
            "advanceTimers" => rename(fix, "shouldAdvanceTime"),
            _ => {}
        }
    }
}
