//! Fills in a rule's templates: code in the file's own style, and messages.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::found::Found;
use crate::actions;
use crate::engine::{Capture, Code, Context, Fix, code, shifted};
use crate::source::Span;

fn compiled(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

/// A metavariable, perhaps with a key; or a name that mockmod can import.
static VARIABLE: LazyLock<Regex> =
    LazyLock::new(|| compiled(r"(?-u)\$(?:\$\$)?([A-Z_][A-Z0-9_]*)(\.\w+)?|\$([a-z]\w*)"));
static STYLED: LazyLock<Regex> =
    LazyLock::new(|| compiled(r"(?m)//.*|`[^`]*`|'(?<string>[^'\\\n]*)'|(?<end>;)(?<rest> \}|$)|^(?<indent>(?:  )+)"));
static OBJECT: LazyLock<Regex> = LazyLock::new(|| compiled(r"\{ ((?:\.\.\.|[A-Za-z_]+:)[^{}\n]*) \}"));
static TYPESCRIPT: LazyLock<Regex> = LazyLock::new(|| compiled(r"\$TS\{([^}]*)\}"));

/// The metavariables that a rule must give a template.
pub fn variables_in(template: &str) -> impl Iterator<Item = &str> {
    let names = VARIABLE.captures_iter(template).filter_map(|found| Some(found.get(1)?.as_str()));
    names.filter(|name| *name != "TS" && !name.starts_with("NEW_"))
}

/// Text with the code of each metavariable in it, on one line. Any other `$` stays.
pub fn words<'a>(cx: &Context<'a>, found: &Found<'a>, text: &str) -> String {
    let fill = |variable: &Captures| {
        let value = variable.get(1).and_then(|name| found.get(cx, name.as_str()));
        let value = value.map(|it| it.text(cx.source).split_whitespace().collect::<Vec<_>>().join(" "));
        value.map_or_else(|| variable[0].to_string(), |value| value + variable.get(2).map_or("", |key| key.as_str()))
    };
    if text.contains('$') { VARIABLE.replace_all(text, fill).into() } else { text.into() }
}

pub struct Writer<'w, 'a> {
    pub cx: &'w Context<'a>,
    pub found: &'w Found<'a>,
    /// False for ast-grep's own `fix`, which is written as it stands.
    pub is_styled: bool,
    /// Whether the edits add a statement, whose new names must then differ from those of other matches.
    pub declares: bool,
}

impl Writer<'_, '_> {
    /// With an `indent`, the code takes the place of other code on such a line. Matched code is copied as it
    /// stands, so the comments and templates in it are safe.
    pub fn code(&self, fix: &mut Fix, template: &str, indent: Option<&str>) -> Code {
        let template = template.strip_suffix('\n').unwrap_or(template);
        let template = if self.is_styled { &self.styled(template) } else { template };
        let (shifts, indent) = (self.is_styled && (indent.is_none() || template.contains('\n')), indent.unwrap_or(""));
        let (mut code, mut done) = (Code::default(), 0);
        for variable in VARIABLE.captures_iter(template) {
            let Some((capture, end)) = self.value(fix, &variable) else { continue };
            let (before, after) = (&template[..variable.get_match().start()], &template[end..]);
            code.push(Code::from(&before[done..]).indented(indent));
            done = end;
            let line = before.rsplit('\n').next().unwrap_or_default();
            let depth = format!("{indent}{}", &line[..line.len() - line.trim_start().len()]);
            let source = self.cx.source;
            let copy =
                |span: Span| if shifts { shifted(span, source.indent_at(span.start), &depth) } else { span.into() };
            let needs_brackets = capture.node(source).is_some_and(|node| {
                after.starts_with(['.', '(', '[']) && !node.is_operand()
                    || before.ends_with("=> ") && node.text().starts_with('{')
            });
            code.push(match capture {
                Capture::Text(text) => text.into(),
                Capture::One(span, _) if needs_brackets && self.is_styled => code!["(", copy(span), ")"],
                Capture::One(span, _) | Capture::Many(span) => {
                    let last = source.comments_in(span).last().filter(|it| it.end == span.end);
                    let ends_line = last.is_some_and(|comment| source.slice(*comment).starts_with("//"));
                    code![copy(span), if ends_line { format!("\n{indent}") } else { String::new() }]
                }
            });
        }
        code.then(Code::from(&template[done..]).indented(indent))
    }

    /// What a variable stands for, and where it ends in the template. `None` leaves it as it is written.
    fn value(&self, fix: &mut Fix, variable: &Captures) -> Option<(Capture, usize)> {
        let (cx, whole) = (self.cx, variable.get_match());
        let Some(name) = variable.get(1) else {
            let imported = self.is_styled.then(|| actions::import(cx, fix, self.found.anchor, &variable[3]))??;
            return Some((Capture::Text(imported), whole.end()));
        };
        if let Some(keyed) = self.found.variables.get(whole.as_str().trim_start_matches('$')) {
            return Some((keyed.clone(), whole.end()));
        }
        let capture = self.found.get(cx, name.as_str()).or_else(|| {
            let wanted = name.as_str().strip_prefix("NEW_")?.to_lowercase();
            let purpose = self.declares.then(|| self.found.span.start.to_string());
            Some(Capture::Text(purpose.map_or_else(|| cx.free_name(&wanted), |it| cx.new_name(&wanted, &it))))
        });
        Some((capture.unwrap_or(Capture::Text(String::new())), name.end()))
    }

    /// With the file's quotes, semicolons, braces and indentation, and the parts for TypeScript if it is that.
    fn styled(&self, template: &str) -> String {
        let style = self.cx.style();
        let typed = TYPESCRIPT.replace_all(template, if self.cx.source.is_typescript() { "$1" } else { "" });
        let spaced = OBJECT.replace_all(&typed, |object: &Captures| style.braces(&object[1]));
        let restyle = |part: &Captures| match (part.name("string"), part.name("rest"), part.name("indent")) {
            (Some(string), ..) => style.string(string.as_str()),
            (_, Some(rest), _) => format!("{}{}", style.semicolon, rest.as_str()),
            (.., Some(indent)) => style.indent.repeat(indent.len() / 2),
            _ => part[0].to_string(),
        };
        STYLED.replace_all(&spaced, restyle).into()
    }
}
