//! Splits a shell line into commands and words, and quotes words for one.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// Without its quotes and escapes.
    pub text: String,
    pub range: Range<usize>,
}

impl Word {
    /// Whether something fills in a part of it as the line runs.
    pub fn is_computed(&self) -> bool {
        let after_dollar = self.text.split('$').skip(1);
        let mut starts = after_dollar.filter_map(|rest| rest.chars().next());
        starts.any(|letter| letter.is_alphanumeric() || "_{(@*".contains(letter))
            || ["{{", "<<"].iter().any(|mark| self.text.contains(mark))
    }

    /// As `line` has it, with its quotes.
    pub fn spelling(&self, line: &str) -> String {
        let written = line.get(self.range.clone()).filter(|written| word_at(written, 0).text == self.text);
        written.filter(|written| !written.is_empty()).map_or_else(|| quote(&self.text), String::from)
    }
}

/// The simple commands of a line, without their redirections.
pub fn commands(line: &str) -> Vec<Vec<Word>> {
    let mut commands = vec![Vec::new()];
    let mut redirected = false;
    let mut start = 0;
    while let Some(letter) = line[start..].chars().next() {
        let rest = &line[start..];
        let descriptor = rest.len() - rest.trim_start_matches(|letter: char| letter.is_ascii_digit()).len();
        if rest[descriptor..].starts_with(['<', '>']) && placeholder(rest).is_none() {
            redirected = true;
            start = line.len() - rest[descriptor..].trim_start_matches(['<', '>', '&']).len();
        } else if ends_command(letter) {
            commands.push(Vec::new());
            start += 1;
        } else if letter.is_whitespace() {
            start += letter.len_utf8();
        } else if let Some(continued) = ["\\\n", "\\\r\n"].iter().find(|end| rest.starts_with(**end)) {
            start += continued.len();
        } else if letter == '#' {
            start += rest.find('\n').unwrap_or(rest.len());
        } else {
            let word = word_at(line, start);
            start = word.range.end;
            if !std::mem::take(&mut redirected) {
                commands.last_mut().into_iter().for_each(|command| command.push(word.clone()));
            }
        }
    }
    commands.retain(|command| !command.is_empty());
    commands
}

fn ends_command(letter: char) -> bool {
    "&|;()\n".contains(letter)
}

/// What the shell, or the tool that holds the line, fills in. It is part of one word, whatever is inside it.
fn placeholder(text: &str) -> Option<&str> {
    const LONGEST: usize = 400;
    let marks = [("${{", "}}"), ("${", "}"), ("{{", "}}"), ("<< ", " >>"), ("<<parameters", ">>")];
    let (_, close) = marks.iter().find(|(open, _)| text.starts_with(open))?;
    let near = text.as_bytes().get(..LONGEST).unwrap_or(text.as_bytes());
    text.get(..memchr::memmem::find(near, close.as_bytes())? + close.len()).filter(|whole| !whole.contains('\n'))
}

fn word_at(line: &str, start: usize) -> Word {
    let (mut text, mut quote, mut substitutions) = (String::new(), None, 0);
    let mut letters = line[start..].char_indices().peekable();
    while let Some((offset, letter)) = letters.next() {
        let next = letters.peek().map(|(_, next)| *next);
        match (quote, letter) {
            (None | Some('"'), _) if let Some(whole) = line.get(start + offset..).and_then(placeholder) => {
                text += whole;
                while letters.next_if(|(later, _)| *later < offset + whole.len()).is_some() {}
            }
            (Some(open), _) if letter == open => quote = None,
            (Some('"'), '\\') if next.is_some_and(|next| "\"\\$`".contains(next)) => {
                text.extend(letters.next().map(|(_, plain)| plain));
            }
            (Some(_), _) => text.push(letter),
            (None, '\'' | '"' | '`') => quote = Some(letter),
            (None, '\\') => text.extend(letters.next().map(|(_, plain)| plain)),
            (None, '(') if text.ends_with('$') || substitutions > 0 => {
                substitutions += 1;
                text.push(letter);
            }
            (None, _) if substitutions > 0 => {
                substitutions -= usize::from(letter == ')');
                text.push(letter);
            }
            (None, _) if letter.is_whitespace() || ends_command(letter) || "<>".contains(letter) => {
                return Word { text, range: start..start + offset };
            }
            (None, _) => text.push(letter),
        }
    }
    Word { text, range: start..line.len() }
}

/// Prefers double quotes, which Windows understands too.
pub fn quote(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|letter| letter.is_alphanumeric() || "-_./:=@%+,".contains(letter)) {
        text.into()
    } else if text.contains(['"', '$', '`', '\\']) || text.contains("{{") || text.contains("<<") {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"{text}\"")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(line: &str) -> Vec<Vec<String>> {
        commands(line).into_iter().map(|words| words.into_iter().map(|word| word.text).collect()).collect()
    }

    #[test]
    fn splits_at_operators_but_not_inside_quotes_or_substitutions() {
        assert_eq!(
            texts(r#"A="b c" jest -t 'x && y' $(ls a | head) 2>&1 > log && (echo \"; true) # rest"#),
            [vec!["A=b c", "jest", "-t", "x && y", "$(ls a | head)"], vec!["echo", "\""], vec!["true"]]
        );
    }

    #[test]
    fn a_placeholder_is_part_of_one_word() {
        assert_eq!(
            texts("jest --shard=${{ a || 1 }}/4 << parameters.flags >> ${files.join(' ')}"),
            [["jest", "--shard=${{ a || 1 }}/4", "<< parameters.flags >>", "${files.join(' ')}"]]
        );
    }

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn quoted_words_come_back_as_they_were(words in proptest::collection::vec("[ -~é\n]{0,8}", 1..5)) {
            let line = words.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" ");
            proptest::prop_assert_eq!(texts(&line), [words]);
        }

        #[test]
        fn words_of_any_line_are_in_order_and_inside_it(line in "[a2 \"'`\\\\$(){}<>&|;#\né\u{a0}]{0,24}") {
            let mut end = 0;
            for word in commands(&line).concat() {
                proptest::prop_assert!(word.range.start >= end && line.get(word.range.clone()).is_some());
                end = word.range.end;
            }
        }
    }
}
