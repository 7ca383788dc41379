//! Values that are known without running code, and the ways in which the runners print them.

use crate::source::is_identifier;

/// Stands, in a title, for text that is not known but is the same under both runners.
pub const TEXT_HOLE: char = '\u{1}';
/// Stands for an unknown value that each runner prints in its own way. Primitives come out alike.
pub const VALUE_HOLE: char = '\u{2}';
/// As `VALUE_HOLE`, but a string would be in quotes.
pub const QUOTED_HOLE: char = '\u{3}';

pub fn is_hole(character: char) -> bool {
    matches!(character, TEXT_HOLE | VALUE_HOLE | QUOTED_HOLE)
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A number, a boolean, `null` or `undefined`, as `String()` gives it.
    Plain(String),
    /// It may have a `TEXT_HOLE`.
    String(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
    /// A function or a class, with its name.
    Function(String),
    Unknown,
}

impl Value {
    pub fn undefined() -> Self {
        Self::Plain("undefined".into())
    }

    pub fn get(&self, key: &str) -> Self {
        match self {
            Self::Object(members) => members.iter().rfind(|(name, _)| name == key).map(|(_, value)| value.clone()),
            Self::Array(items) if key == "length" => Some(Self::Plain(items.len().to_string())),
            Self::Array(items) => key.parse().ok().and_then(|index: usize| items.get(index).cloned()),
            Self::Function(name) if key == "name" => Some(Self::String(name.clone())),
            _ => Some(Self::Unknown),
        }
        .unwrap_or_else(Self::undefined)
    }

    pub fn is_primitive(&self) -> bool {
        matches!(self, Self::Plain(_) | Self::String(_))
    }

    /// As `String(value)`.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Plain(text) | Self::String(text) => Some(text.clone()),
            Self::Array(items) => {
                let is_blank = |item: &Self| matches!(item, Self::Plain(text) if text == "null" || text == "undefined");
                joined(items.iter().map(|item| if is_blank(item) { Some(String::new()) } else { item.text() }), ",")
            }
            _ => None,
        }
    }

    pub fn json(&self) -> Option<String> {
        let quoted = |text: &str| serde_json::to_string(text).ok().filter(|_| !text.contains(is_hole));
        let is_undefined = |value: &Self| *value == Self::undefined();
        Some(match self {
            Self::Plain(text) if ["NaN", "Infinity", "-Infinity"].contains(&text.as_str()) => "null".into(),
            Self::Plain(text) => text.clone(),
            Self::String(text) => quoted(text)?,
            Self::Array(items) => {
                let item = |item: &Self| if is_undefined(item) { Some("null".into()) } else { item.json() };
                format!("[{}]", joined(items.iter().map(item), ",")?)
            }
            Self::Object(members) => {
                let present = members.iter().filter(|(_, value)| !is_undefined(value));
                format!(
                    "{{{}}}",
                    joined(present.map(|(key, value)| Some(format!("{}:{}", quoted(key)?, value.json()?))), ",")?
                )
            }
            _ => return None,
        })
    }

    /// As Jest's `%p`: one level deep, with sorted keys.
    pub fn pretty(&self) -> Option<String> {
        let nested = |value: &Self| match value {
            Self::Array(_) => Some("[Array]".into()),
            Self::Object(_) => Some("[Object]".into()),
            _ => value.pretty(),
        };
        Some(match self {
            Self::Plain(text) => text.clone(),
            Self::String(text) => format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")),
            Self::Array(items) => format!("[{}]", joined(items.iter().map(nested), ", ")?),
            Self::Object(members) => {
                let mut sorted: Vec<_> = members.iter().collect();
                sorted.sort_by_key(|(key, _)| key);
                format!(
                    "{{{}}}",
                    joined(sorted.iter().map(|(key, value)| Some(format!("\"{key}\": {}", nested(value)?))), ", ")?
                )
            }
            _ => return None,
        })
    }

    /// As Node and Vitest inspect it, with `levels` of arrays and objects spelled out.
    pub fn inspected(&self, levels: usize) -> Option<String> {
        // The inspectors escape these each in their own way.
        let quoted = |text: &str| (!text.contains(['\'', '\\', '\n', '\r', '\t'])).then(|| format!("'{text}'"));
        Some(match self {
            Self::Plain(text) => text.clone(),
            Self::String(text) => quoted(text)?,
            Self::Array(items) if items.is_empty() => "[]".into(),
            Self::Object(members) if members.is_empty() => "{}".into(),
            Self::Array(_) if levels == 0 => "[Array]".into(),
            Self::Object(_) if levels == 0 => "[Object]".into(),
            Self::Array(items) => format!("[ {} ]", joined(items.iter().map(|item| item.inspected(levels - 1)), ", ")?),
            Self::Object(members) => {
                let member = |(key, value): &(String, Self)| {
                    let key = if is_identifier(key) { key.clone() } else { quoted(key)? };
                    Some(format!("{key}: {}", value.inspected(levels - 1)?))
                };
                format!("{{ {} }}", joined(members.iter().map(member), ", ")?)
            }
            _ => return None,
        })
    }
}

fn joined(parts: impl Iterator<Item = Option<String>>, separator: &str) -> Option<String> {
    Some(parts.collect::<Option<Vec<_>>>()?.join(separator))
}
