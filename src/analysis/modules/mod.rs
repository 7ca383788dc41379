//! Questions about modules and their mocks.

pub mod captures;
pub mod change;
pub mod changes;
pub mod early_reads;
pub mod exports;
mod flow;
pub mod importers;
pub mod load_time;
pub mod mock_calls;
pub mod mock_paths;
pub mod registry;
pub mod shapes;
pub mod statement_order;
