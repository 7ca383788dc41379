//! Matches an ast-grep rule: anywhere in a file, or at the place that `on` has found.

use std::borrow::Cow;
use std::error::Error;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use ast_grep_config::{Fixer, GlobalRules, RuleCore, SerializableRuleConfig, SerializableRuleCore};
use ast_grep_core::NodeMatch;
use ast_grep_core::matcher::{Matcher, MatcherExt};
use ast_grep_core::meta_var::{MetaVarEnv, MetaVariable};
use ast_grep_core::replacer::Replacer;
use ast_grep_language::SupportLang;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::excerpt::{Document, Excerpt};
use super::found::Found;
use super::loops;
use super::outline::{self, Outline};
use crate::engine::{Capture, Context};
use crate::source::{Node, Span};
use crate::text::is_word_character;

type Config = SerializableRuleConfig<SupportLang>;
type Compiled = (RuleCore, Vec<Fixer>);

pub struct Pattern {
    config: Config,
    /// A word that every match holds.
    pub word: Option<String>,
    /// For TypeScript and for TSX. A matcher for one grammar silently matches nothing in a tree of the other.
    compiled: [OnceLock<Result<Compiled, String>>; 2],
    /// Its plain patterns, one to a line, if an outline is enough for them.
    chains: Option<String>,
    /// Those of a rule that is matched on outlines. They need the code itself.
    constraints: Vec<(String, Pattern)>,
    outlines: RwLock<FxHashMap<String, Option<Arc<Matched>>>>,
}

/// A match, free of its tree.
struct Matched {
    span: Span,
    captures: Vec<(Arc<str>, Captured)>,
}

enum Captured {
    One(Span),
    Many(Span),
    Text(String),
}

impl Pattern {
    /// `keys` holds ast-grep's `rule`, and any of its `constraints`, `utils`, `transform`, `rewriters` and `fix`.
    pub fn new(mut keys: Value, is_anchored: bool) -> Result<Self, String> {
        loops::check(&keys)?;
        let rule = keys["rule"].clone();
        let alternatives = rule["any"].as_array().filter(|_| rule.as_object().is_some_and(|it| it.len() == 1));
        let plain = alternatives.map_or(std::slice::from_ref(&rule), Vec::as_slice).iter().map(|it| {
            let is_alone = it.as_object().is_some_and(|keys| keys.len() == 1);
            it["pattern"].as_str().filter(|pattern| is_alone && outline::is_enough_for(pattern))
        });
        let chains = plain.collect::<Option<Vec<_>>>().filter(|_| is_anchored && keys["transform"].is_null());
        let mut constraints = Vec::new();
        if let Some(Value::Object(given)) = chains.as_ref().map(|_| keys["constraints"].take()) {
            for (name, rule) in given {
                constraints.push((name, Self::new(json!({ "rule": rule, "utils": keys["utils"] }), false)?));
            }
        }
        let words = rule["pattern"].as_str().unwrap_or_default().split(|it| !is_word_character(it));
        let word = words.filter(|word| !word.is_empty() && !word.contains('$')).max_by_key(|word| word.len());
        keys["language"] = "tsx".into();
        Ok(Self {
            config: serde_json::from_value(keys).map_err(|error| error.to_string())?,
            word: word.map(String::from),
            compiled: Default::default(),
            chains: chains.map(|chains| chains.join("\n")),
            constraints,
            outlines: RwLock::default(),
        })
    }

    fn compiled(&self, language: SupportLang) -> Result<&Compiled, &String> {
        let compile = || -> Result<_, Box<dyn Error>> {
            let config = Config { language, ..self.config.clone() };
            let (matcher, SerializableRuleCore { transform, .. }) =
                (config.get_matcher(&GlobalRules::default())?, config.core);
            let fixers =
                config.fix.map(|fix| Fixer::parse(&fix, &matcher.get_env(language), &transform)).transpose()?;
            Ok((matcher, fixers.unwrap_or_default()))
        };
        let explain = |error: Box<dyn Error>| {
            let causes = std::iter::successors(Some(&*error), |&error| error.source());
            causes.map(|cause| cause.to_string().trim_end_matches('.').to_string()).collect::<Vec<_>>().join(": ")
        };
        self.compiled[usize::from(language == SupportLang::Tsx)].get_or_init(|| compile().map_err(explain)).as_ref()
    }

    /// Its metavariables, or why it does not compile. A rule about JSX, or about `<T>x`, is valid in one grammar only.
    pub fn variables(&self) -> Result<Vec<&str>, String> {
        let either =
            self.compiled(SupportLang::Tsx).or_else(|error| self.compiled(SupportLang::TypeScript).or(Err(error)));
        let mut names = Vec::from_iter(either.map_err(String::clone)?.0.defined_vars());
        for (_, constraint) in &self.constraints {
            names.extend(constraint.variables()?);
        }
        Ok(names)
    }

