//! Parses JSON, with or without comments, and object literals of JavaScript, with one parser.

use oxc_allocator::Allocator;
use oxc_ast::ast::Expression;
use oxc_parser::Parser;
use oxc_span::SourceType;

/// The parser recurses, and no config comes near this.
const MAX_NESTING: usize = 200;
const MAX_OPERATORS: usize = 5000;

pub fn parse_literal<'a>(allocator: &'a Allocator, text: &'a str) -> Result<Expression<'a>, String> {
    check_nesting(text)?;
    Parser::new(allocator, text, SourceType::ts()).parse_expression().map_err(|errors| {
        format!("it cannot be parsed: {}", errors.iter().next().map(ToString::to_string).unwrap_or_default())
    })
}

/// A rough count, which takes brackets in strings for code too.
pub fn check_nesting(text: &str) -> Result<(), String> {
    let depths = text.bytes().scan(0usize, |depth, byte| {
        match byte {
            b'(' | b'[' | b'{' => *depth += 1,
            b')' | b']' | b'}' => *depth = depth.saturating_sub(1),
            _ => {}
        }
        Some(*depth)
    });
    let operators = text.bytes().filter(|byte| b"=!?+|&".contains(byte)).count();
    if depths.max().unwrap_or_default() > MAX_NESTING || operators > MAX_OPERATORS {
        return Err("it is nested too deeply".into());
    }
    Ok(())
}
