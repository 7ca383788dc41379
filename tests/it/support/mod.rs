//! Scratch projects, and the real Jest and Vitest to run them with.

mod outcomes;
mod project;
mod toolchain;

pub use outcomes::SuiteRun;
pub use project::{BABEL_CONFIG, Output, Project};
pub use toolchain::Toolchain;
