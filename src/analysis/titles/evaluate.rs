//! The values that an expression may have: through constants, loops over lists, table rows and helpers' parameters.

use std::cell::Cell;

use super::value::{TEXT_HOLE, Value};
use crate::analysis::definitions::with_definition;
use crate::analysis::suite_calls::runner_callback;
use crate::engine::Context;
use crate::source::{Binding, Flag, Kind, Node};

/// Past these, a value counts as unknown. They bound the time that any file can take.
const MOST_VALUES: usize = 1000;
const MOST_STEPS: usize = 50_000;
const DEEPEST: usize = 24;

/// Never empty.
pub fn possible_values<'a>(cx: &Context<'a>, node: Node<'a>) -> Vec<Value> {
    Evaluator { cx, steps: &Cell::new(0), depth: 0 }.values(node)
}

/// The rows of an `each` table, if there is only one table that it can be.
pub fn rows_of<'a>(cx: &Context<'a>, table: Node<'a>) -> Option<Vec<Value>> {
    Evaluator { cx, steps: &Cell::new(0), depth: 0 }.rows(table)
}

#[derive(Clone, Copy)]
struct Evaluator<'e, 'a> {
    cx: &'e Context<'a>,
    steps: &'e Cell<usize>,
    depth: usize,
}

impl<'a> Evaluator<'_, 'a> {
    fn values(self, node: Node<'a>) -> Vec<Value> {
        self.steps.set(self.steps.get() + 1);
        let has_room = self.depth < DEEPEST && self.steps.get() < MOST_STEPS;
        let values = has_room.then(|| Self { depth: self.depth + 1, ..self }.known_values(node.inner())).flatten();
        values.filter(|values| (1..=MOST_VALUES).contains(&values.len())).unwrap_or_else(|| vec![Value::Unknown])
    }

    fn only(self, node: Node<'a>) -> Value {
        <[Value; 1]>::try_from(self.values(node)).map_or(Value::Unknown, |[value]| value)
    }

    fn known_values(self, node: Node<'a>) -> Option<Vec<Value>> {
        if let Some(text) = node.string() {
            return Some(vec![Value::String(text.into())]);
        }
        if let Some((object, key)) = node.member() {
            return Some(self.values(object).iter().map(|value| value.get(key)).collect());
        }
        let value = match node.kind() {
            Kind::BooleanLiteral | Kind::NullLiteral => Value::Plain(node.text().into()),
            Kind::NumericLiteral | Kind::UnaryExpression => {
                let number: f64 = node.text().replace('_', "").parse().ok()?;
                // JavaScript writes the others with an exponent.
                (number == 0.0 || (1e-6..1e21).contains(&number.abs())).then(|| Value::Plain(number.to_string()))?
            }
            Kind::IdentifierReference => match node.binding() {
                Some(binding) => return self.values_of_name(binding, node),
                None => {
                    ["undefined", "NaN", "Infinity"].contains(&node.text()).then(|| Value::Plain(node.text().into()))?
                }
            },
            Kind::TemplateLiteral => return self.concatenations(&template_parts(node)),
            Kind::BinaryExpression if node.operator() == Some("+") => {
                let is_text = |side| self.values(side).iter().all(|value| matches!(value, Value::String(_)));
                return node.children().any(is_text).then(|| self.concatenations(&Vec::from_iter(node.children())))?;
            }
            Kind::ConditionalExpression => {
                return Some(node.children().skip(1).flat_map(|side| self.values(side)).collect());
            }
            Kind::ArrayExpression => Value::Array(self.items(node)?),
            Kind::ObjectExpression => {
                let member = |property: Node<'a>| Some((property.key()?.into(), self.only(property.value()?)));
                Value::Object(node.children().map(member).collect::<Option<_>>()?)
            }
            Kind::Function | Kind::ArrowFunctionExpression | Kind::Class => {
                Value::Function(node.declared_as()?.name().into())
            }
            Kind::CallExpression => self.listing(node)?,
            _ => return None,
        };
        Some(vec![value])
    }

    fn items(self, array: Node<'a>) -> Option<Vec<Value>> {
        let mut items = Vec::new();
        for element in array.children() {
            match element.of(Kind::SpreadElement).and_then(Node::value) {
                Some(spread) => items.extend(self.rows(spread)?),
                None => items.push(self.only(element)),
            }
        }
        Some(items)
    }

    /// `Object.keys`, `values` or `entries`.
    fn listing(self, call: Node<'a>) -> Option<Value> {
        let (_, method) = call.method_call().filter(|(object, _)| object.is_global("Object"))?;
        let Value::Object(members) = self.only(call.argument(0)?) else { return None };
        let item = |(key, value)| match method {
            "keys" => Some(Value::String(key)),
            "values" => Some(value),
            "entries" => Some(Value::Array(vec![Value::String(key), value])),
            _ => None,
        };
        members.into_iter().map(item).collect::<Option<_>>().map(Value::Array)
    }

    fn concatenations(self, parts: &[Node<'a>]) -> Option<Vec<Value>> {
        let mut texts = vec![String::new()];
        for &part in parts {
            let endings: Vec<String> = match part.kind() {
                Kind::TemplateElement => vec![part.template_text()],
                _ => self.values(part).iter().map(|value| value.text().unwrap_or(TEXT_HOLE.into())).collect(),
            };
            let endings = if texts.len() * endings.len() > MOST_VALUES { vec![TEXT_HOLE.into()] } else { endings };
            texts = texts.iter().flat_map(|text| endings.iter().map(move |ending| format!("{text}{ending}"))).collect();
        }
        texts.iter().all(|text| text.len() < 4096).then(|| texts.into_iter().map(Value::String).collect())
    }

    fn rows(self, table: Node<'a>) -> Option<Vec<Value>> {
        if table.parent_of(Kind::TaggedTemplateExpression).is_none() {
            return if let Value::Array(rows) = self.only(table) { Some(rows) } else { None };
        }
        let (texts, cells): (Vec<_>, Vec<_>) = table.children().partition(|part| part.is(Kind::TemplateElement));
        let headings: Vec<String> =
            texts.first()?.text().split('|').map(|it| it.split_whitespace().collect()).collect();
        let row = |cells: &[Node<'a>]| {
            Value::Object(headings.iter().cloned().zip(cells.iter().map(|&it| self.only(it))).collect())
        };
        Some(cells.chunks(headings.len()).map(row).collect())
    }

    fn values_of_name(self, binding: Binding<'a>, reference: Node<'a>) -> Option<Vec<Value>> {
        if binding.imported().is_some() {
            let (steps, depth) = (self.steps, self.depth);
            return with_definition(self.cx, reference, |cx, value| Some(Evaluator { cx, steps, depth }.values(value)));
        }
        let owner = binding.owner().filter(|_| !binding.is_reassigned() && !is_filled_later(binding))?;
        let wholes = match owner.kind() {
            Kind::Function | Kind::Class => return Some(self.values(owner)),
            Kind::VariableDeclarator => match (owner.value(), owner.parent()?.parent_of(Kind::ForOfStatement)) {
                (Some(value), _) => self.values(value),
                (None, each) => self.rows(each?.children().nth(1)?)?,
            },
            Kind::FormalParameter if owner.children().skip(1).all(|it| it.is(Kind::TSTypeAnnotation)) => {
                self.arguments_for(owner)?
            }
            _ => return None,
        };
        let keys = keys_from(owner, binding.identifier)?;
        Some(wholes.into_iter().map(|whole| keys.iter().fold(whole, |value, key| value.get(key))).collect())
    }

    fn arguments_for(self, parameter: Node<'a>) -> Option<Vec<Value>> {
        let function = parameter.enclosing_function()?;
        let place = function.parameters().position(|other| other == parameter)?;
        if let Some(table) = runner_callback(self.cx, function).and_then(|call| call.table()) {
            let argument = |row| if let Value::Array(_) = row { row.get(&place.to_string()) } else { row };
            return Some(self.rows(table)?.into_iter().map(argument).collect());
        }
        if let Some((list, "forEach" | "map")) = function.passed_to().and_then(|(call, _)| call.method_call()) {
            let indexes = |items: Vec<Value>| (0..items.len()).map(|index| Value::Plain(index.to_string())).collect();
            return self.rows(list).map(|items| if place == 0 { items } else { indexes(items) });
        }
        let name = function.declared_as()?;
        let is_exported = name.identifier.top_statement().is_some_and(|it| it.is(Kind::ExportDeclaration));
        let arguments: Option<Vec<_>> = name.references().map(|reference| reference.call()?.argument(place)).collect();
        Some(arguments.filter(|_| !is_exported)?.into_iter().flat_map(|argument| self.values(argument)).collect())
    }
}

