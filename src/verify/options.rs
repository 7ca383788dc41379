//! What the command line says of each run.

use std::time::Duration;

/// Told how many files a step has done, and how many there are. The step is over when it is dropped.
pub type StepProgress = Box<dyn Fn(usize, usize)>;

pub struct Options<'a> {
    /// For the runners.
    pub arguments: Vec<String>,
    /// For each command.
    pub timeout: Duration,
    /// Announces a step.
    pub progress: &'a dyn Fn(&str) -> StepProgress,
}

impl Options<'_> {
    pub(super) fn say(&self, news: &str) {
        drop((self.progress)(news));
    }
}
