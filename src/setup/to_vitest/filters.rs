//! Jest matches paths with regular expressions, and Vitest looks for plain text in them.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::command::Context;
use crate::paths;
use crate::project::config::jest;
use crate::project::pattern::Pattern;
use crate::project::script::shell::{Word, quote};
use crate::setup::globs::{self, Aim};
use crate::setup::split::cover;

/// The texts that choose the same files as the pattern in `word`.
pub fn convert(line: &str, word: &Word, context: &Context) -> Vec<String> {
    let (written, home) = (word.spelling(line), &context.config.home);
    let is_own_word = line.get(..word.range.start).is_some_and(|before| before.ends_with(' '));
    let is_glob = written == word.text && written.contains('*') && !written.contains(".*") && is_own_word;
    let source = word.text.trim_start_matches(jest::ROOT_DIR).trim_start_matches("./");
    let is_for_shell = word.is_computed() || is_glob || written.starts_with('`');
    let Some(pattern) = Pattern::with_flags(source, "i").filter(|_| !is_for_shell) else { return vec![written] };
    let is_plain = !word.text.contains(['\\', '^', '$', '*', '+', '?', '(', '[', '|', '<']);
    // Plain text is not meant to match the folders that the project happens to be in.
    let subject =
        |file: &PathBuf| if is_plain { format!("/{}", paths::between(home, file)) } else { paths::text(file) };
    let (wanted, others): (BTreeSet<_>, BTreeSet<_>) =
        context.tests.iter().cloned().partition(|file| pattern.is_match(&subject(file)));
    let is_in = |texts: &[String], file: &PathBuf| {
        texts.iter().any(|text| paths::between(home, file).to_lowercase().contains(&text.to_lowercase()))
    };
    let is_exact = |texts: &Vec<String>| {
        wanted.iter().all(|file| is_in(texts, file)) && !others.iter().any(|file| is_in(texts, file))
    };
    if is_plain && (wanted.is_empty() || is_exact(&vec![source.into()])) {
        return vec![written];
    }
    let globs = globs::from_regex(&word.text, home, Aim::Everything).unwrap_or_default();
    let longest = |glob: &String| {
        glob.split(['*', '{', '}'])
            .max_by_key(|part| part.len())
            .unwrap_or_default()
            .trim_start_matches('/')
            .to_string()
    };
    let mut parts: Vec<_> = globs.iter().map(longest).filter(|part| !part.is_empty()).collect();
    parts.dedup();
    let listed = || {
        cover(&wanted, &others, home)
            .iter()
            .map(|place| paths::between(home, place) + if place.is_dir() { "/" } else { "" })
            .collect()
    };
    let texts = Some(parts).filter(|parts| !parts.is_empty() && is_exact(parts)).unwrap_or_else(listed);
    if texts.is_empty() { vec![written] } else { texts.iter().map(|text| quote(text)).collect() }
}
