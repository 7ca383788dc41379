//! Fake timers: turning them on, and advancing them.

use crate::engine::Table;

mod advance;
mod install;
mod legacy;
mod options;
mod state;
mod ticks;

pub const ACTIONS: Table = &[
    ("convert-fake-timers", install::convert_fake_timers),
    ("fake-ticks-in-config", install::fake_ticks_in_config),
    ("adapt-timer-call", advance::adapt_timer_call),
];
