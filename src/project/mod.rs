//! What is there: files, packages, runner configs, and who imports what.

pub mod layout;
pub mod suite;
