//! Runs a project's real runners, and compares each test's outcome with the record.

mod activity;
mod causes;
mod commands;
mod compare;
mod facts;
mod holding;
mod install;
mod interrupts;
mod invocation;
mod mending;
mod migration;
mod options;
mod outcomes;
mod pairing;
mod probe;
mod process;
mod proof;
mod record;
pub mod report;
mod results;
mod run;
mod script;
mod snapshot_files;
mod suite;
mod symptoms;
mod warnings;
mod workbench;

pub use migration::Migration;
pub use options::{Options, StepProgress};
pub use outcomes::Status;
pub use suite::{record, root_of, verify};
pub use workbench::Writer;
