//! Runner configs, `package.json`, `tsconfig.json` and whatever else names the runner.

mod changes;
mod dependencies;
mod flags;
mod globs;
mod js;
mod literal;
mod migration;
mod outcome;
mod record;
mod split;
mod style;
mod to_jest;
mod to_vitest;
mod tsconfig;

use self::changes::Changes;
pub use self::changes::SetupChanges;
use self::migration::Migration;
pub use self::outcome::{SuiteOutcome, Trait};
use crate::project::Layout;
use crate::settings::{RuleSet, Settings};

/// `outcomes` is parallel to `layout.suites`. `enabled` says whether the rule with an id may run.
pub fn migrate(
    settings: &Settings,
    layout: &Layout,
    outcomes: &[SuiteOutcome],
    enabled: &dyn Fn(&str) -> bool,
) -> SetupChanges {
    let mut changes = Changes::new(enabled);
    if let Some((from, to)) = settings.task.source().zip(settings.task.target()) {
        let migration = Migration::new(settings, layout, outcomes, from);
        match RuleSet::migrating_to(to) {
            RuleSet::JestToVitest => to_vitest::migrate(&migration, &mut changes),
            RuleSet::VitestToJest => to_jest::migrate(&migration, &mut changes),
            RuleSet::Fix => {}
        }
    }
    changes.finish()
}
