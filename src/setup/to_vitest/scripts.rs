//! The scripts of `package.json`.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use super::command::{self, Context, whole};
use super::sharing::{Ignores, full_list};
use super::target::Targets;
use crate::paths;
use crate::project::config::Basis;
use crate::project::config::setting::Place;
use crate::project::package::Package;
use crate::project::progress::ChangedScript;
use crate::project::script::shell::{self, quote};
use crate::project::script::{Call, Program, flags};
use crate::runners::Runner;
use crate::setup::changes::Changes;
use crate::setup::literal::place_of_script;
use crate::setup::migration::Migration;
use crate::setup::record::{Records, SIDE_BY_SIDE};
use crate::text::lists;

const TEST_SCRIPTS: &str = "test-scripts";
const LOST_FLAG: &str = "script-flag-dropped";
/// These run no tests, or only other scripts.
const HARMLESS_COMMANDS: &str =
    "echo exit true tsc eslint prettier npm yarn pnpm bun lerna turbo run-s run-p npm-run-all playwright cypress";

/// By package folder and script name: the config whose tests a script now runs with Vitest alone.
pub type Switched<'m> = BTreeMap<(&'m Path, &'m str), usize>;

pub fn context<'c>(migration: &Migration<'c>, targets: &'c Targets, index: usize) -> Context<'c> {
    let outcomes = migration.all_suites(index).into_iter().map(|suite| &migration.outcomes[suite]);
    Context {
        config: &migration.layout.configs[index],
        file: targets.get(&index).filter(|target| !target.is_usual()).map(|target| target.file.as_path()),
        tests: outcomes.flat_map(|outcome| outcome.moved.iter().chain(&outcome.staying)).cloned().collect(),
        version: migration.layout.target_version,
    }
}

pub fn splice(line: &str, edits: Vec<(Range<usize>, String)>) -> String {
    let mut line = line.to_string();
    edits.into_iter().rev().for_each(|(range, new)| line.replace_range(range, &new));
    line
}

pub fn report_lost(lost: &[String], place: &Place, changes: &mut Changes) {
    for flag in lost {
        changes.note(
            place,
            LOST_FLAG,
            format!("Vitest has no flag like `{flag}`, so it was left out"),
            "If it is needed, set the same in the Vitest config.",
        );
    }
}

struct Scripts<'s, 'm> {
    migration: &'s Migration<'m>,
    targets: &'s Targets,
    ignores: &'s Ignores,
    package: &'m Package,
    /// The config that a call runs, by the script's name and the call's offset.
    configs: BTreeMap<(&'m str, usize), usize>,
}

pub fn convert<'m>(
    migration: &Migration<'m>,
    targets: &Targets,
    ignores: &Ignores,
    records: &mut Records,
    changes: &mut Changes,
) -> Switched<'m> {
    let mut switched = Switched::new();
    for package in &migration.layout.packages {
        let used = migration.old_configs().flat_map(|(index, config)| {
            let calls = config.calls.iter().filter(|(_, call)| match call.folder.as_str() {
                "" | "." => package.folder.as_os_str() == config.home.as_os_str(),
                folder => paths::join(&package.folder, folder) == config.home,
            });
            calls.map(move |(script, call)| ((script.as_str(), call.head.start), index))
        });
        let scripts = Scripts { migration, targets, ignores, package, configs: used.collect() };
        if scripts.configs.values().any(|index| targets.contains_key(index)) {
            scripts.convert(&mut switched, records, changes);
        } else if targets.keys().any(|index| {
            migration.layout.configs[*index].home == package.folder
                && migration.layout.configs[*index].basis != Basis::Strays
        }) {
            check_test_script(package, changes);
        }
    }
    switched
}

/// The tests have moved, and no script was seen to start Jest: so some tool that `test` runs may still do that.
fn check_test_script(package: &Package, changes: &mut Changes) {
    let Some((_, line)) = package.scripts().find(|(name, _)| *name == "test") else { return };
    let is_harmless = |words: &Vec<shell::Word>| words.iter().any(|word| lists(HARMLESS_COMMANDS, &word.text));
    if !shell::commands(line).iter().all(is_harmless)
        && package.calls_of(Runner::Vitest).is_empty()
        && !package.uses_other_runner()
    {
        let message = "The tests now need Vitest, and this script may still start Jest".into();
        changes.manual(&place_of_script(package, "test"), "test-script-unknown", message, "Make it run `vitest run`.");
    }
}

