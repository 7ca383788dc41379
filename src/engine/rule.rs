//! A rule, as its YAML file declares it. `docs/writing-rules.md` explains each key.

use std::collections::{BTreeMap, HashMap};

use ast_grep_config::{SerializableRule, Transformation};
use serde::Deserialize;
use serde_saphyr::Spanned;

use super::mends::Mend;
use super::pattern::Pattern;
use super::{Action, Context, Role};
use crate::needs::Need;
use crate::plan::Severity;
use crate::runners::Runner;
use crate::settings::RuleSet;

pub struct Rule {
    pub id: String,
    /// `None` for a user's rule that runs in every command.
    pub set: Option<RuleSet>,
    pub is_built_in: bool,
    pub message: String,
    pub why: String,
    pub help: String,
    pub ending: Ending,
    pub examples: Vec<Example>,
    pub untouched: Vec<Example>,
    pub(super) stage: Stage,
    pub(super) on: Triggers,
    pub(super) pattern: Option<Pattern>,
    pub(super) words: Vec<String>,
    pub(super) when: Conditions,
    pub(super) imports: Vec<WantedImport>,
    pub(super) needs: Vec<Need>,
    pub(super) mends: Vec<Mend>,
    pub(super) keeps: bool,
    pub(super) is_fresh: bool,
}

pub enum Ending {
    Template(String),
    Action(Action),
    Report(Severity),
    /// Only its `imports` and `needs`.
    Requests,
    /// Done outside the files' own rules, by the set-up or by the engine.
    Step,
}

/// Rules run stage by stage, and each sees the result of those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Stage {
    First,
    Early,
    #[default]
    Main,
    Late,
    Last,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Triggers {
    pub api: Vec<String>,
    pub member: Vec<String>,
    pub global: Vec<String>,
    pub import: Vec<String>,
    pub file: bool,
}

impl Triggers {
    pub fn is_empty(&self) -> bool {
        !self.file && [&self.api, &self.member, &self.global, &self.import].iter().all(|names| names.is_empty())
    }

    /// The words that new text must hold to give one of these triggers a match.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let api = self.api.iter().filter_map(|path| path.trim_end_matches(".*").rsplit('.').next());
        let modules = self.import.iter().map(|module| module.trim_end_matches("/*"));
        api.chain(modules).chain(self.member.iter().chain(&self.global).map(String::as_str))
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub(super) struct Conditions {
    runner: Option<Runner>,
    source_version: Versions,
    target_version: Versions,
    role: Vec<Role>,
    typescript: Option<bool>,
    shared: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Versions {
    from: u32,
    below: Option<u32>,
}

impl Conditions {
    pub fn hold(&self, cx: &Context) -> bool {
        let fits = |versions: &Versions, version: u32| {
            versions.from <= version && versions.below.is_none_or(|end| version < end)
        };
        self.runner.is_none_or(|runner| runner == cx.file.suite.runner)
            && fits(&self.source_version, cx.file.suite.version)
            && fits(&self.target_version, cx.file.target_version)
            && (self.role.is_empty() || self.role.contains(&cx.file.role))
            && self.typescript.is_none_or(|wanted| wanted == cx.source.is_typescript())
            && self.shared.is_none_or(|wanted| wanted == cx.file.is_shared)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WantedImport {
    pub name: String,
    pub from: String,
    #[serde(default, rename = "type")]
    pub is_type: bool,
}

/// What syntax cannot say about the node that a metavariable matched.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub(super) struct NodeFacts {
    pub api: Option<String>,
    pub global: Option<bool>,
    pub imported_from: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Example {
    pub path: Option<String>,
    pub from: String,
    pub to: Option<String>,
    /// The rest of the project.
    pub files: BTreeMap<String, String>,
    /// Text that other files hold afterwards.
    pub results: BTreeMap<String, String>,
    /// The lines at which the rule reports.
    pub reports: Vec<usize>,
    pub runner_version: Option<u32>,
    /// What a run of the migrated example says, for the rule's `mends`.
    pub error: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "code, or an example with `from`, `path` and `files`")]
pub(super) enum Untouched {
    Code(String),
    Example(Example),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Step {
    Setup,
    Engine,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Declaration {
    pub id: Spanned<String>,
    pub message: String,
    #[serde(default, alias = "note")]
    pub why: String,
    #[serde(default)]
    pub help: String,
    pub set: Option<RuleSet>,
    #[serde(default)]
    pub stage: Stage,
    /// Accepted so that ast-grep's own rule files load; a rule runs on every dialect.
    #[serde(default, rename = "language")]
    pub _language: Option<String>,
    #[serde(default)]
    pub on: Triggers,
    pub rule: Option<Spanned<SerializableRule>>,
    pub constraints: Option<HashMap<String, SerializableRule>>,
    pub utils: Option<HashMap<String, SerializableRule>>,
    pub transform: Option<HashMap<String, Transformation>>,
    #[serde(default, rename = "where")]
    pub facts: BTreeMap<String, NodeFacts>,
    #[serde(default)]
    pub words: Vec<String>,
    #[serde(default)]
    pub when: Conditions,
    pub fix: Option<Spanned<String>>,
    pub action: Option<Spanned<String>>,
    pub report: Option<Severity>,
    pub step: Option<Step>,
    #[serde(default)]
    pub keep: bool,
    #[serde(default)]
    pub fresh: bool,
    #[serde(default)]
    pub imports: Vec<WantedImport>,
    #[serde(default)]
    pub needs: Vec<Need>,
    #[serde(default)]
    pub mends: Vec<Mend>,
    #[serde(default)]
    pub examples: Vec<Example>,
    #[serde(default)]
    pub untouched: Vec<Untouched>,
}

impl Example {
    pub fn path(&self) -> &str {
        self.path.as_deref().unwrap_or("example.test.js")
    }
}
