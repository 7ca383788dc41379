//! Sorts differences by what is likely behind them, and says where to read on.

use std::sync::LazyLock;

use regex::RegexSet;
use serde::Deserialize;

use super::compare::{Difference, Kind, is_unmet_threshold};
use crate::embedded::table;

#[derive(Debug, PartialEq, Eq, Deserialize)]
pub struct Cause {
    /// Also the anchor of its section in the manual.
    pub id: String,
    #[serde(default)]
    pattern: String,
    pub title: String,
    pub help: String,
}

impl Cause {
    pub fn page(&self) -> String {
        format!("docs/causes.md#{}", self.id)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Causes {
    by_message: Vec<Cause>,
    failure: Cause,
    missing: Cause,
    skipped: Cause,
    unhandled_error: Cause,
    unchecked_snapshot: Cause,
    mock_lost: Cause,
    coverage_threshold: Cause,
    script: Cause,
}

static CAUSES: LazyLock<Causes> = table!("src/verify/causes.yml");

pub fn cause_of(difference: &Difference) -> &'static Cause {
    static PATTERNS: LazyLock<RegexSet> = LazyLock::new(|| {
        RegexSet::new(CAUSES.by_message.iter().map(|it| &it.pattern)).expect("the patterns are valid")
    });
    match difference.kind {
        Kind::Missing => &CAUSES.missing,
        Kind::Skipped => &CAUSES.skipped,
        Kind::UnhandledError => &CAUSES.unhandled_error,
        Kind::UncheckedSnapshot => &CAUSES.unchecked_snapshot,
        Kind::MockLost => &CAUSES.mock_lost,
        Kind::ScriptFailed if difference.detail.lines().any(is_unmet_threshold) => &CAUSES.coverage_threshold,
        Kind::ScriptFailed => &CAUSES.script,
        Kind::Broken | Kind::FileError => {
            let first_match = PATTERNS.matches(difference.error.as_deref().unwrap_or_default()).into_iter().next();
            first_match.map_or(&CAUSES.failure, |index| &CAUSES.by_message[index])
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
            cause_of(&Difference { error: Some(error.into()), ..Difference::new(Kind::Broken, "", None, None) })
                .id
                .as_str()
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
        let of_tests = [&CAUSES.failure, &CAUSES.missing, &CAUSES.skipped, &CAUSES.unchecked_snapshot];
        let others = [&CAUSES.unhandled_error, &CAUSES.mock_lost, &CAUSES.coverage_threshold, &CAUSES.script];
        for cause in CAUSES.by_message.iter().chain(of_tests).chain(others) {
            assert!(manual.contains(&format!("\n## {}\n", cause.id)), "{}", cause.id);
        }
    }
}
