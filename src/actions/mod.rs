//! The named rewrites that rule files call, grouped as `rules/` is.

mod factory_scope;
mod fix;
mod imports;
mod jest_to_vitest;
mod rejections;
mod rename;
mod vitest_to_jest;
mod waiting;

use crate::engine::Action;

/// A folder's actions, under the names that rule files give them.
type Table = &'static [(&'static str, Action)];

pub fn find(name: &str) -> Option<Action> {
    let mut actions =
        [jest_to_vitest::TABLES, vitest_to_jest::TABLES, fix::TABLES, &[factory_scope::ACTIONS, rejections::ACTIONS]]
            .into_iter()
            .flatten()
            .copied()
            .flatten();
    actions.find(|(known, _)| *known == name).map(|(_, action)| *action)
}
