//! Reads a runner's arguments as its own parser would.

use std::ops::Range;

use super::shell::Word;
use crate::frameworks::{Flags, Runner};
use crate::text::capitalised;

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

pub fn parse(arguments: &[Word], runner: Runner) -> Vec<Flag> {
    let Flags { aliases, with_value, with_list } = &runner.framework().flags;
    let mut flags = Vec::new();
    let mut words = arguments.iter().peekable();
    while let Some(word) = words.next() {
        let Some((spelled, attached)) = split(word) else {
            flags.push(Flag { name: String::new(), values: vec![word.clone()], range: word.range.clone() });
            continue;
        };
        let name = aliases.get(&spelled).cloned().unwrap_or(spelled);
        let mut values = Vec::from_iter(attached);
        while let Some(value) = words.next_if(|next| {
            let is_literal =
                ["true", "false"].contains(&&*next.text) || (name == "bail" && next.text.parse::<u32>().is_ok());
            let wanted = with_list.contains(&name) || (values.is_empty() && (with_value.contains(&name) || is_literal));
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
