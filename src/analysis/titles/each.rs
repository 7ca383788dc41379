//! The titles that each runner makes of an `each` template and a row.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::value::{QUOTED_HOLE, TEXT_HOLE, VALUE_HOLE, Value};

const ANY_DEPTH: usize = 10;

static PLACEHOLDER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"%[%#$sdifjoOpc]|\$#|\$[$\w.]+").expect("the pattern is valid"));

/// One row, and its place in the table. Neither is known when the table is not.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub value: &'a Value,
    pub index: Option<usize>,
}

impl Row<'_> {
    pub const UNKNOWN: Row<'static> = Row { value: &Value::Unknown, index: None };

    /// The values that fill the `%` placeholders, in turn.
    fn item(self, place: usize) -> Option<Value> {
        match self.value {
            Value::Array(items) => items.get(place).cloned(),
            Value::Unknown => Some(Value::Unknown),
            value => (place == 0).then(|| value.clone()),
        }
    }

    fn number(self, first: usize) -> String {
        self.index.map_or(TEXT_HOLE.into(), |index| (index + first).to_string())
    }
}

fn takes_item(placeholder: &str) -> bool {
    placeholder.starts_with('%') && !["%%", "%#", "%$", "%c"].contains(&placeholder)
}

fn fill(template: &str, mut text_for: impl FnMut(&str) -> Option<String>) -> String {
    let replacement = |found: &Captures| text_for(&found[0]).unwrap_or_else(|| VALUE_HOLE.into());
    PLACEHOLDER.replace_all(template, replacement).into_owned()
}

/// What Node and Vitest print alike.
fn common_format(placeholder: &str, value: &Value) -> Option<String> {
    let number = || value.text().filter(|text| text.parse::<f64>().is_ok());
    match placeholder {
        "%j" => value.json().or(Some(TEXT_HOLE.into())),
        "%d" | "%f" => number().or(Some(TEXT_HOLE.into())),
        "%i" => number().and_then(|text| text.split('.').next().map(String::from)).or(Some(TEXT_HOLE.into())),
        "%s" => value.text(),
        _ => value.inspected(0),
    }
}

/// Jest fills `$name` from an object, but only in a template that has no `%` placeholder.
fn names_members(template: &str, row: Row) -> bool {
    let has_percent = PLACEHOLDER.find_iter(template).any(|it| takes_item(it.as_str()) || it.as_str() == "%#");
    matches!(row.value, Value::Object(_) | Value::Unknown) && !has_percent
}

pub fn jest_title(template: &str, row: Row) -> String {
    let (by_name, mut places) = (names_members(template, row), 0..);
    fill(template, |placeholder| match placeholder {
        "%%" => Some("%".into()),
        "$#" if by_name => Some(row.number(0)),
        "%#" => Some(row.number(0)),
        "%$" if !by_name => Some(row.number(1)),
        _ if takes_item(placeholder) => match (placeholder, row.item(places.next()?)) {
            (_, None) => Some(placeholder.into()),
            ("%p", Some(value)) => value.pretty(),
            ("%s", Some(value)) if !value.is_primitive() => value.inspected(1),
            ("%o" | "%O", Some(value)) if !value.is_primitive() => value.inspected(3),
            (_, Some(value)) => common_format(placeholder, &value),
        },
        _ => match placeholder.strip_prefix('$').filter(|path| by_name && is_member(row.value, path)) {
            Some(path) => {
                let value =
                    path.split('.').take_while(|key| !key.is_empty()).fold(row.value.clone(), |it, key| it.get(key));
                if value.is_primitive() { value.text() } else { value.pretty() }
            }
            None => Some(placeholder.into()),
        },
    })
}

fn is_member(row: &Value, path: &str) -> bool {
    let name = path.split('.').next().unwrap_or_default();
    match row {
        Value::Object(members) => members.iter().any(|(key, _)| key == name),
        _ => name.starts_with(|first: char| first.is_alphabetic() || first == '_'),
    }
}

