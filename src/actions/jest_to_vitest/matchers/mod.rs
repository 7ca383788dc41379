//! Matchers that judge otherwise under Vitest, or that it lacks.

mod counts;
mod custom;
mod errors;
mod loose_forms;
mod promises;

use crate::actions::Table;

pub const ACTIONS: Table = &[
    ("compare-errors-by-message", errors::compare_errors_by_message),
    ("drop-empty-message", errors::drop_empty_message),
    ("await-assertion", promises::await_assertion),
    ("drop-type-arguments", promises::drop_type_arguments),
    ("adapt-resolves", promises::adapt_resolves),
    ("handle-rejection-early", promises::handle_rejection_early),
    ("bind-expect-member", loose_forms::bind_member),
    ("drop-uncalled-matcher", loose_forms::drop_uncalled_matcher),
    ("list-dom-subject", loose_forms::list_dom_subject),
    ("split-property-path", loose_forms::split_property_path),
    ("count-before-hooks", counts::count_before_hooks),
    ("discount-hook-assertions", counts::discount_hook_assertions),
    ("define-array-of", custom::define_array_of),
    ("import-matcher-utils", custom::import_matcher_utils),
    ("equate-byte-arrays", custom::equate_byte_arrays),
];

const IMPORT_EXPECT: &str = "import { expect } from 'vitest';";
