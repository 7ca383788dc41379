//! Mock functions: the names that one goes by, and whether `new` reaches it.

pub mod construction;
pub mod identity;
