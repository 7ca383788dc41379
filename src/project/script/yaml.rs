//! The strings of a YAML or JSON file, each with the keys that lead to it and its place.

use std::ops::Range;

use serde_saphyr::granit_parser::{Event, Parser, ScalarStyle};

use super::embedded::Quoting;

/// Nothing that is looked for here lies deeper.
const DEEPEST: usize = 16;

pub struct Scalar {
    /// An item of a list goes by its index.
    pub path: Vec<String>,
    pub value: String,
    /// Without its quotes.
    pub range: Range<usize>,
    pub(super) quoting: Quoting,
}

impl Scalar {
    /// The nearest key, past any lists.
    pub fn key(&self) -> &str {
        self.path.iter().rfind(|key| key.parse::<usize>().is_err()).map_or("", String::as_str)
    }
}

enum Level {
    /// With the key whose value comes next.
    Map(Option<String>),
    List(usize),
}

/// As far as the text can be read.
pub fn scalars(text: &str) -> Vec<Scalar> {
    let (mut found, mut levels) = (Vec::new(), Vec::new());
    for (event, span) in Parser::new_from_str(text).map_while(Result::ok) {
        match (event, levels.last_mut()) {
            (Event::MappingStart(..), _) => levels.push(Level::Map(None)),
            (Event::SequenceStart(..), _) => levels.push(Level::List(0)),
            (Event::MappingEnd | Event::SequenceEnd, _) => {
                levels.pop();
                advance(&mut levels);
            }
            (Event::Scalar(value, ..), Some(Level::Map(key @ None))) => *key = Some(value.into()),
            (Event::Scalar(value, style, ..), _) => {
                let range = span.start.byte_offset().zip(span.end.byte_offset()).filter(|_| levels.len() <= DEEPEST);
                found.extend(range.map(|(start, end)| scalar(&levels, value.into(), style, text, start..end)));
                advance(&mut levels);
            }
            (Event::Alias(_), _) => advance(&mut levels),
            _ => {}
        }
    }
    found
}

fn advance(levels: &mut [Level]) {
    match levels.last_mut() {
        Some(Level::Map(key)) => *key = key.is_none().then(String::new),
        Some(Level::List(index)) => *index += 1,
        None => {}
    }
}

fn scalar(levels: &[Level], value: String, style: ScalarStyle, text: &str, range: Range<usize>) -> Scalar {
    let key = |level: &Level| match level {
        Level::Map(key) => key.clone().unwrap_or_default(),
        Level::List(index) => index.to_string(),
    };
    let written = text.get(range.clone()).unwrap_or_default();
    let inside = |quote| range.start + 1..range.start + written.rfind(quote).unwrap_or_default().max(1);
    let (quoting, range) = match style {
        ScalarStyle::Plain => (Quoting::Plain, range),
        ScalarStyle::SingleQuoted => (Quoting::Doubling, inside('\'')),
        ScalarStyle::DoubleQuoted => (Quoting::Escaping('"'), inside('"')),
        ScalarStyle::Literal => (Quoting::Verbatim, range),
        ScalarStyle::Folded => (Quoting::Folded, range),
    };
    Scalar { path: levels.iter().map(key).collect(), value, range, quoting }
}
