//! Scratch projects, and the real Jest and Vitest to run them with.

mod outcomes;
mod project;
mod toolchain;

pub use project::{Output, Project};
