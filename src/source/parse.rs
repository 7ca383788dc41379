//! Text to a tree, with oxc as the judge of what is valid.

use std::cell::Cell;
use std::path::Path;

use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;

use super::error::SyntaxError;
use super::tree::Tree;
use crate::paths::is_typescript;

thread_local! {
    /// Growing an arena anew for each file costs more than keeping the last.
    static SPARE: Cell<Allocator> = Cell::default();
}

/// The tree, and whether it took reading Flow as TypeScript. The text must have passed `nesting::check`.
pub(super) fn parse(path: &Path, text: &str) -> Result<(Tree, bool), SyntaxError> {
    with_program(path, text, |program| {
        let has_flow_types = program.source_type.is_typescript() && !is_typescript(path);
        Ok((Tree::build(program)?, has_flow_types))
    })?
}

/// Cheaper than a parse that is kept.
pub fn check_syntax(path: &Path, text: &str) -> Result<(), SyntaxError> {
    with_program(path, text, |_| ())
}

/// The errors that only scopes show, such as a name that is declared twice.
pub fn scope_errors(path: &Path, text: &str) -> Result<Vec<SyntaxError>, SyntaxError> {
    with_program(path, text, |program| {
        let built = oxc_semantic::SemanticBuilder::new().with_build_nodes(false).build(program);
        built.diagnostics.errors().map(syntax_error).collect()
    })
}

fn syntax_error(error: &oxc_diagnostics::OxcDiagnostic) -> SyntaxError {
    let offset = error.labels.first().map_or(0, |label| label.offset() as usize);
    SyntaxError { offset, cause: format!("it has a syntax error: {}", error.message) }
}

fn with_program<T>(path: &Path, text: &str, read: impl for<'a> FnOnce(&'a Program<'a>) -> T) -> Result<T, SyntaxError> {
    let dialects = match is_typescript(path) {
        true => vec![SourceType::from_path(path).unwrap_or(SourceType::ts()).with_module(true)],
        false => vec![SourceType::jsx(), SourceType::jsx().with_script(true), SourceType::tsx().with_module(true)],
    };
    let options = ParseOptions { allow_return_outside_function: true, preserve_parens: true, ..Default::default() };
    let mut furthest = SyntaxError { offset: 0, cause: String::new() };
    for dialect in dialects {
        let mut allocator = SPARE.take();
        allocator.reset();
        let parsed = Parser::new(&allocator, text, dialect).with_options(options).parse();
        let Some(error) = parsed.diagnostics.errors().next().map(syntax_error) else {
            let result = read(allocator.alloc(parsed.program));
            SPARE.set(allocator);
            return Ok(result);
        };
        if furthest.cause.is_empty() || error.offset > furthest.offset {
            furthest = error;
        }
    }
    if let Some(offset) = conflict_marker(text) {
        return Err(SyntaxError { offset, cause: "it has merge conflict markers".into() });
    }
    if !is_typescript(path) && text.contains("@flow") {
        furthest.cause = "it has Flow syntax that mockmod cannot parse".into();
    }
    Err(furthest)
}

fn conflict_marker(text: &str) -> Option<usize> {
    text.match_indices("<<<<<<< ").map(|(offset, _)| offset).find(|&at| at == 0 || text[..at].ends_with('\n'))
}
