//! Runs rules over one file, as if each ran on the result of those before it.
//!
//! To spare parses, a pass gathers the fixes of as many rules as it can. It ends before the first rule that
//! may have been misled by what is gathered: one whose edits clash with it, whose match it changes, or
//! whose trigger word it writes. The next pass starts with that rule, on the new text.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::pass::Pass;
use super::rule::Rule;
use crate::engine::render::{Origins, Renderer};
use crate::engine::{Context, File, Fix, Import, Role, comments, imports};
use crate::needs::Need;
use crate::observed::Fact;
use crate::plan::Severity;
use crate::source::api::{Api, ApiUses};
use crate::source::{Node, Source, Span, SyntaxError, check_syntax, nesting, scope_errors};

/// How often one rule may run, while its own fixes overlap.
const MAX_RUNS_OF_A_RULE: usize = 50;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    /// In the text as it was read.
    pub offset: usize,
    pub rule: String,
    pub severity: Severity,
    pub message: String,
    pub help: String,
}

#[derive(Default)]
pub struct Rewritten {
    /// `None` if nothing changed.
    pub text: Option<String>,
    pub rules: BTreeSet<String>,
    /// How many fixes changed the text.
    pub fixes: usize,
    pub findings: BTreeSet<Finding>,
    /// Each need, with the rule that has it.
    pub needs: BTreeMap<Need, String>,
    /// The new text of other files, with the rules that wrote it.
    pub siblings: BTreeMap<PathBuf, (String, Vec<String>)>,
}

/// An error means that the rules went wrong, and the file must stay as it is.
pub fn rewrite(
    rules: &[&Rule],
    api: &Api,
    file: File,
    source: &Source,
    uses: &ApiUses,
) -> Result<Rewritten, SyntaxError> {
    let kept_across_passes = Default::default();
    let mut run = Run { rules, ..Run::default() };
    let mut reparsed: Option<(Source, ApiUses)> = None;
    let is_parsed = loop {
        let (now, uses) = reparsed.as_ref().map_or((source, uses), |(source, uses)| (source, uses));
        let cx = Context::new((now, uses), file, api, &kept_across_passes);
        let mut pass = Pass::over(now);
        let is_done = run.gather(&cx, &mut pass)?;
        if pass.merger.is_empty() {
            run.result.text = reparsed.map(|(source, _)| source.text);
            break true;
        }
        let is_in_literal = |offset| now.is_in_literal(offset);
        let arranged = pass.merger.arrange();
        let renderer = Renderer {
            text: &now.text,
            newline: now.style().newline,
            is_in_literal: &is_in_literal,
            arranged: &arranged,
        };
        let (text, origins) = renderer.render();
        run.origins.push(origins);
        run.declares_names |= ["const", "let", "function"].iter().any(|word| pass.writes(word));
        if run.has_foreign_code {
            nesting::check(&text).map_err(|error| run.broken(error))?;
        }
        if is_done {
            run.result.text = Some(text);
            break false;
        }
        let next = now.reparse(text).map_err(|error| run.broken(error))?;
        let uses = ApiUses::find(&next, api);
        reparsed = Some((next, uses));
    };
    run.result.text.take_if(|text| *text == source.text);
    if let Some(text) = run.result.text.as_ref().filter(|_| !is_parsed || run.declares_names) {
        check_result(source, text, run.declares_names).map_err(|error| run.broken(error))?;
    }
    Ok(Rewritten { siblings: kept_across_passes.0.take(), ..run.result })
}

/// The new text must parse, and have no more faults of scope than the old.
fn check_result(source: &Source, text: &str, declares_names: bool) -> Result<(), SyntaxError> {
    if !declares_names {
        return check_syntax(&source.path, text);
    }
    let mut errors = scope_errors(&source.path, text)?;
    match errors.pop() {
        Some(error) if errors.len() >= scope_errors(&source.path, &source.text)?.len() => Err(error),
        _ => Ok(()),
    }
}

#[derive(Default)]
struct Run<'a> {
    rules: &'a [&'a Rule],
    next_rule: usize,
    runs_of_rule: usize,
    declares_names: bool,
    /// Whether a user's rule has written code, which may be nested to any depth.
    has_foreign_code: bool,
    /// One for each pass that is done.
    origins: Vec<Origins>,
    imports: BTreeSet<Import>,
    imports_by_require: bool,
    /// Where the imports that new ones replace start, in the text as it was read.
    replaced_imports: BTreeSet<usize>,
    /// The rules that asked for imports.
    importing: BTreeSet<String>,
    /// Offsets, in the text as it was read, at which no rule may match any more.
    kept: BTreeSet<usize>,
    result: Rewritten,
}

