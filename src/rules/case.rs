//! What a rule does at a place that it has found: the rule's own keys, and those of each of its `cases`.

use std::sync::Arc;

use serde::Deserialize;

use super::edits::{self, Edit};
use super::facts::Guard;
use super::found::{Found, GIVEN};
use super::pattern::Pattern;
use super::template::{self, Writer};
use super::triggers::Triggers;
use crate::engine::{Action, Context, Fix, Role};
use crate::frameworks::{Runner, Versions};
use crate::needs::Need;
use crate::plan::Severity;
use crate::source::Span;
use crate::text::lists;

/// Where a rule looks, and what it does there.
pub struct Body {
    pub on: Triggers,
    /// The pattern of a rule without `on`, which is tried all over the file.
    pub search: Option<Pattern>,
    pub case: Case,
}

pub struct Case {
    pub line: u64,
    pub when: Conditions,
    pub guard: Guard,
    pub rewrite: Option<Rewrite>,
    pub edits: Vec<Edit>,
    pub report: Option<Severity>,
    /// The metavariable at which it reports.
    pub at: Option<String>,
    /// Those that take the place of the rule's own.
    pub message: Option<String>,
    pub help: Option<String>,
    pub guess: Option<String>,
    pub keeps: bool,
    pub imports: Vec<WantedImport>,
    pub needs: Vec<Need>,
    pub cases: Vec<Case>,
    /// Whether the cases below it are tried too.
    pub continues: bool,
}

pub enum Rewrite {
    /// The last name of the anchor, or its string.
    Name(String),
    Template {
        text: String,
        line: u64,
        is_styled: bool,
    },
    Action(Action),
    /// A built-in rule, which a user's rule names as its `action`.
    Call(Arc<Body>),
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Conditions {
    runner: Option<Runner>,
    source_version: Versions,
    target_version: Versions,
    role: Vec<Role>,
    typescript: Option<bool>,
    shared: Option<bool>,
}

impl Conditions {
    pub fn hold(&self, cx: &Context) -> bool {
        self.runner.is_none_or(|runner| runner == cx.file.suite.runner)
            && self.source_version.hold(cx.file.suite.version)
            && self.target_version.hold(cx.file.target_version)
            && (self.role.is_empty() || self.role.contains(&cx.file.role))
            && self.typescript.is_none_or(|wanted| wanted == cx.source.is_typescript())
            && self.shared.is_none_or(|wanted| wanted == cx.file.is_shared)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WantedImport {
    name: String,
    from: String,
    #[serde(default, rename = "type")]
    is_type: bool,
}

impl Case {
    /// `None` if it does not apply. Its `when` is for the caller to ask.
    pub fn fix<'a>(&self, cx: &Context<'a>, found: Found<'a>) -> Option<Fix> {
        let found = &self.guard.pass(cx, found)?;
        let mut fix = self.rewritten(cx, found)?;
        let mut has_case = self.cases.is_empty();
        for case in self.cases.iter().filter(|case| case.when.hold(cx)) {
            let Some(more) = case.fix(cx, found.clone()) else { continue };
            fix.merge(more);
            has_case = true;
            if !case.continues {
                break;
            }
        }
        let writer = Writer { cx, found, is_styled: true, declares: self.edits.iter().any(Edit::adds_statement) };
        has_case.then(|| self.edits.iter().try_for_each(|edit| edit.make(&writer, &mut fix)))??;
        let place = self.at.as_ref().and_then(|name| found.node(cx, name)).map_or(found.span, Span::from);
        let place = if found.is_file() { Span::default() } else { place };
        for import in &self.imports {
            let add = if import.is_type { Fix::import_type } else { Fix::import };
            if add(&mut fix, cx, &import.from, &import.name) != import.name {
                let help = format!("Rename the file's own `{}`, and run mockmod again.", import.name);
                let message = format!("This rule must import `{}`, but that name is taken", import.name);
                return Fix::new().manual(place, message, help).done();
            }
        }
        let words = |text: &Option<String>| text.as_ref().map(|text| template::words(cx, found, text));
        if let Some(severity) = self.report {
            fix.report_with(place, severity, words(&self.message), words(&self.help));
        }
        if let Some(reason) = words(&self.guess) {
            fix.guess(place, &reason);
        }
        fix.needs.extend(self.needs.iter().map(|need| match need {
            Need::SetupCode { imports, code } => {
                Need::SetupCode { imports: imports.clone(), code: template::words(cx, found, code) }
            }
            other => other.clone(),
        }));
        fix.kept.extend(self.keeps.then(|| found.anchor.start()));
        Some(fix)
    }

    fn rewritten<'a>(&self, cx: &Context<'a>, found: &Found<'a>) -> Option<Fix> {
        let (mut fix, anchor) = (Fix::new(), found.anchor);
        match &self.rewrite {
            None => {}
            Some(Rewrite::Name(text)) if anchor.string().is_some() => _ = fix.replace(anchor, cx.style().string(text)),
            Some(Rewrite::Name(name)) => _ = fix.rename(anchor, name),
            Some(Rewrite::Template { text, is_styled, .. }) => {
                let writer = Writer { cx, found, is_styled: *is_styled, declares: false };
                edits::replace(&writer, &mut fix, found.span, text)
            }
            Some(Rewrite::Action(action)) => {
                cx.variables.borrow_mut().0.clone_from(&found.variables.0);
                return action(cx, anchor);
            }
            Some(Rewrite::Call(body)) => {
                let anchors = if found.is_file() { body.on.find(cx) } else { vec![anchor] };
                let taken = anchors.into_iter().filter(|it| body.on.takes(cx, *it));
                return Fix::each(taken.filter_map(|it| body.case.fix(cx, Found::at(it))));
            }
        }
        Some(fix)
    }

    /// Compiles its patterns, and looks for a metavariable that nothing gives. An error has its line.
    pub fn check<'c>(&'c self, known: &[&'c str]) -> Result<(), (u64, String)> {
        let known = [known, &self.guard.variables().map_err(|cause| (self.line, cause))?].concat();
        let named = self.guard.facts.iter().filter_map(|(name, _)| name.split('.').next()).map(|it| (self.line, it));
        let texts = self.edits.iter().flat_map(Edit::texts).chain(&self.at).map(|text| (self.line, text));
        let fix =
            if let Some(Rewrite::Template { text, line, .. }) = &self.rewrite { Some((*line, text)) } else { None };
        let written = texts.chain(fix).flat_map(|(line, text)| template::variables_in(text).map(move |it| (line, it)));
        if let Some((line, name)) = named.chain(written).find(|(_, name)| !known.contains(name) && !lists(GIVEN, name))
        {
            return Err((line, format!("it uses `${name}`, which the rule does not match")));
        }
        self.cases.iter().try_for_each(|case| case.check(&known))
    }

    /// Whether it can change the file's own text.
    pub fn rewrites(&self) -> bool {
        self.rewrite.is_some() || !self.edits.is_empty() || self.cases.iter().any(Self::rewrites)
    }
}
