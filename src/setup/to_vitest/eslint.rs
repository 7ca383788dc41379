//! Keeps eslint-plugin-jest working once Jest is gone.
//!
//! The plugin looks for Jest's version and fails without one, and it checks only functions that come from Jest.
//! Two settings mend both, and the project's choice of rules, with every comment that disables one, holds as before.

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, Program, Statement};
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType};

use crate::paths;
use crate::project::config::evaluate::settings_in;
use crate::project::config::setting::Place;
use crate::project::config::syntax::check_nesting;
use crate::project::package::MANIFEST;
use crate::setup::changes::Changes;
use crate::setup::js::Js;
use crate::setup::literal::Literal;
use crate::setup::record::essence;

const LINT_SETTINGS: &str = "eslint-plugin-jest-settings";

/// `start` is in a config of ESLint's. Returns whether the plugin will now work.
pub fn pin_plugin(start: &Place, jest_version: u32, changes: &mut Changes) -> bool {
    let (file, text) = (start.path(), &start.document.text);
    if essence(text).contains("jest:{version") {
        return true;
    }
    let settings = Js::object([("version", Js::from(f64::from(jest_version))), ("globalPackage", "vitest".into())]);
    if paths::name(file) == MANIFEST {
        return changes
            .edit_json(file, LINT_SETTINGS, |manifest| manifest.set(&["eslintConfig", "settings", "jest"], &settings));
    }
    let edited = match paths::name(file).starts_with("eslint.config.") {
        true => with_flat_entry(start, &Js::object([("settings", Js::object([("jest", settings)]))])),
        false => with_settings(start, &settings),
    };
    edited.map(|text| changes.write(file, LINT_SETTINGS, text)).is_some() && changes.is_enabled(LINT_SETTINGS)
}

fn with_settings(start: &Place, settings: &Js) -> Option<String> {
    let config = settings_in(start.path(), paths::parent(start.path()))?;
    let mut literal = Literal::at(config.literal.as_ref().filter(|place| place.path() == start.path())?);
    literal.set(&["settings", "jest"], settings).then(|| literal.into_text())
}

/// A flat config is a list, or the arguments of a call that makes one.
fn with_flat_entry(start: &Place, entry: &Js) -> Option<String> {
    let (allocator, text) = (Allocator::default(), &start.document.text);
    check_nesting(text).ok()?;
    let program = Parser::new(&allocator, text, SourceType::ts().with_unambiguous(true)).parse().program;
    let mut list = exported(&program)?;
    if let Expression::CallExpression(call) = list
        && let [only] = call.arguments.as_slice()
    {
        list = only
            .as_expression()
            .map(|only| written(only, &program))
            .filter(|only| matches!(only, Expression::ArrayExpression(_)))
            .unwrap_or(list);
    }
    let (open, end) = match list {
        Expression::ArrayExpression(list) => (list.span.start as usize, list.span.end as usize),
        Expression::CallExpression(call) => {
            let callee_end = call.callee.span().end as usize;
            (callee_end + text[callee_end..].find('(')?, call.span.end as usize)
        }
        _ => return None,
    };
    let (before, inside, after) = (&text[..open], &text[open + 1..end - 1], &text[end..]);
    let mut literal =
        Literal::at(&Place::start_of(start.path(), format!("{before}[{inside}]{after}")).with_range(open..end));
    let edited = literal.insert(&[], usize::MAX, entry).then(|| literal.into_text())?;
    Some([&text[..=open], &edited[open + 1..edited.len() - after.len() - 1], &text[end - 1..]].concat())
}

fn exported<'p, 'a>(program: &'p Program<'a>) -> Option<&'p Expression<'a>> {
    let value = program.body.iter().find_map(|statement| match statement {
        Statement::ExportDefaultDeclaration(default) => default.declaration.as_expression(),
        Statement::ExpressionStatement(statement) => match &statement.expression {
            Expression::AssignmentExpression(assignment)
                if assignment.left.span().source_text(program.source_text) == "module.exports" =>
            {
                Some(&assignment.right)
            }
            _ => None,
        },
        _ => None,
    });
    Some(written(value?, program))
}

/// The expression, or the one that a top-level variable of its name starts with.
fn written<'p, 'a>(expression: &'p Expression<'a>, program: &'p Program<'a>) -> &'p Expression<'a> {
    let inner = expression.get_inner_expression();
    let Expression::Identifier(name) = inner else { return inner };
    let lists = program
        .body
        .iter()
        .filter_map(|statement| if let Statement::VariableDeclaration(list) = statement { Some(list) } else { None });
    let variable = lists
        .flat_map(|list| &list.declarations)
        .find(|variable| variable.id.get_binding_identifier().is_some_and(|id| id.name == name.name));
    variable.and_then(|variable| variable.init.as_ref()).map_or(inner, Expression::get_inner_expression)
}
