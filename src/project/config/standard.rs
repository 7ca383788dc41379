//! The config file that a runner takes unasked.

use std::path::{Path, PathBuf};

use crate::frameworks::Runner;

pub const EXTENSIONS: [&str; 7] = ["js", "ts", "mjs", "cjs", "mts", "cts", "json"];

pub fn standard_file(folder: &Path, runner: Runner) -> Option<PathBuf> {
    let named = |stem: &String| EXTENSIONS.map(|end| folder.join(format!("{stem}.config.{end}")));
    let mut files = runner.framework().config_names.iter().flat_map(named);
    files.find(|file| file.is_file()).or_else(|| runner.reading().other_config(folder))
}
