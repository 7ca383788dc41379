//! The actions of `mockmod fix`. Each acts only where it can show that the mock is broken.

mod default_export;
mod early;
mod factories;
mod impure;
mod misplaced;
mod native_esm;
mod observations;
mod paths;
mod reload;
mod runner_names;
mod spies;
mod stale;
mod unreachable_spies;

use crate::engine::Table;

pub(super) const TABLES: &[Table] = &[
    default_export::ACTIONS,
    early::ACTIONS,
    factories::ACTIONS,
    impure::ACTIONS,
    misplaced::ACTIONS,
    native_esm::ACTIONS,
    paths::ACTIONS,
    spies::ACTIONS,
    stale::ACTIONS,
    unreachable_spies::ACTIONS,
];