    pub fn find_all<'a>(&self, cx: &Context<'a>) -> Vec<Found<'a>> {
        let Some(file) = Excerpt::of(cx, cx.source.root()) else { return Vec::new() };
        let Ok((matcher, fixers)) = self.compiled(*file.tree.lang()) else { return Vec::new() };
        let read = |found: NodeMatch<Document>| {
            let mut place = Found::at(cx.source.node_at(found.range().into()));
            Matched::of(&file, &found).add_to(&mut place, Some);
            // `expandStart` and `expandEnd` widen what a fix replaces.
            place.span = fixers.first().map_or(place.span, |it| it.get_replaced_range(&found, matcher).into());
            place
        };
        file.tree.root().find_all(matcher).map(read).collect()
    }

    /// Tries the anchor and the code around it, within its statement.
    pub fn match_around<'a>(&self, cx: &Context<'a>, found: &mut Found<'a>) -> Option<()> {
        let (anchor, name) = (found.anchor, found.anchor_name());
        let Some(chains) = self.chains.as_ref().filter(|_| name == "API") else {
            let is_anchor = |span: Span| cx.source.node_at(span).inner() == anchor;
            let statement = self.statement_at(cx, anchor.statement()?)?;
            self.first_match(&statement, anchor.span(), name, &MetaVarEnv::new(), is_anchor)?.add_to(found, Some);
            return Some(());
        };
        let outline = Outline::around(anchor, chains);
        self.match_outline(&outline)?.add_to(found, |span| outline.in_file(span));
        for (name, constraint) in &self.constraints {
            let node = found.node(cx, name)?.inner();
            let (statement, span) = (constraint.statement_at(cx, node)?, found.span);
            let mut exact =
                statement.around(node.span()).into_iter().take_while(|it| node.span() == statement.span(it.range()));
            let matcher = &constraint.compiled(*statement.tree.lang()).ok()?.0;
            Matched::of(&statement, &exact.find_map(|it| matcher.match_node(it))?).add_to(found, Some);
            found.span = span;
        }
        Some(())
    }

    /// The statement around `node`, unless `node` lacks the pattern's word.
    fn statement_at(&self, cx: &Context, node: Node) -> Option<std::rc::Rc<Excerpt>> {
        let may_match = self.word.as_ref().is_none_or(|word| node.text().contains(word));
        Excerpt::of(cx, node.statement().filter(|_| may_match)?)
    }

    fn match_outline(&self, outline: &Outline) -> Option<Arc<Matched>> {
        if let Some(known) = self.outlines.read().unwrap_or_else(PoisonError::into_inner).get(&outline.text) {
            return known.clone();
        }
        let (excerpt, anchor) =
            (Excerpt::parse(&outline.text, outline.text.as_bytes(), SupportLang::Tsx, 0)?, outline.parts.first()?.0);
        // Bound beforehand, or one pattern of an `any` could take `$API` for another node and hide the next.
        let mut bound = MetaVarEnv::new();
        bound.insert("API", excerpt.around(anchor).into_iter().next()?);
        let matched = self.first_match(&excerpt, anchor, "API", &bound, |span| span == anchor).map(Arc::new);
        self.outlines.write().unwrap_or_else(PoisonError::into_inner).insert(outline.text.clone(), matched.clone());
        matched
    }

    /// The innermost match around the anchor in which the metavariable `name`, if there is one, is that anchor.
    fn first_match<'t>(
        &self,
        excerpt: &'t Excerpt,
        anchor: Span,
        name: &str,
        bound: &MetaVarEnv<'t, Document>,
        is_anchor: impl Fn(Span) -> bool,
    ) -> Option<Matched> {
        let matcher = &self.compiled(*excerpt.tree.lang()).ok()?.0;
        let mut matches = excerpt.around(anchor).into_iter().filter_map(|node| {
            let mut env = Cow::Borrowed(bound);
            Some(NodeMatch::new(matcher.match_node_with_env(node, &mut env)?, env.into_owned()))
        });
        let found =
            matches.find(|it| it.get_env().get_match(name).is_none_or(|it| is_anchor(excerpt.span(it.range()))))?;
        let mut matched = Matched::of(excerpt, &found);
        matched.captures.retain(|(captured, _)| **captured != *name);
        Some(matched)
    }
}

impl Matched {
    fn of(excerpt: &Excerpt, found: &NodeMatch<Document>) -> Self {
        let env = found.get_env();
        let read = |variable: MetaVariable| {
            let (MetaVariable::Capture(name, _) | MetaVariable::MultiCapture(name)) = variable else { return None };
            let captured = match (env.get_transformed(&name), env.get_match(&name)) {
                (Some(text), _) => Captured::Text(String::from_utf8_lossy(text).into()),
                (None, Some(node)) => Captured::One(excerpt.span(node.range())),
                (None, None) => {
                    let nodes = env.get_multiple_matches(&name);
                    Captured::Many(excerpt.span(nodes.first()?.range().start..nodes.last()?.range().end))
                }
            };
            Some((name.into(), captured))
        };
        Self { span: excerpt.span(found.range()), captures: env.get_matched_variables().filter_map(read).collect() }
    }

    /// `in_file` gives the place in the file of each span.
    fn add_to(&self, found: &mut Found, in_file: impl Fn(Span) -> Option<Span>) {
        found.span = in_file(self.span).unwrap_or(found.span);
        for (name, captured) in &self.captures {
            let capture = match captured {
                Captured::One(span) => in_file(*span).map(|span| Capture::at(found.anchor.source, span)),
                Captured::Many(span) => in_file(*span).map(Capture::Many),
                Captured::Text(text) => Some(Capture::Text(text.clone())),
            };
            found.variables.0.extend(capture.map(|capture| (name.clone(), capture)));
        }
    }
}
