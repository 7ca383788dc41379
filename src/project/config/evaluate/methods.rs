//! The methods of arrays, strings and regular expressions that configs use.

use super::Evaluator;
use super::value::{Slot, Value};
use crate::project::config::setting::Place;
use crate::project::pattern::{Pattern, escape, fill_groups};

impl<'a> Evaluator<'a> {
    pub(super) fn call_method(
        &mut self,
        owner: &Value<'a>,
        name: &str,
        arguments: &[Value<'a>],
        place: &Place,
    ) -> Option<Value<'a>> {
        match owner {
            Value::Text(text) => text_method(text, name, arguments, place),
            Value::Regex { source, flags } if name == "test" => {
                Some(Value::Bool(Pattern::with_flags(source, flags)?.is_match(&arguments.first()?.to_text()?)))
            }
            Value::List(items) if matches!(name, "push" | "unshift") => {
                let end = if name == "push" { items.borrow().len() } else { 0 };
                items.borrow_mut().splice(end..end, arguments.iter().map(|value| value.clone().at(place)));
                Some(Value::Number(items.borrow().len() as f64))
            }
            Value::List(_) if matches!(name, "pop" | "shift" | "splice" | "reverse") => {
                self.skip(place.clone());
                None
            }
            _ => self.list_method(owner.slots()?, name, arguments, place),
        }
    }

    fn list_method(
        &mut self,
        items: Vec<Slot<'a>>,
        name: &str,
        arguments: &[Value<'a>],
        place: &Place,
    ) -> Option<Value<'a>> {
        let flattened = |slots: Vec<Slot<'a>>| {
            Value::of_slots(
                slots.into_iter().flat_map(|slot| slot.value.slots().unwrap_or_else(|| vec![slot])).collect(),
            )
        };
        Some(match (name, arguments) {
            ("concat", _) => {
                let parts = [Value::of_slots(items)].into_iter().chain(arguments.iter().cloned());
                flattened(parts.map(|part| part.at(place)).collect())
            }
            ("flat", []) => flattened(items),
            ("join", _) => {
                let separator = arguments.first().map_or(Some(",".into()), Value::to_text)?;
                let texts: Option<Vec<_>> = items.iter().map(|item| item.value.to_text()).collect();
                Value::text(texts?.join(&separator))
            }
            ("includes", [wanted]) => {
                let found: Option<Vec<_>> = items.iter().map(|item| item.value.equals(wanted)).collect();
                Value::Bool(found?.contains(&true))
            }
            ("sort" | "toSorted", []) => {
                let keyed: Option<Vec<_>> = items.into_iter().map(|item| Some((item.value.to_text()?, item))).collect();
                let mut keyed = keyed?;
                keyed.sort_by(|left, right| left.0.cmp(&right.0));
                Value::of_slots(keyed.into_iter().map(|(_, item)| item).collect())
            }
            ("slice", []) => Value::of_slots(items),
            ("slice", [Value::Number(start)]) if *start >= 0.0 => {
                Value::of_slots(items.into_iter().skip(*start as usize).collect())
            }
            ("reduce", [callback, start]) => {
                items.into_iter().fold(start.clone(), |sum, item| self.call(callback, vec![sum, item.value], place))
            }
            ("map" | "flatMap" | "forEach" | "filter" | "some" | "find", [callback]) => {
                let mut results = Vec::new();
                for (index, item) in items.iter().enumerate() {
                    let result = self.call(callback, vec![item.value.clone(), Value::Number(index as f64)], place);
                    results.push(result.at(&item.place));
                }
                let truths: Option<Vec<_>> = results.iter().map(|result| result.value.truth()).collect();
                let kept = truths.map(|truths| items.into_iter().zip(truths).filter(|pair| pair.1).map(|pair| pair.0));
                match name {
                    "map" => Value::of_slots(results),
                    "flatMap" => flattened(results),
                    "filter" => Value::of_slots(kept?.collect()),
                    "some" => Value::Bool(kept?.next().is_some()),
                    "find" => kept?.next().map_or(Value::Undefined, |slot| slot.value),
                    _ => Value::Undefined,
                }
            }
            _ => return None,
        })
    }
}

fn text_method<'a>(text: &str, name: &str, arguments: &[Value<'a>], place: &Place) -> Option<Value<'a>> {
    Some(match (name, arguments) {
        ("toString", _) => Value::text(text),
        ("trim", []) => Value::text(text.trim()),
        ("toLowerCase", []) => Value::text(text.to_lowercase()),
        ("toUpperCase", []) => Value::text(text.to_uppercase()),
        ("includes", [Value::Text(part)]) => Value::Bool(text.contains(&**part)),
        ("startsWith", [Value::Text(part)]) => Value::Bool(text.starts_with(&**part)),
        ("endsWith", [Value::Text(part)]) => Value::Bool(text.ends_with(&**part)),
        ("match", [Value::Regex { source, flags }]) if !flags.contains('g') => {
            let pattern = Pattern::with_flags(source, flags)?;
            let groups = pattern.matches(text).next().map(|(_, groups)| groups);
            groups.map_or(Value::Null, |groups| Value::list(groups.into_iter().map(Value::text), place))
        }
        ("split", [Value::Text(separator)]) if !separator.is_empty() => {
            Value::list(text.split(&**separator).map(Value::text), place)
        }
        ("replace" | "replaceAll", [wanted, Value::Text(replacement)]) => {
            let (pattern, everywhere) = match wanted {
                Value::Text(part) => (Pattern::new(&escape(part))?, name == "replaceAll"),
                Value::Regex { source, flags } => (Pattern::with_flags(source, flags)?, flags.contains('g')),
                _ => return None,
            };
            let (mut result, mut done) = (String::new(), 0);
            for (range, groups) in pattern.matches(text).take(if everywhere { super::MAX_LENGTH } else { 1 }) {
                result += text.get(done..range.start)?;
                result += &fill_groups(&replacement.replace("$&", "$0"), &groups);
                done = range.end;
            }
            Value::text(result + text.get(done..)?)
        }
        _ => return None,
    })
}
