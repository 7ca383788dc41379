//! The values and scopes of the evaluator.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use oxc_ast::ast::{Expression, FormalParameters, Statement};
use rustc_hash::FxHashMap;

use crate::paths;
use crate::project::config::setting::{Data, Place, Setting};

/// Bounds what a config that contains itself can make of an export.
const MAX_EXPORT_DEPTH: usize = 24;
const MAX_EXPORTED_VALUES: usize = 200_000;

#[derive(Clone)]
pub enum Value<'a> {
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    Text(Rc<str>),
    Regex {
        source: Rc<str>,
        flags: Rc<str>,
    },
    List(Rc<RefCell<Vec<Slot<'a>>>>),
    Object(Rc<Object<'a>>),
    Function(Rc<Closure<'a>>),
    /// Something of a package or of Node, named by the way to it: `path.join`, `next/jest()`.
    Foreign(Rc<str>),
    Unknown,
}

#[derive(Clone)]
pub struct Slot<'a> {
    pub value: Value<'a>,
    pub place: Place,
}

#[derive(Default)]
pub struct Object<'a> {
    pub slots: RefCell<IndexMap<String, Slot<'a>>>,
    pub literal: Option<Place>,
}

pub enum Body<'a> {
    Block(&'a [Statement<'a>]),
    Expression(&'a Expression<'a>),
}

pub struct Closure<'a> {
    pub parameters: &'a FormalParameters<'a>,
    pub body: Body<'a>,
    pub scope: Rc<Scope<'a>>,
}

pub struct Scope<'a> {
    pub file: Place,
    names: RefCell<FxHashMap<String, Value<'a>>>,
    parent: Option<Rc<Scope<'a>>>,
}

impl<'a> Scope<'a> {
    pub fn of_file(file: Place) -> Rc<Self> {
        Rc::new(Self { file, names: RefCell::default(), parent: None })
    }

    pub fn child(self: &Rc<Self>) -> Rc<Self> {
        Rc::new(Self { file: self.file.clone(), names: RefCell::default(), parent: Some(self.clone()) })
    }

    pub fn place(&self, span: oxc_span::Span) -> Place {
        self.file.with_range(span.start as usize..span.end as usize)
    }

    pub fn declare(&self, name: &str, value: Value<'a>) {
        self.names.borrow_mut().insert(name.into(), value);
    }

    pub fn get(&self, name: &str) -> Option<Value<'a>> {
        self.names.borrow().get(name).cloned().or_else(|| self.parent.as_ref()?.get(name))
    }

    pub fn assign(&self, name: &str, value: Value<'a>) {
        match &self.parent {
            Some(parent) if !self.names.borrow().contains_key(name) => parent.assign(name, value),
            _ => self.declare(name, value),
        }
    }
}

impl<'a> Value<'a> {
    pub fn text(text: impl AsRef<str>) -> Self {
        Self::Text(text.as_ref().into())
    }

    pub fn path(path: &std::path::Path) -> Self {
        Self::text(paths::text(path))
    }

    pub fn of_slots(slots: Vec<Slot<'a>>) -> Self {
        Self::List(Rc::new(RefCell::new(slots)))
    }

    pub fn list(values: impl IntoIterator<Item = Self>, place: &Place) -> Self {
        Self::of_slots(values.into_iter().map(|value| value.at(place)).collect())
    }

    pub fn object(slots: impl IntoIterator<Item = (String, Slot<'a>)>) -> Self {
        Self::Object(Rc::new(Object { slots: RefCell::new(slots.into_iter().collect()), literal: None }))
    }

    pub fn from_json(json: &serde_json::Value, place: &Place) -> Self {
        use serde_json::Value as Json;
        match json {
            Json::Null => Self::Null,
            Json::Bool(flag) => Self::Bool(*flag),
            Json::Number(number) => Self::Number(number.as_f64().unwrap_or_default()),
            Json::String(text) => Self::text(text),
            Json::Array(items) => Self::list(items.iter().map(|item| Self::from_json(item, place)), place),
            Json::Object(map) => {
                Self::object(map.iter().map(|(key, item)| (key.clone(), Self::from_json(item, place).at(place))))
            }
        }
    }

    pub fn at(self, place: &Place) -> Slot<'a> {
        Slot { value: self, place: place.clone() }
    }

