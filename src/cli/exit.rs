//! The exit codes.

pub const EXIT_CODES: &str = "Exit codes:
  0  done, and nothing is left for a person
  1  a manual diagnostic, pending changes under --check, or a difference found by verify
  2  the run could not be made, and no file has changed";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done = 0,
    /// Something is left for a person.
    Attention = 1,
    /// The run could not be made.
    Failed = 2,
}
