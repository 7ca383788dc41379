//! The targets of Nx and of Angular's CLI.

use std::collections::BTreeSet;
use std::path::Path;

use super::audit::Kept;
use super::conversion::splice;
use super::steps::COMMANDS;
use super::verdicts::{Verdict, Verdicts};
use crate::paths;
use crate::project::script::lines::Origin;
use crate::project::script::nx::{self, Source, Target};
use crate::project::script::runs::CallId;
use crate::project::script::shell::quote;
use crate::project::script::{Tool, tools};
use crate::setup::changes::Changes;
use crate::setup::js::Js;
use crate::setup::literal::{Literal, Node};
use crate::setup::migration::Migration;

/// Nx's own plugins for Vitest each take only some releases of Nx, Vite and Vitest. This executor takes any.
const RUN_COMMANDS: &str = "nx:run-commands";

/// Returns the calls that it converted.
pub fn convert_nx(migration: &Migration, verdicts: &Verdicts, changes: &mut Changes) -> BTreeSet<CallId> {
    let mut written = BTreeSet::new();
    let mut unfinished = BTreeSet::new();
    let mut touched = BTreeSet::new();
    for (index, line) in migration.layout.commands.lines.iter().enumerate() {
        let Origin::Target(target) = &line.origin else { continue };
        let verdicts_of_calls = (0..line.calls.len()).map(|at| ((index, at), verdicts.of((index, at))));
        let converted: Vec<_> = verdicts_of_calls
            .filter_map(|(id, verdict)| if let Verdict::Converted(it) = verdict { Some((id, it)) } else { None })
            .collect();
        let command = splice(&line.text, converted.iter().flat_map(|(_, it)| it.edits.clone()).collect());
        let is_done = command != line.text && changes.edit_json(&target.file, COMMANDS, |it| set(it, target, command));
        for (id, converted) in converted.iter().filter(|_| is_done) {
            verdicts.follow_up(*id, converted, changes);
            written.insert(*id);
        }
        if target.source != Source::Command {
            let group = if is_done { &mut touched } else { &mut unfinished };
            group.insert((target.workspace.as_path(), target.source, target.name.as_str()));
        }
    }
    for &(workspace, source, name) in &touched {
        if !unfinished.iter().any(|other| (other.0, other.1) == (workspace, source)) {
            changes.edit_json(&workspace.join(nx::WORKSPACE_FILE), COMMANDS, |it| forget_jest(it, source, name));
        }
    }
    written
}

fn set(project: &mut Literal, target: &Target, command: String) {
    let path = target.path();
    let at = |keys: &[&'static str]| [&path[..], keys].concat();
    let own: Vec<_> = path.iter().copied().chain(target.keys.iter().map(String::as_str)).collect();
    match target.source {
        Source::Command => _ = project.set(&own, &command.into()),
        Source::Plugin => {
            let kept = project.node(&at(&["options"])).map(|options| options.members).unwrap_or_default();
            for key in kept.iter().filter_map(|option| option.key.as_deref()).filter(|key| *key != "env") {
                project.remove(&[&at(&["options"])[..], &[key]].concat());
            }
            project.set(&own, &command.into());
            project.set(&at(&["options", "cwd"]), &"{projectRoot}".into());
        }
        // The tests go on running in the root of the workspace.
        Source::Executor => {
            let root = paths::between(&target.workspace, &target.folder);
            let command = if root.is_empty() { command } else { format!("{command} --root {}", quote(&root)) };
            project.set(&at(&["executor"]), &RUN_COMMANDS.into());
            project.set(own.split_last().map_or(&[], |(_, options)| options), &Js::object([("command", command)]));
        }
    }
}

/// Nx would hand Jest's options to the new commands, which have them already.
fn forget_jest(settings: &mut Literal, source: Source, name: &str) {
    if source == Source::Plugin {
        let is_plugin =
            |item: &Node| [item].into_iter().chain(&item.members).any(|it| it.text.as_deref() == Some(nx::PLUGIN));
        settings.remove_items(&["plugins"], is_plugin);
    }
    for key in nx::EXECUTORS.into_iter().filter(|_| source == Source::Executor).chain([name]) {
        for part in ["executor", "options", "configurations"] {
            settings.remove(&["targetDefaults", key, part]);
        }
        // What is left says how the target is cached.
        if key != name && settings.node(&["targetDefaults", name]).is_none() {
            settings.rename(&["targetDefaults", key], name);
        } else if key != name {
            settings.remove(&["targetDefaults", key]);
        }
    }
}

/// What only started Jest, once nothing calls it.
pub fn remove_unused(migration: &Migration, kept: &Kept, changes: &mut Changes) {
    let is_done = |path: &Path| migration.package_of(path).is_some_and(|it| migration.frees(it) && !kept.has_jest(it));
    for package in migration.packages().filter(|package| is_done(&package.folder)) {
        for target in tools::angular_targets(&package.folder).0 {
            let path = target.path.each_ref().map(String::as_str);
            changes.edit_json(&package.folder.join(tools::ANGULAR_FILE), COMMANDS, |workspace| workspace.remove(&path));
        }
    }
    for (_, call) in migration.layout.commands.calls() {
        if let Some(Tool::Ejected(file)) = &call.tool
            && is_done(file)
            && !migration.settings.excludes(file)
        {
            changes.delete(file, COMMANDS);
        }
    }
}
