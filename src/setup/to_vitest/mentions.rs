//! The settings of other tools that name Jest.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use super::audit::Kept;
use super::eslint;
use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::Place;
use crate::project::script::lines::{Format, format_of};
use crate::setup::changes::Changes;
use crate::setup::migration::Migration;

pub const STILL_NAMED: &str = "still-names-jest";
const TOOLS: &str =
    "eslint.config. .eslintrc launch.json tasks.json project.json nx.json workspace.json angular.json stryker.";

/// Jest as a command, an executor, a config file, or a variable of its reporter's.
static MENTION: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r#"(?:bin/|npx |yarn |pnpm |exec |&& |run: |\\")jest\b(?:[^-./:]|\.js|$)|["']jest --|["']: \[?["']jest["']\]?,?$|/jest:jest|@nx/jest/plugin|\bjest\.config\.|JEST_JUNIT_\w+:"#).ok()
});
/// eslint-plugin-jest, one of its configs or one of its rules.
static LINT_PLUGIN: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"eslint-plugin-jest["'][^:]|plugin:jest/|["' ]jest/[a-z-]+["']?:"#).ok());

fn may_name_jest(file: &Path) -> bool {
    format_of(file).is_some() || TOOLS.split(' ').any(|start| paths::name(file).starts_with(start))
}

pub fn convert(migration: &Migration, kept: &Kept, changes: &mut Changes) {
    let layout = migration.layout;
    let is_own = |file: &&PathBuf| !layout.is_in_sample_folder(file) && !migration.settings.excludes(file);
    for file in layout.files.iter().filter(|file| may_name_jest(file)).filter(is_own) {
        let Some(package) = migration.package_of(file).filter(|package| migration.frees(package)) else {
            continue;
        };
        let (start, is_for_eslint) = (Place::read(file), paths::name(file).contains("eslint"));
        if is_for_eslint || (format_of(file) == Some(Format::Manifest) && package.manifest["eslintConfig"].is_object())
        {
            convert_lint_config(migration, &start, changes);
            eslint::allow_imports(&start, migration, changes);
        }
        if !is_for_eslint && !kept.has_jest(package) {
            report(&start, changes);
        }
    }
}

fn convert_lint_config(migration: &Migration, start: &Place, changes: &mut Changes) {
    let text = &start.document.text;
    let Some(offset) = LINT_PLUGIN.as_ref().and_then(|plugin| plugin.find(text)).map(|found| found.start()) else {
        return;
    };
    let old = migration.layout.suites.iter().filter(|suite| suite.runner == Runner::Jest);
    let works = eslint::pin_plugin(start, old.map(|suite| suite.version).max().unwrap_or_default(), changes);
    let message = match works {
        true => "eslint-plugin-jest goes on checking the tests, but does not know `vi`",
        false => "eslint-plugin-jest fails where it cannot find Jest",
    };
    let help = "Move its rules to @vitest/eslint-plugin, which has most of them under the same names.";
    changes.note(&start.with_range(offset..offset), STILL_NAMED, message.into(), help);
}

/// The first line that names Jest and that this run leaves as it is.
fn report(start: &Place, changes: &mut Changes) {
    let (Some(mention), Some(now)) = (MENTION.as_ref(), changes.text(start.path())) else { return };
    let text = &start.document.text;
    let is_left = |line: &&str| {
        mention.is_match(line)
            && now.contains(*line)
            && !line.trim_start().starts_with(['#', '/'])
            && !line.contains("\"name\":")
    };
    let Some(line) = text.lines().find(is_left).map(str::trim_start) else { return };
    let offset = text.find(line).unwrap_or_default();
    let place = start.with_range(offset..offset);
    if (line.contains("/jest:jest") && !line.contains('{')) || line.contains("/jest/plugin") {
        let help = "Use Nx's plugin for Vitest, or a target that runs `vitest run`.";
        return changes.manual(&place, STILL_NAMED, "Nx still runs these tests with Jest".into(), help);
    }
    let help = "Use Vitest here: `vitest run`, or the `test` script.";
    changes.note(&place, STILL_NAMED, "This still names Jest, which the project no longer has".into(), help);
}
