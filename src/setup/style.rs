//! How the project writes its code, so that new set-up files look like its own.

use std::ops::Range;
use std::path::Path;

use oxc_allocator::Allocator;
use oxc_ast::ast::{ImportDeclaration, ObjectExpression, StringLiteral};
use oxc_ast_visit::{Visit, walk};
use oxc_parser::Parser;
use oxc_span::{SourceType, Span};
use serde_json::Value;

use crate::paths;
use crate::project::Package;
use crate::project::config::UNKNOWN_KEYS;
use crate::project::config::evaluate::settings_in;
use crate::source::{encoding, is_identifier, quoted};

#[derive(Clone, Debug)]
pub struct CodeStyle {
    pub quote: char,
    pub quoted_keys: bool,
    pub semicolons: bool,
    pub trailing_commas: bool,
    pub spaced_braces: bool,
    pub indent: String,
    pub line_end: &'static str,
    pub width: usize,
}

impl Default for CodeStyle {
    fn default() -> Self {
        Self {
            quote: '\'',
            quoted_keys: false,
            semicolons: true,
            trailing_commas: true,
            spaced_braces: true,
            indent: "  ".into(),
            line_end: "\n",
            width: 80,
        }
    }
}

impl CodeStyle {
    pub fn of_json(text: &str) -> Self {
        Self { quote: '"', quoted_keys: true, trailing_commas: false, spaced_braces: true, ..Self::of_code(text) }
    }

    pub fn of_code(text: &str) -> Self {
        let is_code = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with(['/', '*']);
        let lines: Vec<_> = text.lines().map(str::trim_end).filter(is_code).collect();
        let count = |part: &str| lines.iter().map(|line| line.matches(part).count()).sum::<usize>();
        let last_members = lines.windows(2).filter(|pair| {
            pair[1].trim_start().starts_with(['}', ']'])
                && !pair[0].ends_with([';', '{', ')'])
                && (!pair[0].ends_with('}') || pair[0].contains(": "))
        });
        let commas: Vec<_> = last_members.map(|pair| pair[0].ends_with(',')).collect();
        let indents = lines.iter().map(|line| &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]);
        Self {
            quote: if count("\"") > count("'") { '"' } else { '\'' },
            semicolons: lines.is_empty() || lines.iter().any(|line| line.ends_with(';')),
            trailing_commas: commas.iter().filter(|comma| **comma).count() * 2 >= commas.len(),
            spaced_braces: count("import {") + count("const {") == 0 || count("{ ") > 0,
            indent: indents.into_iter().find(|indent| !indent.is_empty()).unwrap_or("  ").into(),
            line_end: if text.contains("\r\n") { "\r\n" } else { "\n" },
            ..Self::default()
        }
    }

    /// What Prettier would enforce in `folder`, and otherwise what `sample` shows.
    pub fn of_project(folder: &Path, boundary: &Path, sample: &str) -> Self {
        let own = Self::of_code(sample);
        let mut folders = folder.ancestors().take_while(|folder| folder.starts_with(boundary));
        let Some(options) = folders.find_map(|folder| prettier_options(folder, boundary)) else { return own };
        let width = options["tabWidth"].as_u64().map(|width| " ".repeat(width.min(8) as usize));
        Self {
            quote: if options["singleQuote"] == true { '\'' } else { '"' },
            semicolons: options["semi"] != false,
            trailing_commas: options["trailingComma"].as_str().map_or(own.trailing_commas, |choice| choice != "none"),
            spaced_braces: options["bracketSpacing"] != false,
            width: options["printWidth"].as_u64().map_or(own.width, |width| width as usize),
            indent: if options["useTabs"] == true { "\t".into() } else { width.unwrap_or(own.indent) },
            ..own
        }
    }

    pub fn string(&self, text: &str) -> String {
        quoted(text, self.quote)
    }

    pub fn key(&self, key: &str) -> String {
        let is_bare = !self.quoted_keys && is_identifier(key);
        if is_bare { key.into() } else { self.string(key) }
    }

    pub fn expression(&self, code: &str) -> String {
        if !code.contains(['\'', '"', '{', '\n']) {
            return code.into();
        }
        let listed = self.statements(&format!("[{code}]"));
        listed.get(1..listed.len() - 1).unwrap_or(code).into()
    }

    /// Restyles code that is written with two spaces and semicolons. Line ends are left to `with_line_ends`.
    pub fn statements(&self, code: &str) -> String {
        let allocator = Allocator::default();
        let mut tokens = Tokens { style: self, code, edits: Vec::new() };
        tokens.visit_program(&Parser::new(&allocator, code, SourceType::ts()).parse().program);
        tokens.edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
        let mut text = code.to_string();
        tokens.edits.into_iter().for_each(|(range, new)| text.replace_range(range, &new));
        let lines: Vec<_> = text.split('\n').collect();
        let restyle = |(index, line): (usize, &&str)| {
            let mut below = lines[index + 1..].iter().map(|line| line.trim_start());
            let next = below.find(|line| !line.is_empty()).unwrap_or_default();
            let body = line.trim_start_matches("  ");
            let depth = (line.len() - body.len()) / 2;
            let drops_semicolon = !self.semicolons && !next.starts_with(['(', '[', '`']);
            let drops_comma = !self.trailing_commas && next.starts_with(['}', ']', ')']);
            let end = |letter| (letter == ';' && drops_semicolon) || (letter == ',' && drops_comma);
            self.indent.repeat(depth) + body.strip_suffix(end).unwrap_or(body)
        };
        lines.iter().enumerate().map(restyle).collect::<Vec<_>>().join("\n")
    }

    pub fn with_line_ends(&self, text: &str) -> String {
        text.replace("\r\n", "\n").replace('\n', self.line_end)
    }
}

