//! What is there: files, packages, runner configs, and who imports what.

pub mod config;
pub mod dialect;
mod discovery;
pub mod graph;
pub mod installed_loads;
pub mod installer;
pub mod jest;
mod layout;
pub mod node_pins;
mod ownership;
pub mod package;
pub mod pattern;
pub mod progress;
mod readers;
pub mod reading;
mod scope;
pub mod script;
pub mod specifier;
pub mod suite;
mod suites;
pub mod vitest;
pub mod walk;

pub use layout::Layout;
pub use package::{DEPENDENCY_LISTS, MANIFEST, PNPM_WORKSPACE, Package, version_in, version_of};
pub use pattern::{Pattern, escape, escape_glob, fill_groups, glob_source, negated};
pub use suite::{Alias, Compiler, Suite};
