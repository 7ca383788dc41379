//! One file: its bytes, its tree, its bindings and its style.

pub mod encoding;
