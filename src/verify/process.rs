//! Runs a command of the project so that nothing it starts outlives it.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result, anyhow};

use super::interrupts::Deferred;

const POLL: Duration = Duration::from_millis(25);
const SHOWN_BYTES: u64 = 16 << 10;
const SHOWN_LINES: usize = 60;

pub struct Finished {
    pub status: ExitStatus,
    log: File,
}

impl Finished {
    /// An error that ends with the command's own last words.
    pub fn error(mut self, what_happened: &str) -> Error {
        with_output(what_happened, &mut self.log)
    }

    /// Its end, without colours.
    pub fn output(&mut self) -> String {
        end_of(&mut self.log)
    }
}

/// In a process group of its own.
pub fn program(name: &str, folder: &Path) -> Command {
    let mut command = Command::new(name);
    command.current_dir(folder);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
}

/// `line` as the shell that runs `package.json` scripts would run it, followed by `arguments` as they are.
#[cfg(unix)]
pub fn shell(line: &str, arguments: &[String], folder: &Path) -> Command {
    let mut command = program("/bin/sh", folder);
    command.arg("-c").arg(format!("{line} \"$@\"")).arg("sh").args(arguments);
    command
}

#[cfg(windows)]
pub fn shell(line: &str, arguments: &[String], folder: &Path) -> Command {
    use std::os::windows::process::CommandExt;

    let mut command = program("cmd", folder);
    let mut line = line.to_string();
    // What a variable holds is not expanded again, so a `%` in an argument stays text.
    for (index, argument) in arguments.iter().enumerate() {
        command.env(format!("MOCKMOD_ARGUMENT_{index}"), argument.replace('"', "\"\""));
        line.push_str(&format!(" \"%MOCKMOD_ARGUMENT_{index}%\""));
    }
    command.args(["/d", "/s", "/c"]).raw_arg(format!("\"{line}\""));
    command
}

/// `name` starts the sentence of an error. `while_waiting` is called many times a second.
pub fn run(name: &str, mut command: Command, timeout: Duration, while_waiting: &mut dyn FnMut()) -> Result<Finished> {
    let interrupts = Deferred::begin();
    // A file, unlike a pipe, needs no reader and is not held open by a stray grandchild.
    let mut log = tempfile::tempfile().context("cannot create a temporary file")?;
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    let mut group = Group(command.spawn().with_context(|| format!("{name} could not be started"))?);
    let started = Instant::now();
    let what_happened = loop {
        if interrupts.is_interrupted() {
            break format!("{name} was interrupted");
        }
        if let Some(status) = group.0.try_wait()? {
            return Ok(Finished { status, log });
        }
        if started.elapsed() > timeout {
            break format!("{name} did not finish within {} s; --timeout allows it longer", timeout.as_secs());
        }
        while_waiting();
        std::thread::sleep(POLL);
    };
    drop(group);
    Err(with_output(&what_happened, &mut log))
}

/// A process and all that it started, which end when this is dropped.
struct Group(Child);

impl Drop for Group {
    #[cfg(unix)]
    fn drop(&mut self) {
        use rustix::process::{Pid, Signal, kill_process_group, test_kill_process_group};

        const TIME_TO_TIDY_UP: Duration = Duration::from_secs(2);
        let group = Pid::from_child(&self.0);
        let asked = Instant::now();
        if kill_process_group(group, Signal::TERM).is_ok() {
            // The leader counts as a member until it is waited for.
            while self.0.try_wait().is_ok() && test_kill_process_group(group).is_ok() {
                if asked.elapsed() > TIME_TO_TIDY_UP {
                    let _ = kill_process_group(group, Signal::KILL);
                    break;
                }
                std::thread::sleep(POLL);
            }
        }
        let _ = self.0.wait();
    }

    #[cfg(windows)]
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &self.0.id().to_string()]).output();
            let _ = self.0.kill();
        }
        let _ = self.0.wait();
    }
}

fn end_of(log: &mut File) -> String {
    let mut bytes = Vec::new();
    // The error matters more than a log that can't be read.
    let _ = (log.seek(SeekFrom::End(0)))
        .and_then(|length| log.seek(SeekFrom::Start(length.saturating_sub(SHOWN_BYTES))))
        .and_then(|_| log.take(SHOWN_BYTES).read_to_end(&mut bytes));
    without_colour(&String::from_utf8_lossy(&bytes))
}

fn with_output(what_happened: &str, log: &mut File) -> Error {
    let text = end_of(log);
    let lines: Vec<&str> = text.trim().lines().collect();
    if lines.is_empty() {
        return anyhow!("{what_happened}\nIt printed nothing.");
    }
    let last_lines = lines.iter().skip(lines.len().saturating_sub(SHOWN_LINES));
    let quoted: String = last_lines.map(|line| format!("\n| {line}")).collect();
    anyhow!("{what_happened}\nIts output ends:{quoted}")
}

pub fn without_colour(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}
