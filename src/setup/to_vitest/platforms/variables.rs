//! The environment variables that Next.js, Create React App and Vue CLI set for tests.

use std::collections::BTreeSet;

use crate::embedded::snippet;
use crate::project::jest::defaults::{NEXT, REACT_SCRIPTS};
use crate::project::jest::platforms::vue;
use crate::setup::Trait;
use crate::setup::js::quoted;
use crate::setup::to_vitest::draft::{JestSuite, Script};
use crate::source::encoding;

pub fn add(old: &JestSuite, head: &mut Script) {
    let is_react_app = old.is_made_by(REACT_SCRIPTS);
    if (is_react_app || old.declares("react-dev-utils")) && old.outcome.has(&Trait::ReadsEnv("PUBLIC_URL".into())) {
        head.add("process.env.PUBLIC_URL = '';");
    }
    let mut scripts = old.layout.packages_of(old.home).take(1).flat_map(|package| package.scripts());
    if is_react_app || old.is_made_by(NEXT) {
        load(old, &[".env.test.local", ".env.test", ".env"], head);
    } else if old.declares(vue::CLI_PLUGIN) && scripts.any(|(_, line)| line.contains("vue-cli-service test:unit")) {
        load(old, &[".env.test.local", ".env.test", ".env.local", ".env"], head);
    }
}

/// The first file that sets a variable wins. Git often ignores them, so an example stands for one that is absent.
fn load(old: &JestSuite, names: &[&str], head: &mut Script) {
    let has_example = [".env.example", ".env.sample", ".env.template"].iter().any(|name| old.home.join(name).is_file());
    let is_used = |name: &&&str| old.home.join(name).is_file() || (has_example && **name == ".env");
    let files: Vec<_> = names.iter().filter(is_used).collect();
    if files.is_empty() {
        return;
    }
    head.import("import { existsSync } from 'node:fs';");
    let lines = files.iter().map(|name| format!("if (existsSync('{name}')) process.loadEnvFile('{name}');"));
    head.add(lines.collect::<Vec<_>>().join("\n"));
    let texts: Vec<_> = files.iter().rev().map(|name| encoding::text_of(&old.home.join(name))).collect();
    let mut seen = BTreeSet::new();
    let referring = texts.iter().flat_map(|text| text.lines()).filter_map(variable_with_reference);
    let names: Vec<_> = referring.filter(|name| seen.insert(*name)).map(quoted).collect();
    if !names.is_empty() {
        head.add(snippet!("expand-variables.txt").replace("{names}", &names.join(", ")));
    }
}

fn variable_with_reference(line: &str) -> Option<&str> {
    let (name, value) = line.trim().trim_start_matches("export ").split_once('=')?;
    let is_name = name.trim().chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    (is_name && value.contains('$') && !value.contains(r"\$")).then(|| name.trim())
}
