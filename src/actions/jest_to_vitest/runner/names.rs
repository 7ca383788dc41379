//! The names of the runner's functions, and those of the tests.

use crate::analysis::titles::each::Row;
use crate::analysis::titles::{Value, each, rows_of};
use crate::analysis::{RunnerCall, declarations};
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::source::{Flag, Kind, Node};

pub fn convert_each_titles<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let version = cx.file.target_version;
    let has_snapshots = cx.source.text.contains("Snapshot");
    let convert = |call: RunnerCall<'a>| {
        let (title, table, mut fix) = (call.title()?, call.table()?, Fix::new());
        let written = title.text();
        if !written.contains(['%', '$']) && title.resolved().string().is_none_or(|text| !text.contains(['%', '$'])) {
            return None;
        }
        let rows = rows_of(cx, table);
        let converted = each::template_for_vitest(written, rows.as_deref());
        if converted != written && matches!(title.kind(), Kind::StringLiteral | Kind::TemplateLiteral) {
            fix.replace(title, converted.as_str());
        }
        let template =
            title.resolved().string().map_or(converted, |text| each::template_for_vitest(&text, rows.as_deref()));
        let may_be_cut =
            |value: &Value| each::may_be_cut(&template, Row { value, index: None }, version, has_snapshots);
        if rows.as_deref().unwrap_or(&[Value::Unknown]).iter().any(may_be_cut) {
            let key =
                if version < 5 { "test.chaiConfig.truncateThreshold" } else { "test.taskTitleValueFormatTruncate" };
            fix.need(Need::option(key, "0"));
        }
        fix.done()
    };
    Fix::each(declarations(cx).into_iter().filter_map(convert))
}

pub fn join_test_name<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    const NAME: &str = "currentTestName";
    let is_state = |node: Node| {
        let node = node.resolved();
        cx.called_api(node) == Some("expect.getState") || node.is(Kind::ThisExpression) && cx.uses_api("expect.extend")
    };
    let members = cx.members(NAME).filter(|member| member.member().is_some_and(|(state, _)| is_state(state)));
    let taken_apart =
        cx.source.bindings().filter(|it| it.destructured().is_some_and(|(state, key)| key == NAME && is_state(state)));
    let join = |name: Node<'a>| {
        let is_done =
            name.chained_call().is_some_and(|(call, _)| call.argument(0).is_some_and(|it| it.text().contains(" > ")));
        if is_done || name.assignment().is_some() || name.has(Flag::Written) {
            return None;
        }
        // Unlike `replaceAll`, this needs no newer `lib` of TypeScript, and keeps a type that has been narrowed.
        let is_narrowed = name.accessed().is_some_and(|(it, _)| !it.text().contains("?.")) && name.outer() == name;
        let dot = if is_narrowed { "." } else { "?." };
        let joined = format!("{dot}replace(/ > /g, {})", cx.style().string(" "));
        match name.parent().filter(|it| it.has(Flag::Shorthand)) {
            Some(property) => Fix::new().replace(property, format!("{0}: {0}{joined}", name.text())).done(),
            None => Fix::new().wrap(name, "", joined).done(),
        }
    };
    Fix::each(members.chain(taken_apart.flat_map(|it| it.value_references())).filter_map(join))
}
