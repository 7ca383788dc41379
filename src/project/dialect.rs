//! Tells from its text which runner a test file was written for.
//!
//! This decides only between suites whose patterns both take the file in, so a glance is enough.

use std::path::Path;
use std::sync::{LazyLock, OnceLock};

use regex::{Regex, RegexSet};

use crate::frameworks::Runner;
use crate::source::encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// It imports the runner's API.
    Imports(Runner),
    /// It calls `jest.…` or `vi.…`.
    Uses(Runner),
    /// It is written for Playwright, Cypress, `node:test` or the like.
    Foreign,
    Plain,
}

impl Dialect {
    pub fn runner(self) -> Option<Runner> {
        if let Self::Imports(runner) | Self::Uses(runner) = self { Some(runner) } else { None }
    }
}

/// A sign in the text. Its `hint` is far quicker to look for, and is in every text that has it.
struct Sign {
    dialect: Dialect,
    hint: Regex,
    source: String,
    pattern: OnceLock<Option<Regex>>,
}

impl Sign {
    fn new(dialect: Dialect, hint: &str, source: &str) -> Option<Self> {
        let source = source.replace(r"[\w", "[[:word:]").replace(r"[^\w", "[^[:word:]").replace(r"\w", "[[:word:]]");
        Some(Self { dialect, hint: Regex::new(hint).ok()?, source, pattern: OnceLock::new() })
    }

    fn import(dialect: Dialect, names: &str) -> Option<Self> {
        let statement = r"import\s+(?:[\w*]+[\s,]+(?:as\s+\w+\s*)?)?(?:\{[^}]*\}\s*)?from\s*";
        let module = format!(r#"['"](?:{names})['"]"#);
        Self::new(dialect, &module, &format!(r"(?m)^(?:{statement}|(?:const|let|var)\s[^=;]*=\s*require\(){module}"))
    }

    fn call(dialect: Dialect, name: &str) -> Option<Self> {
        // After nothing but code and whole strings, on a line that does not go on with a comment.
        let code = r#"[ \t]*(?:[^\s/*'"`]|'[^'\n]*'|"[^"\n]*")(?:[^\n/'"`]|'[^'\n]*'|"[^"\n]*")*?"#;
        let object = format!(r"{name}\s*\.");
        Self::new(dialect, &object, &format!(r#"(?m)^(?:[ \t]*|(?:{code})?[^\w\n/*'"`.$]){object}\s*\w+\s*[(<]"#))
    }

    fn is_in(&self, text: &str) -> bool {
        let pattern = || self.pattern.get_or_init(|| Regex::new(&self.source).ok()).as_ref();
        self.hint.is_match(text) && pattern().is_some_and(|pattern| pattern.is_match(text))
    }
}

/// The first that matches counts.
static SIGNS: LazyLock<Vec<Sign>> = LazyLock::new(|| {
    let foreign = "@playwright/test|playwright/test|node:test|bun:test|ava|tape?|mocha|uvu|@wdio/globals";
    let imports = Runner::ALL.map(|it| Sign::import(Dialect::Imports(it), &it.framework().api.module));
    let calls = Runner::ALL.map(|it| Sign::call(Dialect::Uses(it), &it.framework().api.object));
    // A file that imports two runners is on its way from the first.
    let imports = imports.into_iter().rev().chain([Sign::import(Dialect::Foreign, foreign)]);
    imports.chain(calls).chain([Sign::call(Dialect::Foreign, "cy")]).flatten().collect()
});

pub fn of(file: &Path) -> Dialect {
    encoding::read(file).map_or(Dialect::Plain, |decoded| of_text(&decoded.text))
}

/// Whether the file declares tests with functions that it does not import.
pub fn relies_on_globals(file: &Path) -> bool {
    static SIGNS: LazyLock<Option<RegexSet>> = LazyLock::new(|| {
        let bound = r"(?m)^(?:import|const|let|var|function)\b[^;=(]*\b(?:describe|test|it|expect)\b";
        RegexSet::new([r"(?m)^(?:describe|test|it)[.(]", bound]).ok()
    });
    let text = encoding::text_of(file);
    SIGNS.as_ref().map(|signs| signs.matches(&text)).is_some_and(|found| found.matched(0) && !found.matched(1))
}

pub fn of_text(text: &str) -> Dialect {
    SIGNS.iter().find(|sign| sign.is_in(text)).map_or(Dialect::Plain, |sign| sign.dialect)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn goes_by_code_and_not_by_comments_or_strings() {
        assert_eq!(of_text("import {\n  test,\n} from \"vitest\"\njest.fn()"), Dialect::Imports(Runner::Vitest));
        assert_eq!(of_text("const { test } = require('node:test');"), Dialect::Foreign);
        assert_eq!(of_text("it('a', () => {\n  cy.visit('/');\n});"), Dialect::Foreign);
        assert_eq!(of_text("test('a/b', () => run(jest.fn()));"), Dialect::Uses(Runner::Jest));
        assert_eq!(of_text("/**\n * Call jest.fn() here.\n */\nmyjest.fn();"), Dialect::Plain);
        assert_eq!(of_text("const send = jest\n  .fn<Send>();"), Dialect::Uses(Runner::Jest));
        assert_eq!(of_text("// jest.fn()\nconst a = 'vi.fn()';\n// import { vi } from 'vitest'"), Dialect::Plain);
    }
}
