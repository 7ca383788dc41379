//! Matchers that judge otherwise under Vitest, or that it lacks.

use crate::engine::Table;

mod counts;
mod custom;
mod errors;
mod loose_forms;
mod promises;

pub const ACTIONS: Table = &[
    ("compare-errors-by-message", errors::compare_errors_by_message),
    ("await-assertion", promises::await_assertion),
    ("handle-rejection-early", promises::handle_rejection_early),
    ("drop-uncalled-matcher", loose_forms::drop_uncalled_matcher),
    ("split-property-path", loose_forms::split_property_path),
    ("count-before-hooks", counts::count_before_hooks),
    ("discount-hook-assertions", counts::discount_hook_assertions),
    ("define-array-of", custom::define_array_of),
    ("import-matcher-utils", custom::import_matcher_utils),
    ("equate-byte-arrays", custom::equate_byte_arrays),
];
