//! Finds where a shell line starts a test runner.

pub mod flags;
pub mod shell;

use std::ops::Range;

use self::shell::Word;
use super::config::defaults::{DTS, KCD_SCRIPTS, REACT_SCRIPTS, TSDX};
use crate::runners::Runner;

/// Commands that run the command which follows their own options.
const WRAPPERS: [&str; 19] = [
    "bunx",
    "c8",
    "cross-env",
    "dotenv",
    "dotenvx",
    "env",
    "env-cmd",
    "exec",
    "node",
    "npx",
    "nyc",
    "pnpm",
    "pnpx",
    "sudo",
    "time",
    "tsx",
    "xvfb-run",
    "xvfb-maybe",
    "yarn",
];
/// Each has a `test` command that runs Jest, with the defaults of the framework named beside it.
const FRAMEWORKS: [(&str, &str); 7] = [
    ("react-scripts", REACT_SCRIPTS),
    ("craco", REACT_SCRIPTS),
    ("react-app-rewired", REACT_SCRIPTS),
    ("rescripts", REACT_SCRIPTS),
    ("tsdx", TSDX),
    ("dts", DTS),
    ("kcd-scripts", KCD_SCRIPTS),
];
pub const VM_MODULES: &str = "--experimental-vm-modules";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Program {
    Runner(Runner),
    /// A tool that runs Jest with defaults of its own, as `react-scripts test` does.
    Framework(&'static str),
    /// Another script of the package, as in `npm test -- --coverage`.
    Script(String),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub program: Program,
    /// The words before the program: variables, and wrappers with their options.
    pub prefix: Vec<Word>,
    /// The words that name the program, with a `node` that starts it and Node's options.
    pub head: Range<usize>,
    pub node_options: Vec<String>,
    pub arguments: Vec<Word>,
    /// Where a `cd` before it leads.
    pub folder: String,
}

impl Call {
    pub fn runner(&self) -> Option<Runner> {
        match self.program {
            Program::Runner(runner) => Some(runner),
            Program::Framework(_) => Some(Runner::Jest),
            Program::Script(_) => None,
        }
    }

    /// Whether it watches unless it runs in CI, as a bare `vitest` does.
    pub fn watches_by_default(&self) -> bool {
        matches!(self.program, Program::Framework(REACT_SCRIPTS | KCD_SCRIPTS))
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
        self.head.start..self.arguments.last().map_or(self.head.end, |word| word.range.end)
    }
}

pub fn variable(word: &Word) -> Option<(&str, &str)> {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    word.text.split_once('=').filter(|(name, _)| is_name(name))
}

/// `is_script` says whether the package has a script of that name, which `yarn NAME` would prefer.
pub fn calls(line: &str, is_script: &dyn Fn(&str) -> bool) -> Vec<Call> {
    let mut folder = String::new();
    let mut calls = Vec::new();
    for words in shell::commands(line) {
        match words.as_slice() {
            [cd, target] if cd.text == "cd" => folder = format!("{folder}{}/", target.text),
            _ => calls.extend(call_in(&words, &folder, is_script)),
        }
    }
    calls
}

fn call_in(words: &[Word], folder: &str, is_script: &dyn Fn(&str) -> bool) -> Option<Call> {
    let first = words.iter().position(|word| variable(word).is_none())?;
    let text = |index: usize| words.get(index).map_or("", |word| word.text.as_str());
    let wraps = WRAPPERS.contains(&text(first)) || (text(first), text(first + 1)) == ("npm", "exec");
    let manages_packages = ["add", "remove", "install", "up", "upgrade", "why", "workspace", "--filter", "-r"];
    if manages_packages.contains(&text(first + 1)) && ["yarn", "pnpm"].contains(&text(first)) {
        return None;
    }
    let starts = (first..words.len()).filter(|index| *index == first || wraps || text(index - 1) == "--");
    let (start, (program, length)) =
        starts.filter_map(|start| Some((start, program_at(&words[start..], is_script)?))).next()?;
    let node = (first..start).rfind(|index| text(*index) == "node").filter(|_| text(start).contains(['/', '$']));
    let head = node.unwrap_or(start);
    Some(Call {
        program,
        prefix: words[..head].to_vec(),
        head: words[head].range.start..words[start + length - 1].range.end,
        node_options: words[head..start].iter().skip(1).map(|word| word.text.clone()).collect(),
        arguments: words[start + length..].to_vec(),
        folder: folder.into(),
    })
}

/// The program that these words start with, and how many of them name it.
fn program_at(words: &[Word], is_script: &dyn Fn(&str) -> bool) -> Option<(Program, usize)> {
    let texts: Vec<&str> = words.iter().take(3).map(|word| word.text.as_str()).collect();
    let script = |name: &str, length| is_script(name).then(|| (Program::Script(name.into()), length));
    match texts.as_slice() {
        ["npm" | "yarn" | "pnpm" | "bun", "run" | "run-script", name] => script(name, 3),
        ["npm", "test" | "t", ..] => script("test", 2),
        ["yarn" | "pnpm", name, ..] => script(name, 2),
        [tool, "test", ..] if let Some((_, name)) = FRAMEWORKS.iter().find(|it| it.0 == *tool) => {
            Some((Program::Framework(name), 2))
        }
        [command, ..] => {
            let runner = Runner::ALL.into_iter().find(|runner| starts(command, *runner))?;
            Some((Program::Runner(runner), 1))
        }
        [] => None,
    }
}

fn starts(command: &str, runner: Runner) -> bool {
    let name = runner.package();
    let (folder, file) = command.rsplit_once('/').unwrap_or(("", command));
    let installed = ["node_modules", " bin)"].iter().any(|sign| folder.contains(sign));
    command == name
        || (installed && file.trim_end_matches(".js").trim_end_matches(".mjs") == name)
        || [format!("$(yarn bin {name})"), format!("$(which {name})")].contains(&command.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heads(line: &str) -> Vec<&str> {
        calls(line, &|name| name == "test").into_iter().map(|call| &line[call.head]).collect()
    }

    #[test]
    fn finds_the_runner_behind_variables_and_wrappers() {
        assert_eq!(heads("tsc && cross-env A=1 npx jest --ci"), ["jest"]);
        assert_eq!(heads("secrets run -- vitest run; react-scripts test"), ["vitest", "react-scripts test"]);
        assert_eq!(heads("node --inspect node_modules/.bin/jest -i"), ["node --inspect node_modules/.bin/jest"]);
        assert_eq!(heads("npm test -- -u || yarn test -u || yarn jest"), ["npm test", "yarn test", "jest"]);
    }

    #[test]
    fn a_mere_mention_is_no_call() {
        assert!(heads("echo jest && eslint --env jest . && yarn add jest && node scripts/jest.js").is_empty());
    }
}
