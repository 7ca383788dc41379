//! The language of rule files, and the loop that runs them over one file. `docs/rule-reference.md` is its manual.

mod case;
mod declaration;
mod edits;
mod excerpt;
mod facts;
mod found;
mod loader;
mod loops;
mod mends;
mod order;
mod outline;
mod pass;
mod pattern;
mod rewrite;
mod rule;
mod sorts;
mod template;
mod triggers;

pub use loader::Rules;
pub use rewrite::{Finding, Rewritten, rewrite};
pub use rule::{Example, Rule};
