//! Jest matches paths with regular expressions, and Vitest looks for plain text in them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::conversion::Context;
use crate::paths;
use crate::project::script::flags::Flag;
use crate::project::script::shell::{Word, quote};
use crate::project::{Pattern, escape_glob, jest};
use crate::setup::flags::has_flag;
use crate::setup::globs::{self, Aim};
use crate::setup::split::cover;

pub fn is_filter(flag: &Flag, context: &Context) -> bool {
    match flag.name.as_str() {
        "" => flag.value() != Some("--"),
        "testRegex" => !context.config.overrides.contains_key("testRegex"),
        name => name == "testPathPatterns",
    }
}

/// What one word of Jest's becomes.
struct Filter {
    words: Vec<String>,
    /// The files that Jest ran for it, and those that Vitest would. `None` where the shell fills it in.
    files: Option<[BTreeSet<PathBuf>; 2]>,
}

/// The last filter of a call also excludes the files that only Vitest would find for them.
pub fn convert(line: &str, flag: &Flag, all: &[Flag], context: &Context) -> Vec<String> {
    if has_flag(all, "findRelatedTests") {
        return flag.values.iter().map(|word| word.spelling(line)).collect();
    }
    let filter = |word: &Word| filter(line, word, has_flag(all, "runTestsByPath"), context);
    let mut words: Vec<_> = flag.values.iter().flat_map(|word| filter(word).words).collect();
    let filters = || all.iter().filter(|flag| is_filter(flag, context));
    if filters().next_back().is_some_and(|last| last.range == flag.range) {
        let files: Option<Vec<_>> = filters().flat_map(|flag| &flag.values).map(|word| filter(word).files).collect();
        let [wanted, found] = [0, 1].map(|side| BTreeSet::from_iter(files.iter().flatten().flat_map(|it| &it[side])));
        let exclude = |file: &&PathBuf| quote(&escape_glob(&paths::between(&context.config.home, file)));
        words.extend(found.difference(&wanted).map(|file| format!("--exclude={}", exclude(file))));
    }
    words
}

fn filter(line: &str, word: &Word, is_path: bool, context: &Context) -> Filter {
    let (written, home) = (word.spelling(line), &context.config.home);
    let is_own_word = line.get(..word.range.start).is_some_and(|before| before.ends_with(' '));
    let is_glob = written == word.text && written.contains('*') && !written.contains(".*") && is_own_word;
    let source = word.text.trim_start_matches(jest::ROOT_DIR).trim_start_matches("./");
    let is_for_shell = word.is_computed() || is_glob || written.starts_with('`');
    let Some(pattern) = Pattern::with_flags(source, "i").filter(|_| !is_for_shell) else {
        return Filter { words: vec![written], files: None };
    };
    let is_plain = is_path || !word.text.contains(['\\', '^', '$', '*', '+', '?', '(', '[', '|', '<']);
    let is_wanted = |file: &Path| match is_plain {
        _ if is_path => paths::join(home, source) == file,
        // Plain text is not meant to match the folders that the project happens to be in.
        true => pattern.is_match(&format!("/{}", paths::between(home, file))),
        false => pattern.is_match(&paths::text(file)),
    };
    let (wanted, others): (BTreeSet<_>, BTreeSet<_>) = context.tests.iter().cloned().partition(|file| is_wanted(file));
    let found_by = |texts: &[String]| -> BTreeSet<PathBuf> {
        let has = |file: &Path, text: &str| paths::between(home, file).to_lowercase().contains(&text.to_lowercase());
        context.tests.iter().filter(|file| texts.iter().any(|text| has(file, text))).cloned().collect()
    };
    if wanted.is_empty() {
        return Filter { words: vec![written], files: None };
    }
    let as_it_is = found_by(&[source.into()]);
    if is_plain && (is_path || as_it_is == wanted) {
        return Filter { words: vec![written], files: Some([wanted, as_it_is]) };
    }
    let globs = globs::from_regex(&word.text, home, Aim::Everything).unwrap_or_default();
    let longest = |glob: &String| {
        let part = glob.split(['*', '{', '}']).max_by_key(|part| part.len());
        part.unwrap_or_default().trim_start_matches('/').to_string()
    };
    let mut parts: Vec<_> = globs.iter().map(longest).filter(|part| !part.is_empty()).collect();
    parts.dedup();
    let listed = || {
        let spell = |place: &PathBuf| paths::between(home, place) + if place.is_dir() { "/" } else { "" };
        cover(&wanted, &others, home).iter().map(spell).collect()
    };
    let texts = Some(parts).filter(|parts| found_by(parts) == wanted).unwrap_or_else(listed);
    Filter { words: texts.iter().map(|text| quote(text)).collect(), files: Some([wanted, found_by(&texts)]) }
}
