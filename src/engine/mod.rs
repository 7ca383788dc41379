//! What a rewrite is made of: the file in hand, edits, and their merging. It knows no rule and no framework.

mod code;
pub mod comments;
mod context;
mod fix;
mod function_edits;
pub mod imports;
mod layout_edits;
pub mod merge;
pub mod render;

pub(crate) use code::code;
pub use code::{Code, shifted};
pub use context::{Capture, Context, File, Role, Variables};
pub use fix::{Edit, Fix, Import, manual};

/// A named rewrite. It gets each node that its rule finds, and returns nothing for one that needs nothing.
pub type Action = for<'a> fn(&Context<'a>, crate::source::Node<'a>) -> Option<Fix>;
/// Actions, under the names that rule files give them.
pub type Table = &'static [(&'static str, Action)];
