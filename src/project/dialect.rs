//! Tells from its text which runner a test file was written for.
//!
//! This decides only between suites whose patterns both take the file in, so a glance is enough.

use std::path::Path;
use std::sync::LazyLock;

use regex::RegexSet;

use crate::runners::Runner;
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

/// The first that matches counts.
const DIALECTS: [Dialect; 6] = [
    Dialect::Imports(Runner::Vitest),
    Dialect::Imports(Runner::Jest),
    Dialect::Foreign,
    Dialect::Uses(Runner::Jest),
    Dialect::Uses(Runner::Vitest),
    Dialect::Foreign,
];

static SIGNS: LazyLock<Option<RegexSet>> = LazyLock::new(|| {
    let imports = |names: &str| {
        let statement = r"import\s+(?:[\w*]+[\s,]+(?:as\s+\w+\s*)?)?(?:\{[^}]*\}\s*)?from\s*";
        format!(r#"(?m)^(?:{statement}|(?:const|let|var)\s[^=;]*=\s*require\()['"](?:{names})['"]"#)
    };
    // After nothing but code and whole strings, on a line that does not go on with a comment.
    let code = r#"[ \t]*(?:[^\s/*'"`]|'[^'\n]*'|"[^"\n]*")(?:[^\n/'"`]|'[^'\n]*'|"[^"\n]*")*?"#;
    let calls = |name: &str| format!(r#"(?m)^(?:[ \t]*|(?:{code})?[^\w\n/*'"`.$]){name}\s*\.\s*\w+\s*[(<]"#);
    let foreign = "@playwright/test|playwright/test|node:test|bun:test|ava|tape?|mocha|uvu|@wdio/globals";
    let signs =
        [imports("vitest"), imports("@jest/globals"), imports(foreign), calls("jest"), calls("vi"), calls("cy")];
    RegexSet::new(
        signs.map(|sign| sign.replace(r"[\w", "[[:word:]").replace(r"[^\w", "[^[:word:]").replace(r"\w", "[[:word:]]")),
    )
    .ok()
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
    let first = SIGNS.as_ref().and_then(|signs| signs.matches(text).into_iter().next());
    first.map_or(Dialect::Plain, |index| DIALECTS[index])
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
