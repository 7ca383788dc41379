//! Finds the calls of a runner in a `package.json` script, without the linters and builds around them.

use std::sync::LazyLock;

use regex::Regex;
use serde_json::{Map, Value};

use crate::settings::Runner;

/// Tools whose `test` command hands its arguments to Jest.
const JEST_WRAPPERS: [&str; 7] =
    ["react-scripts", "craco", "react-app-rewired", "rescripts", "tsdx", "dts", "kcd-scripts"];
/// Flags that would watch, update snapshots, or clash with ours, and whether a value may follow as a word.
const DROPPED_FLAGS: [(&str, bool); 20] = [
    ("--watch", false),
    ("--watchAll", false),
    ("--ui", false),
    ("--run", false),
    ("--ci", false),
    ("-u", false),
    ("--update", false),
    ("--updateSnapshot", false),
    ("--update-snapshot", false),
    ("--coverage", false),
    ("--coverage.enabled", false),
    ("--collectCoverage", false),
    ("--json", false),
    ("--forceExit", false),
    ("--passWithNoTests", false),
    ("--bail", true),
    ("--outputFile", true),
    ("--outputFile.json", true),
    ("--reporter", true),
    ("--reporters", true),
];
/// Ends scripts that call each other.
const DEEPEST_CALL: usize = 8;

/// The command lines with which the script `name`, and those that it calls, run `runner`.
pub fn calls(scripts: &Map<String, Value>, name: &str, runner: Runner) -> Vec<String> {
    let mut lines = Vec::new();
    Search { scripts, runner, lines: &mut lines }.script(name, &[], &[], 0);
    lines
}

struct Search<'a> {
    scripts: &'a Map<String, Value>,
    runner: Runner,
    lines: &'a mut Vec<String>,
}

impl<'a> Search<'a> {
    /// `before` sets the environment or the folder, and `after` holds the caller's arguments.
    fn script(&mut self, name: &str, before: &[&'a str], after: &[&'a str], depth: usize) {
        let Some(text) = self.scripts.get(name).and_then(Value::as_str).filter(|_| depth < DEEPEST_CALL) else {
            return;
        };
        let mut commands = commands(text);
        commands.last_mut().into_iter().for_each(|last| last.extend(after));
        let mut before = before.to_vec();
        for words in commands {
            if matches!(words.first(), Some(&("cd" | "export" | "set" | "SET" | "."))) {
                before.extend(words.into_iter().chain(["&&"]));
            } else if let Some((start, names, arguments)) = self.scripts_called(&words) {
                for name in names {
                    self.script(name, &[&before, start].concat(), arguments, depth + 1);
                }
            } else if let Some((start, flags)) = self.runner_end(&words).map(|end| words.split_at(end)) {
                let line = [&before, start, &kept_flags(flags)].concat().join(" ");
                if !self.lines.contains(&line) {
                    self.lines.push(line);
                }
            }
        }
    }

    /// The words before a call of other scripts, their names, and the arguments that they get.
    fn scripts_called<'w>(&self, words: &'w [&'a str]) -> Option<(&'w [&'a str], Vec<&'a str>, &'w [&'a str])> {
        const CALLERS: [&str; 7] = ["npm", "pnpm", "yarn", "bun", "run-s", "run-p", "npm-run-all"];
        let (start, rest) = words.split_at(words.iter().position(|word| CALLERS.contains(word))?);
        let (caller, rest) = rest.split_first()?;
        let names = self.scripts.keys().map(String::as_str);
        if caller.contains("run-") {
            let fits = |pattern: &str, name: &str| match pattern.split_once('*') {
                Some((prefix, _)) => name.starts_with(prefix),
                None => pattern == name,
            };
            let chosen =
                rest.iter().flat_map(|word| names.clone().filter(|name| fits(word.trim_matches(['"', '\'']), name)));
            return Some((&[], chosen.collect(), &[]));
        }
        let place =
            rest.iter().position(|word| !["run", "run-script", "-s", "--silent", "--if-present"].contains(word))?;
        let (name, arguments) = rest.get(place..)?.split_first()?;
        let arguments = arguments.strip_prefix(&["--"]).unwrap_or(arguments);
        self.scripts.contains_key(*name).then(|| (start, vec![*name], arguments))
    }

