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
use crate::frameworks::Runner;
use crate::project::layout::Layout;
use crate::settings::{Settings, Task};

/// `outcomes` is parallel to `layout.suites`. `enabled` says whether the rule with an id may run.
pub fn migrate(
    settings: &Settings,
    layout: &Layout,
    outcomes: &[SuiteOutcome],
    enabled: &dyn Fn(&str) -> bool,
) -> SetupChanges {
    let mut changes = Changes::new(enabled);
    if let Task::Migrate { to, .. } = settings.task {
        let migrate = if to == Runner::Vitest { to_vitest::migrate } else { to_jest::migrate };
        migrate(&Migration::new(settings, layout, outcomes, to.other()), &mut changes);
    }
    changes.finish()
}
