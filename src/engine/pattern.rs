//! Matches a rule's ast-grep pattern, and fills in its template.

use std::collections::BTreeMap;
use std::error::Error;
use std::sync::{LazyLock, OnceLock};

use ast_grep_config::{DeserializeEnv, RuleCore, SerializableRuleCore};
use ast_grep_core::tree_sitter::{LanguageExt, StrDoc};
use ast_grep_core::{AstGrep, NodeMatch};
use ast_grep_language::SupportLang;
use regex::Regex;

use super::rule::NodeFacts;
use super::{Code, Context};
use crate::source::{Kind, Node, Source, Span};

type Document = StrDoc<SupportLang>;

static METAVARIABLE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\$(?:\$\$)?([A-Z_][A-Z0-9_]*)").expect("a valid regular expression"));

pub(super) struct Pattern {
    core: SerializableRuleCore,
    facts: BTreeMap<String, NodeFacts>,
    /// A matcher compiled for one grammar silently matches nothing in a tree of the other.
    typescript: OnceLock<Result<RuleCore, String>>,
    tsx: OnceLock<Result<RuleCore, String>>,
}

/// The file as tree-sitter reads it.
pub(super) struct GrepTree(AstGrep<Document>);

impl GrepTree {
    pub fn of(source: &Source) -> Option<Self> {
        // The JavaScript grammar misreads more valid JavaScript than the TSX one does.
        let has_angle_casts = source.is_typescript() && source.path.extension().is_none_or(|it| it != "tsx");
        let lang = if has_angle_casts { SupportLang::TypeScript } else { SupportLang::Tsx };
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&lang.get_ts_language()).ok()?;
        let tree = parser.parse(masked(source), None)?;
        Some(Self(AstGrep::doc(StrDoc { src: source.text.clone(), lang, tree })))
    }
}

/// The text, with what tree-sitter would misread filled in or blanked. Offsets stay as they are.
fn masked(source: &Source) -> Vec<u8> {
    let mut bytes = source.text.clone().into_bytes();
    for node in source.root().descendants() {
        let is_misread_call = |call: Node| {
            call.is(Kind::TaggedTemplateExpression)
                || call.ancestors().find(|it| it.start() != call.start()).is_some_and(|it| it.is(Kind::AwaitExpression))
        };
        let Some(text) = bytes.get_mut(node.start()..node.end()) else { continue };
        match node.kind() {
            Kind::TSImportType if text.first() != Some(&b' ') => text.fill(b'_'),
            Kind::TSTypeParameterInstantiation if node.parent().is_some_and(is_misread_call) => text.fill(b' '),
            Kind::JSXText | Kind::StringLiteral => {
                text.iter_mut().filter(|byte| **byte == b'&').for_each(|byte| *byte = b'_')
            }
            _ => {}
        }
    }
    bytes
}

impl Pattern {
    pub fn new(core: SerializableRuleCore, facts: BTreeMap<String, NodeFacts>) -> Self {
        let facts = facts.into_iter().map(|(name, facts)| (name.trim_start_matches('$').to_string(), facts)).collect();
        Self { core, facts, typescript: OnceLock::new(), tsx: OnceLock::new() }
    }

    fn matcher(&self, lang: SupportLang) -> Result<&RuleCore, &String> {
        let compiled = if lang == SupportLang::Tsx { &self.tsx } else { &self.typescript };
        let compile = || {
            self.core.get_matcher(DeserializeEnv::new(lang)).map_err(|error| {
                let causes = std::iter::successors(Some(&error as &dyn Error), |&error| error.source());
                causes.map(|cause| cause.to_string().trim_end_matches('.').to_string()).collect::<Vec<_>>().join(": ")
            })
        };
        compiled.get_or_init(compile).as_ref()
    }

    /// A rule about JSX, or about `<T>x`, is valid in one grammar only.
    fn any_matcher(&self) -> Result<&RuleCore, String> {
        self.matcher(SupportLang::Tsx).or_else(|error| self.matcher(SupportLang::TypeScript).map_err(|_| error.clone()))
    }

    pub fn check(&self) -> Result<(), String> {
        let defined = self.any_matcher()?.defined_vars();
        let unknown = self.facts.keys().find(|name| !defined.contains(name.as_str()));
        unknown.map_or(Ok(()), |name| Err(format!("`where` names `${name}`, which the rule does not match")))
    }

    pub fn check_template(&self, template: &str) -> Result<(), String> {
        let defined = self.any_matcher()?.defined_vars();
        let unknown = METAVARIABLE.captures_iter(template).find(|name| !defined.contains(&name[1]));
        unknown.map_or(Ok(()), |name| Err(format!("`fix` uses `{}`, which the rule does not match", &name[0])))
    }

    /// A word that every match holds, if the rule is a plain pattern.
    pub fn longest_word(&self) -> Option<String> {
        let rule = serde_json::to_value(&self.core.rule).ok()?;
        let words = rule.get("pattern")?.as_str()?.split(|character: char| !is_word_character(character));
        words.filter(|word| !word.is_empty() && !word.contains('$')).max_by_key(|word| word.len()).map(String::from)
    }

    /// The span of each match, and the template as filled in from it.
    pub fn matches(&self, cx: &Context, tree: &GrepTree, template: &str) -> Vec<(Span, Code)> {
        let Ok(matcher) = self.matcher(*tree.0.lang()) else { return Vec::new() };
        let root = tree.0.root();
        let found = root.find_all(matcher).filter(|found| self.facts_hold(cx, found));
        found.map(|found| (found.range().into(), fill(cx.source, template, &found))).collect()
    }

    fn facts_hold(&self, cx: &Context, found: &NodeMatch<Document>) -> bool {
        self.facts.iter().all(|(name, facts)| {
            found.get_env().get_match(name).is_some_and(|matched| {
                let node = cx.source.node_at(matched.range().into()).inner();
                let module = || Some(node.binding()?.imported()?.specifier);
                facts.api.as_deref().is_none_or(|path| cx.api(node) == Some(path))
                    && facts.global.is_none_or(|wanted| wanted == node.global_name().is_some())
                    && facts.imported_from.as_deref().is_none_or(|wanted| module().is_some_and(|it| it == wanted))
            })
        })
    }
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

/// Matched code is copied as it stands, so comments and templates in it are safe.
fn fill(source: &Source, template: &str, found: &NodeMatch<Document>) -> Code {
    let (env, indent) = (found.get_env(), source.indent_at(found.range().start));
    let template = template.strip_suffix('\n').unwrap_or(template);
    let mut code = Code::default();
    let mut done = 0;
    for variable in METAVARIABLE.captures_iter(template) {
        let (whole, name) = (variable.get_match(), &variable[1]);
        code.push(Code::from(&template[done..whole.start()]).indented(indent));
        done = whole.end();
        let nodes = env.get_match(name).map_or_else(|| env.get_multiple_matches(name), |node| vec![node.clone()]);
        if let Some(text) = env.get_transformed(name) {
            code.push(String::from_utf8_lossy(text).as_ref());
        } else if let (Some(first), Some(last)) = (nodes.first(), nodes.last()) {
            code.push(Span::new(first.range().start, last.range().end));
            if last.text().starts_with("//") {
                code.push(format!("\n{indent}"));
            }
        }
    }
    code.then(Code::from(&template[done..]).indented(indent))
}
