//! The scripts of `package.json`.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use super::draft::DROPPED;
use super::target::{Targets, USUAL_FILE};
use crate::embedded::table;
use crate::frameworks::{Runner, environments};
use crate::paths;
use crate::project::Package;
use crate::project::config::Config;
use crate::project::progress::ChangedScript;
use crate::project::script::flags::Flag;
use crate::project::script::shell::quote;
use crate::project::script::{Call, Program, flags};
use crate::setup::changes::Changes;
use crate::setup::flags::FlagTable;
use crate::setup::literal::place_of_script;
use crate::setup::migration::Migration;
use crate::setup::record::{Records, SIDE_BY_SIDE};
use crate::text::lists;

const JEST_SCRIPTS: &str = "jest-scripts";

static FLAGS: LazyLock<FlagTable> = table!("rules/frameworks/vitest-to-jest/flags.yml");

pub fn convert(
    migration: &Migration,
    targets: &Targets,
    excluded: &BTreeMap<usize, Vec<String>>,
    records: &mut Records,
    changes: &mut Changes,
) {
    for package in migration.packages() {
        let file = package.manifest_path();
        for (name, current) in package.scripts() {
            let mut progress = migration.layout.progress.values();
            let earlier = progress.find_map(|record| record.scripts.get(name).filter(|it| it.after == current));
            let before = earlier.map_or(current, |script| &script.before);
            let Some(index) = config_of(migration, package, name).filter(|index| targets.contains_key(index)) else {
                continue;
            };
            let (home, runs_both) = (&migration.layout.configs[index].home, migration.has_staying(index));
            let (mut after, mut lost) = (before.to_string(), Vec::new());
            for call in package.calls_in(before).into_iter().rev() {
                let (folder, target) = (paths::join(&package.folder, &call.reach.folder), &targets[&index]);
                let named = (*target != folder.join(USUAL_FILE)).then(|| paths::between(&folder, target));
                let command = command(before, name, &call, named, &mut lost);
                let hands_on = |script| !call.arguments.is_empty() && config_of(migration, package, script).is_some();
                let new = match &call.program {
                    Program::Runner(Runner::Vitest) if runs_both => both(before, &call, &command, excluded.get(&index)),
                    Program::Runner(Runner::Vitest) => command,
                    Program::Script(script) if !runs_both && hands_on(script) => command,
                    _ => continue,
                };
                after.replace_range(call.range(), &new);
            }
            if runs_both {
                let changed = ChangedScript { before: before.into(), after: after.clone() };
                records.of(home).scripts.insert(name.into(), changed);
            }

            for flag in lost.into_iter().filter(|_| after != current) {
                let message = format!("Jest has nothing like `{flag}`, so it was left out");
                let help = "If it is needed, set the same in the Jest config.";
                changes.note(&place_of_script(package, name), DROPPED, message, help);
            }
            changes.edit_json(&file, if runs_both { SIDE_BY_SIDE } else { JEST_SCRIPTS }, |manifest| {
                after != current && manifest.set(&["scripts", name], &after.as_str().into())
            });
        }
    }
}

/// The config that a script runs, by itself or through another script.
fn config_of(migration: &Migration, package: &Package, script: &str) -> Option<usize> {
    let own = |script: &str| {
        let reaches = |call: &Call, home: &Path| {
            let is_meant = |holder: &Package| holder.folder == package.folder || !call.reach.folder.is_empty();
            home.starts_with(paths::join(&package.folder, &call.reach.folder))
                && migration.package_of(home).is_some_and(is_meant)
        };
        let is_run = |it: &Config| it.calls.iter().any(|(name, call)| name == script && reaches(call, &it.home));
        migration.old_configs().find(|(_, config)| is_run(config)).map(|(index, _)| index)
    };
    let calls = package.calls_in(package.manifest["scripts"][script].as_str()?);
    own(script).or_else(|| {
        calls.iter().find_map(|call| if let Program::Script(other) = &call.program { own(other) } else { None })
    })
}

