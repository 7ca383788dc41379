//! A project in a scratch folder, which goes when the test ends.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::toolchain::{self, Toolchain};

pub const BABEL_CONFIG: &str = include_str!("samples/babel.config.js");

pub struct Project {
    _scratch: TempDir,
    root: PathBuf,
    has_runners: bool,
}

impl Project {
    /// An empty folder with no packages in reach, for tests that run no runner.
    pub fn new() -> Self {
        Self::inside(&std::env::temp_dir(), false)
    }

    /// An empty folder from which Jest, Vitest and the rest of the toolchain resolve.
    pub fn with_runners() -> Self {
        Self::with_toolchain(Toolchain::default())
    }

    pub fn with_toolchain(toolchain: Toolchain) -> Self {
        Self::inside(&toolchain.install(), true)
    }

    /// Ready for `npm test` under Jest and Babel, with `packages` of the toolchain as further dependencies.
    pub fn on_jest(packages: &[&str]) -> Self {
        Self::with_runners()
            .manifest("jest", &[&["@types/jest", "jest"], packages].concat())
            .file("babel.config.cjs", BABEL_CONFIG)
    }

    /// Ready for `npm test` under Vitest, with `packages` of the toolchain as further dependencies.
    pub fn on_vitest(packages: &[&str]) -> Self {
        Self::with_runners().manifest("vitest run", &[&["vitest"], packages].concat())
    }

    fn inside(parent: &Path, has_runners: bool) -> Self {
        let scratch = tempfile::Builder::new().prefix("mockmod-test-").tempdir_in(parent).unwrap();
        Self { root: scratch.path().canonicalize().unwrap(), _scratch: scratch, has_runners }
    }

    /// Adds a `package.json` with this `test` script and these packages of the toolchain.
    pub fn manifest(self, test_script: &str, packages: &[&str]) -> Self {
        let known = Toolchain::default().ranges();
        let ranges: BTreeMap<_, _> = packages.iter().map(|name| (name, &known[*name])).collect();
        let manifest =
            json!({ "name": "sample", "private": true, "scripts": { "test": test_script }, "devDependencies": ranges });
        self.file("package.json", format!("{manifest:#}\n"))
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    /// Adds an executable shell script.
    #[cfg(unix)]
    pub fn program(self, name: &str, script: &str) -> Self {
        // Another process writes it: a file that this one has open, and so its forks too, cannot be executed.
        self.write(name, "");
        self.run("sh", &["-c", r#"printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#, name, script]).exits(0);
        self
    }

    /// Adds the content of `fixtures/NAME`.
    pub fn fixture(self, name: &str) -> Self {
        let files = read_tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name), &[]);
        assert!(!files.is_empty(), "fixtures/{name} is empty");
        files.into_iter().fold(self, |project, (name, content)| project.file(&name, content))
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Every file by its relative path, but for those of git, of packages and of `verify`.
    pub fn tree(&self) -> BTreeMap<String, Vec<u8>> {
        read_tree(&self.root, &[".git", ".mockmod", "node_modules"])
    }

    /// A command that runs in the project, as it would in CI.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.root).stdin(Stdio::null()).env("CI", "true").env("NO_COLOR", "1");
        if self.has_runners {
            command.env("PATH", toolchain::search_path(&self.root));
        }
        command
    }

    pub fn mockmod_command(&self, args: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_mockmod"));
        command.args(args);
        command
    }

    pub fn mockmod(&self, args: &[&str]) -> Output {
        self.mockmod_command(args).output().unwrap().into()
    }

    pub fn run(&self, program: &str, args: &[&str]) -> Output {
        self.command(program).args(args).output().unwrap_or_else(|error| panic!("{program}: {error}")).into()
    }

    /// Runs a shell script that may never end. Returns whether it succeeded, and all that it printed.
    #[track_caller]
    pub fn run_within(&self, limit: Duration, script: &str) -> (bool, String) {
        let log = tempfile::NamedTempFile::new().unwrap();
        let printed = || String::from_utf8_lossy(&fs::read(log.path()).unwrap()).into_owned();
        let sink = || log.as_file().try_clone().unwrap();
        let mut shell = self.command("sh").args(["-c", script]).stdout(sink()).stderr(sink()).spawn().unwrap();
        let start = Instant::now();
        while shell.try_wait().unwrap().is_none() && start.elapsed() < limit {
            std::thread::sleep(Duration::from_millis(20));
        }
        if shell.try_wait().unwrap().is_none() {
            // The shell would leave its runner behind.
            _ = Command::new("pkill").args(["-P", &shell.id().to_string()]).status();
            _ = shell.kill();
        }
        let status = shell.wait().unwrap();
        assert!(start.elapsed() < limit, "`{script}` did not end:\n{}", printed());
        (status.success(), printed())
    }
}

fn read_tree(root: &Path, skipped: &'static [&str]) -> BTreeMap<String, Vec<u8>> {
    ignore::WalkBuilder::new(root)
        .standard_filters(false)
        .filter_entry(|entry| !skipped.iter().any(|name| entry.file_name() == *name))
        .build()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file())
        .map(|path| (path.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/"), fs::read(&path).unwrap()))
        .collect()
}

pub struct Output {
    /// `None` after a signal.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Output {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}\n{}\n{}", self.stdout, self.stderr))
    }
}
