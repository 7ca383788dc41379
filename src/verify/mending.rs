//! Tries, one rule to a round, the repairs that the errors of a migrated suite call for, and keeps those that help.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::compare::{Comparison, compare};
use super::outcomes::{Outcomes, Status};
use super::run::Run;
use super::suite::run_again;
use super::symptoms::{Evidence, original};
use super::workbench::Workbench;
use super::{Options, facts, warnings};
use crate::observed::Symptom;
use crate::paths;
use crate::plan::Plan;
use crate::rules::Rule;
use crate::settings::{RuleSet, Settings, Task};
use crate::text::plural;

pub const MOST_ROUNDS: usize = 16;

pub struct Mender<'a> {
    root: &'a Path,
    before: &'a Outcomes,
    options: &'a Options<'a>,
    lost_variables: BTreeMap<String, String>,
    tried: BTreeSet<Symptom>,
    rounds: usize,
}

/// The outcomes of a plan, as far as they are known.
struct Standing {
    after: Outcomes,
    comparison: Comparison,
}

impl<'a> Mender<'a> {
    pub fn new(root: &'a Path, before: &'a Outcomes, options: &'a Options<'a>) -> Self {
        Self { root, before, options, lost_variables: BTreeMap::new(), tried: BTreeSet::new(), rounds: 0 }
    }

    /// `plan` stands written, and `run` is a full run of it. Adds to `settings` the symptoms whose repair helped, and
    /// gives the plan that then stands written, if another full run may turn out better.
    pub fn mend(
        &mut self,
        bench: &mut Workbench,
        settings: &mut Settings,
        plan: &Plan,
        run: &Run,
    ) -> Result<Option<Plan>> {
        let Task::Migrate { to, .. } = settings.task else { return Ok(None) };
        self.lost_variables = facts::lost_variables(&settings.observed, run);
        let mut rules = bench.planner.rules.of(RuleSet::migrating_to(to));
        rules.retain(|rule| rule.mends_errors());
        rules.sort_by_key(|rule| (rule.mends_by_guess(), rule.waits_for_an_error()));
        let (mut plan, mut standing) = (plan.clone(), self.standing(run.outcomes.clone()));
        let (mut has_improved, mut is_confirmed) = (false, false);
        while let Some((rule, symptoms)) = self.next_repair(&rules, &standing, settings) {
            // A guess would get the credit for a flaky test that passes the next time.
            if rule.mends_by_guess() && !std::mem::replace(&mut is_confirmed, true) {
                let differing = standing.comparison.differences.iter().map(|it| it.path.clone()).collect();
                let again = self.rerun(run, &standing, &differing)?;
                has_improved |= again.comparison.differences.len() < standing.comparison.differences.len();
                standing = again;
                continue;
            }
            self.tried.extend(symptoms.iter().cloned());
            let with =
                |symptoms: &BTreeSet<Symptom>| Settings { symptoms: &settings.symptoms | symptoms, ..settings.clone() };
            let mut candidate = bench.plan(&with(&symptoms))?;
            if !candidate.writes_the_same_as(&plan) && bench.check(&candidate).is_ok() {
                let files = self.files_with(&symptoms, &standing);
                self.rounds += 1;
                let (round, count) = (self.rounds, plural(files.len(), "file"));
                self.options.say(&format!("Round {round} of at most {MOST_ROUNDS}: trying `{}` on {count}", rule.id));
                bench.write(&candidate)?;
                let next = self.rerun(run, &standing, &files)?;
                let helped = self.helped(rule, &symptoms, &files, &standing, &next);
                let is_kept = |it: &&Symptom| helped.iter().any(|file| self.original(file).as_ref() == Some(&it.test));
                let kept: BTreeSet<Symptom> = symptoms.iter().filter(is_kept).cloned().collect();
                self.options.say(&match helped.len() {
                    0 => "That did not help, and is taken back".into(),
                    count => format!("That helped in {}", plural(count, "file")),
                });
                if !kept.is_empty() {
                    if kept != symptoms {
                        candidate = bench.plan(&with(&kept))?;
                    }
                    standing = self.standing(standing.after.with_files_of(&next.after, &helped));
                    settings.symptoms.extend(kept);
                    (plan, has_improved) = (candidate, true);
                }
            }
            bench.write(&plan)?;
        }
        Ok(has_improved.then_some(plan))
    }

