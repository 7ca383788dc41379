//! Expressions.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;
use oxc_ast::ast::{
    Argument, ArrayExpression, ArrayExpressionElement, ArrowFunctionBody, AssignmentExpression, AssignmentTarget,
    BinaryExpression, CallExpression, ChainElement, Expression, LogicalExpression, MemberExpression, ObjectExpression,
    ObjectPropertyKind, PropertyKey, TemplateLiteral, UnaryExpression,
};
use oxc_span::GetSpan;
use oxc_syntax::operator::{AssignmentOperator, BinaryOperator, LogicalOperator, UnaryOperator};

use super::Evaluator;
use super::statements::function_value;
use super::value::{Body, Closure, Object, Scope, Value};
use crate::project::config::setting::{Place, UNKNOWN_KEYS};

impl<'a> Evaluator<'a> {
    pub(super) fn value(&mut self, expression: &'a Expression<'a>, scope: &Rc<Scope<'a>>) -> Value<'a> {
        let value = self.step(|this| this.try_value(expression.get_inner_expression(), scope));
        self.bounded(value.flatten().unwrap_or(Value::Unknown))
    }

    fn try_value(&mut self, expression: &'a Expression<'a>, scope: &Rc<Scope<'a>>) -> Option<Value<'a>> {
        Some(match expression {
            Expression::NullLiteral(_) => Value::Null,
            Expression::BooleanLiteral(literal) => Value::Bool(literal.value),
            Expression::NumericLiteral(literal) => Value::Number(literal.value),
            Expression::StringLiteral(literal) => Value::text(literal.value.as_str()),
            Expression::RegExpLiteral(literal) => Value::Regex {
                source: literal.regex.pattern.text.as_str().into(),
                flags: literal.regex.flags.to_string().into(),
            },
            Expression::TemplateLiteral(template) => self.template(template, scope)?,
            Expression::TaggedTemplateExpression(tagged) => match self.value(&tagged.tag, scope) {
                Value::Foreign(way) if &*way == "global.String.raw" && tagged.quasi.expressions.is_empty() => {
                    Value::text(tagged.quasi.quasis.first()?.value.raw.as_str())
                }
                _ => return None,
            },
            Expression::Identifier(name) if name.name == "undefined" => Value::Undefined,
            Expression::Identifier(name) => scope.get(&name.name).unwrap_or_else(|| super::library::global(&name.name)),
            Expression::ImportMeta(_) => Value::Foreign("import.meta".into()),
            Expression::ArrayExpression(array) => self.array(array, scope),
            Expression::ObjectExpression(object) => self.object(object, scope),
            Expression::FunctionExpression(function) => function_value(function, scope),
            Expression::ArrowFunctionExpression(arrow) => {
                let body = match &arrow.body {
                    ArrowFunctionBody::FunctionBody(body) => Body::Block(&body.statements),
                    body => Body::Expression(body.as_expression()?),
                };
                Value::Function(Rc::new(Closure { parameters: &arrow.params, body, scope: scope.clone() }))
            }
            Expression::AwaitExpression(wait) => self.value(&wait.argument, scope),
            Expression::ImportExpression(import) => {
                let specifier = self.value(&import.source, scope).to_text()?;
                self.import_namespace(&specifier, &scope.file)
            }
            Expression::ConditionalExpression(choice) => {
                let taken = self.value(&choice.test, scope).truth()?;
                self.value(if taken { &choice.consequent } else { &choice.alternate }, scope)
            }
            Expression::LogicalExpression(logical) => self.logical(logical, scope)?,
            Expression::BinaryExpression(binary) => self.binary(binary, scope)?,
            Expression::UnaryExpression(unary) => self.unary(unary, scope)?,
            Expression::AssignmentExpression(assignment) => self.assignment(assignment, scope).or_else(|| {
                self.skip(scope.place(assignment.span));
                None
            })?,
            Expression::CallExpression(call) => self.call_expression(call, scope)?,
            Expression::NewExpression(new) => {
                let callee = self.value(&new.callee, scope);
                let arguments = self.arguments(&new.arguments, scope)?;
                let Value::Foreign(way) = callee else { return None };
                self.call_foreign(&way, &arguments, &scope.place(new.span))
            }
            Expression::ChainExpression(chain) => match &chain.expression {
                ChainElement::CallExpression(call) => self.call_expression(call, scope)?,
                element => self.member_expression(element.as_member_expression()?, scope)?,
            },
            _ => self.member_expression(expression.as_member_expression()?, scope)?,
        })
    }

    fn template(&mut self, template: &'a TemplateLiteral<'a>, scope: &Rc<Scope<'a>>) -> Option<Value<'a>> {
        let mut text = String::new();
        for (index, part) in template.quasis.iter().enumerate() {
            text += part.value.cooked.as_ref()?.as_str();
            if let Some(expression) = template.expressions.get(index) {
                text += &self.value(expression, scope).to_text()?;
            }
        }
        Some(Value::text(text))
    }

    fn array(&mut self, array: &'a ArrayExpression<'a>, scope: &Rc<Scope<'a>>) -> Value<'a> {
        let mut slots = Vec::new();
        for element in &array.elements {
            let place = scope.place(element.span());
            match (element, element.as_expression()) {
                (_, Some(expression)) => slots.push(self.value(expression, scope).at(&place)),
                (ArrayExpressionElement::SpreadElement(spread), _) => {
                    let spread = self.value(&spread.argument, scope).slots();
                    slots.extend(spread.unwrap_or_else(|| vec![Value::Unknown.at(&place)]));
                }
                _ => slots.push(Value::Undefined.at(&place)),
            }
        }
        Value::of_slots(slots)
    }

    fn object(&mut self, object: &'a ObjectExpression<'a>, scope: &Rc<Scope<'a>>) -> Value<'a> {
        let mut slots = IndexMap::new();
        for property in &object.properties {
            let place = scope.place(property.span());
            let entries = match property {
                ObjectPropertyKind::ObjectProperty(property) => {
                    self.key(&property.key, scope).map(|key| vec![(key, self.value(&property.value, scope).at(&place))])
                }
                ObjectPropertyKind::SpreadProperty(spread) => self.value(&spread.argument, scope).entries(),
            };
            slots.extend(entries.unwrap_or_else(|| vec![(UNKNOWN_KEYS.into(), Value::Unknown.at(&place))]));
        }
        Value::Object(Rc::new(Object { slots: RefCell::new(slots), literal: Some(scope.place(object.span)) }))
    }

    pub(super) fn key(&mut self, key: &'a PropertyKey<'a>, scope: &Rc<Scope<'a>>) -> Option<String> {
        match key {
            PropertyKey::StaticIdentifier(name) => Some(name.name.to_string()),
            _ => self.value(key.as_expression()?, scope).to_text(),
        }
    }

    fn logical(&mut self, logical: &'a LogicalExpression<'a>, scope: &Rc<Scope<'a>>) -> Option<Value<'a>> {
        let left = self.value(&logical.left, scope);
        Some(if settles(logical.operator, &left)? { left } else { self.value(&logical.right, scope) })
    }

    fn binary(&mut self, binary: &'a BinaryExpression<'a>, scope: &Rc<Scope<'a>>) -> Option<Value<'a>> {
        use BinaryOperator as Operator;
        let (left, right) = (self.value(&binary.left, scope), self.value(&binary.right, scope));
        let loosely_equal = || left.equals(&right).map(|equal| equal || (left.is_nullish() && right.is_nullish()));
        Some(match (binary.operator, &left, &right) {
            (Operator::StrictEquality, ..) => Value::Bool(left.equals(&right)?),
            (Operator::StrictInequality, ..) => Value::Bool(!left.equals(&right)?),
            (Operator::Equality, ..) => Value::Bool(loosely_equal()?),
            (Operator::Inequality, ..) => Value::Bool(!loosely_equal()?),
            (operator, Value::Number(left), Value::Number(right)) => match operator {
                Operator::Addition => Value::Number(left + right),
                Operator::Subtraction => Value::Number(left - right),
                Operator::Multiplication => Value::Number(left * right),
                Operator::Division => Value::Number(left / right),
                Operator::LessThan => Value::Bool(left < right),
                Operator::GreaterThan => Value::Bool(left > right),
                Operator::LessEqualThan => Value::Bool(left <= right),
                Operator::GreaterEqualThan => Value::Bool(left >= right),
                _ => return None,
            },
            (Operator::Addition, ..) => Value::text(left.to_text()? + &right.to_text()?),
            _ => return None,
        })
    }

    fn unary(&mut self, unary: &'a UnaryExpression<'a>, scope: &Rc<Scope<'a>>) -> Option<Value<'a>> {
        if unary.operator == UnaryOperator::Delete {
            let (owner, key) = self.owner_and_key(unary.argument.as_member_expression()?, scope)?;
            self.set_member(&owner, &key, Value::Undefined, &scope.place(unary.span))?;
            return Some(Value::Bool(true));
        }
        Some(match (unary.operator, self.value(&unary.argument, scope)) {
            (UnaryOperator::LogicalNot, value) => Value::Bool(!value.truth()?),
            (UnaryOperator::UnaryNegation, Value::Number(number)) => Value::Number(-number),
            (UnaryOperator::Void, _) => Value::Undefined,
            (UnaryOperator::Typeof, value) => Value::text(match value {
                Value::Foreign(_) | Value::Unknown => return None,
                Value::Undefined => "undefined",
                Value::Bool(_) => "boolean",
                Value::Number(_) => "number",
                Value::Text(_) => "string",
                Value::Function(_) => "function",
                _ => "object",
            }),
            _ => return None,
        })
    }

    fn assignment(&mut self, assignment: &'a AssignmentExpression<'a>, scope: &Rc<Scope<'a>>) -> Option<Value<'a>> {
        let place = scope.place(assignment.span);
        if let AssignmentTarget::AssignmentTargetIdentifier(name) = &assignment.left {
            let value = self.assigned(assignment, scope.get(&name.name).unwrap_or(Value::Unknown), scope)?;
            scope.assign(&name.name, value.clone());
            return Some(value);
        }
        let (owner, key) = self.owner_and_key(assignment.left.as_member_expression()?, scope)?;
        let old = match assignment.operator {
            AssignmentOperator::Assign => Value::Undefined,
            _ => self.member(&owner, &key, &place),
        };
        let value = self.assigned(assignment, old, scope)?;
        self.set_member(&owner, &key, value.clone(), &place)?;
        Some(value)
    }

    fn assigned(
        &mut self,
        assignment: &'a AssignmentExpression<'a>,
        old: Value<'a>,
        scope: &Rc<Scope<'a>>,
    ) -> Option<Value<'a>> {
        let keeps_old = match assignment.operator {
            AssignmentOperator::Assign => false,
            operator => settles(operator.to_logical_operator()?, &old)?,
        };
        Some(if keeps_old { old } else { self.value(&assignment.right, scope) })
    }

    fn set_member(&mut self, owner: &Value<'a>, key: &str, value: Value<'a>, place: &Place) -> Option<()> {
        match owner {
            Value::Object(_) => owner.put(key, value.at(place)),
            Value::List(items) => *items.borrow_mut().get_mut(key.parse::<usize>().ok()?)? = value.at(place),
            Value::Foreign(way) if way.starts_with("process") || way.starts_with("global") || &**way == "console" => {
                if &**way == "process.env" {
                    self.variables.insert(key.into(), value);
                }
                self.touched.get_or_insert_with(|| format!("{way}.{key}"));
            }
            _ => return None,
        }
        Some(())
    }

    fn owner_and_key(
        &mut self,
        member: &'a MemberExpression<'a>,
        scope: &Rc<Scope<'a>>,
    ) -> Option<(Value<'a>, String)> {
        let owner = self.value(member.object(), scope);
        let key = match member {
            MemberExpression::ComputedMemberExpression(member) => self.value(&member.expression, scope).to_text()?,
            _ => member.static_property_name()?.to_string(),
        };
        Some((owner, key))
    }

    fn member_expression(&mut self, member: &'a MemberExpression<'a>, scope: &Rc<Scope<'a>>) -> Option<Value<'a>> {
        let (owner, key) = self.owner_and_key(member, scope)?;
        Some(self.member(&owner, &key, &scope.place(member.span())))
    }

    pub(super) fn member(&mut self, owner: &Value<'a>, key: &str, place: &Place) -> Value<'a> {
        match owner {
            Value::Object(_) => owner.own(key).or_else(|| owner.own(UNKNOWN_KEYS)).unwrap_or(Value::Undefined),
            Value::List(items) if key == "length" => Value::Number(items.borrow().len() as f64),
            Value::List(items) => match key.parse::<usize>() {
                Ok(index) => items.borrow().get(index).map_or(Value::Undefined, |slot| slot.value.clone()),
                Err(_) => Value::Unknown,
            },
            Value::Text(text) if key == "length" => Value::Number(text.encode_utf16().count() as f64),
            Value::Regex { source, .. } if key == "source" => Value::Text(source.clone()),
            Value::Undefined | Value::Null => Value::Undefined,
            Value::Foreign(way) => self.foreign_member(way, key, place),
            _ => Value::Unknown,
        }
    }

    fn arguments(&mut self, arguments: &'a [Argument<'a>], scope: &Rc<Scope<'a>>) -> Option<Vec<Value<'a>>> {
        let mut values = Vec::new();
        for argument in arguments {
            match argument {
                Argument::SpreadElement(spread) => {
                    values.extend(self.value(&spread.argument, scope).slots()?.into_iter().map(|slot| slot.value));
                }
                _ => values.push(self.value(argument.as_expression()?, scope)),
            }
        }
        Some(values)
    }

    fn call_expression(&mut self, call: &'a CallExpression<'a>, scope: &Rc<Scope<'a>>) -> Option<Value<'a>> {
        let place = scope.place(call.span);
        let callee = match call.callee.get_inner_expression().as_member_expression() {
            Some(member) => match self.owner_and_key(member, scope)? {
                (owner @ (Value::List(_) | Value::Text(_) | Value::Regex { .. }), name) => {
                    let arguments = self.arguments(&call.arguments, scope)?;
                    return self.call_method(&owner, &name, &arguments, &place);
                }
                (Value::Undefined | Value::Null, _) => return Some(Value::Undefined),
                (Value::Unknown, name) if name == "forEach" => {
                    self.skip(place);
                    return None;
                }
                (owner, name) => self.member(&owner, &name, &place),
            },
            None => self.value(&call.callee, scope),
        };
        let arguments = self.arguments(&call.arguments, scope)?;
        Some(self.call(&callee, arguments, &place))
    }
}

/// Whether the left side alone gives the result.
fn settles(operator: LogicalOperator, left: &Value) -> Option<bool> {
    let truth = left.truth()?;
    Some(match operator {
        LogicalOperator::Or => truth,
        LogicalOperator::And => !truth,
        LogicalOperator::Coalesce => !left.is_nullish(),
    })
}
