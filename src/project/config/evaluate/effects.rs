//! What a config does, besides giving settings, as it loads.

use std::collections::BTreeSet;

use oxc_ast::ast::{Declaration, IdentifierReference, Program, Statement};
use oxc_ast_visit::Visit;
use oxc_span::GetSpan;

use crate::project::config::setting::Place;

/// A top-level statement that reaches outside the config.
#[derive(Clone, Debug)]
pub struct Effect {
    /// The way to the first thing that it calls or sets: `process.env.TZ`, `nock.disableNetConnect()`.
    pub target: String,
    pub statement: Place,
    /// The imports and declarations that it needs, in the order of the file.
    pub needs: Vec<Place>,
}

#[derive(Default)]
struct Names(BTreeSet<String>);

impl<'a> Visit<'a> for Names {
    fn visit_identifier_reference(&mut self, name: &IdentifierReference<'a>) {
        self.0.insert(name.name.to_string());
    }
}

impl Effect {
    /// A statement of the function that a config exports. One that needs the code around it has no usable target.
    pub(super) fn within_function(target: String, statement: &Statement, place: &Place) -> Self {
        let mut names = Names::default();
        names.visit_statement(statement);
        let stands_alone = names.0.iter().all(|name| ["process", "require", "console"].contains(&name.as_str()));
        let is_needless = target.starts_with("console");
        Self {
            target: if stands_alone || is_needless { target } else { String::new() },
            statement: place.clone(),
            needs: Vec::new(),
        }
    }

    pub(super) fn of(target: String, statement: &Statement, program: &Program, place: &Place) -> Self {
        let mut names = Names::default();
        names.visit_statement(statement);
        let mut needed = BTreeSet::new();
        loop {
            let count = needed.len();
            for other in program.body.iter().filter(|other| other.span() != statement.span()) {
                let span = other.span();
                if names_of(other).iter().any(|name| names.0.contains(*name)) && needed.insert((span.start, span.end)) {
                    names.visit_statement(other);
                }
            }
            if needed.len() == count {
                break;
            }
        }
        let needs = needed.into_iter().map(|(start, end)| place.with_range(start as usize..end as usize)).collect();
        Self { target, statement: place.clone(), needs }
    }
}

fn names_of<'s>(statement: &'s Statement) -> Vec<&'s str> {
    match statement {
        Statement::ImportDeclaration(import) => {
            import.specifiers.iter().flatten().map(|specifier| specifier.local().name.as_str()).collect()
        }
        Statement::ExportDeclaration(export) => declared_names(&export.declaration),
        _ => statement.as_declaration().map(declared_names).unwrap_or_default(),
    }
}

pub(super) fn declared_names<'s>(declaration: &'s Declaration) -> Vec<&'s str> {
    match declaration {
        Declaration::VariableDeclaration(variables) => {
            let names = variables.declarations.iter().flat_map(|variable| variable.id.get_binding_identifiers());
            names.map(|name| name.name.as_str()).collect()
        }
        Declaration::FunctionDeclaration(function) => function.id.iter().map(|name| name.name.as_str()).collect(),
        _ => Vec::new(),
    }
}
