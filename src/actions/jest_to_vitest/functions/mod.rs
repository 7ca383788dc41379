//! Mock functions and spies.

pub mod constructors;
pub mod identity;
pub mod implementations;
pub mod resets;
