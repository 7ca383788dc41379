//! What each runner calls a test: its titles, worked out without running the file, and so its snapshots' keys.

pub mod each;
mod evaluate;
pub mod keys;
mod value;

pub use evaluate::{number_of, possible_values, rows_of};
pub use value::Value;
