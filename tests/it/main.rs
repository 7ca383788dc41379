//! Tests that drive the real binary, and the real runners, in scratch folders.

mod support;
mod verify;
