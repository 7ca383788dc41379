//! Questions about modules and their mocks.

pub mod captures;
pub mod early_reads;
pub mod importers;
pub mod load_time;
pub mod mock_calls;
pub mod mock_paths;
