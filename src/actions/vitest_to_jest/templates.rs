//! Jest's form of each assertion that it lacks. `rules/frameworks/vitest-to-jest/matchers.yml` explains the lists.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use serde::Deserialize;

use crate::embedded::table;

pub static WORDS: LazyLock<Words> = table!("rules/frameworks/vitest-to-jest/matchers.yml");

/// What to hand to `expect`, and the matcher, with the marks that `Operands::fill` replaces.
pub type Template = (&'static str, &'static str);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Words {
    pub vitest: Templates,
    pub chai: Templates,
    pub comparisons: BTreeMap<String, String>,
    pub assert: Templates,
    pub fillers: BTreeSet<String>,
    pub flags: BTreeSet<String>,
}

#[derive(Deserialize)]
#[serde(transparent)]
pub struct Templates(BTreeMap<String, (String, String)>);

impl Templates {
    pub fn get(&'static self, name: &str) -> Option<Template> {
        self.0.get(name).map(|(subject, matcher)| (subject.as_str(), matcher.as_str()))
    }
}
