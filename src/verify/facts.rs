//! Turns what the probe saw of the old suite into facts for the planner.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::Value;

use super::commands::VARIABLES;
use super::probe::Started;
use super::run::Run;
use crate::observed::{Launch, Observed, TestFile};
use crate::paths;
use crate::project::jest::launchers;
use crate::text::lists;

/// Set by shells, package managers, task runners and Jest, and not by the project.
const AMBIENT_NAMES: &str =
    "_ BABEL_ENV COLOR EDITOR FORCE_COLOR INIT_CWD NODE NODE_ENV OLDPWD PATH Path PROJECT_CWD PWD SHLVL";
const AMBIENT_STARTS: &str = "npm_ pnpm_ BERRY_ BUN_ COREPACK_ JEST_WORKER LERNA_ MOCKMOD_ NX_ PNPM_ TURBO_ YARN_";

pub fn observed(root: &Path, run: &Run) -> Observed {
    let tests = run.outcomes.files.iter().map(|file| {
        let titles = file.tests.iter().map(|test| test.titles.clone()).collect();
        (paths::join(root, &file.path), TestFile { runner: file.runner, titles })
    });
    let arguments = &run.outcomes.arguments;
    // A flag after `--` could not be told from the launcher's own.
    let configured = run.sightings.configured.iter().filter(|_| arguments.iter().all(|it| !it.starts_with('-')));
    let launches = configured.map(|(started, flags, config)| {
        let script = started.variables.get("npm_lifecycle_event").cloned().unwrap_or_default();
        let flags = given_flags(flags, config.as_deref(), &started.folder, arguments);
        Launch { folder: started.folder.clone(), script, variables: own_variables(started), flags }
    });
    Observed { launches: launches.collect(), tests: tests.collect(), resolutions: run.sightings.resolutions.clone() }
}

/// Those that were set on the way to Jest and are not on the way to the new runner, if they may be written down.
pub fn lost_variables(observed: &Observed, after: &Run) -> BTreeMap<String, String> {
    let mut lost = BTreeMap::new();
    for launch in &observed.launches {
        let (secrets, folder) = (launchers::secrets_of(launch, ""), paths::text(&launch.folder));
        let is_lost = |(name, value): &(String, String)| {
            let is_kept = after.starts.iter().any(|(started, _)| started.variables.get(name) == Some(value));
            !is_kept && !secrets.contains(&name.as_str()) && !value.contains(&folder)
        };
        lost.extend(launch.variables.clone().into_iter().filter(is_lost));
    }
    lost
}

fn own_variables(started: &Started) -> BTreeMap<String, String> {
    let is_own = |(name, value): &(String, String)| {
        let is_ambient = lists(AMBIENT_NAMES, name)
            || AMBIENT_STARTS.split(' ').any(|start| name.starts_with(start))
            || VARIABLES.iter().any(|(ours, _)| ours == name)
            || value.contains("node_modules/.pnpm")
            || value.contains(".pnp.cjs");
        !is_ambient && !std::env::var(name).is_ok_and(|inherited| inherited == *value)
    };
    started.variables.clone().into_iter().filter(is_own).collect()
}

/// Jest's parser lists each flag under every spelling. The operands come first, so that no list takes them for its own.
fn given_flags(
    flags: &BTreeMap<String, Value>,
    inlined: Option<&str>,
    folder: &Path,
    ours: &[String],
) -> Vec<(String, Vec<String>)> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let is_own_file = |path: &str| {
        let file = paths::join(folder, path);
        file.is_file() && file.starts_with(folder) && !paths::is_installed(&file)
    };
    let flag = |(name, value): (&String, &Value)| {
        let values: Vec<String> = match (name.as_str(), value, inlined) {
            ("config", Value::String(path), Some(json)) if !is_own_file(path) => vec![json.into()],
            ("_", Value::Array(operands), _) => {
                return Some((String::new(), operands.iter().map(text).filter(|it| !ours.contains(it)).collect()));
            }
            _ if name.len() == 1 || name.contains(['-', '$']) => return None,
            (_, Value::Null | Value::Bool(false), _) => return None,
            (_, Value::Bool(true), _) => Vec::new(),
            (_, Value::Array(items), _) => Some(items.iter().map(text).collect()).filter(|_| !items.is_empty())?,
            (_, value, _) => vec![text(value)],
        };
        Some((name.clone(), values))
    };
    flags.iter().filter_map(flag).collect()
}
