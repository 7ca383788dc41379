//! Statements, bindings and calls of the config's own functions.

use std::rc::Rc;

use oxc_ast::ast::{BindingPattern, Declaration, ForOfStatement, ForStatementLeft, Function, Statement};
use oxc_span::GetSpan;

use super::value::{Body, Closure, Scope, Value};
use super::{Effect, Evaluator};
use crate::project::config::setting::Place;

pub enum Flow<'a> {
    Next,
    Continue,
    Return(Value<'a>),
}

pub fn function_value<'a>(function: &'a Function<'a>, scope: &Rc<Scope<'a>>) -> Value<'a> {
    let Some(body) = &function.body else { return Value::Unknown };
    let body = Body::Block(&body.statements);
    Value::Function(Rc::new(Closure { parameters: &function.params, body, scope: scope.clone() }))
}

pub fn hoist_functions<'a>(statements: &'a [Statement<'a>], scope: &Rc<Scope<'a>>) {
    for statement in statements {
        if let Statement::FunctionDeclaration(function) = statement
            && let Some(name) = &function.id
        {
            scope.declare(&name.name, function_value(function, scope));
        }
    }
}

impl<'a> Evaluator<'a> {
    fn run_block(&mut self, statements: &'a [Statement<'a>], outer: &Rc<Scope<'a>>) -> Flow<'a> {
        let scope = outer.child();
        hoist_functions(statements, &scope);
        for statement in statements {
            match self.run(statement, &scope) {
                Flow::Next => {}
                flow => return flow,
            }
        }
        Flow::Next
    }

