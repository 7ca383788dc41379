//! The types of the `jest` namespace, and those of custom matchers.

use crate::engine::Table;

mod augmentation;
mod comments;
mod mocked;
mod names;

pub const ACTIONS: Table = &[
    ("convert-type", names::convert_type),
    ("convert-fn-type-arguments", names::convert_fn_type_arguments),
    ("convert-imported-types", names::convert_imported_types),
    ("convert-type-comments", comments::convert_type_comments),
    ("deepen-mocked", mocked::deepen_mocked),
    ("augment-vitest", augmentation::augment_vitest),
];
