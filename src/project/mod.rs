//! What is there: files, packages, runner configs, and who imports what.

pub mod config;
pub mod dialect;
pub mod graph;
pub mod installed_loads;
pub mod installer;
pub mod jest_release;
pub mod launchers;
pub mod layout;
pub mod node_pins;
mod ownership;
pub mod package;
pub mod pattern;
pub mod progress;
pub mod releases;
mod scope;
pub mod script;
pub mod specifier;
pub mod suite;
mod suites;
pub mod vitest_support;
pub mod walk;
