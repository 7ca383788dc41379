//! Mock functions and spies.

pub mod constructors;
pub mod implementations;
pub mod resets;
