//! Standard output and standard error. Colour is for terminals, and a closed pipe is no error.

use std::io::{self, BufWriter, ErrorKind, Write};

use anstyle::Style;
use anyhow::{Context, Result};

use crate::report::colours::{RED, YELLOW, paint};
use crate::text::printable;

/// Prints text with styles, which are dropped where colour is unwanted.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    finish(anstream::stdout(), write)
}

/// Prints bytes exactly as they are.
pub fn print_exact(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    finish(io::stdout(), write)
}

fn finish(stream: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(64 << 10, stream);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot print the report"),
    }
}

/// Prints styled text on standard error, whose own failure could be told to nobody.
pub fn say(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

pub fn warn(message: &str) {
    say_labelled(YELLOW, "warning", message);
}

pub fn error(error: &anyhow::Error) {
    say_labelled(RED, "error", &format!("{error:#}"));
}

fn say_labelled(style: Style, label: &str, message: &str) {
    let lines: Vec<_> = message.trim_end().lines().map(printable).collect();
    say(&format!("{}: {}\n", paint(style.bold(), label), lines.join("\n  ")));
}
