//! Sorts differences by what is likely behind them, and says where to read on.

use std::sync::LazyLock;

use regex::RegexSet;

use super::compare::{Difference, Kind, is_unmet_threshold};

#[derive(Debug, PartialEq, Eq)]
pub struct Cause {
    /// Also the anchor of its section in the manual.
    pub id: &'static str,
    pub title: &'static str,
    pub help: &'static str,
}

impl Cause {
    pub fn page(&self) -> String {
        format!("docs/causes.md#{}", self.id)
    }
}

const fn cause(id: &'static str, title: &'static str, help: &'static str) -> Cause {
    Cause { id, title, help }
}

/// The first pattern that the runner's message matches gives the cause.
static BY_MESSAGE: [(&str, Cause); 9] = [
    (
        r"\b(jest|vi|describe|it|test|expect|(before|after)(Each|All)) is not defined|\b(jest|vi)\.\w+ is not a function|cannot be imported in a CommonJS|outside of the Jest test environment|Vitest failed to access its internal state",
        cause(
            "runner-api",
            "Code uses the other runner's API",
            "Migrate the file that the message names, or replace the package that it belongs to.",
        ),
    ),
    (
        r"before initialization|error when mocking a module|export is defined on the .* mock|module factory of",
        cause(
            "mock-factory",
            "A mock factory does not work",
            "Hoist what the factory reads, and return every export that the code imports.",
        ),
    ),
    (
        r"is not a constructor",
        cause(
            "mock-constructor",
            "A mock is called with `new`",
            "Give the mock a `function` or a class as its implementation.",
        ),
    ),
    (
        r"\.mock\w+ is not a function|is not a spy|must be a mock or spy|Cannot (spy on|redefine property)",
        cause(
            "mock-not-applied",
            "A mock does not apply",
            "Check that the test and the code under test load the module that is mocked.",
        ),
    ),
    (
        r"Cannot find (module|package)|Failed to (resolve import|load url)|Could not locate module",
        cause(
            "module-not-found",
            "A module is not found",
            "Install the package, or give the new config the alias that the old one had.",
        ),
    ),
    (
        r"SyntaxError|PARSE_ERROR|Parse failure|Failed to parse|Transform failed|unexpected token|Must use import to load",
        cause(
            "syntax",
            "A file is not compiled",
            "Give the new runner a transform for the syntax that the old one compiled.",
        ),
    ),
    (
        r"(?i)snapshots?\b",
        cause(
            "snapshot",
            "A snapshot differs or is not found",
            "Compare the stored key and value with the new ones before you update the snapshot.",
        ),
    ),
    (
        r"(?i)timed out in|Exceeded timeout|timers APIs are not mocked|infinite loop",
        cause(
            "time",
            "A test ran out of time, or timers differ",
            "Look for a promise that waits on a fake timer, or raise the limit.",
        ),
    ),
    (
        r"\b(window|document|navigator|localStorage|location|self) is not defined",
        cause(
            "environment",
            "The test environment differs",
            "Set the environment in the config, or in the file's docblock.",
        ),
    ),
];
static OTHER_FAILURE: Cause =
    cause("failure", "A test fails", "Run the file by itself, and compare its mocks with those that it had.");
static MISSING: Cause = cause(
    "missing",
    "A test no longer runs",
    "Check that the config's patterns take in the file, and that the file declares the test.",
);
static SKIPPED: Cause =
    cause("skipped", "A test is now skipped", "Look for `.skip`, `.todo`, or an `.only` elsewhere in the file.");
static UNHANDLED: Cause = cause(
    "unhandled-error",
    "An error is thrown outside any test",
    "Await the work that throws, or handle its rejection at once.",
);
static UNCHECKED: Cause = cause(
    "unchecked-snapshot",
    "A snapshot is no longer checked",
    "Rename its key to the one that the test now looks for.",
);
static MOCK_LOST: Cause = cause(
    "mock-lost",
    "Real code runs in the place of a mock",
    "Find how that module is loaded now, and mock it where that load gets it.",
);
static THRESHOLD: Cause = cause(
    "coverage-threshold",
    "Coverage falls below a threshold",
    "The runners count lines and branches differently. Compare the two reports, and set the threshold anew.",
);
static SCRIPT: Cause = cause(
    "script",
    "The tests agree, and their script does not",
    "Run the script, and mend what its linter, type check or build objects to.",
);

pub fn cause_of(difference: &Difference) -> &'static Cause {
    static PATTERNS: LazyLock<RegexSet> =
        LazyLock::new(|| RegexSet::new(BY_MESSAGE.iter().map(|(pattern, _)| pattern)).expect("the patterns are valid"));
    match difference.kind {
        Kind::Missing => &MISSING,
        Kind::Skipped => &SKIPPED,
        Kind::UnhandledError => &UNHANDLED,
        Kind::UncheckedSnapshot => &UNCHECKED,
        Kind::MockLost => &MOCK_LOST,
        Kind::ScriptFailed if difference.detail.lines().any(is_unmet_threshold) => &THRESHOLD,
        Kind::ScriptFailed => &SCRIPT,
        Kind::Broken | Kind::FileError => {
            let first_match = PATTERNS.matches(difference.error.as_deref().unwrap_or_default()).into_iter().next();
            first_match.map_or(&OTHER_FAILURE, |index| &BY_MESSAGE[index].1)
        }
    }
}

pub struct Group<'a> {
    pub cause: &'static Cause,
    pub differences: Vec<&'a Difference>,
}

/// The largest group comes first.
pub fn group(differences: &[Difference]) -> Vec<Group<'_>> {
    let mut groups: Vec<Group> = Vec::new();
    for difference in differences {
        let cause = cause_of(difference);
        match groups.iter_mut().find(|group| group.cause == cause) {
            Some(group) => group.differences.push(difference),
            None => groups.push(Group { cause, differences: vec![difference] }),
        }
    }
    groups.sort_by_key(|group| std::cmp::Reverse(group.differences.len()));
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runners_messages_find_their_causes() {
        let id_for = |error: &str| {
            cause_of(&Difference { error: Some(error.into()), ..Difference::new(Kind::Broken, "", None, None) }).id
        };
        assert_eq!(id_for("ReferenceError: jest is not defined"), "runner-api");
        assert_eq!(id_for("Error: [vitest] No \"default\" export is defined on the \"./a\" mock."), "mock-factory");
        assert_eq!(id_for("TypeError: get.mockReturnValue is not a function"), "mock-not-applied");
        assert_eq!(id_for("Error: Snapshot `a 1` mismatched"), "snapshot");
        assert_eq!(id_for("AssertionError: expected 1 to be 2"), "failure");
    }

    #[test]
    fn every_cause_has_its_section_in_the_manual() {
        let manual = include_str!("../../docs/causes.md");
        let by_kind = [&OTHER_FAILURE, &MISSING, &SKIPPED, &UNHANDLED, &UNCHECKED, &MOCK_LOST, &THRESHOLD, &SCRIPT];
        for cause in BY_MESSAGE.iter().map(|(_, cause)| cause).chain(by_kind) {
            assert!(manual.contains(&format!("\n## {}\n", cause.id)), "{}", cause.id);
        }
    }
}
