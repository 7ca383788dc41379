//! Loads rules, matches them, and merges their edits. It knows no framework.

mod code;
mod comments;
mod context;
mod fix;
mod function_edits;
mod imports;
mod layout_edits;
mod loader;
mod matching;
mod mends;
mod merge;
mod pass;
mod pattern;
mod render;
mod rewrite;
mod rule;

pub(crate) use code::code;
pub use code::{Code, shifted};
pub use context::{Context, File, Role};
pub use fix::Fix;
pub use loader::Rules;
pub use rewrite::{Finding, Rewritten, rewrite};
pub use rule::{Ending, Example, Rule};

use crate::source::Node;

/// A named rewrite. It gets each node that its rule matches, and returns nothing for one that needs nothing.
pub type Action = for<'a> fn(&Context<'a>, Node<'a>) -> Option<Fix>;
