//! `migrate --verify` and `--keep-green`: record, write, install, compare, mend, and try again with fewer files.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Result, anyhow, bail};

use super::compare::{Comparison, Difference, compare};
use super::interrupts::Deferred;
use super::mending::Mender;
use super::options::Options;
use super::outcomes::Outcomes;
use super::proof::{Proof, Repair};
use super::suite::{first_run, root_of, run_suite, verify};
use super::workbench::{Workbench, Writer};
use super::{facts, holding, record};
use crate::observed::Symptom;
use crate::plan::Plan;
use crate::planner::Planner;
use crate::settings::Settings;

pub struct Migration<'a> {
    pub options: &'a Options<'a>,
    pub installs: bool,
    pub keeps_green: bool,
    /// False once a person has accepted each diff.
    pub may_improve_plan: bool,
    pub writer: &'a dyn Writer,
}

impl Migration<'_> {
    /// After an error the files are as they were.
    pub fn run(&self, mut settings: Settings, plan: Plan) -> Result<Proof> {
        let (root, comparison) = (root_of(&settings), Comparison::default());
        let mut proof = Proof { root, plan, comparison, mended: Vec::new(), held_back: BTreeMap::new() };
        // Recording a project that has moved already would replace the outcomes that it must be held to.
        if proof.plan.changes.is_empty() && record::path(&proof.root).is_file() {
            proof.comparison = verify(&settings, self.options)?;
            return Ok(proof);
        }
        let first = first_run(&settings, self.options)?;
        if self.may_improve_plan {
            settings.observed = Arc::new(facts::observed(&proof.root, &first));
        }
        let planner = Planner::new(&settings)?;
        let mut bench = Workbench::new(&planner, self.writer, self.options, self.installs);
        let informed = bench.plan(&settings)?;
        if self.may_improve_plan {
            bench.check(&informed)?;
            proof.plan = informed;
        }
        let _interrupts = Deferred::begin();
        let Err(error) = self.settle(&mut bench, &mut settings, &first.outcomes, &mut proof) else {
            proof.mended = repairs(&settings, &planner);
            return Ok(proof);
        };
        let packages = match bench.install_commands().as_slice() {
            [] => String::new(),
            commands => format!("\nRun `{}` to get the old packages back.", commands.join("` and `")),
        };
        Err(match bench.restore() {
            Ok(()) => anyhow!("{error:#}\nThe files are as they were.{packages}"),
            Err(cause) => anyhow!("{error:#}\nThe migrated files could not be put back: {cause:#}{packages}"),
        })
    }

    fn settle(
        &self,
        bench: &mut Workbench,
        settings: &mut Settings,
        before: &Outcomes,
        proof: &mut Proof,
    ) -> Result<()> {
        let root = proof.root.clone();
        let mut mender = Mender::new(&root, before, self.options);
        loop {
            bench.write(&proof.plan)?;
            self.judge(bench, &mut mender, settings, before, proof)?;
            let Some(first) = proof.comparison.differences.first().filter(|_| self.keeps_green) else { return Ok(()) };
            let culprits = holding::culprits(before, proof);
            if culprits.is_empty() {
                bail!("{} differs whatever is held back: {}", first.path, first.describe());
            }
            settings.held_back.extend(culprits.keys().cloned());
            settings.symptoms.retain(|symptom| !culprits.contains_key(&symptom.test));
            proof.held_back.extend(culprits);
            proof.plan = bench.plan(settings)?;
        }
    }

    /// Leaves in `proof` the best plan, which stands written, and the comparison of a full run of it.
    fn judge(
        &self,
        bench: &mut Workbench,
        mender: &mut Mender,
        settings: &mut Settings,
        before: &Outcomes,
        proof: &mut Proof,
    ) -> Result<()> {
        let root = proof.root.clone();
        if proof.plan.changes.is_empty() {
            proof.comparison = compare(&root, before, before);
            return Ok(());
        }
        let run_now = |settings: &Settings| {
            let run = run_suite(settings, Some(before), self.options)?;
            anyhow::Ok((compare(&root, before, &run.outcomes), run))
        };
        let mut run;
        (proof.comparison, run) = run_now(settings)?;
        let is_held = |difference: &Difference| proof.held_back.contains_key(&root.join(&difference.path));
        // A flaky test on the old runner must not hold back the rest.
        if !proof.comparison.agrees() && proof.comparison.differences.iter().all(is_held) {
            (proof.comparison, run) = run_now(settings)?;
        }
        while self.may_improve_plan && !proof.comparison.agrees() {
            let mut mended = settings.clone();
            let Some(plan) = mender.mend(bench, &mut mended, &proof.plan, &run)? else { break };
            let (comparison, next) = run_now(&mended)?;
            if !comparison.is_better_than(&proof.comparison) {
                if mended.symptoms != settings.symptoms {
                    self.options.say("The whole suite is no better for these repairs, so they are taken back");
                }
                return bench.write(&proof.plan);
            }
            (*settings, proof.plan, proof.comparison, run) = (mended, plan, comparison, next);
        }
        Ok(())
    }
}

fn repairs(settings: &Settings, planner: &Planner) -> Vec<Repair> {
    let symptoms = Vec::from_iter(&settings.symptoms);
    let repair = |of_rule: &[&Symptom]| {
        let rule = planner.rules.get(&of_rule.first()?.rule)?;
        let tests = of_rule.iter().map(|symptom| symptom.test.clone()).collect();
        Some(Repair { rule: rule.id.clone(), message: rule.message.clone(), tests })
    };
    symptoms.chunk_by(|a, b| a.rule == b.rule).filter_map(repair).collect()
}