/// What takes the place of a call's program and arguments.
fn command(line: &str, script: &str, call: &Call, config: Option<String>, lost: &mut Vec<String>) -> String {
    let is_script = matches!(call.program, Program::Script(_));
    let dashes = call.arguments.iter().position(|word| word.text == "--").filter(|_| is_script);
    let mut flags = flags::parse(&call.arguments[dashes.map_or(0, |at| at + 1)..], Runner::Vitest);
    let head = &line[call.head.start..dashes.map_or(call.head.end, |at| call.arguments[at].range.end)];
    let jest = head.replace("vitest/vitest.mjs", "jest/bin/jest.js").replace("vitest", "jest");
    let mut words = vec![if is_script { head.into() } else { jest }];
    let is_subcommand = |at: &usize| flags[*at].value().is_some_and(|it| lists("run watch dev related list bench", it));
    let subcommand = flags.iter().position(|it| it.name.is_empty()).filter(is_subcommand);
    let subcommand = subcommand.map(|at| flags.remove(at));
    let is_told = flags.iter().any(|it| it.name == "run" || it.name == "watch");
    match subcommand.as_ref().and_then(Flag::value) {
        Some("watch" | "dev") => words.push("--watch".into()),
        Some("related") => words.push("--findRelatedTests".into()),
        Some("list") => words.push("--listTests".into()),
        Some("bench") => lost.push("bench".into()),
        None if script.contains("watch") && !is_told && !is_script => words.push("--watch".into()),
        _ => {}
    }
    words.extend(config.filter(|_| !is_script).map(|file| format!("--config {}", quote(&file))));
    for flag in &flags {
        let written = &line[flag.range.clone()];
        match (flag.name.as_str(), flag.value()) {
            ("", _) => words.push(written.into()),
            ("fileParallelism" | "threads", Some("false")) => words.push("--runInBand".into()),
            ("changed", None) => words.push("--onlyChanged".into()),
            ("reporter", Some("verbose" | "tree")) => words.push("--verbose".into()),
            ("reporter", Some("json")) => words.push("--json".into()),
            ("reporter", Some("default" | "basic" | "dot")) => {}
            ("environment", Some(name)) => words.push(format!("--env={}", quote(environments::jest_name(name)))),
            ("dir", Some(folder)) => words.push(quote(folder)),
            ("exclude", Some(glob)) => {
                words.push(format!("--testPathIgnorePatterns={}", quote(&super::sharing::pattern_of(glob))))
            }
            (name, value) => match (FLAGS.switches.get(name), FLAGS.with_value.get(name).zip(value)) {
                (Some(switch), _) => words.extend(flag.is_on().then(|| switch.clone())),
                (_, Some((names, value))) => words.extend(names.iter().map(|new| format!("--{new}={}", quote(value)))),
                _ if FLAGS.without_flag.contains(name) => {}
                _ => lost.push(written.into()),
            },
        }
    }
    words.join(" ")
}

/// Jest and then Vitest, which may go on to watch.
fn both(line: &str, call: &Call, jest: &str, excluded: Option<&Vec<String>>) -> String {
    let excluded: String = excluded.into_iter().flatten().map(|glob| format!(" --exclude {}", quote(glob))).collect();
    let vitest = format!("{}{excluded}", &line[call.range()]);
    if jest.contains("--watch") {
        return vitest;
    }
    let prefix = call.prefix.first().map_or("", |word| &line[word.range.start..call.head.start]);
    let narrows =
        flags::parse(&call.arguments, Runner::Vitest).iter().any(|it| it.name.is_empty() && it.value() != Some("run"));
    let lenient = if narrows && !jest.contains("--passWithNoTests") { " --passWithNoTests" } else { "" };
    format!("{jest}{lenient} && {prefix}{vitest}{lenient}")
}
