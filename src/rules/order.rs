//! The order in which rules run: by `stage`, then by `after`. The rest may run in any order.

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use super::rule::Rule;

/// Rules that no key puts in order keep the one that they come in.
pub fn sorted(mut open: Vec<Rule>) -> Result<Vec<Rule>> {
    open.sort_by_key(|rule| rule.stage);
    for (rule, id) in open.iter().flat_map(|rule| rule.after.iter().map(move |id| (rule, id))) {
        match open.iter().find(|other| other.id == *id) {
            None => bail!("{}: `after` names `{id}`, and there is no such rule", rule.origin),
            Some(other) if other.stage > rule.stage => bail!("{}: `after` names `{id}`, of a later stage", rule.origin),
            Some(_) => {}
        }
    }
    let mut sorted = Vec::with_capacity(open.len());
    while let Some(first) = open.first() {
        let is_ready = |rule: &Rule| rule.after.iter().all(|id| open.iter().all(|other| other.id != *id));
        let Some(next) = open.iter().take_while(|rule| rule.stage == first.stage).position(is_ready) else {
            bail!("{}: rule `{}` waits, through `after`, for rules that wait for each other", first.origin, first.id);
        };
        sorted.push(open.remove(next));
    }
    Ok(sorted)
}

/// A `fresh` rule needs a new parse whenever edits wait. So those run together, right after the rules that others wait for.
pub fn sort_for_few_parses(rules: &mut [Rule]) {
    let awaited: BTreeSet<String> = rules.iter().flat_map(|rule| rule.after.clone()).collect();
    rules.sort_by_cached_key(|rule| (!rule.is_fresh && !awaited.contains(&rule.id), rule.is_fresh, rule.id.clone()));
}
