//! Finds where a project's shell lines start a test runner, and follows them through each other.

mod calls;
mod embedded;
pub mod flags;
mod launch;
pub mod lines;
mod managers;
pub mod nx;
mod pipelines;
mod program;
pub mod runs;
pub mod shell;
pub mod tools;
pub mod yaml;

use std::ops::Range;
use std::path::{Path, PathBuf};

pub use self::calls::calls;
pub use self::launch::is_inert;
use self::shell::Word;
use super::jest::defaults::{KCD_SCRIPTS, REACT_SCRIPTS};
use crate::frameworks::Runner;

pub const VM_MODULES: &str = "--experimental-vm-modules";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Program {
    Runner(Runner),
    /// A tool that runs Jest with defaults of its own, as `react-scripts test` does.
    Framework(&'static str),
    /// A script of a package, as in `npm test -- --coverage`.
    Script(String),
    /// The scripts that these patterns name, as in `run-s lint test:*`.
    Scripts(Vec<String>),
    /// A target of Nx's, which may be a script too.
    Target(String),
    /// A shell script of the project's.
    File(String),
    /// Something that names Jest or loads it, and cannot be followed.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tool {
    /// Angular's builder, with the Jest config that `angular.json` leads to.
    Builder(Option<PathBuf>),
    /// The file that `react-scripts eject` wrote.
    Ejected(PathBuf),
    /// One that has Jest in it, and may add settings. A plain one calls its command `jest`, or is seen to add no flag.
    Unread { name: String, is_plain: bool },
}

/// Where a program runs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    /// Where a `cd` or an option leads from the folder of the line.
    pub folder: String,
    /// The workspaces below that, by name, path or glob. An empty list stands for all of them.
    pub members: Option<Vec<String>>,
}

impl Reach {
    /// What stands for a folder that is only known as the line runs.
    const COMPUTED: &str = "$";

    pub fn is_known(&self) -> bool {
        !self.folder.contains(['$', '~', '{', '<'])
    }

    pub fn is_here(&self) -> bool {
        self.members.is_none() && self.folder.split('/').all(|part| ["", "."].contains(&part))
    }

    fn enter(&mut self, folder: &str) {
        self.folder += if folder.starts_with('/') { Self::COMPUTED } else { folder };
        self.folder.push('/');
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    pub program: Program,
    /// The words before the program: variables, and wrappers with their options.
    pub prefix: Vec<Word>,
    /// The words that name the program: with a `node` that starts it and Node's options, or up to a script's `--`.
    pub head: Range<usize>,
    /// Each is one word, such as `--require=./env.js`.
    pub node_options: Vec<String>,
    /// Those that reach the program, and none that a package manager takes for itself.
    pub arguments: Vec<Word>,
    pub reach: Reach,
    pub tool: Option<Tool>,
    /// Whether arguments would need a `--` before them, and there is none.
    pub lacks_dashes: bool,
    /// The quote around the line that it is part of, as in `concurrently "jest"`.
    pub quote: Option<char>,
    /// Where its command ends.
    pub end: usize,
}

impl Call {
    pub fn runner(&self) -> Option<Runner> {
        match self.program {
            Program::Runner(runner) => Some(runner),
            Program::Framework(_) => Some(Runner::Jest),
            _ => None,
        }
    }

    /// Whether it watches unless it runs in CI, as a bare `vitest` does.
    pub fn watches_by_default(&self) -> bool {
        matches!(self.program, Program::Framework(REACT_SCRIPTS | KCD_SCRIPTS))
            || matches!(self.tool, Some(Tool::Ejected(_)))
    }

    pub fn variables(&self) -> Vec<(String, String)> {
        self.prefix.iter().filter_map(variable).map(|(name, value)| (name.into(), value.into())).collect()
    }

    pub fn runs_es_modules(&self) -> bool {
        let mut options = self.prefix.iter().map(|word| &word.text).chain(&self.node_options);
        options.any(|option| option.contains(VM_MODULES))
    }

    /// The program and its arguments.
    pub fn range(&self) -> Range<usize> {
        self.head.start..self.end
    }

    /// With its variables and wrappers.
    pub fn whole(&self) -> Range<usize> {
        self.prefix.first().map_or(self.head.start, |word| word.range.start)..self.end
    }
}

pub fn variable(word: &Word) -> Option<(&str, &str)> {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    word.text.split_once('=').filter(|(name, _)| is_name(name))
}

/// What the meaning of a line depends on.
#[derive(Clone, Copy)]
pub struct Surroundings<'s> {
    pub folder: &'s Path,
    /// Whether there is a script of that name, which `yarn NAME` would prefer to a program.
    pub has_script: &'s dyn Fn(&Reach, &str) -> bool,
}

#[cfg(test)]
mod tests;