    /// How many words it takes to name the runner.
    fn runner_end(&self, words: &[&str]) -> Option<usize> {
        let is_runner = |index: usize, word: &str| {
            let previous = index.checked_sub(1).and_then(|index| words.get(index)).copied().unwrap_or_default();
            let program = word.rsplit('/').next().unwrap_or(word).trim_end_matches(".js").trim_end_matches(".mjs");
            match program == self.runner.package() {
                // Another tool's task may go by the runner's name.
                true => previous != "run" && (word == program || word.contains("node_modules") || word.contains("bin")),
                false => self.runner == Runner::Jest && word == "test" && JEST_WRAPPERS.contains(&previous),
            }
        };
        words.iter().enumerate().position(|(index, word)| is_runner(index, word)).map(|index| index + 1)
    }
}

/// The words of each simple command, as written.
fn commands(script: &str) -> Vec<Vec<&str>> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?:"(?:\\.|[^"])*"|'[^']*'|\$\([^)]*\)|\\.|>&|[^\s;&|()])+|[;&|()\n]"#)
            .expect("the pattern is valid")
    });
    let tokens: Vec<&str> = TOKEN.find_iter(script).map(|token| token.as_str()).collect();
    let commands = tokens.split(|token| [";", "&", "|", "(", ")", "\n"].contains(token));
    commands.filter(|words| !words.is_empty()).map(<[_]>::to_vec).collect()
}

fn kept_flags<'a>(words: &[&'a str]) -> Vec<&'a str> {
    let (mut kept, mut words) = (Vec::new(), words.iter().copied().peekable());
    while let Some(word) = words.next() {
        let (flag, value) = word.split_once('=').map_or((word, None), |(flag, value)| (flag, Some(value)));
        match DROPPED_FLAGS.iter().find(|(dropped, _)| *dropped == flag) {
            Some((_, takes_value)) if value.is_none() => {
                let is_value = |next: &&str| match flag {
                    "--bail" => next.parse::<u32>().is_ok(),
                    _ => *takes_value && !next.starts_with('-') || ["true", "false"].contains(next),
                };
                words.next_if(is_value);
            }
            Some(_) => {}
            None => kept.push(word),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn test_script_calls(scripts: Value, runner: Runner) -> Vec<String> {
        calls(scripts.as_object().unwrap(), "test", runner)
    }

    #[test]
    fn a_call_keeps_its_environment_and_loses_what_would_watch_or_update() {
        let script =
            "tsc && cd app && TZ='a b' jest -u --watch src --reporters junit --bail -c \"a && b.js\" | tee log";
        assert_eq!(
            test_script_calls(json!({ "test": script }), Runner::Jest),
            ["cd app && TZ='a b' jest src -c \"a && b.js\""]
        );
    }

    #[test]
    fn other_scripts_are_followed_even_in_a_circle() {
        let scripts = json!({
            "test": "cross-env A=1 pnpm run unit -- --silent && run-s 'more:*' && npm test && turbo run jest",
            "unit": "node --experimental-vm-modules node_modules/jest/bin/jest.js",
            "more:new": "vitest run --coverage",
            "more:old": "react-scripts test",
        });
        let jest = [
            "cross-env A=1 node --experimental-vm-modules node_modules/jest/bin/jest.js --silent",
            "react-scripts test",
        ];
        assert_eq!(test_script_calls(scripts.clone(), Runner::Jest), jest);
        assert_eq!(test_script_calls(scripts, Runner::Vitest), ["vitest run"]);
    }
}
