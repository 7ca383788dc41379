//! Goes through the commands of a line, into its quotes and after its changes of folder.

use std::ops::Range;

use super::shell::{self, Word};
use super::{Call, Reach, Surroundings, launch, program};
use crate::text::lists;

/// These take shell lines as quoted arguments.
const LINE_RUNNERS: &str = "sh bash zsh concurrently conc cross-env-shell nodemon onchange chokidar watch firebase \
    start-server-and-test start-test server-test";
const DEEPEST_QUOTE: usize = 2;

pub fn calls(line: &str, surroundings: Surroundings) -> Vec<Call> {
    calls_between(line, 0..line.len(), Reach::default(), surroundings, 0)
}

fn calls_between(line: &str, part: Range<usize>, mut reach: Reach, around: Surroundings, depth: usize) -> Vec<Call> {
    let mut calls = Vec::new();
    // Where the end of a subshell, or `popd`, leads back to.
    let mut earlier = Vec::new();
    let mut end = part.start;
    for mut words in shell::commands(line.get(part.clone()).unwrap_or_default()) {
        words.iter_mut().for_each(|word| word.range = word.range.start + part.start..word.range.end + part.start);
        let (Some(first), Some(last)) = (words.first(), words.last()) else { continue };
        let between = line.get(end..first.range.start).unwrap_or_default().lines();
        for letter in between.flat_map(|text| text.chars().take_while(|letter| *letter != '#')) {
            match letter {
                '(' => earlier.push(reach.clone()),
                ')' => reach = earlier.pop().unwrap_or(reach),
                _ => {}
            }
        }
        end = last.range.end;
        let texts = words.iter().map(|word| word.text.as_str()).skip_while(|text| lists("do then else {", text));
        match texts.take(3).collect::<Vec<_>>().as_slice() {
            ["popd"] => reach = earlier.pop().unwrap_or(reach),
            ["cd", "-"] => reach = Reach::default(),
            [command @ ("cd" | "pushd"), folder] => {
                earlier.extend((*command == "pushd").then(|| reach.clone()));
                reach.enter(folder);
            }
            _ => {
                let quoted = quoted_calls(line, &words, &reach, around, depth);
                let own = quoted.is_empty().then(|| launch::call_in(&words, reach.clone(), around));
                calls.extend(quoted.into_iter().chain(own.flatten()));
            }
        }
    }
    calls
}

fn quoted_calls(line: &str, words: &[Word], reach: &Reach, around: Surroundings, depth: usize) -> Vec<Call> {
    let runs_lines = |word: &Word| depth < DEEPEST_QUOTE && lists(LINE_RUNNERS, program::command_name(&word.text));
    let inside = |word: &Word| {
        let written = line.get(word.range.clone())?;
        let quote = written.chars().next().filter(|letter| "'\"".contains(*letter))?;
        (written.strip_prefix(quote)?.strip_suffix(quote)? == word.text).then_some(())?;
        let calls = calls_between(line, word.range.start + 1..word.range.end - 1, reach.clone(), around, depth + 1);
        Some(calls.into_iter().map(move |call| Call { quote: call.quote.or(Some(quote)), ..call }))
    };
    words.iter().skip_while(|word| !runs_lines(word)).filter_map(inside).flatten().collect()
}
