//! Parses JSON, with or without comments, and object literals of JavaScript, with one parser.

use oxc_allocator::Allocator;
use oxc_ast::ast::Expression;
use oxc_parser::Parser;
use oxc_span::SourceType;

use crate::source::nesting::check;

pub fn parse_literal<'a>(allocator: &'a Allocator, text: &'a str) -> Result<Expression<'a>, String> {
    check_nesting(text)?;
    Parser::new(allocator, text, SourceType::ts()).parse_expression().map_err(|errors| {
        format!("it cannot be parsed: {}", errors.iter().next().map(ToString::to_string).unwrap_or_default())
    })
}

pub fn check_nesting(text: &str) -> Result<(), String> {
    check(text).map_err(|error| error.cause)
}
