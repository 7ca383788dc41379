//! The formats, and what writes each.

use std::io::{self, Write};

use super::{Report, github, json, markdown, patch, pretty, sarif};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Pretty,
    Diff,
    Json,
    Markdown,
    Github,
    Sarif,
}

impl Report<'_> {
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Pretty => pretty::write(self, out),
            Format::Diff => patch::write(self, out),
            Format::Json => json::write(&json::document(self), out),
            Format::Markdown => markdown::write(self, out),
            Format::Github => github::write(self, out),
            Format::Sarif => sarif::write(self, out),
        }
    }
}