/// The one number that an expression can be, as it is printed.
pub fn number_of<'a>(cx: &Context<'a>, value: Node<'a>) -> Option<String> {
    match possible_values(cx, value).as_slice() {
        [Value::Plain(number)] => Some(number.clone()),
        _ => None,
    }
}

fn template_parts(template: Node) -> Vec<Node> {
    let mut parts: Vec<Node> = template.children().collect();
    parts.sort_by_key(|part| (part.start(), part.end()));
    parts
}

fn is_filled_later(binding: Binding) -> bool {
    let changes = |reference: Node| {
        let element =
            reference.outer().parent().filter(|it| it.is(Kind::ComputedMemberExpression) || it.member().is_some());
        element.is_some_and(|it| it.assignment().is_some())
            || reference
                .chained_call()
                .is_some_and(|(_, name)| ["push", "unshift", "splice", "sort", "reverse"].contains(&name))
    };
    binding.references().any(changes)
}

/// The keys that lead from the value of a declarator or a parameter to a name in its pattern.
fn keys_from(owner: Node, identifier: Node) -> Option<Vec<String>> {
    let mut keys = Vec::new();
    for node in std::iter::once(identifier).chain(identifier.ancestors()).take_while(|&node| node != owner) {
        let parent = node.parent()?;
        match parent.kind() {
            Kind::BindingProperty if !parent.has(Flag::Computed) => keys.push(parent.key()?.into()),
            // Commas count the holes too.
            Kind::ArrayPattern => {
                let commas = parent.source.slice(parent.start()..node.start()).matches(',').count();
                let nested: usize =
                    parent.children().take_while(|&it| it != node).map(|it| it.text().matches(',').count()).sum();
                keys.push((commas - nested).to_string());
            }
            Kind::ObjectPattern => {}
            _ if parent == owner => {}
            _ => return None,
        }
    }
    keys.reverse();
    Some(keys)
}
