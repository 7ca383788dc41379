//! What actions ask about code. Each question is answered here once, and nothing here edits.

pub mod assertions;
pub mod automock;
pub mod chains;
pub mod compiler;
pub mod declarations;
pub mod definitions;
pub mod dom;
pub mod done_callbacks;
pub mod errors;
pub mod globals;
pub mod mocks;
pub mod modules;
pub mod phases;
pub mod results;
pub mod sequence;
pub mod snapshots;
pub mod suite_calls;
pub mod titles;
pub mod traits;
pub mod wrapped_globals;