    fn standing(&self, after: Outcomes) -> Standing {
        Standing { comparison: compare(self.root, self.before, &after), after }
    }

    fn original(&self, path: &str) -> Option<PathBuf> {
        original(self.root, self.before, path)
    }

    fn symptoms(&self, rule: &Rule, Standing { after, comparison }: &Standing) -> BTreeSet<Symptom> {
        Evidence { root: self.root, before: self.before, after, comparison, lost_variables: &self.lost_variables }
            .symptoms_for(rule)
    }

    fn next_repair<'r>(
        &self,
        rules: &[&'r Rule],
        standing: &Standing,
        settings: &Settings,
    ) -> Option<(&'r Rule, BTreeSet<Symptom>)> {
        let untried = |rule: &&'r Rule| {
            let mut symptoms = &self.symptoms(rule, standing) - &self.tried;
            symptoms.retain(|symptom| settings.selects(&symptom.test));
            (!symptoms.is_empty()).then_some((*rule, symptoms))
        };
        rules.iter().filter(|_| self.rounds < MOST_ROUNDS).find_map(untried)
    }

    /// By their paths after the migration.
    fn files_with(&self, symptoms: &BTreeSet<Symptom>, standing: &Standing) -> BTreeSet<String> {
        let tests: BTreeSet<&PathBuf> = symptoms.iter().map(|symptom| &symptom.test).collect();
        let differing: BTreeSet<&String> = standing.comparison.differences.iter().map(|it| &it.path).collect();
        differing.into_iter().filter(|it| self.original(it).is_some_and(|it| tests.contains(&it))).cloned().collect()
    }

    fn rerun(&self, run: &Run, standing: &Standing, files: &BTreeSet<String>) -> Result<Standing> {
        let only = files.iter().map(|file| paths::join(self.root, file)).collect();
        let again = run_again(self.root, self.before, run, only, self.options)?;
        let ran = again.files.iter().map(|file| file.path.clone()).filter(|path| files.contains(path)).collect();
        Ok(self.standing(standing.after.with_files_of(&again, &ran)))
    }

    /// The files that got better. There are none if any got worse, since a repair in the config reaches them all.
    fn helped(
        &self,
        rule: &Rule,
        symptoms: &BTreeSet<Symptom>,
        files: &BTreeSet<String>,
        old: &Standing,
        new: &Standing,
    ) -> BTreeSet<String> {
        let left = self.symptoms(rule, new);
        let mut helped = BTreeSet::new();
        for file in files {
            let (was, is) = (Score::of(old, file), Score::of(new, file));
            // A test that failed under the old runner and passes through a repair has been weakened.
            if is.passing < was.passing || was.has_loaded && is.now_passing > was.now_passing {
                return BTreeSet::new();
            }
            // One fault hides the next, so it is progress when another error takes this one's place.
            let own = self.original(file);
            let is_cured = symptoms.iter().any(|it| Some(&it.test) == own.as_ref() && !left.contains(it));
            let has_moved_on = is_cured && !rule.mends_by_guess() && !rule.mends_in_place() && is.errors != was.errors;
            if is.passing > was.passing || is.errors.len() < was.errors.len() || has_moved_on {
                helped.insert(file.clone());
            }
        }
        helped
    }
}

struct Score {
    has_loaded: bool,
    passing: usize,
    now_passing: usize,
    /// Without their digits: to run out of a longer time limit is no progress.
    errors: Vec<String>,
}

impl Score {
    fn of(Standing { after, comparison }: &Standing, path: &str) -> Self {
        let files = || after.files.iter().filter(|file| file.path == path);
        let is_now_passing = |it: &&warnings::Warning| it.path == path && it.kind == warnings::Kind::NowPasses;
        let now_passing = comparison.warnings.iter().filter(is_now_passing).count();
        let passed = files().flat_map(|file| &file.tests).filter(|test| test.status == Status::Passed).count();
        let differences = comparison.differences.iter().filter(|it| it.path == path);
        let errors = differences.map(|it| it.error.as_deref().unwrap_or_default().replace(char::is_numeric, ""));
        let has_loaded = files().all(|file| file.error.is_none());
        Self { has_loaded, passing: passed.saturating_sub(now_passing), now_passing, errors: errors.collect() }
    }
}
