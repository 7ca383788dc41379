//! Tests that drive the real binary, and the real runners, in scratch folders.

mod mocks;
mod odd_files;
mod output;
mod rules;
mod runner;
mod setup;
mod support;
mod verify;