struct Tokens<'t> {
    style: &'t CodeStyle,
    code: &'t str,
    edits: Vec<(Range<usize>, String)>,
}

impl Tokens<'_> {
    fn tighten_braces(&mut self, span: Span) {
        let (start, text) = (span.start as usize, span.source_text(self.code));
        if let (Some(open), Some(close)) = (text.find("{ "), text.rfind(" }"))
            && !self.style.spaced_braces
            && !text.contains('\n')
            && open + 1 < close
        {
            self.edits.extend([open + 1, close].map(|space| (start + space..start + space + 1, String::new())));
        }
    }
}

impl<'a> Visit<'a> for Tokens<'_> {
    fn visit_string_literal(&mut self, literal: &StringLiteral<'a>) {
        self.edits.push((literal.span.start as usize..literal.span.end as usize, self.style.string(&literal.value)));
    }

    fn visit_object_expression(&mut self, object: &ObjectExpression<'a>) {
        if object.span.source_text(self.code).starts_with("{ ") && object.span.source_text(self.code).ends_with(" }") {
            self.tighten_braces(object.span);
        }
        walk::walk_object_expression(self, object);
    }

    fn visit_import_declaration(&mut self, import: &ImportDeclaration<'a>) {
        self.tighten_braces(Span::new(import.span.start, import.source.span.start));
        walk::walk_import_declaration(self, import);
    }
}

fn prettier_options(folder: &Path, boundary: &Path) -> Option<Value> {
    let is_config = |name: &String| name.starts_with(".prettierrc") || name.starts_with("prettier.config.");
    let options = match paths::names_in(folder).into_iter().find(is_config).map(|name| folder.join(name)) {
        Some(file) => match settings_in(&file, boundary) {
            Some(config) if config.is_map() => config.to_json(),
            _ => serde_saphyr::from_str(&encoding::read(&file).ok()?.text).ok()?,
        },
        None => Package::read(folder).ok()?.manifest["prettier"].take(),
    };
    Some(options).filter(|options| options.is_object() && options.get(UNKNOWN_KEYS).is_none())
}
