//! A config's values, each with the place where it was written.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value;

use crate::frameworks::Runner;
use crate::plan::{Diagnostic, Severity};
use crate::source::{LineIndex, encoding};

/// The key under which a map keeps a spread whose keys are unknown.
pub const UNKNOWN_KEYS: &str = "...";

pub struct Document {
    pub path: PathBuf,
    pub text: String,
}

/// A stretch of a file.
#[derive(Clone)]
pub struct Place {
    pub document: Arc<Document>,
    pub range: Range<usize>,
}

impl fmt::Debug for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}@{:?}", self.path().display(), self.range)
    }
}

impl Place {
    pub fn start_of(path: &Path, text: String) -> Self {
        Self { document: Arc::new(Document { path: path.to_path_buf(), text }), range: 0..0 }
    }

    /// The start of a file as it is on disk.
    pub fn read(path: &Path) -> Self {
        Self::start_of(path, encoding::text_of(path))
    }

    pub fn with_range(&self, range: Range<usize>) -> Self {
        Self { document: self.document.clone(), range }
    }

    pub fn path(&self) -> &Path {
        &self.document.path
    }

    pub fn text(&self) -> &str {
        self.document.text.get(self.range.clone()).unwrap_or_default()
    }

    pub fn diagnostic(&self, rule: &str, severity: Severity, message: String, help: String) -> Diagnostic {
        let (position, line) = LineIndex::new(&self.document.text).locate(self.range.start);
        Diagnostic {
            path: self.path().into(),
            position,
            rule: rule.into(),
            severity,
            message,
            help,
            line_text: line.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Data {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    Regex(String),
    List(Vec<Setting>),
    Map(IndexMap<String, Setting>),
    Function,
    /// Only running the code would tell.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Setting {
    pub data: Data,
    /// The whole property or list item.
    pub place: Place,
    /// The object literal that a map was made from.
    pub literal: Option<Place>,
}

impl Setting {
    pub fn new(data: Data, place: &Place) -> Self {
        Self { data, place: place.clone(), literal: None }
    }

    pub fn empty_map(place: &Place) -> Self {
        Self::new(Data::Map(IndexMap::new()), place)
    }

    pub fn from_json(value: &Value, place: &Place) -> Self {
        let data = match value {
            Value::Null => Data::Null,
            Value::Bool(flag) => Data::Bool(*flag),
            Value::Number(number) => Data::Number(number.as_f64().unwrap_or_default()),
            Value::String(text) => Data::Text(text.clone()),
            Value::Array(items) => Data::List(items.iter().map(|item| Self::from_json(item, place)).collect()),
            Value::Object(map) => {
                Data::Map(map.iter().map(|(key, item)| (key.clone(), Self::from_json(item, place))).collect())
            }
        };
        Self::new(data, place)
    }

    /// A regular expression becomes its source, and what JSON cannot hold becomes null.
    pub fn to_json(&self) -> Value {
        match &self.data {
            Data::Null | Data::Function | Data::Unknown => Value::Null,
            Data::Bool(flag) => (*flag).into(),
            Data::Number(number) if number.fract() == 0.0 && number.abs() < 9e15 => (*number as i64).into(),
            Data::Number(number) => (*number).into(),
            Data::Text(text) | Data::Regex(text) => text.as_str().into(),
            Data::List(items) => items.iter().map(Self::to_json).collect(),
            Data::Map(map) => Value::Object(map.iter().map(|(key, item)| (key.clone(), item.to_json())).collect()),
        }
    }

    /// A null counts as absent.
    pub fn get(&self, key: &str) -> Option<&Self> {
        match &self.data {
            Data::Map(map) => map.get(key).filter(|setting| !matches!(setting.data, Data::Null)),
            _ => None,
        }
    }

    pub fn find(&self, dotted: &str) -> Option<&Self> {
        dotted.split('.').try_fold(self, Self::get)
    }

    /// Where `key` is written, or else where this map is.
    pub fn at(&self, key: &str) -> &Place {
        &self.get(key).unwrap_or(self).place
    }

    pub fn set(&mut self, key: &str, value: Self) {
        if let Data::Map(map) = &mut self.data {
            map.insert(key.into(), value);
        }
    }

    pub fn remove(&mut self, key: &str) -> Option<Self> {
        match &mut self.data {
            Data::Map(map) => map.shift_remove(key),
            _ => None,
        }
    }

    pub fn is_map(&self) -> bool {
        matches!(self.data, Data::Map(_))
    }

    pub fn entries(&self) -> impl Iterator<Item = (&str, &Self)> {
        let map = if let Data::Map(map) = &self.data { Some(map) } else { None };
        map.into_iter().flatten().map(|(key, setting)| (key.as_str(), setting))
    }

    /// A single value counts as a list of one, as it does for most options.
    pub fn items(&self) -> &[Self] {
        match &self.data {
            Data::List(items) => items,
            Data::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub fn items_of(&self, dotted: &str) -> &[Self] {
        self.find(dotted).map_or(&[], Self::items)
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.data {
            Data::Text(text) | Data::Regex(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Data::Bool(flag) = self.data { Some(flag) } else { None }
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Data::Number(number) = self.data { Some(number) } else { None }
    }

    pub fn text_of(&self, dotted: &str) -> Option<&str> {
        self.find(dotted)?.as_text()
    }

    pub fn texts_of(&self, dotted: &str) -> Vec<&str> {
        self.items_of(dotted).iter().filter_map(Self::as_text).collect()
    }

    /// The option with a meaning of `rules/frameworks/`, in a config of this runner.
    pub fn option(&self, runner: Runner, meaning: &str) -> Option<&Self> {
        runner.framework().keys(meaning).iter().find_map(|key| self.find(key))
    }

    /// The options with these meanings whose values are known, each with the key that `to` has for it.
    pub fn carried(&self, from: Runner, to: Runner, meanings: &str) -> impl Iterator<Item = (&str, &Self)> {
        let carry = move |meaning| Some((to.framework().keys(meaning).first()?.as_str(), self.option(from, meaning)?));
        meanings.split_whitespace().filter_map(carry).filter(|(_, value)| value.first_unknown().is_none())
    }

    pub fn is_on(&self, dotted: &str) -> bool {
        self.find(dotted).and_then(Self::as_bool) == Some(true)
    }

    /// The name in an entry of the form `name` or `[name, options]`.
    pub fn plugin_name(&self) -> Option<&str> {
        self.items().first()?.as_text()
    }

    pub fn plugin_options(&self) -> Option<&Self> {
        self.items().get(1)
    }

    pub fn first_unknown(&self) -> Option<&Self> {
        match &self.data {
            Data::Unknown => Some(self),
            Data::List(items) => items.iter().find_map(Self::first_unknown),
            Data::Map(map) => map.values().find_map(Self::first_unknown),
            _ => None,
        }
    }

    /// Moves this value and all within it to `place`.
    pub fn relocate(&mut self, place: &Place) {
        self.place = place.clone();
        self.literal = None;
        match &mut self.data {
            Data::List(items) => items.iter_mut().for_each(|item| item.relocate(place)),
            Data::Map(map) => map.values_mut().for_each(|item| item.relocate(place)),
            _ => {}
        }
    }

    /// Takes over the places of another reading of the same config, as far as the two agree in shape.
    pub fn locate_like(&mut self, other: &Self) {
        self.relocate(&other.place);
        self.literal = other.literal.clone();
        match (&mut self.data, &other.data) {
            (Data::List(items), Data::List(others)) if items.len() == others.len() => {
                items.iter_mut().zip(others).for_each(|(item, other)| item.locate_like(other));
            }
            (Data::Map(map), Data::Map(others)) => {
                for (key, item) in map {
                    others.get(key).inspect(|other| item.locate_like(other));
                }
            }
            _ => {}
        }
    }
}
