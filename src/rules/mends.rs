//! A rule's `mends`: the errors of a real run that call for it.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use regex::Regex;
use serde::Deserialize;

use crate::engine::Context;
use crate::needs::Need;
use crate::observed::{Fact, Symptom};
use crate::source::{Node, quoted};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mend {
    error: String,
    /// Without one, the rule runs only where the error was seen.
    pub fact: Option<Fact>,
    #[serde(default)]
    pub guess: bool,
    #[serde(skip)]
    compiled: OnceLock<Result<Regex, regex::Error>>,
}

impl Mend {
    pub fn pattern(&self) -> Result<&Regex, &regex::Error> {
        self.compiled.get_or_init(|| Regex::new(&self.error)).as_ref()
    }

    pub fn symptoms_in(&self, error: &str, rule: &str, test: &Path) -> Vec<Symptom> {
        let Ok(pattern) = self.pattern() else { return Vec::new() };
        let symptom = |found: regex::Captures| {
            let value = |name: &str| Some((name.to_string(), found.name(name)?.as_str().to_string()));
            let values: BTreeMap<_, _> = pattern.capture_names().flatten().filter_map(value).collect();
            Symptom { rule: rule.into(), test: test.into(), fact: self.fact, values, lines: Vec::new(), title: None }
        };
        pattern.captures_iter(error).map(symptom).collect()
    }
}

/// The need, with `$name` standing for what the error's group of that name matched.
pub fn filled(need: &Need, symptom: &Symptom) -> Need {
    let fill = |text: &str, written: &dyn Fn(&str) -> String| {
        let mut parts = text.split('$');
        let mut filled = parts.next().unwrap_or_default().to_string();
        for part in parts {
            let (name, rest) = part.split_at(part.find(|it: char| !it.is_alphanumeric()).unwrap_or(part.len()));
            filled += &symptom.values.get(name).map_or_else(|| format!("${name}"), |value| written(value));
            filled += rest;
        }
        filled
    };
    let code = |text: &str| fill(text, &|value| quoted(value, '\''));
    match need {
        Need::Option { key, value } => Need::option(key, &code(value)),
        Need::ListItem { key, value } => Need::ListItem { key: key.clone(), value: code(value) },
        Need::SetupCode { imports, code: text } => Need::SetupCode { imports: imports.clone(), code: code(text) },
        Need::Compile { package } => Need::Compile { package: fill(package, &str::to_string) },
        other => other.clone(),
    }
}

/// Whether the error's stack passes through the node's statement, in the test that failed.
pub(super) fn is_at(symptom: &Symptom, cx: &Context, node: Node) -> bool {
    let text = &cx.source.text;
    let statement = node.statement().unwrap_or(node);
    let start = text.get(..statement.start()).and_then(|before| before.rfind('\n')).map_or(0, |at| at + 1);
    let lines = text.get(start..cx.source.next_line(statement.end())).unwrap_or_default();
    let has_title =
        |call: Node| call.argument(0).and_then(Node::string).is_some_and(|it| symptom.title.as_deref() == Some(&it));
    let is_in_test = node.ancestors().any(has_title);
    let is_in_stack = lines.lines().any(|line| symptom.lines.iter().any(|it| it == line.trim()));
    // A helper, or a test whose title is computed, can only be told by its lines.
    let has_other_place = || {
        let mut tests = cx.source.root().descendants().filter(|it| has_title(*it));
        tests.any(|test| symptom.lines.first().is_some_and(|line| test.text().contains(line.trim_end_matches(';'))))
    };
    if is_in_stack { is_in_test || !has_other_place() } else { is_in_test && symptom.lines.is_empty() }
}
