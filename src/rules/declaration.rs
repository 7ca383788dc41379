//! One document of a rule file, as it is written, and the rule that it makes.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use ast_grep_config::{SerializableRewriter, SerializableRule, Transformation};
use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Map, Value, json};
use serde_saphyr::Spanned;

use super::case::{Body, Case, Conditions, Rewrite, WantedImport};
use super::edits::Edit;
use super::facts::Guard;
use super::mends::Mend;
use super::pattern::Pattern;
use super::rule::{Example, Rule, Stage};
use super::triggers::Triggers;
use crate::libraries::{Libraries, Library};
use crate::needs::{Need, support};
use crate::plan::Severity;
use crate::settings::RuleSet;
use crate::text::lists;

/// The line, and the cause.
pub type Refusal = (u64, String);

/// A case has the keys from `when` on, and `message` and `help`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Declaration {
    pub packages: BTreeMap<String, Library>,
    id: Option<Spanned<String>>,
    message: Option<String>,
    #[serde(alias = "note")]
    why: String,
    help: Option<String>,
    url: Option<String>,
    set: Option<RuleSet>,
    stage: Stage,
    after: Vec<String>,
    language: Option<String>,
    severity: Option<ast_grep_config::Severity>,
    files: Option<Vec<Glob>>,
    ignores: Option<Vec<Glob>>,
    labels: IgnoredAny,
    metadata: IgnoredAny,
    on: Triggers,
    words: Vec<String>,
    step: Option<Step>,
    fresh: bool,
    as_action: Option<String>,
    mends: Vec<Mend>,
    examples: Vec<Example>,
    untouched: Vec<Untouched>,
    when: Conditions,
    rule: Option<Spanned<SerializableRule>>,
    constraints: Option<HashMap<String, SerializableRule>>,
    utils: Option<HashMap<String, SerializableRule>>,
    transform: Option<HashMap<String, Transformation>>,
    rewriters: Option<Vec<SerializableRewriter>>,
    #[serde(rename = "where")]
    facts: Map<String, Value>,
    fix: Option<Spanned<Value>>,
    action: Option<Spanned<String>>,
    edits: Vec<Edit>,
    report: Option<Severity>,
    at: Option<String>,
    guess: Option<String>,
    keep: bool,
    imports: Vec<WantedImport>,
    needs: Vec<Need>,
    support: Vec<String>,
    cases: Vec<Declaration>,
    #[serde(rename = "continue")]
    continues: bool,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "code, or an example with `from`, `path` and `files`")]
enum Untouched {
    Code(String),
    Example(Example),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Step {
    Setup,
    Engine,
}

#[derive(Deserialize)]
#[serde(untagged, rename_all_fields = "camelCase", expecting = "a glob")]
enum Glob {
    Plain(String),
    Full { glob: String, case_insensitive: Option<bool> },
}

/// What a document is read with.
pub struct Surroundings<'s> {
    pub path: &'s str,
    pub set: Option<RuleSet>,
    pub is_built_in: bool,
    pub actions: &'s (dyn Fn(&str) -> Option<Rewrite> + Sync),
    pub libraries: &'s Libraries,
}

impl Declaration {
    pub fn is_rule(&self) -> bool {
        self.packages.is_empty() || self.rule.is_some() || self.has_keys_of_a_rule()
    }

