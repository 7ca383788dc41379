//! Fake timers: turning them on, and advancing them.

mod advance;
mod install;
mod legacy;
mod options;
mod state;
mod ticks;

use crate::actions::Table;

pub const ACTIONS: Table = &[
    ("convert-fake-timers", install::convert_fake_timers),
    ("fake-ticks-in-config", install::fake_ticks_in_config),
    ("expose-timers", install::expose_timers),
    ("adapt-timer-call", advance::adapt_timer_call),
    ("convert-tick-mode", advance::convert_tick_mode),
    ("read-clock", advance::read_clock),
];
