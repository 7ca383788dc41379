//! The targets of an Nx workspace that run tests.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

use super::shell::quote;
use super::tools::json_in;
use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::standard_file;
use crate::project::package::{MANIFEST, Package};
use crate::source::encoding;
use crate::text::lists;

pub const WORKSPACE_FILE: &str = "nx.json";
pub const PROJECT_FILE: &str = "project.json";
pub const PLUGIN: &str = "@nx/jest/plugin";
pub const EXECUTORS: [&str; 2] = ["@nx/jest:jest", "@nrwl/jest:jest"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// The plugin makes it of the project's Jest config.
    Plugin,
    /// Jest's executor, which runs in the root of the workspace.
    Executor,
    /// A `command` that is written out.
    Command,
}

#[derive(Clone, Debug)]
pub struct Target {
    /// The folder of `nx.json`.
    pub workspace: PathBuf,
    /// The `project.json` or the `package.json` that defines the project.
    pub file: PathBuf,
    pub project: String,
    pub name: String,
    pub source: Source,
    /// The keys that lead from the target to its command, as it is or as it will be.
    pub keys: Vec<String>,
    /// Where the command runs.
    pub folder: PathBuf,
    /// For a target with no command of its own, the one that it amounts to.
    pub command: String,
}

impl Target {
    /// The keys that lead to it in `file`.
    pub fn path(&self) -> Vec<&str> {
        let section = (paths::name(&self.file) == MANIFEST).then_some("nx");
        section.into_iter().chain(["targets", &self.name]).collect()
    }

    pub fn is_configuration(&self) -> bool {
        self.keys.first().is_some_and(|key| key == "configurations")
    }
}

/// `files` are those in the folder of `nx.json`, at any depth.
pub fn targets(workspace: &Path, files: &[&PathBuf]) -> Vec<Target> {
    let settings = json_in(&workspace.join(WORKSPACE_FILE));
    let members = Package::read(workspace).ok().and_then(|package| package.workspaces());
    let mut targets = Vec::new();
    for file in files.iter().filter(|file| [MANIFEST, PROJECT_FILE].contains(&paths::name(file))) {
        let (folder, json) = (paths::parent(file), json_in(file));
        let is_manifest = paths::name(file) == MANIFEST;
        let is_member = members.as_ref().is_some_and(|globs| globs.is_match(&paths::between(workspace, folder)));
        if is_manifest && (folder.join(PROJECT_FILE).is_file() || !(is_member || json["nx"].is_object())) {
            continue;
        }
        let project = if is_manifest { &json["nx"] } else { &json };
        let blank = |name: &str| Target {
            workspace: workspace.into(),
            file: file.to_path_buf(),
            project: project["name"].as_str().or(json["name"].as_str()).unwrap_or(paths::name(folder)).into(),
            name: name.into(),
            source: Source::Executor,
            keys: vec!["options".into(), "command".into()],
            folder: folder.into(),
            command: "jest".into(),
        };
        for (name, target) in project["targets"].as_object().into_iter().flatten() {
            targets.extend(of_executor(&blank(name), target, &settings["targetDefaults"]));
            targets.extend(of_commands(&blank(name), target));
        }
        for name in inferred_names(&settings).filter(|name| is_inferred(name, folder, project, &settings)) {
            let inferred = Target { source: Source::Plugin, keys: vec!["command".into()], ..blank(name) };
            let options = merged([&settings["targetDefaults"][name]["options"], &project["targets"][name]["options"]]);
            targets.push(Target { command: command_of(&options, &inferred), ..inferred });
        }
    }
    targets
}

/// What the plugin calls its targets, for each time that it is listed.
pub fn inferred_names(settings: &Value) -> impl Iterator<Item = &str> {
    let plugins = settings["plugins"].as_array().into_iter().flatten();
    let of_jest = plugins.filter(|plugin| *plugin == PLUGIN || plugin["plugin"] == PLUGIN);
    let mut names: Vec<_> = of_jest.map(|plugin| plugin["options"]["targetName"].as_str().unwrap_or("test")).collect();
    names.dedup();
    names.into_iter()
}

