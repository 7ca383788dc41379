//! Values of a config that is being written, and how they are printed.

use indexmap::IndexMap;

use super::style::CodeStyle;
use crate::project::config::{Data, Setting};

#[derive(Clone, Debug, PartialEq)]
pub enum Js {
    /// An expression, with single quotes and two spaces. A `...spread` serves as an item of a list.
    Code(String),
    Text(String),
    List(Vec<Js>),
    Object(IndexMap<String, Js>),
    /// Printed with each member on a line of its own, however short it is.
    Open(Box<Js>),
}

impl From<&str> for Js {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Js {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<bool> for Js {
    fn from(flag: bool) -> Self {
        Self::Code(flag.to_string())
    }
}

impl From<f64> for Js {
    fn from(number: f64) -> Self {
        Self::Code(number.to_string().replace("inf", "Infinity"))
    }
}

impl From<&Setting> for Js {
    fn from(setting: &Setting) -> Self {
        match &setting.data {
            Data::Null => Self::code("null"),
            Data::Function | Data::Unknown => Self::code("undefined"),
            Data::Bool(flag) => (*flag).into(),
            Data::Number(number) => (*number).into(),
            Data::Text(text) => text.as_str().into(),
            Data::Regex(source) => Self::regex(source),
            Data::List(items) => Self::list(items),
            Data::Map(_) => Self::object(setting.entries()),
        }
    }
}

impl Js {
    pub fn code(code: impl Into<String>) -> Self {
        Self::Code(code.into())
    }

    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn object<'k, T: Into<Self>>(entries: impl IntoIterator<Item = (&'k str, T)>) -> Self {
        Self::Object(entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }

    pub fn empty() -> Self {
        Self::Object(IndexMap::new())
    }

    pub fn regex(source: &str) -> Self {
        let (mut body, mut escaped, mut in_class) = (String::new(), false, false);
        for letter in source.chars() {
            match letter {
                '\n' | '\r' | '\u{2028}' | '\u{2029}' => {
                    body += &format!("{}u{:04x}", if escaped { "" } else { "\\" }, u32::from(letter));
                }
                '/' if !escaped && !in_class => body += r"\/",
                _ => body.push(letter),
            }
            in_class = if escaped { in_class } else { letter == '[' || (in_class && letter != ']') };
            escaped = letter == '\\' && !escaped;
        }
        Self::Code(format!("/{}/", if body.is_empty() { "(?:)" } else { &body }))
    }

    pub fn get(&self, dotted: &str) -> Option<&Self> {
        dotted.split('.').try_fold(self, |value, key| if let Self::Object(map) = value { map.get(key) } else { None })
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// The value under a dotted key, which is `fallback` unless it was set before.
    pub fn entry(&mut self, dotted: &str, fallback: Self) -> &mut Self {
        let (key, rest) = dotted.split_once('.').map_or((dotted, None), |(key, rest)| (key, Some(rest)));
        match (self, rest) {
            (Self::Object(map), Some(rest)) => map.entry(key.into()).or_insert_with(Self::empty).entry(rest, fallback),
            (Self::Object(map), None) => map.entry(key.into()).or_insert(fallback),
            (other, _) => other,
        }
    }

    pub fn set(&mut self, dotted: &str, value: impl Into<Self>) {
        *self.entry(dotted, Self::empty()) = value.into();
    }

    /// Adds an item to a list, unless the list has it.
    pub fn push(&mut self, dotted: &str, item: impl Into<Self>) {
        let item = item.into();
        let spelled = |value: &Self| value.on_one_line(&CodeStyle::default());
        let is_same = |other: &Self| match (other, &item) {
            (Self::Code(_), _) | (_, Self::Code(_)) => spelled(other) == spelled(&item),
            _ => *other == item,
        };
        if let Self::List(items) = self.entry(dotted, Self::List(Vec::new()))
            && !items.iter().any(is_same)
        {
            items.push(item);
        }
    }

    /// `indent` is that of the line on which it starts, and `taken` how much of that line is in use.
    pub fn print(&self, style: &CodeStyle, indent: &str, taken: usize) -> String {
        if let Self::Open(inner) = self {
            return inner.print_open(style, indent);
        }
        let flat = self.on_one_line(style);
        let children = self.children(style);
        if children.is_empty() {
            return flat.replace('\n', &format!("\n{indent}"));
        }
        if taken + flat.chars().count() < style.width && !flat.contains('\n') && !self.is_crowded() {
            return flat;
        }
        self.print_open(style, indent)
    }

    /// With each member on a line of its own.
    pub fn print_open(&self, style: &CodeStyle, indent: &str) -> String {
        let children = self.children(style);
        if children.is_empty() {
            return self.on_one_line(style);
        }
        let inner = format!("{indent}{}", style.indent);
        let line = |(label, value): &(String, &Self)| {
            format!("{inner}{label}{}", value.print(style, &inner, inner.len() + label.len()))
        };
        let (open, close) = if matches!(self, Self::List(_)) { ('[', ']') } else { ('{', '}') };
        let body = children.iter().map(line).collect::<Vec<_>>().join(",\n");
        format!("{open}\n{body}{}\n{indent}{close}", if style.trailing_commas { "," } else { "" })
    }

    /// Whether it reads better on several lines, however short it is.
    fn is_crowded(&self) -> bool {
        let is_object = |value: &Self| matches!(value, Self::Object(_));
        match self {
            Self::List(items) => items.len() > 1 && items.iter().all(is_object),
            Self::Object(map) => map.values().any(Self::is_crowded) || (map.len() > 1 && map.values().any(is_object)),
            _ => false,
        }
    }

    fn children(&self, style: &CodeStyle) -> Vec<(String, &Self)> {
        match self {
            Self::List(items) => items.iter().map(|item| (String::new(), item)).collect(),
            Self::Object(map) => map.iter().map(|(key, value)| (format!("{}: ", style.key(key)), value)).collect(),
            _ => Vec::new(),
        }
    }

    pub fn on_one_line(&self, style: &CodeStyle) -> String {
        let members = || {
            let members = self.children(style).into_iter().map(|(label, value)| label + &value.on_one_line(style));
            members.collect::<Vec<_>>().join(", ")
        };
        match self {
            Self::Code(code) => style.expression(code),
            Self::Text(text) => style.string(text),
            Self::Open(inner) => inner.on_one_line(style),
            Self::List(_) => format!("[{}]", members()),
            Self::Object(map) if map.is_empty() || !style.spaced_braces => format!("{{{}}}", members()),
            Self::Object(_) => format!("{{ {} }}", members()),
        }
    }
}

/// A string literal, for code that is restyled later.
pub fn quoted(text: &str) -> String {
    CodeStyle::default().string(text)
}
