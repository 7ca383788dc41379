//! The calls of a runner in a `package.json` script, without the linters and builds around them.

use crate::frameworks::Runner;
use crate::project::Package;
use crate::project::script::shell::Word;
use crate::project::script::{Call, Program, flags, shell};
use crate::text::lists;

/// They would watch, update snapshots, or write reports into the project.
const DROPPED_FLAGS: &str =
    "watch watchAll ui run ci update updateSnapshot json forceExit bail outputFile outputFile.json reporter reporters";
/// Ends scripts that call each other.
const DEEPEST_CALL: usize = 8;

/// The command lines with which the script `name`, and those that it calls, run `runner`.
pub fn calls(package: &Package, name: &str, runner: Runner) -> Vec<String> {
    let mut search = Search { package, runner, lines: Vec::new() };
    search.script(name, "", "", 0);
    search.lines
}

struct Search<'a> {
    package: &'a Package,
    runner: Runner,
    lines: Vec<String>,
}

impl Search<'_> {
    /// `before` sets the environment or the folder, and `after` holds the caller's arguments.
    fn script(&mut self, name: &str, before: &str, after: &str, depth: usize) {
        let Some(script) = self.package.manifest["scripts"][name].as_str().filter(|_| depth < DEEPEST_CALL) else {
            return;
        };
        let (script, mut before) = (format!("{script} {after}"), before.to_string());
        for words in shell::commands(&script) {
            let command = text_of(&words, &script);
            match words.first().map_or("", |word| word.text.as_str()) {
                "cd" | "export" | "set" | "SET" | "." => before += &format!("{command} && "),
                "run-s" | "run-p" | "npm-run-all" => {
                    let is_named = |name: &str| words.iter().any(|word| names(word, name));
                    for (name, _) in self.package.scripts().filter(|(name, _)| is_named(name)) {
                        self.script(name, &before, "", depth + 1);
                    }
                }
                _ => self.package.calls_in(command).iter().for_each(|call| self.call(call, command, &before, depth)),
            }
        }
    }

    fn call(&mut self, call: &Call, command: &str, before: &str, depth: usize) {
        let up_to = |end: usize| format!("{before}{}", command.get(call.whole().start..end).unwrap_or_default());
        if let Program::Script(name) = &call.program {
            return self.script(name, &up_to(call.head.start), text_of(&call.arguments, command), depth + 1);
        }
        let flags = flags::parse(&call.arguments, self.runner).into_iter();
        let kept = flags.filter(|flag| !lists(DROPPED_FLAGS, &flag.name)).filter_map(|flag| command.get(flag.range));
        let line = kept.fold(up_to(call.head.end), |line, flag| format!("{line} {flag}"));
        if call.runner() == Some(self.runner) && !self.lines.contains(&line) {
            self.lines.push(line);
        }
    }
}

fn text_of<'a>(words: &[Word], line: &'a str) -> &'a str {
    let ends = words.first().zip(words.last());
    ends.and_then(|(first, last)| line.get(first.range.start..last.range.end)).unwrap_or_default()
}

/// Whether an argument of `npm-run-all`, such as `test:*`, stands for the script `name`.
fn names(argument: &Word, name: &str) -> bool {
    argument.text.split_once('*').map_or(argument.text == name, |(prefix, _)| name.starts_with(prefix))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn test_script_calls(scripts: Value, runner: Runner) -> Vec<String> {
        calls(&Package { folder: "app".into(), manifest: json!({ "scripts": scripts }) }, "test", runner)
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
        assert_eq!(test_script_calls(scripts, Runner::Vitest), ["vitest run --coverage"]);
    }
}
