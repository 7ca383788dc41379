//! Regular expressions and globs, with the meaning that they have in JavaScript.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Pattern {
    regex: regress::Regex,
    source: String,
}

impl Pattern {
    pub fn new(source: &str) -> Option<Self> {
        Self::with_flags(source, "")
    }

    pub fn with_flags(source: &str, flags: &str) -> Option<Self> {
        regress::Regex::with_flags(source, flags).ok().map(|regex| Self { regex, source: source.into() })
    }

    /// A glob as both runners read it: with braces and `?(…)` groups, and with no exception for dot files.
    pub fn glob(glob: &str) -> Option<Self> {
        Self::new(&format!("^{}$", glob_source(glob.strip_prefix("./").unwrap_or(glob))))
    }

    pub fn as_str(&self) -> &str {
        &self.source
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.regex.find(text).is_some()
    }

    pub fn group_count(&self) -> usize {
        // With an empty alternative it matches any text, and a match lists every group.
        let always = Self::new(&format!("{}|", self.source));
        always.and_then(|it| it.regex.find("")).map_or(0, |found| found.captures.len())
    }

    /// Each match, with the text of its groups; the first group is the whole match.
    pub fn matches<'t>(&'t self, text: &'t str) -> impl Iterator<Item = (Range<usize>, Vec<&'t str>)> {
        self.regex.find_iter(text).map(|found| {
            let groups = found.groups().map(|group| group.and_then(|range| text.get(range)).unwrap_or_default());
            (found.range(), groups.collect())
        })
    }
}

/// A list of globs in which a later `!glob` takes back what earlier ones matched.
#[derive(Debug)]
pub struct Globs(Vec<(bool, Pattern)>);

impl Globs {
    pub fn new<T: AsRef<str>>(globs: impl IntoIterator<Item = T>) -> Self {
        let compile = |glob: T| {
            let negated = negated(glob.as_ref());
            Some((negated.is_none(), Pattern::glob(negated.unwrap_or(glob.as_ref()))?))
        };
        Self(globs.into_iter().filter_map(compile).collect())
    }

    pub fn is_match(&self, path: &str) -> bool {
        let only_negations = || !self.0.is_empty() && self.0.iter().all(|(keeps, _)| !keeps);
        self.0.iter().rev().find(|(_, glob)| glob.is_match(path)).map_or_else(only_negations, |(keeps, _)| *keeps)
    }
}

/// The glob after a leading `!` that negates it.
pub fn negated(glob: &str) -> Option<&str> {
    glob.strip_prefix('!').filter(|rest| !rest.starts_with('('))
}

fn escape_with(text: &str, special: &str) -> String {
    text.chars().flat_map(|letter| special.contains(letter).then_some('\\').into_iter().chain([letter])).collect()
}

pub fn escape(text: &str) -> String {
    escape_with(text, r"\^$.*+?()[]{}|")
}

pub fn escape_glob(text: &str) -> String {
    escape_with(text, r"\*?()[]{}|!")
}

/// The source of a regular expression for a key of TypeScript's `paths`.
pub fn with_star_as_group(key: &str) -> String {
    key.split('*').map(escape).collect::<Vec<_>>().join("(.*)")
}

/// Puts the groups of a match in place of `$1` and so on.
pub fn fill_groups(template: &str, groups: &[&str]) -> String {
    let mut parts = template.split('$');
    let mut filled = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let rest = part.trim_start_matches(|letter: char| letter.is_ascii_digit());
        match part[..part.len() - rest.len()].parse::<usize>() {
            Ok(index) => filled += groups.get(index).copied().unwrap_or_default(),
            Err(_) => filled.push('$'),
        }
        filled += rest;
    }
    filled
}

pub fn glob_source(glob: &str) -> String {
    let mut source = String::new();
    // For each open group: the character that ends it, and what to write then.
    let mut open: Vec<(char, &str)> = Vec::new();
    let mut rest = glob;
    while let Some(letter) = rest.chars().next() {
        let starts_segment =
            glob[..glob.len() - rest.len()].chars().next_back().is_none_or(|last| "/{,(|".contains(last));
        let after = &rest[letter.len_utf8()..];
        let (text, remaining) = match letter {
            '/' if after == "**" => ("(?:/.*)?".into(), ""),
            '*' if starts_segment && after.starts_with("*/") => ("(?:.*/)?".into(), &after[2..]),
            '*' if starts_segment && after.strip_prefix('*').is_some_and(ends_segment) => (".*".into(), &after[1..]),
            '!' if after.starts_with('(') => {
                // What follows the group must not match either, or `!(a).js` would refuse `ab.js`.
                let (inside, tail) = after[1..].split_once(')').unwrap_or((&after[1..], ""));
                let ending =
                    if open.is_empty() && !tail.contains("!(") { glob_source(tail) + "$" } else { String::new() };
                (format!("(?!{}{ending})[^/]*?", glob_source(&format!("({})", inside.replace("!(", "(")))), tail)
            }
            '?' | '*' | '+' | '@' if after.starts_with('(') => {
                open.push((')', [")?", ")*", ")+", ")"]["?*+@".find(letter).unwrap_or_default()]));
                ("(?:".into(), &after[1..])
            }
            '(' | '{' if after.contains(closer(letter)) => {
                open.push((closer(letter), ")"));
                ("(?:".into(), after)
            }
            ')' | '}' if open.last().is_some_and(|group| group.0 == letter) => {
                (open.pop().unwrap_or_default().1.into(), after)
            }
            ',' if open.last().is_some_and(|group| group.0 == '}') => ("|".into(), after),
            '|' if !open.is_empty() => ("|".into(), after),
            '?' if source.ends_with([')', ']']) && !source.ends_with("[^/]") => ("?".into(), after),
            '*' => ("[^/]*".into(), after.trim_start_matches('*')),
            '?' => ("[^/]".into(), after),
            '[' if after.contains(']') => {
                let (class, tail) = after.split_once(']').unwrap_or_default();
                (format!("[{}]", class.strip_prefix('!').map_or(class.into(), |others| format!("^{others}"))), tail)
            }
            '\\' => after
                .chars()
                .next()
                .map_or_else(Default::default, |plain| (escape(&plain.to_string()), &after[plain.len_utf8()..])),
            _ => (escape(&letter.to_string()), after),
        };
        source += &text;
        rest = remaining;
    }
    source
}

fn closer(opener: char) -> char {
    if opener == '(' { ')' } else { '}' }
}

fn ends_segment(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(['}', ',', ')', '|'])
}
