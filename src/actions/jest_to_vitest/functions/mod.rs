//! Mock functions and spies.

mod constructors;
mod implementations;
mod resets;

use crate::engine::Table;

pub const ACTIONS: Table = &[
    ("constructible-implementation", constructors::constructible_implementation),
    ("constructible-result", constructors::constructible_result),
    ("empty-implementation", implementations::empty_implementation),
    ("mock-around-mock", implementations::mock_around_mock),
    ("default-mock-name", implementations::default_mock_name),
    ("copy-saved-records", implementations::copy_saved_records),
    ("resettable-implementation", resets::resettable_implementation),
    ("silence-reset-spy", resets::silence_reset_spy),
    ("silence-all-spies", resets::silence_all_spies),
];