    pub(super) fn run(&mut self, statement: &'a Statement<'a>, scope: &Rc<Scope<'a>>) -> Flow<'a> {
        self.step(|this| this.try_run(statement, scope)).flatten().unwrap_or_else(|| {
            self.skip(scope.place(statement.span()));
            Flow::Next
        })
    }

    fn try_run(&mut self, statement: &'a Statement<'a>, scope: &Rc<Scope<'a>>) -> Option<Flow<'a>> {
        match statement {
            Statement::EmptyStatement(_) => {}
            Statement::ExpressionStatement(inner) => {
                let outer = self.touched.take();
                if let (Value::Foreign(way), false) =
                    (self.value(&inner.expression, scope), inner.expression.is_assignment())
                {
                    // These change what another package gave, which may well be the config.
                    if [".push()", ".unshift()", ".splice()", ".assign()", ".forEach()"]
                        .iter()
                        .any(|end| way.ends_with(end))
                    {
                        return None;
                    }
                    self.touched.get_or_insert_with(|| way.to_string());
                }
                if let Some(way) = self.touched.take_if(|_| self.is_in_export) {
                    self.effects.push(Effect::within_function(way, statement, &scope.place(statement.span())));
                }
                self.touched = outer.or(self.touched.take());
            }
            Statement::BlockStatement(block) => return Some(self.run_block(&block.body, scope)),
            Statement::TryStatement(attempt) => return Some(self.run_block(&attempt.block.body, scope)),
            Statement::ContinueStatement(_) => return Some(Flow::Continue),
            Statement::ReturnStatement(statement) => {
                let result = statement.argument.as_ref().map(|argument| self.value(argument, scope));
                return Some(Flow::Return(result.unwrap_or(Value::Undefined)));
            }
            Statement::IfStatement(choice) => {
                let taken = self.value(&choice.test, scope).truth()?;
                let branch = if taken { Some(&choice.consequent) } else { choice.alternate.as_ref() };
                return Some(branch.map_or(Flow::Next, |branch| self.run(branch, scope)));
            }
            Statement::ForOfStatement(each) => return self.run_for_of(each, scope),
            _ => self.declare(statement.as_declaration()?, scope),
        }
        Some(Flow::Next)
    }

    fn run_for_of(&mut self, each: &'a ForOfStatement<'a>, outer: &Rc<Scope<'a>>) -> Option<Flow<'a>> {
        let ForStatementLeft::VariableDeclaration(variable) = &each.left else { return None };
        for item in self.value(&each.right, outer).slots()? {
            let scope = outer.child();
            self.bind(&variable.declarations.first()?.id, item.value, &scope);
            if let Flow::Return(result) = self.run(&each.body, &scope) {
                return Some(Flow::Return(result));
            }
        }
        Some(Flow::Next)
    }

    pub(super) fn declare(&mut self, declaration: &'a Declaration<'a>, scope: &Rc<Scope<'a>>) {
        match declaration {
            Declaration::VariableDeclaration(variables) => {
                for variable in &variables.declarations {
                    let value = variable.init.as_ref().map_or(Value::Undefined, |init| self.value(init, scope));
                    self.bind(&variable.id, value, scope);
                }
            }
            Declaration::FunctionDeclaration(function) => {
                function.id.as_ref().inspect(|name| scope.declare(&name.name, function_value(function, scope)));
            }
            Declaration::TSImportEqualsDeclaration(import) => {
                let module = match &import.module_reference {
                    oxc_ast::ast::TSModuleReference::ExternalModuleReference(module) => {
                        self.require(&module.expression.value, &scope.file)
                    }
                    _ => Value::Unknown,
                };
                scope.declare(&import.id.name, module);
            }
            _ => {}
        }
    }

    fn bind(&mut self, pattern: &'a BindingPattern<'a>, value: Value<'a>, scope: &Rc<Scope<'a>>) {
        let place = scope.place(pattern.span());
        match pattern {
            BindingPattern::BindingIdentifier(name) => scope.declare(&name.name, value),
            BindingPattern::AssignmentPattern(pattern) => {
                let value = if matches!(value, Value::Undefined) { self.value(&pattern.right, scope) } else { value };
                self.bind(&pattern.left, value, scope);
            }
            BindingPattern::ObjectPattern(pattern) => {
                let mut taken = Vec::new();
                for property in &pattern.properties {
                    let key = self.key(&property.key, scope);
                    let member = key.as_ref().map_or(Value::Unknown, |key| self.member(&value, key, &place));
                    self.bind(&property.value, member, scope);
                    taken.extend(key);
                }
                if let Some(rest) = &pattern.rest {
                    let others = value.entries().map(|all| all.into_iter().filter(|(key, _)| !taken.contains(key)));
                    self.bind(&rest.argument, others.map_or(Value::Unknown, Value::object), scope);
                }
            }
            BindingPattern::ArrayPattern(pattern) => {
                for (index, element) in pattern.elements.iter().enumerate() {
                    if let Some(element) = element {
                        let item = self.member(&value, &index.to_string(), &place);
                        self.bind(element, item, scope);
                    }
                }
                if let Some(rest) = &pattern.rest {
                    let others = value.slots().map(|all| all.into_iter().skip(pattern.elements.len()).collect());
                    self.bind(&rest.argument, others.map_or(Value::Unknown, Value::of_slots), scope);
                }
            }
        }
    }

    /// Promises are not modelled: an async function returns its result, and `await` passes it on.
    pub(super) fn call(&mut self, callee: &Value<'a>, arguments: Vec<Value<'a>>, place: &Place) -> Value<'a> {
        let closure = match callee {
            Value::Function(closure) => closure,
            Value::Foreign(way) => return self.call_foreign(way, &arguments, place),
            _ => return Value::Unknown,
        };
        let scope = closure.scope.child();
        let mut arguments = arguments.into_iter();
        for parameter in &closure.parameters.items {
            let value = match (arguments.next().unwrap_or(Value::Undefined), &parameter.initializer) {
                (Value::Undefined, Some(fallback)) => self.value(fallback, &scope),
                (value, _) => value,
            };
            self.bind(&parameter.pattern, value, &scope);
        }
        if let Some(rest) = &closure.parameters.rest {
            self.bind(&rest.rest.argument, Value::list(arguments, place), &scope);
        }
        match closure.body {
            Body::Expression(expression) => self.value(expression, &scope),
            Body::Block(statements) => match self.run_block(statements, &scope) {
                Flow::Return(result) => result,
                _ => Value::Undefined,
            },
        }
    }
}
