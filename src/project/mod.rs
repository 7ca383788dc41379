//! What is there: files, packages, runner configs, and who imports what.

pub mod installer;
pub mod layout;
pub mod suite;
