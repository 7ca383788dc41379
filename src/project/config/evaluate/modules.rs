//! Loads the files that a config is made of.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use oxc_ast::ast::{ExportDefaultDeclarationKind, ImportDeclaration, ImportDeclarationSpecifier, Statement};
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType};

use super::Evaluator;
use super::effects::{Effect, declared_names};
use super::statements::{function_value, hoist_functions};
use super::value::{Scope, Slot, Value};
use crate::paths;
use crate::project::config::setting::Place;
use crate::project::config::syntax::{check_nesting, parse_literal};
use crate::project::specifier;
use crate::source::encoding;

const ES_MODULE: &str = "__esModule";

impl<'a> Evaluator<'a> {
    /// The file's `module.exports`, or the namespace of an ES module.
    pub(super) fn load(&mut self, file: &Path) -> Result<Slot<'a>, String> {
        let start = Place::start_of(file, encoding::read(file)?.text);
        // Stands in while the file runs, should it be part of a cycle.
        self.modules.insert(file.to_path_buf(), Value::Unknown);
        let exports =
            if paths::is_script(file) { self.run_script(&start)? } else { self.parse_json(&start)?.at(&start) };
        self.modules.insert(file.to_path_buf(), exports.value.clone());
        Ok(exports)
    }

    pub(super) fn parse_json(&mut self, start: &Place) -> Result<Value<'a>, String> {
        let expression = parse_literal(self.allocator, self.allocator.alloc_str(&start.document.text))?;
        Ok(self.value(self.allocator.alloc(expression), &Scope::of_file(start.clone())))
    }

    fn run_script(&mut self, start: &Place) -> Result<Slot<'a>, String> {
        let (file, text) = (start.path(), self.allocator.alloc_str(&start.document.text));
        check_nesting(text)?;
        let parsed = Parser::new(self.allocator, text, SourceType::ts().with_unambiguous(true)).parse();
        if parsed.panicked {
            let cause = parsed.diagnostics.iter().next().map(ToString::to_string).unwrap_or_default();
            return Err(format!("it cannot be parsed: {cause}"));
        }
        let program = &*self.allocator.alloc(parsed.program);
        let scope = Scope::of_file(start.clone());
        let namespace = Value::object([]);
        let module = Value::object([("exports".to_string(), namespace.clone().at(start))]);
        scope.declare("module", module.clone());
        scope.declare("exports", namespace);
        scope.declare("__filename", Value::path(file));
        scope.declare("__dirname", Value::path(paths::parent(file)));
        hoist_functions(&program.body, &scope);

        let outer = self.touched.take();
        for statement in &program.body {
            self.run_top_level(statement, &module, &scope);
            if let Some(way) = self.touched.take().filter(|_| !paths::is_installed(file)) {
                self.effects.push(Effect::of(way, statement, program, &scope.place(statement.span())));
            }
        }
        self.touched = outer;
        let exports = module.entries().into_iter().flatten().find(|(key, _)| key == "exports");
        Ok(exports.map_or_else(|| Value::Unknown.at(start), |(_, slot)| slot))
    }

    fn run_top_level(&mut self, statement: &'a Statement<'a>, module: &Value<'a>, scope: &Rc<Scope<'a>>) {
        let place = scope.place(statement.span());
        let exports = module.own("exports").unwrap_or(Value::Unknown);
        let export = |name: &str, value: Value<'a>| {
            exports.put(ES_MODULE, Value::Bool(true).at(&place));
            exports.put(name, value.at(&place));
            if name == "default" {
                module.put("exports", exports.clone().at(&place));
            }
        };
        match statement {
            Statement::ImportDeclaration(import) => self.import(import, scope),
            Statement::TSExportAssignment(assignment) => {
                module.put("exports", self.value(&assignment.expression, scope).at(&place));
            }
            Statement::ExportDefaultDeclaration(default) => {
                let value = match &default.declaration {
                    ExportDefaultDeclarationKind::FunctionDeclaration(function) => function_value(function, scope),
                    other => other.as_expression().map_or(Value::Unknown, |value| self.value(value, scope)),
                };
                export("default", value);
            }
            Statement::ExportDeclaration(named) => {
                self.declare(&named.declaration, scope);
                for name in declared_names(&named.declaration) {
                    export(name, scope.get(name).unwrap_or(Value::Unknown));
                }
            }
            Statement::ExportNamedDeclaration(named) => {
                for specifier in &named.specifiers {
                    export(&specifier.exported.name(), scope.get(&specifier.local.name()).unwrap_or(Value::Unknown));
                }
            }
            Statement::ExportFromDeclaration(named) => {
                let source = self.import_namespace(&named.source.value, &place);
                for specifier in &named.specifiers {
                    export(&specifier.exported.name(), self.member(&source, &specifier.local.name(), &place));
                }
            }
            Statement::ExportAllDeclaration(all) => {
                for (name, slot) in self.require(&all.source.value, &place).entries().into_iter().flatten() {
                    if name != "default" {
                        export(&name, slot.value);
                    }
                }
            }
            _ => drop(self.run(statement, scope)),
        }
    }

    fn import(&mut self, import: &'a ImportDeclaration<'a>, scope: &Rc<Scope<'a>>) {
        if import.import_kind.is_type() {
            return;
        }
        let place = scope.place(import.span);
        let namespace = self.import_namespace(&import.source.value, &place);
        if let (None, Value::Foreign(way)) = (&import.specifiers, &namespace) {
            self.touched = Some(way.to_string());
        }
        for specifier in import.specifiers.iter().flatten() {
            let value = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(named) => {
                    self.member(&namespace, &named.imported.name(), &place)
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => self.member(&namespace, "default", &place),
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => namespace.clone(),
            };
            scope.declare(&specifier.local().name, value);
        }
    }

    pub(super) fn import_namespace(&mut self, specifier: &str, from: &Place) -> Value<'a> {
        let exports = self.require(specifier, from);
        if !exports.is_known() || exports.own(ES_MODULE).is_some() {
            return exports;
        }
        let named = exports.entries().unwrap_or_default();
        Value::object(named.into_iter().chain([("default".to_string(), exports.at(from))]))
    }

    pub(super) fn require(&mut self, specifier: &str, from: &Place) -> Value<'a> {
        let name = specifier.strip_prefix("node:").unwrap_or(specifier);
        if let Some(module) = super::tools::module(name, from) {
            return module;
        }
        let foreign = || Value::Foreign(name.into());
        let Some(file) = self.resolve(specifier, from) else { return foreign() };
        // Of installed code, only what is likely to be a shared config is worth following.
        let is_config = ["jest", "vitest", ".json"].iter().any(|word| specifier.contains(word));
        if paths::is_installed(&file) && !is_config && !specifier.starts_with('.') {
            return foreign();
        }
        if let Some(exports) = self.modules.get(&file) {
            return exports.clone();
        }
        self.step(|this| this.load(&file).ok()).flatten().map_or_else(foreign, |exports| exports.value)
    }

    pub(super) fn resolve(&self, specifier: &str, from: &Place) -> Option<PathBuf> {
        specifier::resolve_module(paths::parent(from.path()), specifier).filter(|file| self.may_read(file))
    }

    pub(super) fn may_read(&self, file: &Path) -> bool {
        file.starts_with(self.surroundings.boundary) || paths::is_installed(file)
    }
}
