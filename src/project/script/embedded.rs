//! A shell line that stands inside a string of another language.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// A shell script, or a `|` block of YAML.
    Verbatim,
    /// A `>` block of YAML.
    Folded,
    /// A YAML string with no quotes.
    Plain,
    /// A YAML string in single quotes.
    Doubling,
    /// A string of JSON, YAML or JavaScript in which a backslash escapes this quote.
    Escaping(char),
}

/// Where each byte of the line stands in its file.
#[derive(Debug)]
pub struct Embedded {
    quoting: Quoting,
    /// One more than the line has bytes.
    offsets: Vec<usize>,
}

impl Embedded {
    /// The line that `range` of `file` spells. The range is without the quotes.
    pub fn decode(file: &str, range: Range<usize>, quoting: Quoting) -> (String, Self) {
        let written = file.get(range.clone()).unwrap_or_default();
        let (mut line, mut offsets) = (String::new(), Vec::new());
        let mut letters = written.char_indices().peekable();
        while let Some((offset, letter)) = letters.next() {
            let meant = match (quoting, letter) {
                (Quoting::Verbatim | Quoting::Escaping('`'), '\r' | '\n') => letter,
                (_, '\r' | '\n') => {
                    let mut breaks = usize::from(letter == '\n');
                    while let Some((_, space)) = letters.next_if(|(_, next)| next.is_ascii_whitespace()) {
                        breaks += usize::from(space == '\n');
                    }
                    if breaks > 1 { '\n' } else { ' ' }
                }
                (Quoting::Doubling, '\'') => letters.next().map_or(letter, |(_, quote)| quote),
                (Quoting::Escaping(_), '\\') => match letters.next().map_or(letter, |(_, escaped)| escaped) {
                    'n' => '\n',
                    't' | '\n' => ' ',
                    escaped => escaped,
                },
                _ => letter,
            };
            line.push(meant);
            offsets.resize(line.len(), range.start + offset);
        }
        offsets.push(range.end);
        (line, Self { quoting, offsets })
    }

    pub fn in_file(&self, range: Range<usize>) -> Option<Range<usize>> {
        Some(*self.offsets.get(range.start)?..*self.offsets.get(range.end)?)
    }

    /// `None` if the string cannot hold the text.
    pub fn encode(&self, text: &str) -> Option<String> {
        Some(match self.quoting {
            Quoting::Plain if text.contains(": ") || text.contains(" #") => return None,
            Quoting::Verbatim | Quoting::Folded | Quoting::Plain => text.into(),
            Quoting::Doubling => text.replace('\'', "''"),
            Quoting::Escaping(quote) => text.replace('\\', r"\\").replace(quote, &format!("\\{quote}")),
        })
    }
}
