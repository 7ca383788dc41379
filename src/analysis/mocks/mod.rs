//! Mock functions: the names that one goes by, and whether `new` reaches it.

mod construction;
mod identity;

pub use construction::{Implementation, is_constructed, is_instance};
pub use identity::Identity;
