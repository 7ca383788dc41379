//! What actions ask about code. Each question is answered here once, and nothing here edits.

mod assertions;
mod automock;
mod chains;
mod compiler;
mod declarations;
mod definitions;
pub mod dom;
mod done_callbacks;
mod errors;
mod globals;
pub mod mocks;
pub mod modules;
mod phases;
mod results;
mod sequence;
mod snapshots;
mod suite_calls;
pub mod titles;
mod traits;
mod wrapped_globals;

pub use assertions::{Assertion, chain_of};
pub use automock::{Gap, automock_gaps};
pub use chains::{Link, as_statements, chain_origin, links_after};
pub use compiler::{is_native_esm, likely_compiler, may_import_lazily, may_target_es5};
pub use declarations::{declarations, declares_tests, first_declaring_statement};
pub use definitions::{parameter_at, with_definition};
pub use done_callbacks::{done_parameter, handed_on_with_done, may_be_followed, takes_done};
pub use errors::{built_in_error_class, holds_error};
pub use globals::{deletion_of, is_global_object, is_process, is_process_env, member_of_global, owners_of_replaced};
pub use phases::{Phase, Place, place_of, runs_in, runs_in_collection, widest_phase};
pub use results::{Outcome, outcome_of, outcome_of_calling};
pub use sequence::{is_in_hook_of, runs_before, setup_uses};
pub use snapshots::{stored, stored_at};
pub use suite_calls::{Block, RunnerCall, declaration_around, runner_call, runner_callback};
pub use traits::{fakes_timers, has_dom, has_legacy_timers, loads_package, restoring_resets, runs_on_jasmine};
pub use wrapped_globals::are_globals_wrapped;