    pub fn is_known(&self) -> bool {
        !matches!(self, Self::Foreign(_) | Self::Unknown)
    }

    pub fn is_nullish(&self) -> bool {
        matches!(self, Self::Undefined | Self::Null)
    }

    pub fn truth(&self) -> Option<bool> {
        Some(match self {
            Self::Foreign(_) | Self::Unknown => return None,
            Self::Undefined | Self::Null => false,
            Self::Bool(flag) => *flag,
            Self::Number(number) => *number != 0.0 && !number.is_nan(),
            Self::Text(text) => !text.is_empty(),
            _ => true,
        })
    }

    /// What `String(value)` gives for a primitive.
    pub fn to_text(&self) -> Option<String> {
        match self {
            Self::Undefined => Some("undefined".into()),
            Self::Null => Some("null".into()),
            Self::Bool(flag) => Some(flag.to_string()),
            Self::Number(number) => Some(number.to_string()),
            Self::Text(text) => Some(text.to_string()),
            _ => None,
        }
    }

    pub fn equals(&self, other: &Self) -> Option<bool> {
        match (self, other) {
            _ if !self.is_known() || !other.is_known() => None,
            (Self::Object(left), Self::Object(right)) => Some(Rc::ptr_eq(left, right)),
            _ if std::mem::discriminant(self) != std::mem::discriminant(other) => Some(false),
            _ => Some(self.to_text()? == other.to_text()?),
        }
    }

    pub fn slots(&self) -> Option<Vec<Slot<'a>>> {
        if let Self::List(items) = self { Some(items.borrow().clone()) } else { None }
    }

    /// What a spread into an object copies.
    pub fn entries(&self) -> Option<Vec<(String, Slot<'a>)>> {
        match self {
            Self::Object(object) => Some(object.slots.borrow().clone().into_iter().collect()),
            Self::Undefined | Self::Null | Self::Bool(_) | Self::Number(_) => Some(Vec::new()),
            Self::Text(text) if text.is_empty() => Some(Vec::new()),
            _ => None,
        }
    }

    pub fn own(&self, key: &str) -> Option<Self> {
        let Self::Object(object) = self else { return None };
        object.slots.borrow().get(key).map(|slot| slot.value.clone())
    }

    pub fn put(&self, key: &str, slot: Slot<'a>) {
        if let Self::Object(object) = self {
            object.slots.borrow_mut().insert(key.into(), slot);
        }
    }

    pub fn export(&self, place: &Place) -> Setting {
        self.export_within(place, MAX_EXPORT_DEPTH, &Cell::new(MAX_EXPORTED_VALUES))
    }

    fn export_within(&self, place: &Place, depth: usize, budget: &Cell<usize>) -> Setting {
        budget.set(budget.get().saturating_sub(1));
        let export = |slot: &Slot| slot.value.export_within(&slot.place, depth - 1, budget);
        let data = match self {
            _ if depth == 0 || budget.get() == 0 => Data::Unknown,
            Self::Undefined | Self::Null => Data::Null,
            Self::Bool(flag) => Data::Bool(*flag),
            Self::Number(number) => Data::Number(*number),
            Self::Text(text) => Data::Text(text.to_string()),
            Self::Regex { source, .. } => Data::Regex(source.to_string()),
            Self::List(items) => Data::List(items.borrow().iter().map(export).collect()),
            Self::Object(object) => {
                let slots = object.slots.borrow();
                let set =
                    slots.iter().filter(|(key, slot)| !matches!(slot.value, Value::Undefined) && *key != "__esModule");
                Data::Map(set.map(|(key, slot)| (key.clone(), export(slot))).collect())
            }
            Self::Function(_) => Data::Function,
            Self::Foreign(_) | Self::Unknown => Data::Unknown,
        };
        let literal = if let Self::Object(object) = self { object.literal.clone() } else { None };
        Setting { data, place: place.clone(), literal }
    }
}

pub fn default_export<'a>(exports: &Value<'a>) -> Value<'a> {
    exports.own("default").unwrap_or_else(|| exports.clone())
}