    /// `id` is for a rule that has no `id` key.
    pub fn into_rule(mut self, id: &str, around: &Surroundings) -> Result<Rule, Refusal> {
        let (id, line) = self.id.take().map_or((id.into(), 1), |id| (id.value, id.referenced.line()));
        let refuse = |cause: &str| (line, format!("rule `{id}` {cause}"));
        if id.is_empty() || !id.chars().all(|character| character.is_alphanumeric() || "-_./".contains(character)) {
            return Err(refuse("needs an id of letters, digits, `-`, `_`, `.` and `/`"));
        }
        if let Some(error) = self.mends.iter().filter(|_| !around.is_built_in).find_map(|it| it.pattern().err()) {
            return Err(refuse(&format!("has an `error` that is no regular expression: {error}")));
        }
        let is_step = self.step.is_some() && around.is_built_in;
        if self.rule.is_none() && self.on.is_empty() && !is_step {
            return Err(refuse("must match by `rule`, by `on`, or by both"));
        }
        if self.on.file && (self.fix.is_some() || self.rule.is_some()) {
            return Err(refuse("is on the whole file, so it can have no `fix` and no `rule`"));
        }
        let has_effect = self.fix.is_some() || self.action.is_some() || self.report.is_some() || self.keep;
        let has_list = !(self.edits.is_empty() && self.cases.is_empty() && self.imports.is_empty());
        if !has_effect && !has_list && self.needs.is_empty() && self.support.is_empty() && !is_step {
            self.report = Some(if self.severity == Some(ast_grep_config::Severity::Error) {
                Severity::Manual
            } else {
                Severity::Note
            });
        }
        let is_script = |language: &String| lists("javascript js jsx typescript ts tsx", &language.to_lowercase());
        let is_on =
            self.severity != Some(ast_grep_config::Severity::Off) && self.language.as_ref().is_none_or(is_script);
        let message = self.message.take().unwrap_or_else(|| id.clone());
        let (help, url) = (self.help.take().unwrap_or_default(), self.url.take().map(|url| format!("See {url}")));
        // ast-grep's `note` says what to do, where the rule has no help of its own.
        let note = Some(self.why.clone()).filter(|_| help.is_empty() && self.language.is_some());
        let help = [Some(help), note, url].into_iter().flatten().map(|it| it.trim().to_string());
        let help = help.filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n");
        // Words with a metavariable are filled in at each match.
        (self.message, self.help) = [&message, &help].map(|text| text.contains('$').then(|| text.clone())).into();
        let action = self.as_action.take().or_else(|| Some(self.action.as_ref()?.value.clone()));
        let (files, ignores) = (globs(self.files.take()), globs(self.ignores.take()));
        let on = std::mem::take(&mut self.on);
        let untouched = std::mem::take(&mut self.untouched).into_iter().map(|untouched| match untouched {
            Untouched::Code(from) => Example { from, ..Example::default() },
            Untouched::Example(example) => example,
        });
        let (untouched, examples, mends) =
            (untouched.collect(), std::mem::take(&mut self.examples), std::mem::take(&mut self.mends));
        let (set, stage, is_fresh, why) =
            (self.set.or(around.set), self.stage, self.fresh, self.why.trim().to_string());
        let (after, mut words) = (std::mem::take(&mut self.after), std::mem::take(&mut self.words));
        let mut case = self.into_case(line, !on.is_empty(), false, around)?;
        let word = case.guard.pattern.as_ref().and_then(|it| it.word.clone());
        words.extend(word.filter(|_| words.is_empty()));
        let search = case.guard.pattern.take_if(|_| on.is_empty());
        Ok(Rule {
            origin: format!("{}:{line}", around.path),
            files: files.map_err(|cause| refuse(&cause))?,
            ignores: ignores.map_err(|cause| refuse(&cause))?,
            is_built_in: around.is_built_in,
            runs_on_files: is_on && !is_step,
            body: Arc::new(Body { on, search, case }),
            id,
            set,
            message,
            why,
            help,
            examples,
            untouched,
            stage,
            after,
            words,
            mends,
            is_fresh,
            action,
        })
    }

    /// Whether it says where or when a rule runs, which a case cannot.
    fn has_keys_of_a_rule(&self) -> bool {
        let is_placed = self.set.is_some() || self.stage != Stage::Main || !self.after.is_empty() || self.fresh;
        let is_limited = self.files.is_some() || self.ignores.is_some() || self.severity.is_some();
        let has_list = !(self.examples.is_empty() && self.untouched.is_empty() && self.mends.is_empty());
        self.id.is_some() || !self.on.is_empty() || !self.words.is_empty() || is_placed || is_limited || has_list
    }

