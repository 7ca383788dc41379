//! Tests that drive the real binary, and the real runners, in scratch folders.

mod conformance;
mod fix;
mod layers;
mod mocks;
mod odd_files;
mod output;
mod rules;
mod runner;
mod setup;
mod support;
mod to_jest;
mod verify;
