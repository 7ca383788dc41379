//! Reads a runner's arguments as its own parser would.

use std::ops::Range;

use super::shell::Word;
use crate::frameworks::Runner;
use crate::text::{capitalised, lists};

const JEST_ALIASES: &str = "b=bail c=config e=expand f=onlyFailures i=runInBand o=onlyChanged t=testNamePattern \
    u=updateSnapshot w=maxWorkers env=testEnvironment coverage=collectCoverage testPathPattern=testPathPatterns \
    color=colors codeCoverage=collectCoverage configPath=config testFile=testPathPatterns";
const JEST_VALUES: &str = "cacheDirectory changedSince collectCoverageFrom config coverageDirectory coverageProvider \
    coverageThreshold filter globalSetup globalTeardown globals haste maxConcurrency maxWorkers mode moduleNameMapper \
    notifyMode openHandlesTimeout outputFile preset prettierPath resolver rootDir runner seed shard \
    testEnvironment testEnvironmentOptions testFailureExitCode testNamePattern testResultsProcessor testRunner \
    testSequencer testTimeout testURL timers transform workerIdleMemoryLimit";
/// These take every word up to the next flag.
const JEST_LISTS: &str = "coveragePathIgnorePatterns coverageReporters ignoreProjects moduleDirectories \
    moduleFileExtensions modulePathIgnorePatterns modulePaths projects reporters roots selectProjects setupFiles \
    setupFilesAfterEnv snapshotSerializers testMatch testPathIgnorePatterns testPathPatterns testRegex \
    transformIgnorePatterns unmockedModulePathPatterns watchPathIgnorePatterns";
const VITEST_ALIASES: &str = "c=config r=root t=testNamePattern u=update w=watch";
const VITEST_VALUES: &str = "bail config dir environment exclude hookTimeout maxConcurrency maxWorkers minWorkers mode \
    outputFile pool project reporter retry root shard testNamePattern testTimeout workspace";

#[derive(Clone, Debug)]
pub struct Flag {
    /// The long name in camel case, and empty for a word that is no flag.
    pub name: String,
    /// `--no-x` has the value `false`.
    pub values: Vec<Word>,
    pub range: Range<usize>,
}

impl Flag {
    pub fn value(&self) -> Option<&str> {
        self.values.first().map(|word| word.text.as_str())
    }

    pub fn is_on(&self) -> bool {
        self.value() != Some("false")
    }
}

pub fn takes_list(name: &str) -> bool {
    lists(JEST_LISTS, name)
}

pub fn parse(arguments: &[Word], runner: Runner) -> Vec<Flag> {
    let (aliases, with_value, with_list) = match runner {
        Runner::Jest => (JEST_ALIASES, JEST_VALUES, JEST_LISTS),
        Runner::Vitest => (VITEST_ALIASES, VITEST_VALUES, ""),
    };
    let mut flags = Vec::new();
    let mut words = arguments.iter().peekable();
    while let Some(word) = words.next() {
        let Some((spelled, attached)) = split(word) else {
            flags.push(Flag { name: String::new(), values: vec![word.clone()], range: word.range.clone() });
            continue;
        };
        let alias = aliases.split_whitespace().find_map(|pair| pair.strip_prefix(&spelled)?.strip_prefix('='));
        let name = alias.map_or(spelled, String::from);
        let mut values = Vec::from_iter(attached);
        while let Some(value) = words.next_if(|next| {
            let is_literal =
                ["true", "false"].contains(&&*next.text) || (name == "bail" && next.text.parse::<u32>().is_ok());
            let wanted = lists(with_list, &name) || (values.is_empty() && (lists(with_value, &name) || is_literal));
            wanted && !next.text.starts_with('-')
        }) {
            values.push(value.clone());
        }
        let range = word.range.start..values.last().map_or(word.range.end, |value| value.range.end);
        flags.push(Flag { name, values, range });
    }
    flags
}

/// A flag's name, and the value that is part of the same word.
fn split(word: &Word) -> Option<(String, Option<Word>)> {
    let body = word.text.strip_prefix('-')?.trim_start_matches('-');
    let value = |text: &str, skipped: usize| {
        Some(Word { text: text.into(), range: (word.range.start + skipped).min(word.range.end)..word.range.end })
    };
    let (name, value) = match (body.split_once('='), body.strip_prefix("no-"), body.split_at_checked(1)) {
        (Some((name, text)), ..) => (name, value(text, word.text.len() - text.len())),
        (_, Some(name), _) => (name, value("false", word.range.len())),
        (.., Some((name, count))) if count.starts_with(|letter: char| letter.is_ascii_digit()) => {
            (name, value(count, 2))
        }
        _ => (body, None),
    };
    let mut parts = name.split('-');
    let first = parts.next().filter(|first| !first.is_empty())?.to_string();

    Some((first + &parts.map(capitalised).collect::<String>(), value))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::script::shell::commands;

    #[test]
    fn each_flag_takes_as_many_words_as_it_does_in_jest() {
        let words = commands("--run-in-band src -w2 --no-cache --env jsdom lib --roots a b --watchAll false").concat();
        let spell = |flag: Flag| {
            format!("{}({})", flag.name, Vec::from_iter(flag.values.into_iter().map(|word| word.text)).join(" "))
        };
        assert_eq!(
            parse(&words, Runner::Jest).into_iter().map(spell).collect::<Vec<_>>().join(" "),
            "runInBand() (src) maxWorkers(2) cache(false) testEnvironment(jsdom) (lib) roots(a b) watchAll(false)"
        );
    }
}
