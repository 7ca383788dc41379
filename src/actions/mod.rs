//! The named rewrites that rule files call, grouped as `rules/` is.

mod captures;
mod declarations;
mod definitions;
mod importers;
mod jest_to_vitest;
mod mock_calls;
mod suite_calls;
mod titles;
mod waiting;

use crate::engine::Action;

/// A folder's actions, under the names that rule files give them.
type Table = &'static [(&'static str, Action)];

pub fn find(name: &str) -> Option<Action> {
    let mut actions = [jest_to_vitest::TABLES].into_iter().flatten().copied().flatten();
    actions.find(|(known, _)| *known == name).map(|(_, action)| *action)
}