impl Run<'_> {
    /// Says whether every rule has now run.
    fn gather(&mut self, cx: &Context, pass: &mut Pass) -> Result<bool, SyntaxError> {
        while let Some(rule) = self.rules.get(self.next_rule) {
            if !self.run_rule(rule, cx, pass) {
                self.runs_of_rule += 1;
                if self.runs_of_rule > MAX_RUNS_OF_A_RULE || pass.merger.is_empty() {
                    return Err(SyntaxError::of_whole_file(format!("the edits of rule `{}` do not settle", rule.id)));
                }
                return Ok(false);
            }
            (self.next_rule, self.runs_of_rule) = (self.next_rule + 1, 0);
        }
        let first = cx.source.root().first_child();
        // New imports go above a new first statement.
        let has_new_first = pass.first_insertion.zip(first).is_some_and(|(offset, first)| offset <= first.start());
        let is_stale = self.imports.iter().any(|import| has_new_first || pass.writes(&import.module))
            || cx.source.root().children().any(|node| {
                (node.as_load().is_some() || Some(node) == first)
                    && pass.deletes_an_end_of(node.span())
                    && !self.imports.is_empty()
            });
        if is_stale {
            return Ok(false);
        }
        let is_replaced = |node: &Node| {
            !self.replaced_imports.is_empty() && self.replaced_imports.contains(&self.origin(node.start()))
        };
        let replaced: Vec<_> = cx.source.root().children().filter(is_replaced).map(|node| node.id).collect();
        let mut fix = imports::add_missing(cx.source, &self.imports, &replaced, self.imports_by_require);
        comments::rescue(cx.source, &mut fix);
        let edits = fix.edits;
        if !edits.is_empty() {
            self.result.rules.extend(self.importing.iter().cloned());
        }
        Ok(pass.merger.add(vec![edits]).is_some())
    }

    /// Says whether the rule is done; if not, it needs a new pass.
    fn run_rule(&mut self, rule: &Rule, cx: &Context, pass: &mut Pass) -> bool {
        let starts_set = self
            .next_rule
            .checked_sub(1)
            .is_some_and(|last| self.rules[last].set.zip(rule.set).is_some_and(|(a, b)| a != b));
        let is_blind = starts_set || rule.body.search.is_some() && rule.words.is_empty();
        if is_blind && !pass.merger.is_empty() {
            return false;
        }
        if !rule.body.case.when.hold(cx) || rule.waits_for_an_error() && rule.symptoms(cx).next().is_none() {
            return true;
        }
        if rule.body.on.words().chain(rule.words.iter().map(String::as_str)).any(|word| pass.writes(word)) {
            return false;
        }
        cx.is_called_for.set(cx.file.role == Role::Test && rule.symptoms(cx).any(|it| it.fact == Some(Fact::Needed)));
        let mut matches = rule.find(cx);
        let is_spared =
            |span: Span| pass.ignores(span) || !self.kept.is_empty() && self.kept.contains(&self.origin(span.start));
        matches.retain(|found| found.is_file() || !is_spared(found.span));
        if rule.body.search.is_none() {
            pass.drop_vanished(&mut matches, cx);
        }
        if matches.iter().any(|found| !found.is_file() && pass.deletes_an_end_of(found.span)) {
            return false;
        }
        if rule.is_fresh && !matches.is_empty() && !pass.merger.is_empty() {
            return false;
        }
        let mut fixes = Vec::new();
        for mut fix in matches.into_iter().filter_map(|found| rule.fix(cx, found)) {
            fixes.append(&mut fix.separate);
            fixes.push(fix);
        }
        fixes.retain(|fix| !fix.edits.iter().any(|edit| pass.ignores(edit.span)));
        fixes.iter_mut().for_each(|fix| comments::rescue(cx.source, fix));
        let Some(landed) = pass.merger.add(fixes.iter().map(|fix| fix.edits.clone()).collect()) else { return false };
        if fixes.iter().any(|fix| !fix.edits.is_empty()) {
            pass.note_deletions();
        }
        for (fix, _) in fixes.into_iter().zip(&landed).filter(|(_, landed)| **landed) {
            self.accept(rule, fix, cx, pass);
        }
        landed.iter().all(|landed| *landed)
    }

    fn accept(&mut self, rule: &Rule, fix: Fix, cx: &Context, pass: &mut Pass) {
        pass.note_new_text(&fix.edits);
        for (names, counts) in
            [(&mut self.result.rules, !fix.edits.is_empty()), (&mut self.importing, !fix.imports.is_empty())]
        {
            if counts && !names.contains(&rule.id) {
                names.insert(rule.id.clone());
            }
        }
        self.result.fixes += usize::from(!fix.edits.is_empty());
        self.has_foreign_code |= !rule.is_built_in && !fix.edits.is_empty();
        self.imports.extend(fix.imports);
        self.imports_by_require |= fix.imports_by_require;
        for statement in fix.replaced_imports {
            self.replaced_imports.insert(self.origin(cx.source.node(statement).start()));
            self.result.rules.insert(rule.id.clone());
        }
        for offset in fix.kept {
            self.kept.insert(self.origin(offset));
        }
        for need in fix.needs {
            self.result.needs.entry(need).or_insert_with(|| rule.id.clone());
        }
        for report in
            fix.reports.into_iter().filter(|report| !pass.ignores(Span::new(report.offset, report.offset + 1)))
        {
            let message = report.message.unwrap_or_else(|| rule.message.clone());
            let help = report.help.unwrap_or_else(|| rule.help.clone());
            let (offset, severity) = (self.origin(report.offset), report.severity);
            self.result.findings.insert(Finding { offset, rule: rule.id.clone(), severity, message, help });
        }
        for (path, text) in fix.siblings {
            let mut siblings = cx.siblings.borrow_mut();
            let sibling = siblings.entry(path).or_default();
            sibling.0 = text;
            sibling.1.push(rule.id.clone());
        }
    }

    fn origin(&self, offset: usize) -> usize {
        self.origins.iter().rev().fold(offset, |offset, origins| origins.of(offset))
    }

    fn broken(&self, error: SyntaxError) -> SyntaxError {
        let rules: Vec<&str> = self.result.rules.iter().map(String::as_str).collect();
        let cause = format!("the result of its rules ({}) would not parse; there, {}", rules.join(", "), error.cause);
        SyntaxError { offset: self.origin(error.offset), cause }
    }
}
