//! Keeps ESLint able to read the tests, since many a `test` script lints first.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, Program, Statement};
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType};

use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::Place;
use crate::project::config::evaluate::settings_in;
use crate::project::config::syntax::check_nesting;
use crate::project::{MANIFEST, dialect};
use crate::setup::changes::Changes;
use crate::setup::globs;
use crate::setup::js::Js;
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;
use crate::setup::record::essence;
use crate::source::encoding;

const LINT_SETTINGS: &str = "eslint-plugin-jest-settings";
const LINT_MODULES: &str = "eslint-reads-imports";

/// `start` is in a config of ESLint's. Returns whether the plugin will now work.
///
/// The plugin looks for Jest's version and fails without one, and it checks only functions that come from Jest.
/// With these two settings the project's choice of rules, with every comment that disables one, holds as before.
pub fn pin_plugin(start: &Place, jest_version: u32, changes: &mut Changes) -> bool {
    if essence(&start.document.text).contains("jest:{version") {
        return true;
    }
    let settings = Js::object([("version", Js::from(f64::from(jest_version))), ("globalPackage", "vitest".into())]);
    let entry = Js::object([("settings", Js::object([("jest", settings.clone())]))]);
    edit(start, LINT_SETTINGS, &entry, changes, |config, top| {
        config.set(&[top, &["settings", "jest"]].concat(), &settings)
    })
}

/// Has the CommonJS files that now import from `vitest` parsed as modules.
pub fn allow_imports(start: &Place, migration: &Migration, changes: &mut Changes) {
    let settings = essence(&start.document.text);
    let reads_scripts = match is_flat(start.path()) {
        true => ["sourceType:commonjs", "sourceType:script", "eslint-plugin-n"].iter().any(|it| settings.contains(it)),
        false => !settings.contains("sourceType:module"),
    };
    let home = paths::parent(start.path());
    let mut globs = BTreeSet::new();
    for outcome in migration.outcomes.iter().filter(|_| reads_scripts) {
        let tests: BTreeSet<_> = outcome.moved.iter().collect();
        let files = outcome.loaded.iter().filter(|file| file.starts_with(home));
        globs.extend(files.filter(|file| gains_import(file, tests.contains(file))).map(|file| glob_for(file, home)));
    }
    if globs.is_empty() {
        return;
    }
    // 2022 has top-level `await`.
    let options = Js::object([("sourceType", Js::from("module")), ("ecmaVersion", 2022.0.into())]);
    let entry = |key| Js::object([("files", Js::list(globs.iter().map(String::as_str))), (key, options.clone())]);
    edit(start, LINT_MODULES, &entry("languageOptions"), changes, |config, top| {
        config.insert(&[top, &["overrides"]].concat(), usize::MAX, &entry("parserOptions"))
    });
}

fn gains_import(file: &Path, is_test: bool) -> bool {
    if !["js", "jsx", "cjs"].contains(&paths::extension(file)) {
        return false;
    }
    let text = encoding::text_of(file);
    let is_module = text.lines().any(|line| line.starts_with("import ") || line.starts_with("export "));
    !is_module && (is_test || dialect::of_text(&text).runner() == Some(Runner::Jest))
}

/// One that takes in the tests that will be written beside this one.
fn glob_for(file: &Path, home: &Path) -> String {
    let (path, extension) = (globs::of_place(home, file), paths::extension(file));
    let suffix = [".test.", ".spec."].into_iter().find(|suffix| paths::name(file).contains(suffix));
    let folder = path.split('/').find(|name| ["__mocks__", "__tests__", "test", "tests"].contains(name));
    match (folder, suffix) {
        (Some(folder), _) => format!("**/{folder}/**/*.{extension}"),
        (None, Some(suffix)) => format!("**/*{suffix}{extension}"),
        (None, None) => path,
    }
}

fn is_flat(config: &Path) -> bool {
    paths::name(config).starts_with("eslint.config.")
}

/// A flat config gets `entry`. One of the older kind gets `change`, with the keys that lead to its top.
fn edit(
    start: &Place,
    rule: &str,
    entry: &Js,
    changes: &mut Changes,
    change: impl Fn(&mut Literal, &[&str]) -> bool,
) -> bool {
    let file = start.path();
    if paths::name(file) == MANIFEST {
        return changes.edit_json(file, rule, |manifest| change(manifest, &["eslintConfig"]));
    }
    let Some(now) = changes.text(file).map(|text| Place::start_of(file, text)) else { return false };
    let edited = match is_flat(file) {
        true => with_flat_entry(&now, entry),
        false => object_in(start, &now).and_then(|mut config| change(&mut config, &[]).then(|| config.into_text())),
    };
    edited.map(|text| changes.write(file, rule, text)).is_some() && changes.is_enabled(rule)
}

fn object_in(start: &Place, now: &Place) -> Option<Literal> {
    let config = settings_in(start.path(), paths::parent(start.path()))?;
    let Range { start: open, end } = config.literal.filter(|place| place.path() == start.path())?.range;
    // An earlier edit lies inside the object.
    let end = (end + now.document.text.len()).checked_sub(start.document.text.len())?;
    Some(Literal::at(&now.with_range(open..end)))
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
        let only = only.as_expression().map(|only| written(only, &program));
        list = only.filter(|only| matches!(only, Expression::ArrayExpression(_))).unwrap_or(list);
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
        .filter_map(|it| if let Statement::VariableDeclaration(list) = it { Some(list) } else { None });
    let mut variables = lists.flat_map(|list| &list.declarations);
    let variable = variables.find(|it| it.id.get_binding_identifier().is_some_and(|id| id.name == name.name));
    variable.and_then(|variable| variable.init.as_ref()).map_or(inner, Expression::get_inner_expression)
}