fn is_inferred(name: &str, folder: &Path, project: &Value, settings: &Value) -> bool {
    let manifest = Package::read(folder).map(|package| package.manifest).unwrap_or_default();
    let is_included = manifest["nx"]["includedScripts"].as_array().is_none_or(|names| names.contains(&name.into()));
    let is_script = is_included && manifest["scripts"][name].as_str().is_some_and(|line| !line.contains("nx "));
    let own = &project["targets"][name];
    let is_defined = own.is_object()
        && [&own["executor"], &own["command"], &settings["targetDefaults"][name]["executor"]]
            .iter()
            .any(|value| value.is_string());
    let config = standard_file(folder, Runner::Jest);
    !is_script && !is_defined && config.is_some_and(|file| !encoding::text_of(&file).contains("getJestProjects"))
}

fn merged<'v>(parts: impl IntoIterator<Item = &'v Value>) -> Map<String, Value> {
    parts.into_iter().filter_map(Value::as_object).flatten().map(|(key, value)| (key.clone(), value.clone())).collect()
}

/// The target itself, and then each of its configurations.
fn of_executor(blank: &Target, target: &Value, defaults: &Value) -> Vec<Target> {
    let executor = target["executor"].as_str().or(defaults[&blank.name]["executor"].as_str());
    let Some(executor) = executor.filter(|it| EXECUTORS.contains(it) && target["command"].is_null()) else {
        return Vec::new();
    };
    let default = defaults.get(executor).unwrap_or(&defaults[&blank.name]);
    let options = Value::Object(merged([&default["options"], &target["options"]]));
    let with = |keys: Vec<String>, more: [&Value; 2]| Target {
        command: command_of(&merged([&options].into_iter().chain(more)), blank),
        keys,
        ..blank.clone()
    };
    let configurations = merged([&default["configurations"], &target["configurations"]]);
    let configurations = configurations.keys().map(|name| {
        let keys = ["configurations", name, "command"].map(String::from);
        with(keys.into(), [&default["configurations"][name], &target["configurations"][name]])
    });
    [with(blank.keys.clone(), [&Value::Null; 2])].into_iter().chain(configurations).collect()
}

fn with_roots(text: &str, target: &Target) -> PathBuf {
    let project = paths::between(&target.workspace, paths::parent(&target.file));
    paths::join(
        &target.workspace,
        text.replace("{workspaceRoot}", ".").replace("{projectRoot}", &format!("./{project}")),
    )
}

fn command_of(options: &Map<String, Value>, target: &Target) -> String {
    let mut command = String::from("jest");
    for (key, value) in options.iter().filter(|(key, _)| !lists("tsConfig cwd env", key)) {
        for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            command += &match (key.as_str(), value) {
                ("jestConfig" | "config", Value::String(path)) if target.source == Source::Executor => {
                    format!(" --config {}", quote(&paths::between(&target.folder, &with_roots(path, target))))
                }
                ("args", Value::String(text)) => format!(" {text}"),
                (_, Value::Bool(true)) => format!(" --{key}"),
                (_, Value::String(text)) => format!(" --{key}={}", quote(text)),
                _ => format!(" --{key}={}", quote(&value.to_string())),
            };
        }
    }
    command
}

fn of_commands(blank: &Target, target: &Value) -> Vec<Target> {
    let options = &target["options"];
    let mut found = vec![("command".to_string(), &target["command"]), ("options command".into(), &options["command"])];
    for (index, item) in options["commands"].as_array().into_iter().flatten().enumerate() {
        found.push((format!("options commands {index}"), item));
        found.push((format!("options commands {index} command"), &item["command"]));
    }
    let written = |(keys, command): (String, &Value)| {
        Some(Target {
            source: Source::Command,
            keys: keys.split(' ').map(String::from).collect(),
            folder: with_roots(options["cwd"].as_str().unwrap_or_default(), blank),
            command: command.as_str()?.into(),
            ..blank.clone()
        })
    };
    found.into_iter().filter_map(written).collect()
}