impl<'m> Scripts<'_, 'm> {
    fn convert(&self, switched: &mut Switched<'m>, records: &mut Records, changes: &mut Changes) {
        let (folder, file) = (self.package.folder.as_path(), self.package.manifest_path());
        self.find_switched(switched);
        for (name, current) in self.package.scripts() {
            let configs = self.configs_of(name, current);
            let home =
                configs.iter().flatten().next().map_or(folder, |index| &self.migration.layout.configs[*index].home);
            let earlier = self.migration.layout.progress.get(home).and_then(|record| record.scripts.get(name));
            let before = earlier.filter(|script| script.after == current).map_or(current, |script| &script.before);
            let mut lost = Vec::new();
            let was_edited = earlier.is_some() && before == current;
            let after = self.convert_line(before, &configs, was_edited, switched, &mut lost);
            let runs_both = configs.iter().flatten().any(|index| self.migration.has_staying(*index));
            if runs_both && (after != before || was_edited) {
                let script = earlier
                    .filter(|_| was_edited)
                    .cloned()
                    .unwrap_or(ChangedScript { before: before.into(), after: after.clone() });
                records.of(home).scripts.insert(name.into(), script);
            }
            if after != current {
                let rule = if runs_both { SIDE_BY_SIDE } else { TEST_SCRIPTS };
                changes.edit_json(&file, rule, |manifest| manifest.set(&["scripts", name], &after.as_str().into()));
                if !lost.is_empty() {
                    report_lost(&lost, &place_of_script(self.package, name), changes);
                }
            }
        }
    }

    /// The config of each call of Jest in a script. One that uses no config, such as `--clearCache`, follows the rest.
    fn configs_of(&self, name: &'m str, line: &str) -> Vec<Option<usize>> {
        let calls = self.package.calls_in(line).into_iter().filter(|call| call.runner() == Some(Runner::Jest));
        let any = self.configs.values().copied().find(|_| self.migration.frees(self.package));
        let has_config =
            |call: &Call| flags::parse(&call.arguments, Runner::Jest).iter().any(|flag| flag.name == "config");
        calls
            .map(|call| self.configs.get(&(name, call.head.start)).copied().or(any.filter(|_| !has_config(&call))))
            .collect()
    }

    /// Arguments that are handed to a script reach its last command.
    fn find_switched(&self, switched: &mut Switched<'m>) {
        let folder = self.package.folder.as_path();
        for _ in self.package.scripts() {
            let count = switched.len();
            for (name, line) in self.package.scripts() {
                let last = self.package.calls_in(line).pop().filter(|call| line[call.range().end..].trim().is_empty());
                let index = last.and_then(|call| match &call.program {
                    Program::Script(other) => {
                        switched.iter().find(|(key, _)| **key == (folder, other)).map(|(_, index)| *index)
                    }
                    _ => self.configs.get(&(name, call.head.start)).copied(),
                });
                let is_switched =
                    |index: &usize| self.targets.contains_key(index) && !self.migration.has_staying(*index);
                switched.extend(index.filter(is_switched).map(|index| ((folder, name), index)));
            }
            if switched.len() == count {
                break;
            }
        }
    }

    /// A line that `was_edited` since an earlier run made it run both keeps the Vitest command that it has.
    fn convert_line(
        &self,
        line: &str,
        configs: &[Option<usize>],
        was_edited: bool,
        switched: &Switched,
        lost: &mut Vec<String>,
    ) -> String {
        let mut configs = configs.iter().copied();
        let mut edits = Vec::new();
        let calls = self.package.calls_in(line);
        let has_vitest = was_edited && calls.iter().any(|call| call.runner() == Some(Runner::Vitest));
        for call in calls {
            let index = match &call.program {
                Program::Script(name) if !call.arguments.is_empty() => {
                    switched.get(&(self.package.folder.as_path(), name.as_str())).copied()
                }
                _ if call.runner() == Some(Runner::Jest) => configs.next().flatten(),
                _ => None,
            };
            let Some(index) = index.filter(|index| self.targets.contains_key(index)) else { continue };
            let context = context(self.migration, self.targets, index);
            let converted = command::convert(line, &call, &context);
            let range = whole(&call);
            match (self.migration.has_staying(index), has_vitest && call.runner().is_some()) {
                (true, true) => {}
                (true, false) => edits.push((range, self.both(line, &call, index, converted.text))),
                (false, true) => {
                    let start = line[..range.start].trim_end_matches([' ', '&', ';']).len();
                    let end = if start == 0 {
                        line.len() - line[range.end..].trim_start_matches([' ', '&', ';']).len()
                    } else {
                        range.end
                    };
                    edits.push((start..end, String::new()));
                }
                (false, false) => edits.push((range, converted.text)),
            }
            lost.extend(converted.lost);
        }
        splice(line, edits)
    }

    /// Vitest and then Jest. A script that watches stays with Jest, since the first of two would never end.
    fn both(&self, line: &str, call: &Call, index: usize, vitest: String) -> String {
        let config = &self.migration.layout.configs[index];
        let flags = flags::parse(&call.arguments, Runner::Jest);
        let has = |names: &[&str]| flags.iter().any(|flag| names.contains(&flag.name.as_str()));
        let mut jest = line[whole(call)].to_string();
        let narrows = has(&["", "testPathPatterns", "testPathIgnorePatterns", "selectProjects", "ignoreProjects"])
            && !has(&["passWithNoTests"]);
        let lenient = if narrows { " --passWithNoTests" } else { "" };
        jest += lenient;
        if let Some((patterns, _)) =
            self.ignores.get(&index).filter(|(_, by_flag)| *by_flag || has(&["testPathIgnorePatterns"]))
        {
            let suite = self.migration.suites_of(index).next().filter(|_| !has(&["testPathIgnorePatterns"]));
            let own = suite.map(|suite| full_list(config, &self.migration.layout.suites[suite])).unwrap_or_default();
            own.iter()
                .chain(patterns)
                .for_each(|pattern| jest += &format!(" --testPathIgnorePatterns={}", quote(pattern)));
        }
        if config.settings.get("coverageThreshold").is_some() && !has(&["coverageThreshold"]) {
            jest += " --coverageThreshold={}";
        }
        if command::watches(call) {
            return jest;
        }
        let vitest = if vitest.contains("vitest run") || !call.watches_by_default() {
            vitest
        } else {
            vitest.replacen("vitest", "vitest run", 1)
        };
        format!("{vitest}{lenient} && {jest}")
    }
}
