//! Questions about modules and their mocks.

mod captures;
mod change;
mod changes;
pub mod early_reads;
mod exports;
mod flow;
mod importers;
mod load_time;
mod mock_calls;
mod mock_paths;
mod registry;
mod shapes;
mod statement_order;

pub use captures::{Capture, captures, runs_with};
pub use change::{Change, Part, Way};
pub use changes::{changes, changes_by_helpers};
pub use exports::{exports_value, is_in_default_alone};
pub use importers::{Loaded, Mocked, any_loaded, is_mocked_without_factory, loaded, specifier_of, specifier_of_file};
pub use load_time::{
    calls_into, imported_calls, is_loaded_late, loading_at_once, loading_ever, runs_at_load, without_default,
};
pub use mock_calls::{
    LOADING_ACTUAL, MOCKING, ModuleCall, UNMOCKING, actual_module, chain_end, chain_start, is_chaining_method,
    is_missing, is_top_level_statement, mock_root,
};
pub use mock_paths::{Export, export_of, factory_value, root_and_path, top_level_mock};
pub use registry::{
    StandIn, earlier_factory, first_load_at_once, is_automocked_somewhere, is_made_before, loaded_late, stand_in,
    with_factory_call,
};
pub use shapes::Shape;
pub use statement_order::{is_effect, loads_before_mock, may_notice, needs_what_is_above, saves_what_is_replaced};
