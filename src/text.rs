//! Small things to do with words, and what keeps users' text from being more than text.

use std::borrow::Cow;

/// "1 file", "2 files".
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One line that cannot steer a terminal: control characters, and those that reorder text, become visible.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers =
        |c: char| c.is_control() && c != '\t' || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if !text.contains(steers) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if !steers(c) => shown.push(c),
            // Unicode has a picture of each of these, such as ␛.
            ..' ' => shown.extend(char::from_u32(0x2400 + u32::from(c))),
            _ => shown.extend(c.escape_unicode()),
        }
    }
    shown.into()
}

/// At most `most` characters, the last of them `…` if some were cut.
pub fn clipped(text: &str, most: usize) -> Cow<'_, str> {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most.saturating_sub(1)).chain(['…']).collect(),
        None => text.into(),
    }
}

/// Whether a list of names that are set apart by spaces has this one.
pub fn lists(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|listed| listed == name)
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

pub fn capitalised(word: &str) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}

/// Code as it is shown, with tabs of a known width.
pub fn shown(code: &str) -> String {
    printable(code).replace('\t', "    ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_shown_and_not_obeyed() {
        assert_eq!(printable("a\x1b[2J\r\n\u{9b}\u{202e}\té"), "a␛[2J␍␊\\u{9b}\\u{202e}\té");
    }
}
