//! Reads the differences of a run as the symptoms that rules say they mend.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use super::compare::{Comparison, Difference, stem};
use super::outcomes::{Outcomes, TestOutcome};
use super::pairing::pair;
use crate::analysis::titles::keys::joint;
use crate::observed::{Fact, Symptom};
use crate::paths;
use crate::rules::Rule;
use crate::source::encoding;

/// The migrated files must be on the disk, since the lines of a stack are read from them.
pub struct Evidence<'a> {
    pub root: &'a Path,
    pub before: &'a Outcomes,
    pub after: &'a Outcomes,
    pub comparison: &'a Comparison,
    pub lost_variables: &'a BTreeMap<String, String>,
}

impl Evidence<'_> {
    pub fn symptoms_for(&self, rule: &Rule) -> BTreeSet<Symptom> {
        let mut symptoms = BTreeSet::new();
        for difference in &self.comparison.differences {
            let Some(test) = original(self.root, self.before, &difference.path) else { continue };
            let error = format!("{}: {}", difference.kind.label(), difference.detail);
            for mut symptom in rule.symptoms_in(&error, &test) {
                if rule.mends_in_place() {
                    (symptom.lines, symptom.title) = (self.lines_in_stack(&error), self.title_of(difference));
                }
                match symptom.fact {
                    Some(Fact::Titles) => symptom.values = self.names_in_keys(&difference.path),
                    Some(Fact::Variables) => symptom.values.clone_from(self.lost_variables),
                    _ => {}
                }
                symptoms.insert(symptom);
            }
        }
        symptoms
    }

    fn lines_in_stack(&self, error: &str) -> Vec<String> {
        static FRAME: LazyLock<Option<Regex>> =
            LazyLock::new(|| Regex::new(r"(?m)^\s*at (?:.*\()?(?:file://)?(.+?):(\d+):\d+\)?$").ok());
        let line_of = |frame: regex::Captures| {
            let file = paths::join(self.root, &frame[1]);
            let text =
                (file.starts_with(self.root) && !paths::is_installed(&file)).then(|| encoding::text_of(&file))?;
            Some(text.lines().nth(frame[2].parse::<usize>().ok()?.checked_sub(1)?)?.trim().to_string())
        };
        FRAME.iter().flat_map(|frame| frame.captures_iter(error)).filter_map(line_of).collect()
    }

    fn title_of(&self, difference: &Difference) -> Option<String> {
        let mut tests =
            self.before.files.iter().filter(|it| stem(&it.path) == stem(&difference.path)).flat_map(|it| &it.tests);
        tests.find(|test| Some(test.name()) == difference.name)?.titles.last().cloned()
    }

    /// Each test's name in a snapshot key, under the old runner and the new.
    fn names_in_keys(&self, path: &str) -> BTreeMap<String, String> {
        let [old, new] = [self.before, self.after].map(|run| run.files.iter().find(|it| stem(&it.path) == stem(path)));
        let Some((old, new)) = old.zip(new) else { return BTreeMap::new() };
        let [old_tests, new_tests]: [Vec<&TestOutcome>; 2] = [old, new].map(|file| file.tests.iter().collect());
        let names = |(test, partner): (&&TestOutcome, Option<usize>)| {
            Some((test.titles.join(joint(old.runner)), new_tests.get(partner?)?.titles.join(joint(new.runner))))
        };
        old_tests.iter().zip(pair(&old_tests, &new_tests)).filter_map(names).collect()
    }
}

/// The test file as it was before the migration, which may have changed its extension.
pub fn original(root: &Path, before: &Outcomes, path: &str) -> Option<PathBuf> {
    let same = before.files.iter().find(|file| file.path == path);
    let file = same.or_else(|| before.files.iter().find(|file| stem(&file.path) == stem(path)))?;
    Some(paths::join(root, &file.path))
}