    fn into_case(self, line: u64, is_anchored: bool, is_matched: bool, around: &Surroundings) -> Result<Case, Refusal> {
        let line = self.rule.as_ref().map_or(line, |rule| rule.referenced.line());
        let refuse = |cause: &str| (line, cause.to_string());
        if self.cases.iter().any(Self::has_keys_of_a_rule) {
            return Err(refuse("a case has a key that belongs to its rule, such as `on`, `stage` or `files`"));
        }
        let has_rule = self.rule.is_some();
        if !has_rule && self.constraints.is_some() {
            return Err(refuse("`constraints` needs a `rule` beside it"));
        }
        let expansion = self.fix.as_ref().map(|fix| &fix.value).filter(|fix| fix.is_object() || fix.is_array());
        let pattern = self.rule.as_ref().map(|rule| {
            let keys = json!({
                "rule": rule.value, "constraints": self.constraints, "utils": self.utils,
                "transform": self.transform, "rewriters": self.rewriters, "fix": expansion,
            });
            Pattern::new(keys, is_anchored)
        });
        let guard = pattern.transpose().and_then(|pattern| Guard::new(pattern, self.facts)).map_err(|it| (line, it))?;
        let rewrite = match (self.fix, self.action) {
            (Some(_), Some(_)) => return Err(refuse("there can be only one of `fix` and `action`")),
            (Some(fix), None) => {
                // Of a list of fixes, ast-grep applies the first.
                let template = [&fix.value["template"], &fix.value[0]["template"], &fix.value]
                    .into_iter()
                    .find(|it| !it.is_null());
                let text =
                    template.map(|it| it.as_str().map_or_else(|| it.to_string(), String::from)).unwrap_or_default();
                let (line, is_styled) = (fix.referenced.line(), is_anchored);
                Some(if has_rule || is_matched {
                    Rewrite::Template { text, line, is_styled }
                } else {
                    Rewrite::Name(text)
                })
            }
            (None, Some(name)) => Some(
                (around.actions)(&name.value)
                    .ok_or((name.referenced.line(), format!("there is no action `{}`", name.value)))?,
            ),
            (None, None) => None,
        };
        let mut needs: Vec<Need> = self.needs.into_iter().map(|need| around.libraries.completed(need)).collect();
        for name in &self.support {
            needs.push(support::named(name).ok_or_else(|| refuse(&format!("there is no support `{name}`")))?);
        }
        let cases = self.cases.into_iter().map(|case| {
            let (message, help) = (case.message.or(self.message.clone()), case.help.or(self.help.clone()));
            Self { message, help, ..case }.into_case(line, true, has_rule || is_matched, around)
        });
        Ok(Case {
            line,
            guard,
            rewrite,
            needs,
            cases: cases.collect::<Result<_, _>>()?,
            when: self.when,
            edits: self.edits,
            report: self.report,
            at: self.at,
            message: self.message,
            help: self.help,
            guess: self.guess,
            keeps: self.keep,
            imports: self.imports,
            continues: self.continues,
        })
    }
}

fn globs(given: Option<Vec<Glob>>) -> Result<Option<GlobSet>, String> {
    let Some(given) = given else { return Ok(None) };
    let mut set = GlobSetBuilder::new();
    for glob in given {
        let (glob, ignores_case) = match glob {
            Glob::Plain(glob) => (glob, false),
            Glob::Full { glob, case_insensitive } => (glob, case_insensitive == Some(true)),
        };
        let built = GlobBuilder::new(glob.trim_start_matches("./")).case_insensitive(ignores_case).build();
        set.add(built.map_err(|error| format!("has a bad glob: {error}"))?);
    }
    set.build().map(Some).map_err(|error| error.to_string())
}
