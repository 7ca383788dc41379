//! A progress bar on standard error, for a terminal and a long run only.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const SHOWN_AFTER: Duration = Duration::from_millis(500);

/// Clears itself when dropped.
pub struct Bar {
    label: &'static str,
    started: Instant,
    bar: OnceLock<ProgressBar>,
}

impl Bar {
    pub fn new(label: &'static str) -> Self {
        Self { label, started: Instant::now(), bar: OnceLock::new() }
    }

    pub fn set(&self, done: usize, total: usize) {
        if self.started.elapsed() < SHOWN_AFTER {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("{prefix:.bold} {bar:32.cyan/dim} {pos}/{len} files");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("━╸─");
            ProgressBar::no_length().with_style(style).with_prefix(self.label).with_finish(ProgressFinish::AndClear)
        });
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    }
}
