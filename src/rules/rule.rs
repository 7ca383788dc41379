//! A rule that has been loaded, and how it finds its places in a file.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use globset::GlobSet;
use serde::Deserialize;

use super::case::Body;
use super::found::Found;
use super::mends::{self, Mend};
use crate::engine::{Context, Fix};
use crate::observed::Symptom;
use crate::plan::Severity;
use crate::settings::RuleSet;

pub struct Rule {
    pub id: String,
    /// `None` for a user's rule that runs in every command.
    pub set: Option<RuleSet>,
    pub is_built_in: bool,
    /// Its file and line, for an error.
    pub origin: String,
    pub message: String,
    pub why: String,
    pub help: String,
    pub examples: Vec<Example>,
    pub untouched: Vec<Example>,
    /// False for one that is turned off, or that the set-up or the engine carries out.
    pub runs_on_files: bool,
    pub(super) stage: Stage,
    pub(super) after: Vec<String>,
    pub(super) files: Option<GlobSet>,
    pub(super) ignores: Option<GlobSet>,
    pub(super) words: Vec<String>,
    pub(super) mends: Vec<Mend>,
    pub(super) is_fresh: bool,
    /// The name under which a user's rule can call it.
    pub(super) action: Option<String>,
    pub(super) body: Arc<Body>,
}

/// Rules run stage by stage, and each sees the result of those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    First,
    Early,
    #[default]
    Main,
    Late,
    Last,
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

impl Example {
    pub fn path(&self) -> &str {
        self.path.as_deref().unwrap_or("example.test.js")
    }
}

impl Rule {
    /// The severity of a rule that does nothing but report.
    pub fn only_reports(&self) -> Option<Severity> {
        self.body.case.report.filter(|_| !self.rewrites())
    }

    pub fn rewrites(&self) -> bool {
        self.body.case.rewrites()
    }

    /// Finds a pattern that does not compile, and a metavariable that nothing gives. An error has its line.
    pub fn check(&self) -> Result<(), (u64, String)> {
        let searched = self.body.search.as_ref().map(|it| it.variables()).transpose();
        self.body.case.check(&searched.map_err(|cause| (self.body.case.line, cause))?.unwrap_or_default())
    }

    /// `path` is relative to the folder that mockmod runs in.
    pub fn takes_file(&self, path: &Path) -> bool {
        self.files.as_ref().is_none_or(|it| it.is_match(path))
            && !self.ignores.as_ref().is_some_and(|it| it.is_match(path))
    }

    pub(super) fn find<'a>(&self, cx: &Context<'a>) -> Vec<Found<'a>> {
        let has = |word: &String| cx.has_text(word);
        match &self.body.search {
            _ if !self.words.is_empty() && !self.words.iter().any(has) && !cx.is_called_for.get() => Vec::new(),
            Some(pattern) => pattern.find_all(cx).into_iter().filter(|it| !self.is_suppressed(cx, it)).collect(),
            None => self.body.on.find(cx).into_iter().map(Found::at).collect(),
        }
    }

    /// By ast-grep's own comment, on the line of the match or on the one above.
    fn is_suppressed(&self, cx: &Context, found: &Found) -> bool {
        let (source, line) = (cx.source, cx.source.line_start(found.span.start));
        source.comments_in(source.line_start(line.saturating_sub(1))..source.next_line(line)).iter().any(|comment| {
            let ids = source.slice(*comment).split_once("ast-grep-ignore").map(|it| it.1.trim_end_matches("*/").trim());
            let names_it =
                |ids: &str| ids.strip_prefix(':').is_none_or(|ids| ids.split(',').any(|id| id.trim() == self.id));
            (comment.start >= line || source.starts_line(comment.start)) && ids.is_some_and(names_it)
        })
    }

    pub(super) fn fix<'a>(&self, cx: &Context<'a>, found: Found<'a>) -> Option<Fix> {
        if self.mends_in_place() && !self.symptoms(cx).any(|symptom| mends::is_at(symptom, cx, found.anchor)) {
            return None;
        }
        let mut fix = self.body.case.fix(cx, found)?;
        if self.waits_for_an_error() {
            fix.needs = self.symptoms(cx).flat_map(|it| fix.needs.iter().map(|need| mends::filled(need, it))).collect();
        }
        fix.done()
    }

    /// One for each match of its `mends` in the text of an error, with no place as yet.
    pub fn symptoms_in(&self, error: &str, test: &Path) -> Vec<Symptom> {
        self.mends.iter().flat_map(|mend| mend.symptoms_in(error, &self.id, test)).collect()
    }

    pub fn mends_errors(&self) -> bool {
        !self.mends.is_empty()
    }

    /// Whether its errors have many other causes too.
    pub fn mends_by_guess(&self) -> bool {
        self.mends.iter().any(|mend| mend.guess)
    }

    pub fn waits_for_an_error(&self) -> bool {
        self.mends.iter().any(|mend| mend.fact.is_none())
    }

    /// Whether it applies to the failing statement, and not to the whole file.
    pub fn mends_in_place(&self) -> bool {
        self.waits_for_an_error() && !self.body.on.file
    }

    pub(super) fn symptoms<'a>(&self, cx: &Context<'a>) -> impl Iterator<Item = &'a Symptom> {
        cx.file.symptoms.iter().copied().filter(|symptom| symptom.rule == self.id)
    }
}