/// With no limit on the length of a value.
pub fn vitest_title(template: &str, row: Row, version: u32) -> String {
    let mut places = 0..;
    fill(template, |placeholder| match placeholder {
        "%#" => Some(row.number(0)),
        "%$" => Some(row.number(1)),
        "%p" | "$#" => Some(placeholder.into()),
        _ if placeholder.starts_with('%') => {
            match (placeholder, row.item(places.next()?).unwrap_or_else(Value::undefined)) {
                ("%%", Value::Unknown) => None,
                // It takes an item, which it then has no place for.
                ("%%", value) => Some(format!(
                    "% {}",
                    if value.is_primitive() { value.text()? } else { value.inspected(ANY_DEPTH)? }
                )),
                ("%c", _) => Some(String::new()),
                ("%s", value @ Value::Object(_)) => value.inspected(if version < 5 { 1 } else { ANY_DEPTH }),
                ("%o" | "%O", value) => value.inspected(ANY_DEPTH),
                (_, value) => common_format(placeholder, &value),
            }
        }
        _ => {
            let (path, first) = (placeholder.get(1..)?, row.item(0).unwrap_or_else(Value::undefined));
            let value = match (path.parse(), &first) {
                (Ok(place), _) => row.item(place).unwrap_or_else(Value::undefined),
                (_, Value::Object(_) | Value::Unknown) => path.split('.').fold(first, |value, key| value.get(key)),
                _ => return Some(placeholder.into()),
            };
            match value {
                Value::String(text) if version >= 5 => Some(text),
                Value::Unknown if version < 5 => Some(QUOTED_HOLE.into()),
                value => value.inspected(ANY_DEPTH),
            }
        }
    })
}

/// The template that gives, under Vitest, the nearest titles to those that this one gives under Jest.
pub fn template_for_vitest(template: &str, rows: Option<&[Value]>) -> String {
    let rows: Vec<Row> = rows.unwrap_or(&[Value::Unknown]).iter().map(|value| Row { value, index: None }).collect();
    let (by_name, mut places) = (rows.iter().all(|&row| names_members(template, row)), 0..);
    fill(template, |placeholder| {
        let place = if takes_item(placeholder) { places.next()? } else { 0 };
        let column = || rows.iter().filter_map(|row| row.item(place));
        Some(match placeholder {
            "$#" if by_name => "%#".into(),
            // Vitest takes an item for `%%`, and leaves a lone sign alone.
            "%%" if !is_followed_by_letter(template) => "%".into(),
            "%p" if column().all(|value| matches!(value, Value::Plain(_))) => "%s".into(),
            // JSON throws on a `bigint`, and has nothing to say of a function.
            "%p" if rows.len() > 1 && column().all(|value| matches!(value, Value::Unknown | Value::Function(_))) => {
                "%o".into()
            }
            "%p" => "%j".into(),
            _ => placeholder.into(),
        })
    })
}

/// The reverse. Jest fills no `$name` beside a `%#`, and has `$#` for that.
pub fn template_for_jest(template: &str, rows: Option<&[Value]>) -> String {
    let converted = fill(template, |placeholder| Some(if placeholder == "%#" { "$#" } else { placeholder }.into()));
    let has_names = PLACEHOLDER.find_iter(template).any(|it| it.as_str().starts_with('$'));
    let is_filled = |value| names_members(&converted, Row { value, index: None });
    if has_names && rows.unwrap_or(&[Value::Unknown]).iter().all(is_filled) { converted } else { template.into() }
}

fn is_followed_by_letter(template: &str) -> bool {
    template.split("%%").skip(1).any(|rest| rest.starts_with(|next: char| next.is_alphabetic() || "%#$".contains(next)))
}

/// Whether the template prints a value that Vitest cuts short. One that is not known counts as `if_unknown`.
pub fn may_be_cut(template: &str, row: Row, version: u32, if_unknown: bool) -> bool {
    const VITEST_LIMIT: usize = 40;
    let prints_whole_values = PLACEHOLDER.find_iter(template).any(|it| match it.as_str() {
        "%o" | "%O" => true,
        "%s" => {
            !matches!(row.value, Value::Array(items) if items.iter().all(Value::is_primitive))
                && !row.value.is_primitive()
        }
        placeholder => placeholder.starts_with('$'),
    });
    let fixed_text = PLACEHOLDER.replace_all(template, "").len();
    let title = vitest_title(template, row, version);
    prints_whole_values
        && (title.len() >= fixed_text + VITEST_LIMIT || if_unknown && title.contains(super::value::is_hole))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_runner_prints_an_object_in_its_own_way() {
        let size = Value::Object(vec![("w".into(), Value::Plain("1".into())), ("h".into(), Value::Array(Vec::new()))]);
        let value = Value::Object(vec![("size".into(), size), ("unit".into(), Value::String("em".into()))]);
        let (template, row) = ("$#: $size in $unit", Row { value: &value, index: Some(3) });
        assert_eq!(jest_title(template, row), r#"3: {"h": [Array], "w": 1} in em"#);
        let template = template_for_vitest(template, Some(std::slice::from_ref(&value)));
        assert_eq!(vitest_title(&template, row, 5), "3: { w: 1, h: [] } in em");
        assert_eq!(vitest_title(&template, row, 4), "3: { w: 1, h: [] } in 'em'");
    }
}
