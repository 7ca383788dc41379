//! Refuses code that is nested deeply enough to overflow a recursive parser's stack.
//!
//! The exact limit is checked on the tree. To get that far safely, `check` first takes a generous upper
//! bound from the tokens alone: each operator, keyword or bracket of an unfinished statement may be a level.

use super::SyntaxError;

pub const MAX_DEPTH: usize = 2_000;
/// What the workers' stacks can take, with room to spare.
const MAX_ESTIMATE: usize = 25_000;

pub(super) fn too_deep(offset: usize) -> SyntaxError {
    SyntaxError { offset, cause: format!("it is nested more than {MAX_DEPTH} levels deep") }
}

/// Call this before handing users' text to a parser.
pub fn check(text: &str) -> Result<(), SyntaxError> {
    if text.len() <= MAX_ESTIMATE {
        return Ok(());
    }
    let mut scanner = Scanner { bytes: text.as_bytes(), ..Default::default() };
    while scanner.at < text.len() {
        scanner.step();
        if scanner.outer_depth + scanner.level.depth() > MAX_ESTIMATE {
            return Err(too_deep(text.floor_char_boundary(scanner.at)));
        }
    }
    Ok(())
}

/// What is open between one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Level {
    /// Operators since the last `,` or statement end.
    operators: usize,
    /// Unclosed `<`, which a comma does not end.
    angles: usize,
    /// Links of an `else if` chain, which a `;` does not end.
    branches: usize,
    is_substitution: bool,
    is_condition: bool,
}

impl Level {
    fn depth(self) -> usize {
        self.operators + self.angles + self.branches
    }
}

#[derive(Default)]
struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
    level: Level,
    outer: Vec<Level>,
    outer_depth: usize,
    after_value: bool,
    after_statement: bool,
    after_condition_word: bool,
}

impl Scanner<'_> {
    fn step(&mut self) {
        let byte = self.bytes[self.at];
        self.at += 1;
        match (byte, self.bytes.get(self.at)) {
            (b' ' | b'\t' | b'\r', _) => self.at += self.rest().iter().take_while(|&&byte| byte == b' ').count(),
            (b'\n', _) => self.after_statement |= self.after_value,
            (b'/', Some(b'/')) => self.at += memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len()),
            (b'/', Some(b'*')) => self.at += memchr::memmem::find(self.rest(), b"*/").map_or(0, |end| end + 2),
            _ if is_word_byte(byte) => self.word(),
            _ => self.punctuation(byte),
        }
    }

    fn rest(&self) -> &[u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    fn word(&mut self) {
        let start = self.at - 1;
        self.at += self.rest().iter().take_while(|&&byte| is_word_byte(byte)).count();
        let word = &self.bytes[start..self.at];
        let continues = matches!(word, b"else" | b"as" | b"satisfies" | b"in" | b"instanceof" | b"extends");
        if std::mem::take(&mut self.after_statement) && !continues {
            self.level = Level { operators: 0, angles: 0, branches: 0, ..self.level };
        }
        let is_prefix = matches!(
            word,
            b"new" | b"typeof" | b"void" | b"delete" | b"await" | b"yield" | b"do" | b"keyof" | b"readonly" | b"return"
        );
        self.level.branches += usize::from(word == b"else");
        self.level.operators += usize::from(is_prefix || continues);
        self.after_value = !is_prefix && !continues;
        self.after_condition_word = matches!(word, b"if" | b"while" | b"for" | b"with");
    }

    fn punctuation(&mut self, byte: u8) {
        let after_value = std::mem::take(&mut self.after_value);
        let is_condition = std::mem::take(&mut self.after_condition_word);
        self.after_statement = byte == b';';
        match byte {
            b',' => self.level.operators = 0,
            b';' => (self.level.operators, self.level.angles) = (0, 0),
            b'(' | b'[' | b'{' => self.open(Level { is_condition, ..Level::default() }),
            b')' | b']' | b'}' => self.close(byte),
            b'\'' | b'"' => self.skip_quoted(byte),
            b'/' if !after_value && self.bytes.get(self.at.wrapping_sub(2)) != Some(&b'<') => self.skip_quoted(byte),
            b'`' => {
                self.level.operators += 1;
                self.skip_template();
            }
            b'<' => self.level.angles += 1,
            _ => self.level.operators += 1,
        }
    }

    fn open(&mut self, level: Level) {
        self.level.operators += 1;
        self.outer_depth += self.level.depth();
        self.outer.push(std::mem::replace(&mut self.level, level));
    }

    fn close(&mut self, byte: u8) {
        let Some(outer) = self.outer.pop() else { return };
        self.outer_depth -= outer.depth();
        let closed = std::mem::replace(&mut self.level, outer);
        self.after_value = !closed.is_condition;
        self.after_statement = byte == b'}';
        if closed.is_substitution {
            self.level.operators = self.level.operators.saturating_sub(1);
            self.skip_template();
        }
    }

    /// A quote that its line does not close is text in JSX.
    fn skip_quoted(&mut self, quote: u8) {
        let mut end = self.at;
        while let Some(&byte) = self.bytes.get(end).filter(|&&byte| byte != b'\n') {
            end += if byte == b'\\' { 2 } else { 1 };
            if byte == quote {
                (self.at, self.after_value) = (end, true);
                return;
            }
        }
        self.level.operators += 1;
    }

    fn skip_template(&mut self) {
        self.after_statement = false;
        while let Some(&byte) = self.bytes.get(self.at) {
            self.at += if byte == b'\\' { 2 } else { 1 };
            self.after_value = byte == b'`';
            if byte == b'`' {
                return;
            }
            if byte == b'$' && self.bytes.get(self.at) == Some(&b'{') {
                self.at += 1;
                return self.open(Level { is_substitution: true, ..Level::default() });
            }
        }
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_to_nest_is_refused() {
        let words = "( [ { a=> ! a?b: a= if(a) a+ a. a() A<b, <a> `${ a: f(a,".split(' ');
        for link in words.chain(["new ", "new\n", "if(a)\n", "if(a)b;else ", "if(a){}else ", "x as "]) {
            assert!(check(&link.repeat(60_000)).is_err(), "{link}");
        }
    }

    #[test]
    fn long_flat_code_passes() {
        let items = ["a.b(c);", "a.b(c)\n", "{ a: [1] },", "function f() {}", "'(',", "/[(]/;", "`(${a}`;", "// (\n"];
        for item in items {
            assert!(check(&item.repeat(60_000)).is_ok(), "{item}");
        }
    }
}
