//! Jest matches a pattern for titles whatever the case of the letters, and joins titles with a space.

use std::path::PathBuf;
use std::sync::LazyLock;

use regex::Regex;

use crate::source::encoding;

/// An escape, the name of a group, a class, a word or a space.
static PART: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"\\(?:[pPku][{<]\w+[}>]|u\w{4}|x\w\w|.)|\(\?<\w+>|\[(?:\\.|[^\]\\])*\]|\p{Alphabetic}+| [*+?{]?").ok()
});

/// A letter is given both cases only where one of `files` spells its word the other way, so that most patterns stay
/// readable.
pub fn convert<'f>(pattern: &str, version: u32, files: impl Iterator<Item = &'f PathBuf>) -> String {
    in_texts(pattern, version, &Vec::from_iter(files.map(|file| encoding::text_of(file))))
}

fn in_texts(pattern: &str, version: u32, texts: &[String]) -> String {
    let convert = |found: &regex::Captures| match &found[0] {
        // Vitest 5 joins titles with ` > `.
        space @ (" " | r"\s") if version >= 5 && !is_repeated(pattern, found) => format!("{space}(?:> )?"),
        class if class.starts_with('[') => with_both_cases(class),
        word if word.starts_with(char::is_alphabetic) => as_spelled(word, texts),
        other => other.into(),
    };
    PART.as_ref().map_or(pattern.into(), |part| part.replace_all(pattern, convert).into())
}

fn is_repeated(pattern: &str, found: &regex::Captures) -> bool {
    found.get(0).and_then(|part| pattern.get(part.end()..)).is_some_and(|rest| rest.starts_with(['*', '+', '?', '{']))
}

fn as_spelled(word: &str, texts: &[String]) -> String {
    let mut cases: Vec<String> = word.chars().map(String::from).collect();
    // Its last letter may be optional.
    let stem: String = word.chars().take(cases.len().max(2) - 1).collect();
    let last: String = word.chars().skip(stem.chars().count()).map(|letter| format!("{letter}?")).collect();
    let Ok(any_case) = Regex::new(&format!("(?i){stem}{last}")) else { return word.into() };
    for found in texts.iter().flat_map(|text| any_case.find_iter(text)) {
        for (seen, letter) in cases.iter_mut().zip(found.as_str().chars()).filter(|(seen, it)| !seen.contains(*it)) {
            seen.push(letter);
        }
    }
    cases.into_iter().map(|seen| if seen.chars().count() > 1 { format!("[{seen}]") } else { seen }).collect()
}

fn with_both_cases(class: &str) -> String {
    let inside = class.trim_start_matches(['[', '^']).trim_end_matches(']');
    let swap = |it: char| if it.is_ascii_lowercase() { it.to_ascii_uppercase() } else { it.to_ascii_lowercase() };
    let swapped: String = inside.chars().map(swap).collect();
    let is_simple = !inside.starts_with('-') && !inside.ends_with('-') && !inside.contains('\\');
    let has_one_case = inside == inside.to_lowercase() || inside == inside.to_uppercase();
    if is_simple && has_one_case && swapped != inside {
        class.replacen(']', &format!("{swapped}]"), 1)
    } else {
        class.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_letters_that_the_tests_spell_otherwise_change() {
        let texts = ["describe('Quick checks', () => it('is SLOW'))".to_string()];
        assert_eq!(
            in_texts(r"^quick checks\b|slow[a-c]", 5, &texts),
            r"^[qQ]uick (?:> )?checks\b|[sS][lL][oO][wW][a-cA-C]"
        );
        assert_eq!(in_texts("checks is +x", 4, &texts), "checks is +x");
    }
}
